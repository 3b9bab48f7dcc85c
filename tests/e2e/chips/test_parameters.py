"""The numbers that a description leaves to the board go wherever its readings go."""
import json
import re
import shutil

import harness
from monitor_case import MonitorCase

SAMPLE = harness.ROOT / "tests/samples/format-3/presets/rail.yaml"
BOARD = """format: 1
board: Supply
devices:
  rail: {chip: ina226, address: 0x40, parameters: {shunt: %s}}
"""
METER = """format: 2
id: meter
address: 0x40
write: register
wrap: 1
value_bits: 16
readable: true
parameters:
  gain: {default: 1, min: 1, max: 100}
fields:
  mode: {register: 0x07, bits: 1:0}
status:
  fields:
    level: {register: 0x04, bits: 15:0, range: {from: 0, step: $(1 / gain), unit: V}}
"""


class ParametersCase(MonitorCase):
    def current(self, *device):
        text = self.run_on_rig("status", *device, "current").stdout
        return float(re.search(r"current=([\d.]+)a", text)[1])

    def move_to_fresh_home(self):
        for folder in ("state", "data"):
            shutil.rmtree(self.home / folder, ignore_errors=True)


class Typing(ParametersCase):
    def describe(self, chip):
        return json.loads(self.muxctl("--json", "describe", chip).stdout)["parameters"]

    def test_the_default_stays_as_released(self):
        self.assertEqual(self.current("ina226"), 25)
        shunt = self.describe("ina226")["shunt"]
        self.assertEqual((shunt["value"], shunt["unit"], shunt["given"]), (0.002, "Ω", False))

    def test_every_spelling_gives_the_same(self):
        for text in ("0.1", "100m", "100 mΩ", "100m\u2126", "100 mohm", "1e-1", "0.1 Ohms", "0.1R",
                     "100000u", "100000 µΩ"):
            with self.subTest(text):
                self.assertEqual(self.describe(f"ina226:shunt={text}")["shunt"]["value"], 0.1)
        self.assertEqual(self.current("ina226:shunt=100m@0x40"), 0.5)

    def test_bad_values_are_refused(self):
        for chip, part in (("ina226:shunt=0", "Give at least 1 µΩ"),
                           ("ina226:shunt=-1", "shunt cannot be -1 Ω"),
                           ("ina226:shunt=1e99", "Give at most"),
                           ("ina226:shunt=nan", "is not a value for shunt"),
                           ("ina226:shunt=", "is not a value for shunt"),
                           ("ina226:shunt=0,1", "as in 0.1, 100m or 100 mΩ"),
                           ("ina226:shunt=100 mV", "is not a value for shunt"),
                           ("ina226:shunts=1", "Did you mean shunt?"),
                           ("max4397:shunt=1", 'max4397 has no parameter "shunt"'),
                           ("registers:shunt=1", "registers has no parameters")):
            with self.subTest(chip):
                self.assertIn(part, self.muxctl("describe", chip, status=2).stderr)

    def test_a_description_has_its_mistakes_named(self):
        for old, new, part in (("default: 1, ", "", 'gain has no "default"'),
                               ("default: 1,", "default: 0,", "gain cannot be 0"),
                               ("min: 1", "least: 1", "least"),
                               ("parameters:", "board: {gain: 2}\nparameters:", "under both")):
            with self.subTest(part):
                self.save("meter.yaml", METER.replace(old, new))
                done = self.muxctl("describe", "meter.yaml", status=2)
                self.assertRegex(done.stderr, r"meter.yaml:\d+: .*" + part)


class Presets(ParametersCase):
    def test_a_preset_leaves_its_shunt_with_the_device(self):
        self.run_on_rig("preset", "apply", SAMPLE)
        self.assertEqual(self.current("rail"), 0.5)
        self.run_on_rig("set", "ina226", "averages=16")
        self.run_on_rig("power-cycled")
        self.assertEqual(self.current("rail"), 0.5)
        self.run_on_rig("devices", "remove", "rail")
        self.assertEqual(self.current("ina226"), 25)

    def test_another_shunt_is_kept_though_no_setting_changes(self):
        for shunt in ("0.1", "0.05"):
            self.save("p.yaml", "format: 3\ndevices: [{chip: ina226, parameters: {shunt: %s}}]\n"
                      % shunt)
            self.run_on_rig("preset", "apply", "--merge", "p.yaml")
            self.assertIn(f"shunt: {shunt}\n",
                          self.run_on_rig("preset", "save", "-", "ina226").stdout)

    def test_looking_changes_nothing(self):
        self.run_on_rig("set", "ina226", "averages=16")
        self.run_on_rig("preset", "diff", "--merge", SAMPLE)
        self.run_on_rig("preset", "apply", "--dry-run", SAMPLE)
        self.assertEqual(self.current("ina226"), 25)

    def test_only_a_preset_with_parameters_is_format_3(self):
        plain = self.run_on_rig("preset", "save", "-", "ina226").stdout
        self.assertTrue(plain.startswith("format: 1\n"))
        self.assertNotIn("parameters", plain)
        self.save("data/muxbench/placements/ina226.yaml", "format: 2\nboard: {shunt: 0.1}\n")
        self.run_on_rig("preset", "save", "p.yaml", "ina226")
        self.assertTrue((self.home / "p.yaml").read_text().startswith("format: 3\n"))
        self.move_to_fresh_home()
        self.run_on_rig("preset", "apply", "p.yaml")
        self.assertEqual(self.current("ina226"), 0.5)

    def test_a_mistake_has_its_line(self):
        self.save("p.yaml", SAMPLE.read_text().replace("0.1", "0.1 V"))
        done = self.run_on_rig("preset", "apply", "p.yaml", status=2)
        self.assertIn('p.yaml:8: "0.1 V" is not a value for shunt', done.stderr)
        self.assertEqual(self.wire(), [])

    def test_a_description_is_found_after_its_folder_has_moved(self):
        self.save("old/chips/meter.yaml", METER)
        (self.home / "old/presets").mkdir()
        self.run_on_rig("preset", "save", "old/presets/p.yaml", "old/chips/meter.yaml:gain=10")
        (self.home / "old").rename(self.home / "new")
        self.move_to_fresh_home()
        done = self.run_on_rig("preset", "apply", "new/presets/p.yaml")
        self.assertIn("new/chips/meter.yaml is used", done.stderr)
        self.assertIn("level=500v", self.run_on_rig("status", "new/chips/meter.yaml").stdout)
        shutil.rmtree(self.home / "new/chips")
        done = self.run_on_rig("preset", "apply", "new/presets/p.yaml", status=2)
        self.assertRegex(done.stderr, "needs the description .*old/chips/meter.yaml")

    def test_an_open_board_wins(self):
        self.save("board.yaml", BOARD % "50m")
        done = self.run_on_rig("--board", "board.yaml", "preset", "apply", SAMPLE)
        self.assertEqual(done.stderr.count("shunt to 100 mΩ, but the board's value 50 mΩ"), 1)
        self.assertEqual(self.current("rail"), 1)
        self.assertIn("shunt: 0.05\n", self.run_on_rig("preset", "save", "-", "rail").stdout)
        self.save("board.yaml", BOARD % "0.1")
        self.assertNotIn("shunt", self.run_on_rig("preset", "apply", SAMPLE).stderr)


class LargestCurrent(ParametersCase):
    """The datasheet: a step is the largest current / 2^15, and the word is
    0.00512 / (step x shunt)."""

    def encode(self, shunt, amount, **options):
        return self.muxctl("encode", f"ina226:shunt={shunt}", f"max_current={amount}", **options)

    def test_the_datasheets_example_of_a_step_of_one_milliampere(self):
        for amount in ("32.768", "32.768A", "32768 mA"):
            done = self.encode("2m", amount)
            self.assertEqual((done.stdout, done.stderr), ("w3@0x40 0x05 0x0a 0x00\n", ""))

    def test_the_word_is_rounded_so_that_the_current_fits(self):
        # 3355.44 is rounded down, and a word above 15 bits becomes the largest.
        self.assertEqual(self.encode("0.1", "0.5").stdout, "w3@0x40 0x05 0x0d 0x1b\n")
        self.assertEqual(self.encode("0.1", "1mA").stdout, "w3@0x40 0x05 0x7f 0xff\n")

    def test_a_current_that_the_shunt_cannot_show_gets_a_note(self):
        self.assertIn("can measure at most 819 mA", self.encode("0.1", "2A").stderr)

    def test_bad_amounts_are_refused(self):
        for amount in ("0", "-1", "2V", "much", "1e9"):
            self.assertIn("max_current", self.encode("0.1", amount, status=2).stderr)

    def test_a_preset_gives_it_with_the_shunt(self):
        self.save("p.yaml", "format: 3\ndevices:\n- {chip: ina226, parameters: {shunt: 0.1}, "
                            "fields: {max_current: 0.5}}\n")
        self.assertIn("w3@0x40 0x05 0x0d 0x1b",
                      self.run_on_rig("preset", "apply", "--dry-run", "p.yaml").stdout)


class Logs(ParametersCase):
    def setUp(self):
        super().setUp()
        self.run_on_rig("set", "ina226", "calibration=512")

    def currents(self, *args):
        text = self.muxctl("log", *args).stdout
        return [float(number) for number in re.findall(r"Current: ([\d.]+) A", text)]

    def test_a_log_reads_the_same_in_a_fresh_home(self):
        lines = []
        for number, chip in enumerate(("ina226:shunt=0.1", "ina226:shunt=0.05", "ina226")):
            self.run_on_rig("--log", f"{number}.csv", "status", chip, "current")
            header, *rows = (self.home / f"{number}.csv").read_text().splitlines(keepends=True)
            lines += rows
        self.save("a.csv", header + "".join(lines))
        self.move_to_fresh_home()
        self.assertEqual(self.currents("a.csv"), [0.5, 1, 25])
        self.muxctl("log", "a.csv", "--output", "b.csv")
        self.assertEqual(self.currents("b.csv"), [0.5, 1, 25])

    def test_the_reader_may_give_another_shunt(self):
        self.run_on_rig("--log", "a.csv", "status", "ina226:shunt=0.1", "current")
        self.assertEqual(self.currents("a.csv", "--chip", "ina226"), [0.5])
        self.assertEqual(self.currents("a.csv", "--chip", "ina226:shunt=0.05"), [1])

    def test_a_parameter_that_is_unknown_here_gets_a_warning(self):
        self.run_on_rig("--log", "a.csv", "status", "ina226:shunt=0.1", "current")
        self.save("b.csv", (self.home / "a.csv").read_text().replace(":shunt=", ":gain="))
        self.assertIn("the chip's readings may be wrong", self.muxctl("log", "b.csv").stderr)

    def test_a_log_says_which_description_it_needs(self):
        self.move_to_fresh_home()
        self.save("meter.yaml", METER)
        self.run_on_rig("--log", "a.csv", "status", "./meter.yaml:gain=10")
        self.assertIn('"meter:gain=10" is not known here', self.muxctl("log", "a.csv").stderr)
        done = self.muxctl("log", "a.csv", "--chip", "./meter.yaml")
        self.assertNotIn("not known", done.stderr)
        self.assertIn("Level: 500 V", done.stdout)


if __name__ == "__main__":
    harness.main()
