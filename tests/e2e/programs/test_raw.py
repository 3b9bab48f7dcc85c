"""muxctl transfer and run, on the rig and on the stand-in for Linux's i2c-dev."""
import errno
import json
import os
import shutil
import subprocess
import unittest

import harness
from harness import ROOT
from linux_case import LinuxCase

TOOLS = os.path.dirname(shutil.which("i2ctransfer", path=os.environ["PATH"] + ":/usr/sbin") or "")
# Both bits of the LV71081E's sv16.
PROHIBITED = "w3@0x48 0x02 0x80 0x80"


class Scripts(harness.Case):
    def test_a_script_is_checked_whole(self):
        (self.home / "s.i2c").write_text("w2@0x4a 0 1\n\nw2@0x4a 0\n")
        done = self.muxctl("run", "s.i2c", "--log", "log.csv", status=2)
        self.assertIn("s.i2c:3: ", done.stderr)
        self.assertEqual(self.wire(), [])
        self.assertFalse((self.home / "log.csv").exists())

    def test_it_stops_at_the_first_failure(self):
        script = "w2@0x4a 0 7\nw1@0x50 0\nw1@0x4a 0 r1\n"
        done = self.muxctl("run", "-", stdin=script, status=1)
        self.assertEqual(self.wire(), ["S 4a W A 00 A 07 A P", "S 50 W N 00 N P"])
        self.assertRegex(done.stderr, "(?s)<stdin>:2: No answer.*1 of 3 transactions were not sent")
        done = self.muxctl("run", "-", "--keep-going", stdin=script, status=1)
        self.assertEqual((len(self.wire()), done.stdout), (3, "0x07\n"))

    def test_sleep_holds_back_the_next_line(self):
        self.muxctl("run", "-", "--keep-going", stdin="w0@0x4a\nsleep 0.05\nw0@0x4a\n")
        self.assertGreaterEqual(self.report()["least_ns"]["t_buf"], 50e6)

    def test_a_dry_run_needs_no_adapter(self):
        done = self.muxctl("run", "-", "--dry-run", fault="absent",
                           stdin="i2cset -y 1 0x4a 6 24\nsleep 20ms\nw3@94h 0=\nsleep 1")
        self.assertEqual(done.stdout,
                         "w2@0x4a 0x06 0x18\nsleep 0.02\nw3@0x4a 0x00 0x00 0x00\nsleep 1\n")

    def test_a_dry_run_warns_of_what_would_be_prohibited(self):
        for via in (), ("--via", "pca9548a:ch1"):
            done = self.muxctl("run", "-", "-n", "--chip", "lv71081e", *via, fault="absent",
                               stdin="w2@0x48 0x02 0x52\nw2@0x48 0x02 0x80\n")
            self.assertRegex(done.stderr, "^[^\n]*:2: warning: for the LV71081E: PROHIBITED.*\n$")

    def test_a_script_saved_on_windows(self):
        for encoding in "utf-16", "utf-8-sig", "cp1252":
            (self.home / "s.i2c").write_bytes("# I²C\r\nw2@0x4a \\\r\n 0 7\r\n".encode(encoding))
            self.muxctl("run", "s.i2c")
            self.assertEqual(self.wire(), ["S 4a W A 00 A 07 A P"])

    def test_the_makers_scripts(self):
        video, enable = "S 4a W A 06 A 18 A P", "S 4a W A 0d A 24 A P"
        status = "S 4a W A 0e A Sr 4a R A c0 A c0 N P"
        for name, wire, printed, pause_ms in (
                ("adi/adi-script.txt", [video, enable], "", 10),
                ("ti/ti-script.cfg", [video, status, enable], "0xc0 0xc0\n", 10),
                ("aardvark/aardvark.xml", [video, status, enable], "0xc0 0xc0\n", 5),
                ("script/shell-i2cset.sh", [video, enable], "routing\n", 10)):
            with self.subTest(name):
                path = ROOT / "tests/fuzz/seeds" / name
                done = self.muxctl("run", path, targets="4a:reg:" + "c0" * 16)
                self.assertEqual((self.wire(), done.stdout), (wire, printed))
                self.assertIn(f"sleep {pause_ms / 1000}\n", self.muxctl("run", "-n", path).stdout)

    def test_a_file_of_several_scripts_lists_them(self):
        script = ":TV:\n94 06 18 ;\nEnd\n:VCR:\n94 08 01 ;\nEnd\n"
        self.assertRegex(self.muxctl("run", "-", stdin=script, status=2).stderr, "1  TV\n +2  VCR")
        self.assertEqual(self.wire(), [])
        self.muxctl("run", "-", "--section", "VCR", stdin=script)
        self.assertEqual(self.wire(), ["S 4a W A 08 A 01 A P"])

    def test_a_script_can_only_lower_the_speed(self):
        for khz, most in (20, 20000), (400, 100000):
            script = f'<i2c_bitrate khz="{khz}"/>\n<i2c_read addr="74" count="1"/>'
            done = self.muxctl("--json", "run", "-", stdin=script)
            self.assertTrue(most / 2 < json.loads(done.stdout)["clock_hz"] <= most)

    def test_it_says_how_an_address_was_read(self):
        done = self.muxctl("transfer", "-n", "w1@4Ah", "0")
        self.assertEqual(done.stdout, "w1@0x25 0x00\n")
        self.assertRegex(done.stderr, "4Ah was read as .* 0x25")

    def test_an_exported_preset_runs(self):
        preset = ROOT / "data/presets/mm1630-tuner.yaml"
        self.muxctl("preset", "apply", preset, targets="48:wo")
        applied = self.writes()
        script = self.muxctl("preset", "export", preset, "--to", "sh").stdout
        self.muxctl("run", "-", stdin=script, targets="48:wo")
        self.assertTrue(applied)
        self.assertEqual(self.writes(), applied)

    def test_what_is_prohibited_is_sent_and_flagged(self):
        # The second run is not told the chip: it is remembered.
        for flags in ["--chip", "lv71081e"], []:
            done = self.muxctl("--json", "transfer", *flags, PROHIBITED, targets="48:wo")
            self.assertEqual(len(self.writes()), 1)
            self.assertTrue(json.loads(done.stdout)["transactions"][0]["prohibited"])
            self.assertRegex(done.stderr, "(?i)warning.*prohibited")

    def test_two_chips_at_one_address_send_nothing(self):
        self.muxctl("transfer", "--chip", "max4397", "--chip", "mm1519", "r1@0x4a", status=2)
        self.assertEqual(self.wire(), [])

    def test_the_simulator_knows_its_chips(self):
        done = self.muxctl("-a", "sim", "--json", "transfer", "w1@0x4a", "0", "r1")
        txn = json.loads(done.stdout)["transactions"][0]
        self.assertEqual((txn["chip"], txn["messages"][1]["data"]), ("max4397", [0x47]))
        done = self.muxctl("-a", "sim", "--json", "transfer", "--chip", "mm1630", "w0@0x48")
        self.assertEqual(json.loads(done.stdout)["transactions"][0]["chip"], "lv71081e")


class Linux(LinuxCase):
    def take_messages(self):
        path = self.rig / "i2c.txt"
        lines = path.read_text().splitlines()
        path.unlink()
        return lines

    @unittest.skipUnless(TOOLS, "needs i2c-tools")
    def test_the_real_tools_make_the_same_messages(self):
        transfers = ("w1@0x4a 0x0e r1", "w0@0x4a", "r3@74 w2 010 255 r0x10", "w9@0x4a 0 0xfc+",
                     "w5@0x4a 2-", "w4@0x4a 1 0x55= r2@0x4a", "w300@0x4a 0p", "w20@0x4a 1 0xe7p",
                     "w1@0x4a 3+", "w010@0112 0+")
        sets = "6", "6 c", "6 0x18", "6 0x18 b", "6 0x1234 w", "6 1 2 3 i", "6 1 2 3 s"
        gets = "", "6", "6 b", "6 w", "6 c", "6 i", "6 i 5"
        for line in ([f"i2ctransfer -y 7 {each}" for each in transfers]
                     + ["i2ctransfer -y -v 7 w1@0x4a 0 r2 w0"]
                     + [f"i2cset -y 7 0x4a {each}" for each in sets]
                     + [f"i2cget -y 7 0x4a {each}" for each in gets]):
            with self.subTest(line):
                printed = subprocess.check_output(f"{TOOLS}/{line}".split(), env=self.env(),
                                                  text=True)
                expected = self.take_messages()
                done = self.send("run", "-", stdin=line)
                self.assertEqual(self.take_messages(), expected)
                self.assertEqual(done.stdout, printed)
        self.assertEqual(self.send("transfer", "i2cget -y 7 0x4a 6 w").stdout, "0xa1a0\n")
        unquoted = self.muxctl("transfer", "i2cget", "-y", 7, "0x4a", status=2)
        self.assertIn("in quotes", unquoted.stderr)

    @unittest.skipUnless(TOOLS, "needs i2c-tools")
    def test_what_the_real_tools_refuse_is_refused(self):
        for line in ("i2ctransfer -y 7 w1@0x00 0x06", "i2ctransfer -y -a 7 r1@0x94",
                     "i2cset -y 7 0x78 0", "i2cget -y 7 4Ah", "i2ctransfer -y 7" + " r1@0x4a" * 43):
            real = subprocess.run(f"{TOOLS}/{line}".split(), env=self.env(), capture_output=True)
            self.assertNotEqual(real.returncode, 0)
            self.muxctl("run", "-", stdin=line, status=2)
            self.assertEqual(self.wire(), [])

    def test_no_acknowledge_is_made_up(self):
        for address, outcome, status in (0x4a, "done", 0), (0x4b, "nack", 1):
            done = self.send("--json", "transfer", f"w2@{address}", "6", "1", status=status)
            txn = json.loads(done.stdout)["transactions"][0]
            self.assertEqual((txn["outcome"], txn["wire"]),
                             (outcome, f"S {address:x} W - 06 - 01 - P"))

    def test_scan_and_doctor(self):
        self.assertRegex(self.send("scan").stdout, r"\A0x4a .*\n\Z")
        self.assertEqual(self.take_messages()[0], "w0@08")
        self.assertRegex(self.send("doctor").stdout, "(?s)skipped +SCL.*passed +Chips")

    def test_a_driver_with_no_empty_write_is_probed_by_reading(self):
        done = self.send("scan", i2c_funcs=0x20001)
        self.assertRegex(done.stdout, r"\A0x4a .*\n\Z")
        self.assertEqual(done.stderr.count("the scan reads one byte instead"), 1)
        self.assertEqual(self.take_messages()[0], "r1@08")

    def test_faults(self):
        for text, rig in {"No permission": dict(i2c_open_errno=errno.EACCES),
                          "modprobe": dict(i2c_open_errno=errno.ENOENT),
                          "SMBus": dict(i2c_funcs=0x10000),
                          "kernel driver owns": dict(i2c_owned=0x4a),
                          "timed out": dict(i2c_errno=errno.ETIMEDOUT),
                          "no longer exists": dict(i2c_errno=errno.ENODEV),
                          "does not support": dict(i2c_errno=errno.EOPNOTSUPP)}.items():
            done = self.send("transfer", "r1@0x4a", status=1, **rig)
            self.assertIn(text, done.stderr)
            self.assertEqual(done.stdout, "")

    def test_a_script_beyond_the_kernels_limits_sends_nothing(self):
        for line in "r8193@0x4a", "r1@0x4a " * 43:
            done = self.send("run", "-", stdin=f"w2@0x4a 0 1\nsleep 0.001\n{line}", status=2)
            self.assertIn("<stdin>:3: Linux takes at most", done.stderr)
            self.assertEqual(self.take_messages(), [])

    def test_it_is_never_chosen_by_itself(self):
        self.muxctl("scan", fault="absent", status=1)
        self.assertFalse((self.rig / "i2c.txt").exists())


if __name__ == "__main__":
    harness.main()
