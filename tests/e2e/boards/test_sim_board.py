"""The simulator as the open board, with its pins."""
import json
import subprocess
import sys

from harness import BUILD, ROOT, Case, main

BOARD = """\
format: 1
board: Simulated
devices:
  tv: {chip: max4397, address: 0x4a}
  sw: {chip: pca9548a, address: 0x70}
  rail: {chip: ina226, address: 0x40, via: "sw:ch0", parameters: {shunt: 0.1}}
  io: {chip: tca9555, address: 0x20}
  main: {chip: mm1630, address: 0x49}
pins:
  power: {pin: D5, powers: [main]}
  reset: {pin: C6, active: low, resets: [sw]}
  tv_power: {pin: io.p00, active: low, open_drain: true, powers: [tv]}
  alert: {pin: C5, input: true, active: low, alarm: true}
  fault: {pin: io.p12, input: true, alarm: true}
"""


class SimulatedBoard(Case):
    def setUp(self):
        super().setUp()
        (self.home / "board.yaml").write_text(BOARD)

    def sim(self, command, **options):
        return self.muxctl("-a", "sim", *command.split(), **options)

    def json(self, command):
        return json.loads(self.sim("--json " + command).stdout)

    def chips(self, options=""):
        return {d["chip"]: bytes(b & 0xff for b in d["bytes"]).hex()
                for d in self.json(options + " sim show")["devices"]}

    def pins(self):
        return {name: pin["value"] for name, pin in self.json("pin")["pins"].items()}

    def test_it_is_that_board_and_nothing_else(self):
        self.assertEqual(set(self.chips("--board board.yaml")),
                         {"max4397", "pca9548a", "ina226", "tca9555", "mm1630"})
        self.sim("get mm1519", status=2)
        self.sim("transfer w0@0x4b", status=1)
        self.sim("transfer w0@0x49")

    def test_closing_gives_back_the_own_board(self):
        self.sim("set max4397 tv_video=enc")
        self.sim("sim remove mm1519")
        own = self.chips()
        self.sim("--board board.yaml set tv tv_video=vcr")
        self.assertNotEqual(self.chips()["max4397"], own["max4397"])
        self.assertIn("tv_video=vcr", self.sim("get tv tv_video").stdout)
        self.sim("board close")
        self.assertEqual(self.chips(), own)

    def test_what_is_known_stays_with_its_own_board(self):
        self.sim("set mm1630 out1=v2")
        own_list = self.sim("devices").stdout
        self.assertIn("out1=mute", self.sim("--board board.yaml get main out1").stdout)
        self.sim("set main out1=comp1")
        self.sim("set rail calibration=512")
        self.sim("set io outputs0=p01")
        self.sim("board close")
        self.assertEqual(self.sim("devices").stdout, own_list)
        self.assertIn("out1=v2", self.sim("get mm1630 out1").stdout)
        self.assertIn("calibration=0", self.sim("get ina226 calibration").stdout)

    def test_a_preset_cannot_set_a_chip_and_take_its_power(self):
        self.sim("--board board.yaml pin tv_power=on")
        before = self.chips()
        (self.home / "both.yaml").write_text(
            "format: 1\ndevices:\n"
            "  - {chip: tca9555, address: 0x20, fields: {port0: p00, outputs0: p00}}\n"
            "  - {chip: max4397, address: 0x4a, fields: {tv_video: enc}}\n")
        refusal = self.sim("preset apply both.yaml", status=2).stderr
        self.assertIn("also turns the pin tv_power off", refusal)
        self.assertEqual(self.chips(), before)

    def test_a_chip_with_no_power_is_silent_until_the_pin_is_let_go(self):
        self.sim("--board board.yaml set main out1=comp1")
        self.sim("pin power=off")
        self.sim("transfer w0@0x49", status=1)
        self.sim("pin --release")
        self.sim("transfer w0@0x49")
        self.assertEqual(self.chips()["mm1630"], "00000000")

    def test_reset_resets(self):
        self.sim("--board board.yaml set rail calibration=512")
        self.assertEqual(self.chips()["pca9548a"], "01")
        self.sim("pin reset=on")
        self.sim("transfer w0@0x40", status=1)
        self.sim("pin reset=off")
        self.assertEqual(self.chips()["pca9548a"], "00")
        self.assertIn("calibration=512", self.sim("get rail calibration").stdout)

    def test_a_pin_of_an_expander_cuts_the_power(self):
        at_power_on = self.chips("--board board.yaml")["max4397"]
        self.sim("pin tv_power=on")
        self.sim("set tv tv_video=enc")
        self.sim("pin tv_power=off")
        self.sim("transfer w0@0x4a", status=1)
        self.sim("pin tv_power=on")
        self.sim("transfer w0@0x4a")
        self.assertEqual(self.chips()["max4397"], at_power_on)

    def test_input_pins_rest_off_and_can_be_set(self):
        self.sim("--board board.yaml board")
        self.assertLessEqual({"alert": "off", "fault": "off"}.items(), self.pins().items())
        self.sim("sim set alert=on fault=on")
        self.assertLessEqual({"alert": "on", "fault": "on"}.items(), self.pins().items())
        done = self.sim("sim set alert=off power=on", status=2)
        self.assertIn('no input pin "power"', done.stderr)
        self.assertIn("on or off", self.sim("sim set alert=low", status=2).stderr)
        self.assertEqual(self.json("sim show")["pins"], {"alert": "on", "fault": "on"})

    def test_python_sets_input_pins(self):
        self.sim("--board board.yaml board")
        code = ("import muxbench\nsim = muxbench.open('sim').sim\n"
                "sim.set(alert='on')\nsim.set('fault=on', 'alert=off')\nprint(sim.inputs())")
        env = dict(self.env(), PYTHONPATH=str(ROOT / "app/python"), PATH=str(BUILD))
        done = subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, text=True,
                              timeout=60)
        self.assertEqual((done.stdout, done.stderr), ("{'alert': 'off', 'fault': 'on'}\n", ""))

    def test_sim_reset_makes_the_open_board_new(self):
        new = self.chips("--board board.yaml")
        self.sim("set main out1=comp1")
        self.sim("sim remove rail")
        self.sim("sim set alert=on")
        self.assertNotIn("ina226", self.chips())
        self.sim("sim reset")
        self.assertEqual(self.chips(), new)
        self.assertEqual(self.pins()["alert"], "off")

    def test_with_no_board_a_spare_pin_can_be_pulled_low(self):
        self.sim("sim set c5=low")
        pins = self.json("pin")["pins"]
        self.assertEqual((pins["C5"]["level"], pins["C4"]["level"]), ("low", "high"))
        self.sim("sim set max4397", status=2)


if __name__ == "__main__":
    main()
