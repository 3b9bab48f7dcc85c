"""Seeded random steps on random boards, through every way in."""
import random

import harness
from parity import sequences
from parity.case import ParityCase
from parity.chips import CHIPS

STEPS = 10
# The chips for which the rig has a target, and whose every field the model can foretell.
CHIPS_ON_RIG = [name for name, chip in CHIPS.items()
                if chip.rig_kind and chip.is_power_on_known and "bus" not in chip.fields]


class RandomSteps(ParityCase):
    def test_every_way_agrees(self):
        for seed in sequences.get_seeds(5):
            generator = random.Random(seed)
            parts = sequences.make_parts(generator, CHIPS_ON_RIG)
            steps, files = sequences.make_steps(generator, parts, STEPS)
            with self.subTest(seed=seed):
                outcomes = self.compare(parts, *steps, files=files)
                for step, outcome in zip(steps, outcomes):
                    error = outcome.answer.error
                    if not error.startswith("nothing that was sent"):  # so nothing to resend
                        self.assertEqual(bool(error), step.endswith("nonsense"), f"{step}: {error}")


if __name__ == "__main__":
    harness.main()
