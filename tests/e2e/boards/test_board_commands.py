"""--board, and the muxctl commands that show, save and close a board."""
import json
import subprocess

from harness import BUILD, MAX4397, Case, main

BOARD = """\
format: 1
board: Small rack
speed: 400k
devices:
  tv: {chip: max4397, address: 0x4a}
  main: {chip: mm1630, address: 0x49}
  rail: {chip: ina226, address: 0x40, parameters: {shunt: 0.1}}
inputs:
  camera: {to: main.v1, label: Camera}
outputs:
  screen: {from: tv.tv_video}
links:
  - {from: main.out3, to: tv.video.enc}
pins:
  power: {pin: D5}
sequences:
  start:
    - set: power=on
"""


class BoardCommands(Case):
    def setUp(self):
        super().setUp()
        self.file = self.home / "rack.yaml"
        self.file.write_text(BOARD)

    def sim(self, *args, **options):
        return self.muxctl("-a", "sim", *args, **options)

    def result(self, *args):
        return json.loads(self.sim("--json", *args).stdout)

    def test_the_board_is_shown(self):
        shown = self.sim("--board", "rack.yaml", "board").stdout
        for line in (f"Small rack # {self.file}", "  rail  ina226@0x40",
                     "  camera -> main.v1 # Camera", "  main.out3 -> tv.video.enc",
                     "  screen <- tv.tv_video", "  power=unset # D5", "  start # 1 step"):
            self.assertIn(line, shown.splitlines())
        result = self.result("board")
        self.assertEqual(result["inputs"], {"camera": {"label": "Camera", "to": ["main.v1"]}})
        self.assertEqual(result["links"], [{"from": "main.out3", "to": "tv.video.enc"}])
        self.assertEqual(result["sequences"], ["start"])

    def test_the_adapter_remembers_it_until_it_is_closed(self):
        self.sim("--board", "rack.yaml", "devices")
        self.sim("get", "main")
        self.sim("get", "mm1519", status=2)
        self.assertIsNone(self.result("board", "close")["board"])
        self.assertIsNone(self.result("board")["board"])
        self.sim("get", "mm1519")

    def test_a_board_whose_file_has_gone_can_be_closed(self):
        self.sim("--board", "rack.yaml", "devices")
        self.file.unlink()
        self.assertIn("muxctl board close", self.sim("board", status=2).stderr)
        self.sim("board", "close")
        self.assertIsNone(self.result("board")["board"])

    def test_the_variable_opens_it(self):
        done = subprocess.run([BUILD / "muxctl", "-a", "sim", "board"], cwd=self.home, check=True,
                              env={**self.env(), "MUXBENCH_BOARD": "rack.yaml"},
                              capture_output=True, text=True)
        self.assertTrue(done.stdout.startswith("Small rack"))

    def test_a_faulty_file_costs_nothing(self):
        self.muxctl("--board", "rack.yaml", "board")
        (self.home / "bad.yaml").write_text(BOARD.replace("main.v1", "main.v99"))
        done = self.muxctl("--board", "bad.yaml", "--log", "bus.csv", "set", "tv", "tv_video=enc",
                           targets=MAX4397, status=2)
        self.assertIn("bad.yaml:9", done.stderr)
        self.assertEqual(self.trace(), [])
        self.assertFalse((self.home / "bus.csv").exists())
        self.assertIn("rack.yaml", self.muxctl("board").stdout)

    def test_its_names_need_no_adapter(self):
        done = self.muxctl("--board", "rack.yaml", "encode", "main", "out1=v2", fault="absent")
        self.assertEqual(done.stdout, "w4@0x49 0x02 0x00 0x00 0x00\n")
        done = self.muxctl("--board", "rack.yaml", "describe", "mian", fault="absent", status=2)
        self.assertIn("main", done.stderr)

    def test_a_chip_that_is_named_by_its_id_has_the_boards_parameters(self):
        # With 0.1 Ω and a calibration of 512, a step of current is 0.1 mA. It reads 1000 steps.
        rig = {"targets": "40:words:412700000000000003e80200"}
        self.muxctl("--board", "rack.yaml", "board", **rig)
        for chip in ("rail", "ina226", "ina226@0x40"):
            result = json.loads(self.muxctl("--json", "status", chip, "current", **rig).stdout)
            self.assertAlmostEqual(result["fields"]["current"]["amount"], 0.1, msg=chip)

    def test_the_speed_is_the_boards_unless_it_is_given(self):
        self.file.write_text("format: 1\nboard: Fast\nspeed: 400k\n"
                             "devices: {tv: {chip: max4397, address: 0x4a}}\n")
        self.muxctl("--board", "rack.yaml", "get", "tv", targets=MAX4397)
        self.assertLess(self.report()["least_ns"]["period"], 3000)
        self.muxctl("--speed", "100k", "get", "tv", targets=MAX4397)
        self.assertGreaterEqual(self.report()["least_ns"]["period"], 10000)

    def test_a_saved_board_opens(self):
        self.muxctl("board", "save", "new.yaml", status=2)
        self.muxctl("devices", "add", "tv", "max4397@0x4a")
        self.muxctl("devices", "label", "tv", "enc=Camera")
        self.assertIn("--force", self.muxctl("board", "save", "rack.yaml", status=2).stderr)
        self.assertEqual(self.file.read_text(), BOARD)
        self.muxctl("board", "save", "rack.yaml", "--force", "--name", "Mine")
        result = self.result("--board", "rack.yaml", "board")
        self.assertEqual(result["board"], "Mine")
        self.assertEqual([(device["name"], device["path"], device["labels"])
                          for device in result["devices"]], [("tv", "0x4a", {"enc": "Camera"})])

    def test_an_open_board_is_not_saved_over(self):
        self.sim("--board", "rack.yaml", "board", "save", "rack.yaml", "--force", status=2)
        self.assertEqual(self.file.read_text(), BOARD)

    def test_the_simulators_controls_open_it_too(self):
        shown = self.muxctl("--board", "rack.yaml", "sim", "show").stdout
        self.assertIn("ina226", shown)
        self.assertNotIn("mm1519", shown)

    def test_power_cycled_takes_chips(self):
        self.sim("set", "mm1630", "out1=v2")
        self.sim("set", "mm1519", "out1=video2")
        self.sim("power-cycled", "mm1630")
        self.assertEqual(self.result("get", "mm1630")["fields"]["out1"]["value"], "mute")
        self.assertEqual(self.result("get", "mm1519")["fields"]["out1"]["value"], "video2")

    def test_completion_knows_the_board(self):
        for words, expected in ((["pin", ""], ["power="]),
                                (["pin", "power=o"], ["power=on", "power=off"]),
                                (["get", "ra"], ["rail"]),
                                (["get", "tv", "tv_vid"], ["tv_video"])):
            done = self.muxctl("complete", "--board", "rack.yaml", *words)
            self.assertEqual(done.stdout.split(), expected)
        self.assertEqual(self.muxctl("complete", "pin", "C5=").stdout.split(),
                         ["C5=low", "C5=high", "C5=input"])


if __name__ == "__main__":
    main()
