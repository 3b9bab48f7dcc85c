"""Memories on the simulator, their rows in a log, and what keeps their contents out of settings."""
import json
import os
from pathlib import Path

import harness

CAPTURES = Path(os.environ.get("MUXBENCH_CAPTURES", harness.ROOT.parent / "shared/captures"))
# Its write cycle outlasts any pause that a busy machine makes within one command.
SLOW = """format: 2
id: slow
address: 0x50
memory: {size: 256, page: 8, number_bits: 8, write_time: 10 s}
"""


class Case(harness.Case):
    def sim(self, line, **options):
        return self.muxctl("-a", "sim", *line.split(), **options)

    def rows(self, *args):
        done = self.muxctl("--json", "log", *args)
        return [json.loads(line) for line in done.stdout.splitlines()]


class Simulator(Case):
    def test_a_write_wraps_within_its_page_and_outlasts_a_power_cycle(self):
        self.sim("sim fit 24c02")
        self.sim("transfer w4@0x50 7 1 2 3")
        self.sim("sim power-cycle")
        self.assertEqual(self.sim("transfer w1@0x50 0 r9").stdout.split(),
                         ["0x02", "0x03", *["0xff"] * 5, "0x01", "0xff"])
        self.sim("sim reset")
        self.sim("sim fit 24c02")
        self.assertEqual(self.sim("transfer w1@0x50 0 r1").stdout, "0xff\n")

    def test_a_read_runs_through_the_addresses_and_goes_on_in_the_next_command(self):
        self.sim("sim fit 24c04")
        self.sim("transfer w3@0x51 0 0x11 0x22")
        self.assertEqual(self.sim("transfer w1@0x50 0xff r2").stdout, "0xff 0x11\n")
        self.assertEqual(self.sim("transfer r1@0x51").stdout, "0x22\n")
        self.sim("transfer r1@0x52", status=1)

    def test_a_number_beyond_the_end_mirrors_and_a_repeated_start_stores_nothing(self):
        self.sim("sim fit 24c32")
        self.sim("transfer w3@0x50 0x10 0x05 0x11")
        self.sim("transfer w3@0x50 0x00 0x05 0x22 r1")
        self.assertEqual(self.sim("transfer w2@0x50 0 5 r1").stdout, "0x11\n")

    def test_it_is_busy_after_a_write_and_the_log_calls_that_waiting(self):
        (self.home / "slow.yaml").write_text(SLOW)
        (self.home / "a.i2c").write_text("w2@0x50 3 1\nw0@0x50\n")
        self.sim("devices add id ./slow.yaml")
        self.sim("run a.i2c --log a.csv", status=1)
        rows = self.rows("a.csv", "--chip", "./slow.yaml")
        self.assertEqual([(row["meaning"], row.get("waiting")) for row in rows],
                         [("Writes cell 0x03", None), ("Waiting: busy with a write", True)])


class Log(Case):
    def explain(self, chip, *lines):
        (self.home / "a.txt").write_text("\n".join(lines) + "\n")
        return [row["meaning"] for row in self.rows("a.txt", "--chip", chip)]

    def test_rows_name_their_cells(self):
        self.assertEqual(
            self.explain("24c04@0x50", "S 50 R A 01 N P", "S 51 W A 0f A 01 A 02 A P",
                         "S 51 W A ff A P", "S 51 R A 01 A 02 N P",
                         "S 50 W A 10 A Sr 50 R A 01 A 02 N P", "S 50 W A 10 A 01 N P"),
            ["Reads 1 byte from a cell that is not known",
             "Writes cell 0x010f, then wraps to cell 0x0100", "Selects cell 0x01ff",
             "Reads cell 0x01ff, then wraps to cell 0x0000", "Reads cells 0x0010 to 0x0011",
             "NACK; A byte is refused, as by a write-protected part; Tries to write cell 0x0010"])

    def test_only_a_refusal_after_a_write_is_waiting(self):
        lines = ("S 50 W N P", "S 50 W A 00 A 01 A P", "S 50 W N P", "S 50 W A P", "S 50 W N P")
        self.assertEqual(self.explain("24c02@0x50", *lines),
                         ["NACK; No answer", "Writes cell 0x00", "Waiting: busy with a write",
                          "Answers", "NACK; No answer"])

    def test_a_part_that_stays_silent_is_not_busy(self):
        (self.home / "a.i2c").write_text("w2@0x50 3 1\nsleep 150ms\nw0@0x50\n")
        self.muxctl("-a", "ftdi", "run", "a.i2c", "--chip", "24c02", "--log", "a.csv", status=1,
                    targets="50:24c02", fault="write-cycle=600000000")
        self.assertEqual(self.rows("a.csv")[-1]["meaning"], "NACK; No answer")

    def test_an_exported_script_sleeps_where_the_controller_waited(self):
        (self.home / "a.txt").write_text(
            "S 50 W A 00 A 01 A P\nS 50 W N P\nS 50 W N Sr 50 W A 08 A 02 A P\n")
        self.muxctl("log", "a.txt", "--chip", "24c02", "-o", "a.i2c")
        lines = [line.split("#")[0].strip() for line in (self.home / "a.i2c").open()]
        self.assertEqual(lines[1:], ["w2@0x50 0x00 0x01", "sleep 0.005000",
                                     "w2@0x50 0x08 0x02", "sleep 0.005000"])

    def test_a_real_programmer_makes_no_error(self):
        capture = CAPTURES / "glasgow-firmware-flash_snippet.sr"
        if not capture.exists():
            self.skipTest(f"there is no {capture}")
        meanings = [row["meaning"] for row in self.rows(capture, "--chip", "24c256@0x51")]
        self.assertNotIn("NACK", " ".join(meanings))
        self.assertEqual(meanings[5], "Waiting: busy with a write; Writes cells 0x0080 to 0x008b")


class Settings(Case):
    def test_contents_are_in_no_preset_and_are_not_sent_again(self):
        self.sim("devices add id 24c02")
        self.sim("transfer w2@0x50 0 0x11")
        self.sim("set registers@0x54 0x10=0x55")
        self.sim("set max4397 tv_video=enc")
        done = self.sim("preset save - --all")
        self.assertIn("max4397", done.stdout)
        self.assertNotRegex(done.stdout, "24c02|registers")
        self.assertIn("registers@0x54 is left out", done.stderr)
        self.assertNotRegex(self.sim("resend").stdout, "@0x5")
        self.assertIn("0x10: 0x55", self.sim("preset save - registers@0x54").stdout)
        (self.home / "p.yaml").write_text("format: 2\ndevices: [{chip: 24c02}]\n")
        for line in ("preset save - id", "resend id", "reset id", "preset apply p.yaml"):
            self.assertIn("is a memory", self.sim(line, status=2).stderr)

    def test_plain_registers_lose_no_byte_to_an_eeprom(self):
        rig = {"targets": "50:24c02", "keep": 1}
        line = ("-a", "ftdi", "set", "registers@0x50")
        self.assertNotIn("did not keep", self.muxctl(*line, "0=1", "1=2", "8=3", **rig).stderr)
        self.assertEqual([each.split()[-3] for each in self.wire()[-3:]], ["01", "02", "03"])
        self.assertIn("0x00 reads back 0x01, not 0x09",
                      self.muxctl(*line, "0=9", fault="write-protect", **rig).stderr)


if __name__ == "__main__":
    harness.main()
