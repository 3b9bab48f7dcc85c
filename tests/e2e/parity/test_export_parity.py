"""Exported C and shell, run against an independent model of the chips from many starting states."""
import random
import shutil
import unittest

import harness
from parity import exports, sequences
from parity.board import Board, Part, read_preset
from parity.chips import CHIPS

STARTING_STATES = 24


@unittest.skipUnless(shutil.which("cc"), "cc is not installed")
class Exports(harness.Case):
    def check(self, boards):
        """`boards` has the parts for each preset's path."""
        for path in boards:
            for extension in ("h", "sh"):
                self.muxctl("preset", "export", path, "-o", f"{path.stem}.{extension}")
        firmware = exports.run_headers([self.home / f"{path.stem}.h" for path in boards])
        for (path, parts), transactions in zip(boards.items(), firmware, strict=True):
            with self.subTest(preset=path.stem):
                self.assertEqual(exports.run_shell(self.home / f"{path.stem}.sh"), transactions)
                for start in range(STARTING_STATES):
                    self.assertEqual(self.find_faults(path, parts, transactions, start), [],
                                     f"from starting state {start}:\n{path.read_text()}")

    def find_faults(self, path, parts, transactions, start):
        """Starting state 0 is power-on."""
        board = Board(parts)
        if start:
            board.scramble(random.Random(start), board.parts)
        meant = board.want_preset(path)
        moments = board.play(transactions)
        named = [name for name, device in zip(meant, read_preset(path)) if "fields" in device]
        return sorted({*board.find_hazards(moments, meant), *board.find_differences(named)})

    def test_each_example_preset(self):
        self.check({path: [Part(device["chip"], device["chip"],
                                device.get("address", hex(CHIPS[device["chip"]].address))[2:])
                           for device in read_preset(path)]
                    for path in sorted((harness.ROOT / "data/presets").glob("*.yaml"))})

    def check_neighbours(self, settings):
        parts = [Part("sw", "pca9548a", "70"), Part("mux", "pca9544a", "71"),
                 Part("left", "mm1630", "70.2/48"), Part("right", "lv71081e", "71.1/48")]
        path = self.home / "neighbours.yaml"
        path.write_text(sequences.format_preset("Neighbours", parts, settings))
        self.check({path: parts})

    def test_a_neighbouring_switch_is_turned_off(self):
        self.check_neighbours({"left": {"out1": "v2"}})

    def test_a_neighbours_own_selection_is_made_last(self):
        self.check_neighbours({"left": {"out1": "v2"}, "mux": {"bus": "ch1"}})

    def test_random_presets_behind_switches(self):
        chips = [name for name, chip in CHIPS.items() if "bus" not in chip.fields]
        boards = {}
        for seed in sequences.get_seeds(30):
            generator = random.Random(seed)
            path = self.home / f"seed{seed}.yaml"
            boards[path] = sequences.make_parts(generator, chips)
            path.write_text(sequences.make_preset(generator, path.stem, boards[path]))
        self.check(boards)


if __name__ == "__main__":
    harness.main()
