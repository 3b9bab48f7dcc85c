"""muxctl as a whole: help, completion, and users' own chips."""
import os
import re
import signal
import subprocess

import harness
from chip_case import PATIENCE, ChipCase, line_of, values

MINE = """\
format: 1
id: mine
address: 0x20
speed: 100 kHz
write: register
registers:
  0x02: {power_on: 0x00}
matrix:
  video: {kind: composite, inputs: {cam: {label: Camera}, dvd: {label: DVD}}}
fields:
  out: {route: video, register: 0x02, bits: 0, values: [cam, dvd]}
  clamp: {register: 0x02, bits: 4}
  bias: {register: 0x02, bits: 5}
prohibited:
  - {when: [clamp=on, bias=on], why: they would fight}
"""


class Help(ChipCase):
    def complete(self, *words):
        done = self.muxctl("complete", *words)
        self.assertEqual((done.stderr, self.wire()), ("", []))
        return done.stdout.split()

    def test_every_command_has_help_and_is_in_the_manual(self):
        overview = self.muxctl("--help").stdout
        manual = (harness.ROOT / "docs/reference/muxctl.md").read_text()
        names = re.findall(r"^  ((?:preset |sim |devices (?! ))?[a-z][a-z-]+)", overview, re.M)
        self.assertLessEqual({"set", "power-cycled", "sim set", "preset save"}, set(names))
        self.assertNotIn("complete", names)
        for name in names:
            self.assertTrue(self.muxctl(*name.split(), "--help").stdout.startswith(
                f"Usage: muxctl {name}"), name)
            self.assertIn(f"`{name}", manual)

    def test_completion(self):
        for line, expected in {
            "se": ["set", "sequence", "serve"],
            "help st": ["status"],
            "sim re": ["refuse", "remove", "reset"],
            "-a s": ["sim"],
            "--adapter=f": ["--adapter=ftdi"],
            "--log ": [":files"],
            "set --d": ["--dry-run"],
            "-a sim set mm": ["mm1519", "mm1630"],
            "set mm1630@": ["mm1630@0x48", "mm1630@0x49"],
            "set mm1630@0x49 out4": ["out4=", "out4_gain="],
            "set mm1519 --speed 100k out1=tuner line2=6": ["line2=60i", "line2=60p"],
            "get max4397 zc": ["zcd"],
            "place mm1630 s1": ["s1_plug", "s1_aspect"],
            "sim set max4397 thermal=": ["thermal=shutdown", "thermal=ok"],
            "preset save x.yaml lv71081e max4": ["max4397"],
            "preset export x.yaml --to s": ["sh"],
            "run ": [":files"],
            "readings ina226.cu": ["ina226.current"],
            "readings ina226@0x41.bus": ["ina226@0x41.bus_voltage"],
            "readings --rate m": ["max"],
            "matrix mm1630 ": [],
            "set nochip ": [],
            "nonsense ": [],
        }.items():
            self.assertEqual(self.complete(*line.split(" ")), expected, line)
        self.assertIn("matrix", self.complete())

    def test_output_that_is_lost_is_a_failure(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([harness.BUILD / "muxctl", "chips"], env=self.env(), stdout=full,
                                  stderr=subprocess.PIPE, text=True)
        self.assertEqual(done.returncode, 1)
        self.assertIn("standard output", done.stderr)


class Frame(ChipCase):
    def test_a_failure_leaves_no_blank_log_in_the_way(self):
        for command, status in (("reset max4397 mm1519", 2), ("resend", 2), ("scan", 1),
                                ("transfer w0@0x4a", 1), ("preset save p max4397 --label z=1", 2)):
            self.ftdi(command + " --log bus.csv", fault="unpowered", status=status)
            self.assertFalse((self.home / "bus.csv").exists(), command)
        self.ftdi("transfer w0@0x50 --log bus.csv", status=1)
        self.assertEqual(self.ftdi("log bus.csv --format wire").stdout, "S 50 W N P\n")

    def test_a_log_that_is_not_made_is_told_of(self):
        for command in ("doctor", "encode mm1630", "transfer --dry-run w0@0x4a"):
            self.assertIn("bus.csv was not created", self.ftdi(command + " --log bus.csv").stderr)

    def test_a_signal_kills_at_once_while_input_is_read(self):
        os.mkfifo(self.home / "input")
        for command in ("run input", "preset apply ./input", "describe ./input"):
            child = self.start(command)
            with open(self.home / "input", "w"):
                child.terminate()
                self.assertEqual(child.wait(PATIENCE), -signal.SIGTERM)

    def test_a_faulty_description_is_reported_once(self):
        folder = self.home / "data/muxbench/chips"
        folder.mkdir(parents=True)
        (folder / "own.yaml").write_text("format: 1\nid: own\nbogus: 1\n")
        (self.home / "p.yaml").write_text("format: 1\ndevices: [{chip: own}]\n")
        for command, status in (("get own", 2), ("preset apply p.yaml", 2), ("get mm1630", 0),
                                ("chips", 0), ("get nothing", 2)):
            self.assertEqual(self.sim(command, status=status).stderr.count("own.yaml:"), 1)


class OwnChips(ChipCase):
    def drop(self, text):
        path = self.home / "data/muxbench/chips/mine.yaml"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)

    def test_dropped_in_the_folder_or_given_by_path(self):
        (self.home / "here.yaml").write_text(MINE)
        for name in ("here.yaml", "mine"):
            self.sim("sim reset")
            self.sim(f"set {name} out=dvd clamp=on")
            self.assertEqual(self.holds("mine"), "11")
            self.assertRegex(self.sim(f"matrix {name}").stdout, r"cam dvd\n +out +\. +\(X\)")
            self.assertEqual(values(self.sim(f"decode {name} 20").stdout),
                             {"out": "cam", "clamp": "off", "bias": "on"})
            self.assertIn("Prohibited: clamp=on with bias=on", self.sim(f"describe {name}").stdout)
            self.drop(MINE)
        self.assertIn("mine.yaml", self.sim("chips").stdout)

    def test_a_prohibited_combination(self):
        self.drop(MINE)
        self.ftdi("set mine clamp=on", targets="20:wo")
        self.assertEqual(self.sent(), ["02 10"])
        done = self.ftdi("set mine bias=on", targets="20:wo", status=2)
        self.assertIn("would fight", done.stderr)
        self.assertEqual(self.wire(), [])
        self.assertIn("would fight", line_of(self.sim("decode mine 30").stdout, "bias"))

    def test_replacing_a_built_in_chip_shows(self):
        self.drop(MINE.replace("id: mine", "id: mm1519"))
        self.assertIn("replaces the built-in", self.sim("chips").stdout)
        done = self.sim("encode mm1519 out=dvd")
        self.assertIn("replaces the built-in", done.stderr)
        self.assertEqual(done.stdout, "w2@0x20 0x02 0x01\n")

    def test_a_faulty_one_costs_only_itself(self):
        for old, new, line in (("bits: 5", "bits: 4", 13), ("[cam, dvd]", "{cam: 0, dvd: 2}", 11),
                               ("  bias:", "  clamp:", 13), ("speed:", "sped:", 4)):
            self.drop(MINE.replace(old, new))
            listing = self.json("chips")
            self.assertEqual(len(listing["chips"]),
                             len(list(harness.ROOT.glob("data/chips/*.yaml"))))
            [problem] = listing["problems"]
            self.assertIn(f"mine.yaml:{line}: ", problem["cause"])
            self.assertTrue(problem["remedy"])
            self.assertIn(problem["cause"], self.sim("get mine", status=2).stderr)


if __name__ == "__main__":
    harness.main()
