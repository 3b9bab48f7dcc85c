"""Files as other tools really leave them, and files that only their own program can read."""
import zipfile

import harness
from recording_case import Case

IDLE_VCD = """$timescale 1ns $end
$scope module tb $end
$var wire 1 ! i2c_scl $end
$var wire 1 " i2c_sda $end
$scope module dut $end
$var wire 1 ! i2c_scl $end
$var wire 1 " i2c_sda $end
$upscope $end
$upscope $end
$enddefinitions $end
#0
1!
1"
#1000
"""


def dsview(address, *data):
    notes = ["Start", f"Address write: {address}", "Write", "ACK"]
    for byte in data:
        notes += [f"Data write: {byte}", "ACK"]
    return "Id,Time[ns],1:I²C: Address/Data\n" + "".join(
        f"{n},{n}000.00,{note}\n" for n, note in enumerate([*notes, "Stop"], 1))


class Recordings(Case):
    def test_the_second_chip_of_a_transaction_is_judged(self):
        (self.home / "in").write_text("S 4b W A 06 A 18 A Sr 4a W A 06 A 1c A P\n")
        done = self.muxctl("log", "in", "--chip", "mm1519@0x4b", "--chip", "max4397@0x4a")
        self.assertIn("MAX4397 at 0x4a: PROHIBITED", done.stdout)

    def test_named_lines_that_are_idle_are_not_asked_for_again(self):
        done = self.read(IDLE_VCD, "--scl", "i2c_scl", "--sda", "i2c_sda")
        self.assertEqual(done.wire, [])
        self.assertIn("no transaction was found", done.stderr)
        self.assertNotIn("--scl", done.stderr)

    def test_the_digits_tell_dsviews_radix(self):
        self.check(dsview(75, 13, 200), ["S 4b W A 0d A c8 A P"], says=["taken as decimal"])
        self.check(dsview(105, 6), ["S 69 W A 06 A P"], says=["taken as decimal"])
        for byte in ("06", "1c"):
            done = self.read(dsview(49, byte))
            self.assertEqual(done.wire, [f"S 49 W A {byte} A P"])
            self.assertNotIn("decimal", done.stderr)
        self.assertIn("in:6:", self.read(dsview(75, 300), status=2).stderr)

    def test_a_named_chip_settles_a_radix_that_is_in_doubt(self):
        self.check(dsview(75, 13, 36), ["S 75 W A 13 A 36 A P"],
                   says=["taken as hexadecimal", "name one of the chips"])
        self.check(dsview(75, 13, 36), ["S 4b W A 0d A 24 A P"], "--chip", "mm1519@0x4b",
                   says=["taken as decimal"])

    def test_a_programs_own_file_is_named_with_the_export_to_make(self):
        for name, members, program in (("a.sal", ["meta.json", "digital-3.bin"], "Logic 2"),
                                       ("a.zip", ["meta.json", "digital-0.bin"], "Logic 2"),
                                       ("A.DSL", ["header", "L-0/0"], "DSView"),
                                       ("b.zip", ["header", "session", "L-0/0"], "DSView"),
                                       ("a.logicdata", [], "Logic 1")):
            (self.home / name).write_bytes(b"\x7f\x01\x0aData save2")
            if members:
                with zipfile.ZipFile(self.home / name, "w") as archive:
                    for member in members:
                        archive.writestr(member, "0")
            said = self.muxctl("log", name, status=2).stderr
            self.assertIn(f"In {program}, export", said)
            self.assertNotIn("sigrok", said)


class Scripts(Case):
    def preview(self, text, status=0):
        (self.home / "in").write_text(text)
        return self.muxctl("-a", "sim", "run", "-n", "in", status=status)

    def test_an_aardvark_script_may_open_with_a_braced_comment(self):
        script = ("{{ <!--\nexported settings\n-->}}\n\n<aardvark>\n"
                  '<i2c_write addr="0x4a" count="%d" radix="16">06 18</i2c_write>\n</aardvark>\n')
        self.assertIn("w2@0x4a 0x06 0x18", self.preview(script % 2).stdout)
        self.assertIn("in:6:", self.preview(script % 3, status=2).stderr)

    def test_an_aardvark_write_needs_no_count(self):
        script = '<aardvark>\n<i2c_write addr="0x4a" %s</i2c_write>\n</aardvark>\n'
        self.assertIn("w2@0x4a 0x06 0x18", self.preview(script % 'radix="16">06 18').stdout)
        self.assertIn("no radix", self.preview(script % ">06 18", status=2).stderr)
        self.assertIn("0 bytes", self.preview(script % 'radix="16">', status=2).stderr)

    def test_i2cdetect_is_passed_over_with_a_note(self):
        done = self.preview("sudo i2cdetect -y 1\ni2cset -y 1 0x4a 0x06 0x18\n")
        self.assertIn("w2@0x4a 0x06 0x18", done.stdout)
        self.assertIn("in:1: i2cdetect is skipped", done.stderr)


if __name__ == "__main__":
    harness.main()
