"""Bursts to a chip that has no description: in the simulator, and in a preset made from a file."""
import json
import re

from harness import Case, main


class Simulator(Case):
    def transfer(self, words):
        return self.muxctl("-a", "sim", "transfer", *words.split()).stdout.strip()

    def test_a_burst_counts_up(self):
        self.muxctl("sim", "fit", "registers@0x50")
        self.transfer("w4@0x50 0x10 0xa1 0xa2 0xa3")
        self.assertEqual(self.transfer("w1@0x50 0x11 r1"), "0xa2")
        self.assertEqual(self.transfer("w1@0x50 0x0f r5"), "0x00 0xa1 0xa2 0xa3 0x00")

    def test_wide_numbers_and_values(self):
        self.muxctl("sim", "fit", "registers-16x16@0x50")
        self.transfer("w6@0x50 0x01 0xff 0x11 0x22 0x33 0x44")
        self.assertEqual(self.transfer("w2@0x50 0x02 0x00 r2"), "0x33 0x44")

    def test_values_past_the_last_register_are_lost(self):
        self.muxctl("sim", "fit", "registers@0x50")
        self.transfer("w4@0x50 0xfe 0x01 0x02 0x03")
        self.assertEqual(self.transfer("w1@0x50 0xfe r2"), "0x01 0x02")
        self.assertEqual(self.transfer("w1@0x50 0x00 r1"), "0x00")

    def test_the_bench_does_not_take_a_burst_as_known(self):
        self.muxctl("-a", "sim", "set", "registers@0x50", "0x11=0x05")
        self.transfer("w3@0x50 0x10 0xa1 0xa2")
        shown = json.loads(self.muxctl("-a", "sim", "--json", "get", "registers@0x50").stdout)
        self.assertEqual(shown["fields"]["0x11"]["source"], "unknown")


class PresetFromCapture(Case):
    def save(self, *lines, chip="registers@0x50"):
        """Returns the preset's registers, and the messages."""
        (self.home / "capture.txt").write_text("".join(f"{line}\n" for line in lines))
        done = self.muxctl("preset", "save", "-", chip, "--from", "capture.txt")
        pairs = re.findall(r"^ +(0x\w+): (0x\w+)", done.stdout, re.MULTILINE)
        return {int(number, 16): int(value, 16) for number, value in pairs}, done.stderr

    def test_a_burst_is_kept_and_called_an_assumption(self):
        values, messages = self.save("S 50 W A 10 A a1 A a2 A a3 A P", "S 50 W A 11 A 07 A P")
        self.assertEqual(values, {0x10: 0xa1, 0x11: 0x07, 0x12: 0xa3})
        self.assertIn("consecutive registers; this affects 1 of the writes", messages)
        self.assertNotIn("lacks", messages)

    def test_wide_numbers_and_values(self):
        values, _ = self.save("S 50 W A 01 A ff A 11 A 22 A 33 A 44 A P",
                              chip="registers-16x16@0x50")
        self.assertEqual(values, {0x01ff: 0x1122, 0x0200: 0x3344})

    def test_a_read_neither_adds_nor_replaces_a_value(self):
        values, messages = self.save("S 50 W A 10 A 01 A P", "S 50 W A 10 A Sr 50 R A 81 N P",
                                     "S 50 W A 20 A Sr 50 R A 55 A 66 N P")
        self.assertEqual((values, messages), ({0x10: 0x01}, ""))

    def test_a_refused_value_is_left_out(self):
        values, _ = self.save("S 50 W A 10 A a1 A a2 A a3 N P")
        self.assertEqual(values, {0x10: 0xa1, 0x11: 0xa2})

    def test_a_write_past_the_last_register_is_no_burst(self):
        values, messages = self.save("S 50 W A 10 A 01 A P", "S 50 W A fe A 01 A 02 A 03 A P")
        self.assertEqual(values, {0x10: 0x01})
        self.assertIn("1 of the writes cannot be put in the preset", messages)

    def test_half_a_value_is_left_out(self):
        values, messages = self.save("S 50 W A 10 A 01 A 02 A P", "S 50 W A 20 A 03 A P",
                                     chip="registers-8x16@0x50")
        self.assertEqual(values, {0x10: 0x0102})
        self.assertIn("1 of the writes cannot be put in the preset", messages)

    def test_the_preset_loads_what_the_script_wrote(self):
        (self.home / "boot.i2c").write_text("w4@0x50 0x10 0xa1 0x00 0xa3\nw1@0x50 0x20 r1\n")
        self.muxctl("preset", "save", "boot.yaml", "registers@0x50", "--from", "boot.i2c")
        self.muxctl("-a", "sim", "set", "registers@0x50", "0x11=0xff", "0x20=0x42")
        self.muxctl("-a", "sim", "preset", "apply", "boot.yaml")
        read = self.muxctl("-a", "sim", "transfer", "w1@0x50", "0x10", "r3", "w1", "0x20", "r1")
        self.assertEqual(read.stdout.split(), ["0xa1", "0x00", "0xa3", "0x42"])


if __name__ == "__main__":
    main()
