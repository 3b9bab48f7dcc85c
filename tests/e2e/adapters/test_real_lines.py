"""Lines that rise slowly, and an FT232H that differs from ours wherever its documents allow."""
import itertools
import json

import harness
from test_ftdi import LIMITS, READ, SCRIPT, WIRE


class Case(harness.Case):
    def run_script(self, speed, **rig):
        return self.muxctl("-a", "ftdi:RIG00001", "--speed", speed, "run", "-", stdin=SCRIPT, **rig)

    def assert_is_right(self, done, speed):
        self.assertEqual((done.stdout, self.wire()), (READ, WIRE))
        self.assertNotIn("stretch", done.stderr)
        report = self.report()
        for name, least in LIMITS[speed].items():
            self.assertGreaterEqual(report["least_ns"][name], least, name)
        self.assertEqual((report["malformed"], report["contention_ns"]), (0, 0))


class OtherChips(Case):
    def test_legal_lines_keep_the_table(self):
        chips = "", "time-by-byte", "reads-latch", "time-by-byte,reads-latch"
        rises = ("100k", 0), ("100k", 1400), ("400k", 0), ("400k", 200), ("400k", 420)
        for chip, (speed, rise), pin_ns in itertools.product(chips, rises, (400, 650)):
            with self.subTest(chip=chip, speed=speed, rise=rise, pin_ns=pin_ns):
                fault = f"{chip},rise={rise},sda-rise={rise}"
                self.assert_is_right(self.run_script(speed, fault=fault, pin_ns=pin_ns), speed)

    def test_a_stretch_is_seen_and_waited_for(self):
        for chip in "time-by-byte", "reads-latch":
            with self.subTest(chip):
                self.setUp()
                fault = f"{chip},stretch=40"
                self.assertIn("clock stretching",
                              self.run_script("400k", fault=fault, status=1).stderr)
                self.assertEqual(self.run_script("400k", fault=fault).stdout, READ)

    def test_a_held_clock_is_seen_if_outputs_cannot_be_read(self):
        done = self.muxctl("scan", fault="reads-latch,scl-low", status=1)
        self.assertIn("SCL is held low", done.stderr)

    def test_listening_sets_its_rate_after_the_change_of_mode(self):
        # One probe of 0x4a at 100 kHz. At the chip's first rate, a sample takes two bits.
        levels = [(1, 0), (0, 0)]
        for bit in 1, 0, 0, 1, 0, 1, 0, 0, 0:
            levels += [(0, bit), (1, bit), (0, bit)]
        levels += [(0, 0), (1, 0), (1, 1)]
        traffic = self.home / "traffic.txt"
        traffic.write_text("".join(f"{200_000_000 + 3333 * i} {scl} {sda}\n"
                                   for i, (scl, sda) in enumerate(levels)))
        done = self.muxctl("--json", "listen", "--seconds", 0.5, fault="baud-resets",
                           traffic=traffic)
        self.assertIn("S 4a W A P", done.stdout)


class SlowLines(Case):
    def test_a_slow_rise_is_refused_each_time_and_is_no_stretch(self):
        command = "--json", "--speed", "400k", "set", "max4397", "tv_video=enc"
        for flags in [], [], ["--stretch"]:
            done = self.muxctl(*flags, *command, targets=harness.MAX4397, fault="rise=700",
                               status=1)
            error = json.loads(done.stdout)["error"]
            self.assertEqual(error["code"], "wiring")
            self.assertIn("SCL rises too slowly for 400 kHz", error["cause"])
            self.assertIn("at most 100 kHz", error["remedy"])
            self.assertNotIn("stretch", done.stderr)
            self.assertEqual(self.wire(), [])
        self.assert_is_right(self.run_script("100k", fault="rise=700"), "100k")

    def test_every_rise_is_right_or_refused(self):
        lines = ("rise", "SCL"), ("sda-rise", "SDA")
        rises = 120, 330, 560, 650, 900, 1900, 2500, 4500, 9000
        for (fault, line), speed, rise in itertools.product(lines, LIMITS, rises):
            model = "ft2232h" if rise in (330, 1900) else "ft232h"
            with self.subTest(line=line, speed=speed, rise=rise):
                done = self.run_script(speed, fault=f"{fault}={rise}", model=model, status=None)
                if done.returncode == 0:
                    self.assert_is_right(done, speed)
                else:
                    self.assertIn(f"{line} rises too slowly", done.stderr)
                    self.assertEqual(self.wire(), [])

    def test_the_speed_in_the_remedy_works(self):
        for fault in "rise=4000", "sda-rise=9000", "rise=20000,sda-rise=20000":
            with self.subTest(fault):
                remedy = self.run_script("100k", fault=fault, status=1).stderr
                speed = remedy.partition("at most ")[2].split()[0] + "k"
                self.assert_is_right(self.run_script(speed, fault=fault), "100k")


if __name__ == "__main__":
    harness.main()
