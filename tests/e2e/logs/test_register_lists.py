"""Lists of register writes. The framings are from the chips' datasheets."""
from harness import Case, main

PLAIN = "registers@0x21"
HEADER = """#ifndef SETTINGS_H
#define SETTINGS_H
#include <stdint.h>
typedef struct { uint8_t reg, value; } setting_t;
static const struct route routes[] = { { "out", "in" } };
static const setting_t bring_up[] =
{
    { 0x06, 0x18 }, // encoder to the TV
    /* { 0x07, 0x21 }, */
    { CFG_META_DELAY, 5 }, // wait 5 ms
    {0x0D,0x24U}, {0x00, 70}
};
#ifdef SHUT_DOWN
const setting_t shut_down[][2] PROGMEM = { { 0x0d, 0 } };
#endif
#endif
"""
PAGED_CHIP = """format: 2
id: clock
address: 0x74
write: register
page_register: 0x01
fields:
  soft_reset: {register: 0.0x1c, bits: 0}
"""


def array(rows):
    """The first row is on line 2."""
    return f"const row list[] = {{\n{rows}\n}};\n"


class Lists(Case):
    def run_list(self, text, chip=PLAIN, *more, status=0):
        (self.home / "list").write_text(text)
        return self.muxctl("run", "-n", "list", "--chip", chip, *more, status=status)

    def check(self, text, chip, *lines, note=""):
        done = self.run_list(text, chip)
        self.assertEqual([line.replace("0x", "") for line in done.stdout.splitlines()], list(lines))
        self.assertIn(note, done.stderr)

    def check_refused(self, cases, chip=PLAIN):
        for text, line, cause in cases:
            with self.subTest(text):
                done = self.run_list(text, chip, status=2)
                self.assertIn(f"list:{line}: ", done.stderr)
                self.assertIn(cause, done.stderr)
                self.assertEqual(done.stdout, "")

    def test_an_array_reaches_the_wire(self):
        (self.home / "list.h").write_text(HEADER)
        self.muxctl("-a", "ftdi", "run", "list.h", "--chip", "max4397", "--section", "bring_up")
        self.assertEqual(self.writes(), ["S 4a W A 06 A 18 A P", "S 4a W A 0d A 24 A P",
                                         "S 4a W A 00 A 46 A P"])

    def test_arrays_are_sections(self):
        self.assertRegex(self.run_list(HEADER, status=2).stderr, r"1  bring_up\n +2  shut_down\n")
        first = self.run_list(HEADER, PLAIN, "--section", "1")
        self.assertEqual((first.stdout.splitlines()[1], first.stderr), ("sleep 0.005", ""))
        second = self.run_list(HEADER, PLAIN, "--section", "shut_down")
        self.assertEqual(second.stdout, "w2@0x21 0x0d 0x00\n")
        self.assertIn("list:13: the array is inside this preprocessor condition", second.stderr)

    def test_other_arrays_are_not_passed_over_in_silence(self):
        self.check("char taps[] = { 1, 2 };\n" + array("{3,4}"), PLAIN, "w2@21 03 04",
                   note="list:2: only the array list is read")

    def test_a_shell_variable_is_no_row(self):
        self.check("A=0x4a\ni2cset -y 1 $A 6 0x18\n", PLAIN, "w2@4a 06 18")

    def test_it_needs_exactly_one_chip(self):
        (self.home / "list").write_text("6,18h\n")
        for chips in [], ["--chip", "max4397", "--chip", PLAIN]:
            self.assertIn("exactly one chip", self.muxctl("run", "list", *chips, status=2).stderr)

    def test_the_chip_gives_the_framing(self):
        self.check(array("{ 0x19, 0x1c0 },"), "wm8960", "w2@1a 33 c0")
        self.check(array("{ 0x0030, 0x4060 },"), "sgtl5000", "w4@0a 00 30 40 60")
        self.check("{ 0x3008, 0x82 },\n", "registers-16x8@0x3c", "w3@3c 30 08 82")
        self.check_refused([("6,1c0h\n", 1, "wider than the 8 bits"),
                            ("0x100,1\n", 1, "wider than the 8 bits")])
        self.check_refused([("1,02h\n", 1, "has no register numbers")], "pca9548a")
        self.check_refused([("1,02h\n", 1, "is a memory")], "24c02")

    def test_pages(self):
        chip = "tlv320aic3204"
        self.check(array("{0,1},{9,0x30},{0,0}"), chip, "w2@18 00 01", "w2@18 09 30", "w2@18 00 00")
        self.check("11,81h\n", chip, "w2@18 00 00", "w2@18 0b 81", note="page 0 is selected")
        (self.home / "clock.yaml").write_text(PAGED_CHIP)
        export = "# ClockBuilder\nAddress,Data\n0x0B24,0xC0\n0x0B25,0x00\n0x0006,0x07\n"
        self.check(export, "clock.yaml", "w2@74 01 0b", "w2@74 24 c0", "w2@74 25 00", "w2@74 01 00",
                   "w2@74 06 07")
        self.check_refused([(export, 3, "is a page")], "registers-16x8@0x74")

    def test_columns(self):
        for row in "16,2Ah", "0x10 0x2a", "0x10\t42 // x", '"10h";"2Ah";', "0x10, 0x2A, ; x":
            self.check(f"{row}\n", PLAIN, "w2@21 10 2a")
        self.check_refused([("1,02h\n10,20\n", 2, "decimal or hexadecimal"),
                            ("1,02h\n010,20h\n", 2, "not clearly a number"),
                            ("1,02h\n2,03h,0Fh\n", 2, "not a register and a value"),
                            ("1;02h\n2;03h;0Fh\n", 2, "not a register and a value"),
                            ("1,02h\n,2,03h\n", 2, "not a register and a value"),
                            ("Data,Address\n1,02h\n", 1, "not clearly a number"),
                            ("1,02h\n#N/A,03h\n", 2, "could change"),
                            ("0x01,0x02,0x03\n", 1, "not a register and a value"),
                            ("1,02h\n#if FAST\n2,03h\n#endif\n", 2, "could change")])

    def test_a_delay_in_a_comment(self):
        for comment, pause in (("Delay 300 msec", "0.3"), ("reset, then wait for 2 s", "2"),
                               ("500us delay", "0.0005"), ("delay >=1.5ms", "0.0015")):
            self.check(f"1,02h # {comment}\n#  Delay is the worst case\n2,03h\n", PLAIN,
                       "w2@21 01 02", f"sleep {pause}", "w2@21 02 03",
                       note="list:1: a comment asks")
        self.check(array("{1,2},\n// msleep(5);"), PLAIN, "w2@21 01 02",
                   note="list:3: this comment")

    def test_what_could_change_a_byte_is_refused(self):
        self.check_refused([(array("{1,2},\n" + row), 3, cause) for row, cause in (
            ("{ MODE, 1 },", '"MODE" is a name'), ("ROW(1, 2),", '"ROW" is a name'),
            ("{ 1, 2 | 4 },", "expression"), ("{ 1, -1 },", "expression"),
            ("#if FAST\n{ 1, 2 },\n#endif", "could change"), ('#include "more.h"', "could change"),
            ("{ 1, 2, 10 },", "exactly two"), ("{ 1 },", "exactly two"),
            ("{ 1, 09 },", "exactly two"), ("{ .value = 1, .reg = 2 },", "exactly two"))])
        self.check_refused([("row list[] = {\n{1,2},\n", 2, "ends within"),
                            ("char list[] = { 1, 2 };\n", 1,
                             "no array of register and value pairs"),
                            ("#if A\n{1,2},\n#endif\n", 1, "could change")])

    def test_markers(self):
        for end in "{0xff,0xff},", "{0xffff,0}", "{0,0}, // end":
            self.check(array("{1,2},\n" + end), PLAIN, "w2@21 01 02", note="list:3: the last pair")
        self.check(array("{0xff,1},{1,2}"), PLAIN, "w2@21 ff 01", "w2@21 01 02",
                   note="not use it as a special code")
        self.check_refused([(array("{1,2},\n{0,0}"), 3, "may be an end marker"),
                            (array("{0xff,0xff},{1,2}"), 2, "a special code"),
                            (array("{0xff,10}, // delay\n{1,2}"), 2, "a special code")])
        self.check_refused([(array("{1,2},\n{0xffff,10}"), 3, "a special code"),
                            (array("{0xeeee,0x0a}, // delay 10ms"), 2, "a special code")],
                           "registers-16x8@0x3c")
        self.check_refused([(array("{254,10},{1,1}"), 2, "a special code")], "tlv320aic3204")
        self.check_refused([("#define CFG_META_DELAY (254)\n" + array("{254,10}"), 3,
                             "a special code")])
        self.check(array("{1,2},{0xff,0},{CFG_META_DELAY,0}"), PLAIN, "w2@21 01 02", "w2@21 ff 00")

    def test_bursts(self):
        self.check(array("{CFG_META_BURST,3},{0x10,1},{2,0},{CFG_META_BURST,2},{0xff,0xff}"), PLAIN,
                   "w3@21 10 01 02", "w2@21 ff ff")
        self.check_refused([(array("{CFG_META_BURST,4},{0x10,1}"), 2, "needs 4 bytes"),
                            (array("{CFG_META_BURST,3},{0x10,1},{2,3}"), 2, "may have 4 bytes"),
                            (array("{CFG_META_BURST,2},{0x10,1},{2,0}"), 2, "may have 3 bytes")])

    def test_a_named_chip_behind_a_switch(self):
        self.muxctl("-a", "sim", "devices", "add", "mux", "pca9548a@0x70")
        self.muxctl("sim", "fit", "pca9548a@0x70")
        self.muxctl("sim", "fit", PLAIN, "--via", "pca9548a@0x70:ch2")
        self.muxctl("-a", "sim", "devices", "add", "x", PLAIN, "--via", "mux:ch2")
        self.muxctl("-a", "sim", "run", "-", "--chip", "x", stdin="3,5Ah\n")
        self.assertEqual(self.muxctl("-a", "sim", "transfer", "w1@0x21", "3", "r1").stdout,
                         "0x5a\n")

    def test_a_preset_from_a_list(self):
        for text in array("{ 0x10, 0x2a },"), "Address,Data\n0x10,0x2A\n", "16,2Ah\n17,00h\n":
            (self.home / "list").write_text(text)
            self.assertIn("0x10: 0x2a",
                          self.muxctl("preset", "save", "-", PLAIN, "--from", "list").stdout)


if __name__ == "__main__":
    main()
