"""The same routes through a board from the window's models, muxctl and Python."""
import harness
from parity.board import Part
from parity.case import ParityCase
from parity.session import BOARD_FILE

PARTS = [Part("main", "mm1630", "49"), Part("scart", "max4397", "4a")]
BOARD = """\
format: 1
board: Two chips
devices:
  main: {chip: mm1630, address: 0x49}
  scart: {chip: max4397, address: 0x4a}
inputs:
  camera: {to: main.v1}
  tuner: {to: main.v2}
outputs:
  monitor: {from: main.out1}
  tv: {from: scart.tv_video}
  recorder: {from: scart.vcr_video}
links:
  - {from: main.out3, to: scart.video.enc}
"""


class Routes(ParityCase):
    def test_a_route_through_two_chips_and_one_that_would_disturb_it(self):
        through, refused, beside = self.compare(
            PARTS, "route tv=camera", "route recorder=tuner", "route monitor=tuner",
            files={BOARD_FILE: BOARD})
        self.assertEqual(through.writes, ["S 49 W A 00 A 00 A 06 A 00 A P",
                                          "S 4a W A 06 A 18 A P", "S 4a W A 0d A 24 A P"])
        self.assertIn("tv", refused.answer.error)
        self.assertEqual(refused.writes, [])
        self.assertEqual(beside.writes, ["S 49 W A 02 A 00 A 06 A 00 A P"])


if __name__ == "__main__":
    harness.main()
