"""muxctl log GOOD --compare BAD."""
import json
import random

import harness

HEADER = ("time,kind,address,chip,wire,outcome,meaning,note,duration,wait,gated,state,via,device,"
          "author,action,title,other_chips,muxbench_format\n")
TV = ("--chip", "max4397@0x4a")
RAIL = ("--chip", "ina226@0x40")
# The MAX4397's register 0x06 has the TV's video source in bits 2 to 0: 0 is the encoder, 2 the VCR.
ENCODER, VCR = "S 4a W A 06 A 18 A P", "S 4a W A 06 A 1a A P"
BUSY = "S 4a W N P"


def write(address, *data):
    return f"S {address:02x} W A " + "".join(f"{byte:02x} A " for byte in data) + "P"


def read(address, number, *data):
    answer = " A ".join(f"{byte:02x}" for byte in data)
    return f"S {address:02x} W A {number:02x} A Sr {address:02x} R A {answer} N P"


def select(channel, kind="command"):
    return {"wire": write(0x70, 1 << channel), "chip": "pca9548a", "kind": kind}


def behind(channel, wire, chip, kind="command"):
    return {"wire": wire, "chip": chip, "kind": kind, "via": f"0x70:ch{channel}"}


START = [write(0x4a, 0x00, 0x46), write(0x4a, 0x01, 0x00)]
END = [write(0x4a, 0x0d, 0x24)]


class Compare(harness.Case):
    def save(self, name, rows):
        """A row is wire notation, as a capture has it, or else the cells of a log."""
        lines = []
        for number, row in enumerate(rows):
            cells = {"time": number / 1000, "kind": "heard", "chip": "", "via": ""}
            cells |= row if isinstance(row, dict) else {"wire": row}
            lines.append("{time:.6f} s,{kind},,{chip},{wire},,,,,,,,{via},,,,,,1\n".format(**cells))
        (self.home / name).write_text(HEADER + "".join(lines))

    def compare_files(self, good, bad, *options, status):
        done = self.muxctl("log", good, "--compare", bad, "--json", *options, status=status)
        result = json.loads(done.stdout)
        self.assertEqual(result["differ"], status == 3)
        return result

    def compare(self, good, bad, *options, status=3):
        self.save("good.csv", good)
        self.save("bad.csv", bad)
        return self.compare_files("good.csv", "bad.csv", *options, status=status)

    def assert_texts(self, result, *texts):
        self.assertEqual([each["text"] for each in result["differences"]], list(texts))

    def test_a_changed_write_leads_and_the_final_states_end(self):
        self.save("good.csv", [*START, ENCODER, read(0x4a, 0x06, 0x18), *END])
        self.save("bad.csv", [*START, VCR, read(0x4a, 0x06, 0x1a), *END])
        done = self.muxctl("log", "good.csv", "--compare", "bad.csv", *TV, status=3)
        self.assertEqual(done.stdout.splitlines(), [
            "First difference: MAX4397: TV video: Encoder in good, VCR in bad",
            "  good  row 3  0.002000  0x4a W A 06 A 18 A",
            "  bad   row 3  0.002000  0x4a W A 06 A 1a A",
            "",
            "1 difference in the traffic, and 1 in the final states.",
            "",
            "Final states:",
            "  MAX4397: TV video: Encoder in good, VCR in bad"])

    def test_one_extra_write_is_one_difference(self):
        for good, bad, kind in (([], [VCR], "only_bad"), ([VCR], [], "only_good")):
            result = self.compare([*START, *good, *END], [*START, *bad, *END], *TV)
            self.assertEqual([each["kind"] for each in result["differences"]], [kind])
            self.assertEqual(result["differences"][0][kind[5:]]["row"], 3)
            video = next(each for each in result["final_states"] if each["field"] == "tv_video")
            self.assertEqual({video["good"], video["bad"]}, {"vcr", "unknown"})

    def test_a_write_that_the_chip_did_not_keep(self):
        result = self.compare([ENCODER, read(0x4a, 0x06, 0x18)], [ENCODER, read(0x4a, 0x06, 0x1a)],
                              *TV)
        self.assert_texts(result, "MAX4397: Read: TV video: Encoder in good, VCR in bad")

    def test_retries_count_only_when_asked(self):
        good, bad = [*START, BUSY, ENCODER], [*START, BUSY, BUSY, BUSY, ENCODER]
        self.compare(good, bad, status=0)
        self.compare([*START, ENCODER], bad, status=0)
        self.assertEqual(self.compare(good, bad, "--count", "retries")["count"], 2)

    def test_a_chip_that_never_answers_is_a_difference(self):
        for after in ([], END):
            result = self.compare([*START, ENCODER, *after], [*START, BUSY, BUSY, *after], *TV)
            self.assertEqual(result["count"], 1)
            self.assertIn('No answer" in bad', result["differences"][0]["text"])

    def test_polls_count_only_when_asked(self):
        poll = read(0x50, 0x00, 0x80)
        good, bad = [*START, poll, *END], [poll, *START, poll, poll, poll, *END, poll]
        self.compare(good, bad, status=0)
        self.assertEqual(self.compare(good, bad, "--count", "polls")["count"], 4)

    def test_a_poll_that_ends_with_another_answer(self):
        busy, ready = read(0x50, 0x00, 0x80), read(0x50, 0x00, 0x00)
        self.compare([busy, ready], [busy] * 5 + [ready], status=0)
        result = self.compare([busy, ready], [busy] * 5)
        self.assertEqual([each["path"] for each in result["final_states"]], ["0x50"])

    def test_reading_a_memory_is_no_poll(self):
        good = [f"S 50 R A {byte:02x} N P" for byte in (1, 2, 3, 4, 5)]
        self.assertEqual(self.compare(good, [*good[:2], "S 50 R A ff N P", *good[3:]])["count"], 1)

    def test_a_poll_may_leave_a_channel_selected(self):
        first, second = behind(2, ENCODER, "max4397"), behind(2, END[0], "max4397")
        poll = [select(3, "poll"), behind(3, read(0x40, 0x02, 0x1c, 0x20), "ina226", "poll")]
        plain = [select(2), first, second]
        self.compare(plain, [select(2), first, *poll, select(2), second, *poll], status=0)
        self.compare(plain, [select(2, "poll"), first, second], status=0)
        result = self.compare(plain, [select(2), first, select(3, "poll"),
                                      behind(3, END[0], "max4397")])
        self.assertEqual([each["kind"] for each in result["differences"]], ["only_bad"])

    def test_measured_values_count_only_when_asked(self):
        # The bus voltage is register 0x02, at 1.25 mV a step.
        nine, eight = read(0x40, 0x02, 0x1c, 0x20), read(0x40, 0x02, 0x19, 0x00)
        for good, bad in (([nine], [eight]), ([nine] * 4, [nine, eight, nine, nine])):
            self.compare(good, bad, *RAIL, status=0)
            self.compare(good, bad, *RAIL, "--count", "measured")
        result = self.compare([nine], [eight], *RAIL, "--count", "times,measured")
        self.assertRegex(result["differences"][0]["text"], r"9[.0]* V in good, 8[.0]* V in bad")
        self.compare([read(0x40, 0xfe, 0x54, 0x49)], [read(0x40, 0xfe, 0x54, 0x48)], *RAIL)

    def test_times_count_only_when_asked(self):
        late = [*START, {"wire": ENCODER, "time": 0.051}, {"wire": END[0], "time": 0.05205}]
        self.compare([*START, ENCODER, *END], late, status=0)
        result = self.compare([*START, ENCODER, *END], late, "--count", "times")
        self.assertEqual([each["kind"] for each in result["differences"]], ["time"])
        self.assertIn("1.00 ms in good, 50.0 ms in bad", result["differences"][0]["text"])

    def test_a_log_equals_its_traffic_in_every_format(self):
        rand = random.Random(20)
        rows = []
        for _ in range(60):
            voltage = read(0x40, 0x02, 0x1c, rand.randrange(256))
            rows += rand.choice([
                [select(3, "poll"), behind(3, voltage, "ina226", "poll")],
                [select(3), behind(3, voltage, "ina226")],
                [select(2), behind(2, write(0x4a, 0x00, rand.randrange(64)), "max4397")],
                [select(2), behind(2, BUSY, "max4397"), behind(2, ENCODER, "max4397")],
                [select(2, "poll"), behind(2, read(0x4a, 0x0e, 0x20), "max4397", "poll")],
                [{"wire": "S 4b W N 00 - 01 - P", "kind": "raw"}],
                [{"wire": "S 4c W A 00 A 01 N 02 - P", "kind": "raw"}],
                [{"wire": read(0x50, 0x00, rand.randrange(2)), "kind": "raw"}]])
        self.save("log.csv", rows)
        self.save("changed.csv", [*rows, select(2), behind(2, VCR, "max4397")])
        for capture in ("bus.vcd", "bus.txt", "bus.pcapng"):
            with self.subTest(capture):
                self.muxctl("log", "log.csv", "-o", capture)
                self.compare_files("log.csv", capture, status=0)
                self.compare_files(capture, "log.csv", "--count=polls,retries,measured", status=0)
                result = self.compare_files(capture, "changed.csv", status=3)
                self.assertIn({"device": "MAX4397 (ch2)", "path": "0x70:ch2:0x4a",
                               "label": "TV video", "field": "tv_video", "good": "enc",
                               "bad": "vcr"},
                              result["final_states"])

    def test_pins_count_between_two_logs(self):
        for name, level in (("good.csv", "high"), ("bad.csv", "low")):
            (self.home / name).write_text(
                f"{HEADER}0.001 s,pin,,,,,,,,,,{level} {level} sent at C6,,C6,,,,,1\n")
        result = self.compare_files("good.csv", "bad.csv", status=3)
        self.assert_texts(result, '"C6: high" in good, "C6: low" in bad')
        self.assertEqual([each["device"] for each in result["final_states"]], ["Pin C6"])

    def test_the_limit_shortens_only_the_list(self):
        good = [write(0x50, 0, number) for number in range(5)]
        result = self.compare(good, [], "--limit", "2")
        self.assertEqual((result["count"], len(result["differences"])), (5, 2))
        self.assertIn("The bad recording has no rows.", result["notes"])

    def test_bad_input(self):
        self.save("good.csv", START)
        (self.home / "notes.txt").write_text("no recording\n")
        for args, message in ((["--compare", "notes.txt"], "notes.txt"),
                              (["--compare", "good.csv", "--count", "pols"], "Did you mean polls"),
                              (["--compare", "good.csv", "--limit", "few"], "is not a number"),
                              (["--compare", "good.csv", "-o", "out.vcd"],
                               "cannot be used together with"),
                              (["--count", "polls"], "--compare BAD")):
            self.assertIn(message, self.muxctl("log", "good.csv", *args, status=2).stderr)


if __name__ == "__main__":
    harness.main()
