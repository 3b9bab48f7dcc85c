"""The bus voltages that chips need and stand, and the warning when they cannot share one."""
import json

import harness

CONFLICT = "No pull-up voltage suits all chips"
BOARD = """format: 1
board: Mixed
devices:
  video: {{chip: mm1519, address: 0x4b}}
  sw: {{chip: {switch}, address: 0x70}}
  codec: {{chip: sgtl5000, address: 0x0a{via}}}
"""


class Voltages(harness.Case):
    def open_board(self, via="", switch="pca9548a", more=""):
        (self.home / "board.yaml").write_text(BOARD.format(via=via, switch=switch) + more)
        return self.muxctl("-a", "sim", "--board", "board.yaml", "devices").stderr

    def describe_switch(self, voltage):
        text = (harness.ROOT / "data/chips/pca9548a.yaml").read_text()
        text = text.replace("{max: 5 V, translates: true}", voltage)
        (self.home / "own.yaml").write_text(text.replace("id: pca9548a", "id: own")
                                            .replace("other_names:", "#"))

    def test_describe_gives_the_limits_and_marks_a_guess(self):
        for chip, text in (("mm1519", "3.75 V to 5 V (it reads high from 3 V"),
                           ("sgtl5000", "at most 3.6 V\n"), ("adn4604", "at most 3.6 V; inferred"),
                           ("pt2314", "not known")):
            self.assertIn("Bus voltage: " + text, self.muxctl("describe", chip).stdout)
        self.assertEqual(
            json.loads(self.muxctl("--json", "describe", "sgtl5000").stdout)["bus_voltage"],
            {"high_from": None, "min": None, "max": 3.6, "translates": False, "doubt": None})

    def test_a_board_warns_once_and_names_both_chips(self):
        warning = self.open_board()
        self.assertEqual(warning.count(CONFLICT + " on the adapter's bus"), 1)
        self.assertRegex(warning, "MM1519.* needs at least 3.75 V.*SGTL5000.* at most 3.6 V")
        self.assertRegex(self.muxctl("check", "board.yaml").stderr, r"board.yaml:\d+: " + CONFLICT)

    def test_only_a_switch_that_translates_parts_the_voltages(self):
        via = ', via: "sw:ch1"'
        self.assertNotIn(CONFLICT, self.open_board(via))
        neighbour = '  other: {chip: lv71081e, address: 0x48, via: "sw:%s"}\n'
        self.assertNotIn(CONFLICT, self.open_board(via, more=neighbour % "ch0"))
        self.assertIn(CONFLICT + " behind 0x70:ch1", self.open_board(via, more=neighbour % "ch1"))
        self.describe_switch("{max: 5 V}")
        self.assertIn(CONFLICT, self.open_board(via, switch="./own.yaml"))

    def test_the_list_warns_when_a_chip_joins_it(self):
        targets = "4b:reg,1a:reg"
        add = ("devices", "add")
        self.assertNotIn(CONFLICT, self.muxctl(*add, "a", "mm1519@0x4b", targets=targets).stderr)
        self.assertIn(CONFLICT, self.muxctl(*add, "b", "wm8960", targets=targets).stderr)
        self.assertIn(CONFLICT, self.muxctl("doctor", targets=targets).stderr)

    def test_the_example_boards_have_a_voltage(self):
        boards = list((harness.ROOT / "data/boards").glob("*.yaml"))
        self.assertTrue(boards)
        for board in boards:
            self.assertNotIn(CONFLICT, self.muxctl("check", board).stderr)

    def test_a_wrong_voltage_is_a_mistake_with_its_line(self):
        for voltage, cause in (("{max: 3300 mV}", "not a bus voltage"),
                               ("{max: nanV}", "not a bus voltage"),
                               ("{high_from: 3 V, max: 3.3 V}", "need a bus voltage of 3.75 V")):
            self.describe_switch(voltage)
            done = self.muxctl("describe", "./own.yaml", status=2)
            self.assertRegex(done.stderr, r"own.yaml:\d+: .*" + cause)


if __name__ == "__main__":
    harness.main()
