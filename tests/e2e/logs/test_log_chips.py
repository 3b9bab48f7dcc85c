"""Rows for several chips, raised flags, refused bytes, and scripts that are exported from a log."""
import json

import harness
from harness import MAX4397

HEADER = "time,kind,address,chip,wire,via,wait,action,muxbench_format\n"
# Register 0x06 selects the TV's video, and the datasheet prohibits the code in 0x1c.
TWO_CHIPS = "S 4b W A 06 A 18 A Sr 4a W A 06 A 1c A P\n"
CHIPS = ("--chip", "max4397@0x4a", "--chip", "max4397@0x4b")
TO_MM1630 = "w4@0x49 0x02 0x00 0x00 0x00"


class Case(harness.Case):
    def rows(self, *args):
        lines = self.muxctl("log", *args, "--json").stdout.splitlines()
        return [json.loads(line) for line in lines]

    def export(self, *args):
        """Returns the script's commands without their comments, and the warnings."""
        done = self.muxctl("log", *args, "-o", "out.i2c", "--force")
        lines = (self.home / "out.i2c").read_text().splitlines()
        return [text for line in lines if (text := line.partition("#")[0].strip())], done.stderr

    def put_log(self, *rows):
        (self.home / "bus.csv").write_text(HEADER + "".join(f"{row},1\n" for row in rows))


class TwoChips(Case):
    def check(self, row):
        self.assertTrue(row["prohibited"])
        self.assertRegex(row["meaning"],
                         "^MAX4397 at 0x4a: PROHIBITED.* · MAX4397 at 0x4b: .*Encoder")
        self.assertEqual(row["path"], "0x4b")
        self.assertEqual([other["path"] for other in row["other_chips"]], ["0x4a"])

    def test_both_are_explained_and_stay_so_in_a_saved_log(self):
        (self.home / "two.txt").write_text(TWO_CHIPS + "S 4a W A 06 A 18 A P\n")
        first = self.rows("two.txt", *CHIPS)
        self.check(first[0])
        self.muxctl("log", "two.txt", *CHIPS, "-o", "bus.csv")
        self.assertEqual(self.rows("bus.csv"), first)

    def test_a_live_run_warns_and_records_both(self):
        done = self.muxctl("run", "-", *CHIPS, "--log", "bus.csv",
                           stdin="w2@0x4b 0x06 0x18 w2@0x4a 0x06 0x1c\n",
                           targets=f"{MAX4397},4b{MAX4397[2:]}")
        self.assertIn("prohibited", done.stderr.lower())
        self.check(self.rows("bus.csv")[-1])

    def test_a_damaged_cell_is_an_error_with_its_line(self):
        (self.home / "two.txt").write_text(TWO_CHIPS)
        self.muxctl("log", "two.txt", *CHIPS, "-o", "bus.csv")
        path = self.home / "bus.csv"
        path.write_text(path.read_text().replace("max4397@0x4a", "max4397"))
        self.assertRegex(self.muxctl("log", "bus.csv", status=2).stderr, "2.*other_chips")


class Words(Case):
    def test_a_raised_flag_is_named_each_time(self):
        read = "S 40 W A 06 A Sr 40 R A 00 A {} N P\n"
        (self.home / "flags.txt").write_text("".join(read.format(b) for b in ("10", "10", "00")))
        rows = self.rows("flags.txt", "--chip", "ina226@0x40")
        self.assertEqual(["cleared by this read" in row["meaning"] for row in rows],
                         [True, True, False])

    def test_a_refused_byte_has_one_name(self):
        self.muxctl("-a", "sim", "sim", "refuse", "2")
        done = self.muxctl("-a", "sim", "set", "mm1630", "out1=v2", "--log", "bus.csv", status=1)
        self.assertIn("refused byte 1 (NACK)", done.stderr)
        self.assertIn("Byte 1 refused", self.rows("bus.csv")[-1]["meaning"])


def behind(switch, channel):
    return f"0 s,command,0x49,mm1630,S 49 W A 02 A 00 A 00 A 00 A P,{switch}:{channel},,"


class Export(Case):
    """Bit N of a PCA9548A's one register turns on channel N."""

    def test_a_missing_selection_is_added_once(self):
        self.put_log(behind("0x70", "ch2"), behind("0x70", "ch2"), behind("0x70", "ch3"))
        self.assertEqual(self.export("bus.csv", "--chip", "pca9548a@0x70")[0],
                         ["w1@0x70 0x04", TO_MM1630, TO_MM1630, "w1@0x70 0x08", TO_MM1630])

    def test_a_later_row_names_the_switch_and_its_selection_is_not_repeated(self):
        self.put_log(behind("0x70", "ch2"), "0 s,command,0x70,pca9548a,S 70 W A 08 A P,,,",
                     behind("0x70", "ch3"))
        self.assertEqual(self.export("bus.csv")[0],
                         ["w1@0x70 0x04", TO_MM1630, "w1@0x70 0x08", TO_MM1630])

    def test_the_neighbouring_switch_is_turned_off(self):
        self.put_log(behind("0x70", "ch2"), behind("0x71", "ch0"))
        script, _ = self.export("bus.csv", "--chip", "pca9548a@0x70", "--chip", "pca9548a@0x71")
        self.assertEqual(script, ["w1@0x71 0x00", "w1@0x70 0x04", TO_MM1630,
                                  "w1@0x70 0x00", "w1@0x71 0x01", TO_MM1630])

    def test_behind_an_unknown_switch_nothing_is_sent(self):
        self.put_log(behind("0x70", "ch2"))
        script, warning = self.export("bus.csv")
        self.assertEqual(script, [])
        self.assertIn("--chip", warning)

    def test_pauses_outlast_a_row_that_is_left_out(self):
        self.put_log("0 s,raw,,,S 50 W A 01 A P,,,", "0 s,raw,,,S 51 W N P,,0.0005 s,",
                     "0 s,raw,,,S 50 W A 02 A P,,,#1", "3 s,raw,,,S 50 W A 03 A P,,,#1",
                     "9 s,raw,,,S 50 W A 04 A P,,,#2")
        self.assertEqual([line for line in self.export("bus.csv")[0] if "sleep" in line],
                         ["sleep 0.000500", "sleep 3.000000", "sleep 1.000000"])

    def test_the_wait_after_a_reset_is_kept_at_the_end(self):
        (self.home / "reset.txt").write_text("S 18 W A 00 A 00 A P\nS 18 W A 01 A 01 A P\n")
        script, _ = self.export("reset.txt", "--chip", "tlv320aic3204@0x18")
        self.assertEqual(script[-2:], ["w2@0x18 0x01 0x01", "sleep 0.002000"])

    def test_a_recorded_script_keeps_its_sleep(self):
        self.muxctl("run", "-", "--log", "bus.csv", targets="50:reg",
                    stdin="w1@0x50 0x01\nsleep 0.0004\nw1@0x50 0x02\n")
        sleep = self.export("bus.csv")[0][1]
        self.assertGreaterEqual(float(sleep.removeprefix("sleep ")), 0.0004)


if __name__ == "__main__":
    harness.main()
