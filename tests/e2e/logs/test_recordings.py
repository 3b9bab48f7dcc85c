"""muxctl log on files that other programs have decoded already."""
import json
import shutil
import struct
import subprocess
import unittest

import harness
from harness import BUILD
from recording_case import SAMPLES, TRAFFIC, Case, sample
from signals import levels, samples, write_sr

ANALYSER = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n"
LIST = "Time [s], Analyzer Name, Decoded Protocol Result\n"
TABLE = 'name,type,start_time,duration,"ack","address","read","data"\n'
RULER = "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef\n"


class EveryFormat(Case):
    def test_each_sample_gives_its_messages(self):
        expectations = sorted(SAMPLES.glob("*.expected"))
        self.assertGreater(len(expectations), 20)
        for expected in expectations:
            with self.subTest(expected.stem):
                messages = [message for row in self.rows(expected.with_suffix("").read_bytes())
                            for message in row["transaction"]["messages"]]
                self.assertEqual([" ".join([f"{m['address']:02x}", "R" if m["read"] else "W",
                                            *(f"{byte:02x}" for byte in m["data"])])
                                  for m in messages], expected.read_text().splitlines())

    def test_each_is_named_and_shows_field_names(self):
        for name, words in [("saleae-analyser-8bit.csv", "Saleae analyser"),
                            ("saleae1-table.csv", "Logic 1"), ("saleae2-table.csv", "Logic 2"),
                            ("scope-rigol.csv", "samples as CSV"), ("sigrok-cli.txt", "sigrok"),
                            ("pulseview-annotations.txt", "PulseView"), ("ftrace.txt", "ftrace"),
                            ("i2cdump.txt", "i2cdump"), ("linktype209.pcap", "pcap")]:
            with self.subTest(name):
                done = self.muxctl("log", SAMPLES / name, "--chip", "max4397")
                self.assertRegex(done.stderr, f"format: .*{words}")
                self.assertIn("TV video: Encoder", done.stdout)

    def test_what_is_not_known_stays_so_in_a_csv_log(self):
        for name in ("saleae-analyser-7bit.csv", "sigrok-cli.txt", "i2cdump.txt",
                     "scope-time-volts.csv"):
            with self.subTest(name):
                self.muxctl("log", SAMPLES / name, "-o", "kept.csv", "--force")
                self.assertEqual(self.rows((self.home / "kept.csv").read_text()),
                                 self.rows(sample(name)))
        self.assertEqual({row["time_ns"] for row in self.rows(sample("sigrok-cli.txt"))}, {None})
        said = self.muxctl("log", SAMPLES / "i2cdump.txt", "-o", "made-up.vcd").stderr
        self.assertIn("unknown times are replaced by estimates", said)

    def test_as_windows_saves_them_and_through_a_pipe(self):
        for name in ("saleae2-table.csv", "pulseview-annotations.txt", "sigrok.csv"):
            with self.subTest(name):
                text = sample(name).replace("\n", "\r\n")
                for encoding in ("utf-16", "utf-8-sig", "cp1252"):
                    self.check(text.encode(encoding), TRAFFIC)
                done = self.muxctl("log", "-", "--format", "wire", stdin=sample(name))
                self.assertEqual(done.stdout.splitlines(), TRAFFIC)

    def test_as_a_terminal_or_a_web_page_copies_them(self):
        text = sample("sigrok-cli.txt").replace(" ", "\u00a0").replace("i2c", "\x1b[1;32mi2c")
        self.check(f"```\n{text}```\n", TRAFFIC)

    def test_an_unknown_file_gets_the_list(self):
        detect = "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f\n50: 50 51" + " --" * 14
        for text in ("name,age\nAnn,31\n", "a,b\n1,2\n3,4\n", detect, "w 30 00 01\n" * 20,
                     "42\t05\t01\n" * 20, "#!/bin/sh\n# i2c-1: Address write: 4B\n"):
            self.refused(text, "not a log or a capture", "Saleae", "ftrace", "pcap")
        self.refused("i2cset -y 1 0x4a 6 0x18\n", "not a log or a capture", "muxctl run")

    def test_an_endless_cell_is_refused_and_the_rows_before_it_are_kept(self):
        for name in ("saleae2-table.csv", "sigrok-cli.txt", "saleae2-digital.csv", "too-fast.vcd"):
            with self.subTest(name):
                line = sample(name).count("\n") + 1
                self.refused(sample(name) + "1" * 3_000_000, f"in:{line}:", "too long",
                             wire=TRAFFIC)

    def test_so_is_one_in_a_pipe_that_never_ends(self):
        script = '{ cat "$1"; yes | tr -d "\\n"; } | "$0" log - --format wire'
        done = subprocess.run(["sh", "-c", script, BUILD / "muxctl", SAMPLES / "sigrok-cli.txt"],
                              env=self.env(), capture_output=True, text=True, timeout=60)
        self.assertEqual((done.returncode, done.stdout.splitlines()), (2, TRAFFIC))
        self.assertIn("too long", done.stderr)

    def test_wire_notation_opens_again(self):
        lines = TRAFFIC + ["S 50 W N P", "S 50 W - 01 -", "S 50 W A 03 A ?4 Sr ?0 P", "S 50 R A 0a"]
        self.check("# Bench 3\n" + "\n".join(lines), lines)
        self.refused(f"{TRAFFIC[0]}\nS 4a W A 0g A P\n", "in:2:", wire=TRAFFIC[:1])


class BehindASwitch(Case):
    TEXT = "".join(f"S 70 W A {mask} A P\nS 4a W A 06 A {byte} A P\n"
                   for mask, byte in [("02", "1f"), ("04", "1a"), ("02", "18"), ("00", "1f")])

    def changes(self, *args):
        return [(row["path"], change["from"], change["to"]) for row in self.rows(self.TEXT, *args)
                for change in row["changes"] if change["field"] == "tv_video"]

    def test_twins_keep_their_own_state(self):
        self.assertEqual(self.changes("--chip", "pca9548a@0x70", "--chip", "max4397@0x70:ch1:0x4a",
                                      "--chip", "max4397@0x70:ch2:0x4a"),
                         [("0x70:ch1:0x4a", None, "mute"), ("0x70:ch2:0x4a", None, "vcr"),
                          ("0x70:ch1:0x4a", "mute", "enc")])

    def test_via(self):
        self.assertEqual(self.changes("--chip", "max4397", "--via", "pca9548a@0x70:ch2"),
                         [("0x70:ch2:0x4a", None, "vcr")])
        self.refused(self.TEXT, "0x70", args=("--chip", "max4397@0x70:ch1:0x4a"))


class AddressWidth(Case):
    def messages(self, *pairs):
        return ANALYSER + "".join(f"0.{n},{n},{address},0x01,{direction},ACK\n"
                                  for n, (address, direction) in enumerate(pairs, 1))

    def test_the_addresses_prove_it(self):
        for pairs, first in [([("0x48", "Write"), ("0x48", "Read")], "48"),
                             ([("0x49", "Write")], "49"), ([("0x90", "Write")], "48"),
                             ([("0x90", "Write"), ("0x90", "Read")], "48"),
                             ([("0x48", "Write"), ("0x49", "Read")], "24")]:
            with self.subTest(pairs):
                self.assertEqual(self.read(self.messages(*pairs)).wire[0], f"S {first} W - 01 A")

    def test_else_the_user_is_asked(self):
        text = self.messages(("0x4A", "Write"))
        self.refused(text, "--addresses 7", "0x25")
        self.refused(self.messages(("0x49", "Write"), ("0x90", "Write")), "--addresses")
        self.check(text, ["S 4a W - 01 A"], "--addresses", "7")
        self.check(text, ["S 25 W - 01 A"], "--addresses", "8")
        self.check(text, ["S 4a W - 01 A"], "--chip", "max4397", says=["7-bit"])
        self.check(text, ["S 25 W - 01 A"], "--chip", "max4397@0x25", says=["8-bit"])
        self.refused(text, "--addresses", args=("--chip", "mm1630"))
        self.refused(text, "7 or 8", args=("--addresses", "10"))
        self.refused(self.messages(("0x94", "Write")), "in:2:", args=("--addresses", "7"))


class Saleae(Case):
    def test_the_analysers_rows_hold_no_stop(self):
        self.check(ANALYSER + "0.1,,0x51,,Write,NAK\n0.2,,0x51,,Write,NAK\n"
                   "0.3,4,0x51,0x01,Write,ACK\n0.4,4,0x51,0x02,Write,NAK\n"
                   "0.5,5,0x51,0x03,Write,Missing ACK/NAK\n"
                   "0.6,,0x51,0x04,Read,NAK\n0.7,,0x51,0x05,Read,NAK\n",
                   ["S 51 W N", "S 51 W N", "S 51 W - 01 A 02 N", "S 51 W - 03 -", "S 51 R - 04 N",
                    "S 51 R - 05 N"])

    def test_packet_ids_that_never_change_are_pointed_out(self):
        self.check(ANALYSER + "0.1,0,0x51,0x01,Write,ACK\n" * 4, ["S 51 W -" + " 01 A" * 4],
                   says=["does not mark where a write ends"])

    def test_then_a_pause_ends_a_write(self):
        rows = [(0, 0x51, 1), (23, 0x51, 2), (60, 0x51, 3), (110, 0x51, 4), (133, 0x51, 5),
                (300, 0x53, 6), (390, 0x53, 7), (590, 0x53, 8), (900, 0x55, 9), (5000, 0x55, 10)]
        self.check(ANALYSER + "".join(f"{us / 1e6:f},0,{address:#x},{byte:#x},Write,ACK\n"
                                      for us, address, byte in rows),
                   ["S 51 W - 01 A 02 A 03 A", "S 51 W - 04 A 05 A", "S 53 W - 06 A 07 A",
                    "S 53 W - 08 A", "S 55 W - 09 A", "S 55 W - 0a A"], says=["guesses"])

    def test_a_table_in_a_comment(self):
        lines = sample("saleae2-table.csv").splitlines(keepends=True)
        for mark in ("# ", "    // ", " * "):
            self.check("".join(mark + line for line in lines), TRAFFIC)
            self.check("".join(mark + line for line in lines[1:]), TRAFFIC)
        self.assertNotEqual(self.read("".join(lines[:4] + ["# " + lines[4]] + lines[5:6])).wire,
                            TRAFFIC[:1])

    def test_every_radix(self):
        for address, cells in [("O", ["4", "'0'", "COMMA", "' '", '"', "\\n", "'242'", ";"]),
                               ("79", ["52", "0", "44", "32", "34", "10", "242", "59"]),
                               ("O (0x4F)", ["4 (0x34)", "'0' (0x00)", "COMMA (0x2C)", "' ' (0x20)",
                                             '" (0x22)', "\\n (0x0A)", "'242' (0xF2)", "; (0x3B)"]),
                               ("0b 0100 1111", [f"0b {n >> 4:04b} {n & 15:04b}"
                                                 for n in b'4\0, "\n\xf2;'])]:
            with self.subTest(address):
                text = ANALYSER + "".join(f"0.1,1,{address},{cell},Write,ACK\n" for cell in cells)
                self.check(text, ["S 4f W - 34 A 00 A 2c A 20 A 22 A 0a A f2 A 3b A"])

    def test_the_list_with_brackets_another_analyser_and_fewer_columns(self):
        results = ["Setup Write to [] (0x5D)] + ACK", "+ (0x2B) + ACK", "[ (0x5B) + NAK"]
        wire = ["S 5d W A 2b A 5b N"]
        self.check(LIST + "".join(f"0.1,I2C,{r}\n0.1,SPI,MOSI: 0x01;  MISO: 0x02\n"
                                  for r in results), wire)
        for prefix in ("> 0.1,I2C,", "I2C,", ""):
            self.check("".join(f"{prefix}{result}\n" for result in results), wire)
        self.refused(LIST + "0.1,SPI,MOSI: 0x01;  MISO: 0x02\n", "no I²C")

    def test_the_table_goes_by_column_names(self):
        table = [line.split(",") for line in sample("saleae2-table.csv").splitlines()]
        moved = "".join(";".join(["mine", *row[::-1]]).replace(".", ",") + "\n" for row in table)
        self.check("Bench 3\n\n" + moved.replace("true", "TRUE"), TRAFFIC)
        self.check(sample("saleae2-table.csv")[len(TABLE):], TRAFFIC)

    def test_times_may_be_negative_or_dates(self):
        for time, time_ns in [("-1.5e-3", -1_500_000),
                              ("2031-05-04T12:01:07.412000123+00:00", 1935662467412000123)]:
            rows = self.rows(TABLE + f'"I2C","address",{time},0,true,0x4A,false,\n')
            self.assertEqual(rows[0]["time_ns"], time_ns)

    def test_several_buses(self):
        rows = sample("saleae2-table.csv").splitlines(keepends=True)[1:]
        text = TABLE + "".join(row + row.replace("I2C", "Tuner").replace("0x4A", "0x60")
                               + '"UART","data",0.1,0.1,,,,0x55\n' for row in rows)
        self.check(text, TRAFFIC, says=["I2C, Tuner", "I2C is shown", "--bus"])
        self.check(text, [line.replace("4a", "60") for line in TRAFFIC], "--bus", "tuner")
        self.refused(text, '"UART"', "I2C, Tuner", args=("--bus", "UART"))

    def test_notes_are_passed_over_and_damage_is_located(self):
        lines = sample("saleae2-table.csv").splitlines(keepends=True)
        self.check("".join([*lines[:6], "now, the status\n", *lines[6:]]), TRAFFIC, says=["in:7:"])
        for old, new in [("0x0E", "0x1FF"), ("0x0E", "Z"), ("0.00238", "soon")]:
            self.refused("".join(lines).replace(old, new), "in:9:", f'"{new}"',
                         wire=[TRAFFIC[0], "S 4a W A"])

    def test_rows_sorted_newest_first_are_refused(self):
        head, *rows = sample("saleae-analyser-7bit.csv").splitlines(keepends=True)
        self.assertIn("in:4: the rows are not in time order",
                      self.read(head + "".join(rows[::-1]), status=2).stderr)
        self.check(sample("saleae2-table.csv") * 2, TRAFFIC * 2)

    def test_bytes_with_no_address_are_a_gap(self):
        lines = sample("saleae2-table.csv").splitlines(keepends=True)
        self.check(TABLE + "".join(lines[3:]), TRAFFIC[1:], says=["no address for 2 bytes"])


class SigrokText(Case):
    def without(self, *words):
        return "".join(line for line in sample("sigrok-cli.txt").splitlines(keepends=True)
                       if not any(word in line for word in words))

    def test_classes_that_are_filtered_out_are_not_made_up(self):
        self.check(self.without("Stop"), [line[:-2] for line in TRAFFIC],
                   says=["does not record STOPs"])
        self.check(self.without("Start", "Stop", "ACK"),
                   ["S 4a W - 06 - 18 -", "S 4a W - 0e -", "S 4a R - 47 - 0f -",
                    "S 4a W - 0d - 24 -"], says=["does not record ACK or NACK"])
        self.check(self.without("Address read", "Start", "Stop"),
                   ["S 4a W A 06 A 18 A", "S 4a W A 0e A", "S 4a W A 0d A 24 A"],
                   "--addresses", "7", says=["gap: The file gives no address for 2 bytes"])
        self.refused(self.without("Address"), "no I²C address")

    def test_pulseviews_lines_in_any_order(self):
        lines = []
        for n in range(400):
            for line in sample("pulseview-annotations.txt").splitlines(keepends=True):
                span, text = line.split(" ", 1)
                lines.append("-".join(str(int(s) + n * 5000) for s in span.split("-")) + " " + text)
        swapped = [line for at in range(0, len(lines), 50) for line in lines[at:at + 50][::-1]]
        for order in (swapped, sorted(lines, key=lambda line: line.split(": ")[2])):
            self.check("".join(order), TRAFFIC * 400)

    def test_two_captures_in_one_report_are_not_mixed(self):
        text = sample("pulseview-annotations.txt")
        self.check(f"Old board:\n{text}New board:\n{text}", TRAFFIC * 2)

    def test_pulseviews_bits_may_all_come_first(self):
        bits = "".join(f"{n}-{n + 1} I²C: Bits: 1\n" for n in range(20_000))
        self.check(bits + sample("pulseview-annotations.txt"), TRAFFIC)

    def test_whatever_stands_before_the_annotation(self):
        texts = [line.split(": ", 1)[1] for line in sample("sigrok-cli.txt").splitlines()]
        for form in ("Tuner: {1}", 'i2c-1: class: "{1}" "x"', "{0},{0}000.00,{1}"):
            self.check("".join(form.format(*item) + "\n" for item in enumerate(texts)), TRAFFIC)

    @unittest.skipUnless(shutil.which("sigrok-cli"), "sigrok-cli is not installed")
    def test_what_sigrok_cli_prints(self):
        path = write_sr(self.home / "bus.sr", [samples(levels(*TRAFFIC))])
        for args in (["-P", "i2c"], ["-P", "i2c,eeprom24xx", "--protocol-decoder-samplenum"],
                     ["-P", "i2c:address_format=unshifted"], ["-O", "csv"],
                     ["-O", "csv:time=true:dedup=true:label=channel"]):
            with self.subTest(args):
                self.check(subprocess.check_output(["sigrok-cli", "-i", path, *args]), TRAFFIC)


class Ftrace(Case):
    def trace(self, *events):
        return "".join(f" cat-71 [001] .... 6.{n:06}: {event}\n" for n, event in enumerate(events))

    def test_a_failure_names_no_byte_and_makes_up_no_data(self):
        rows = self.rows(self.trace(
            "i2c_write: i2c-1 #0 a=04a f=0000 l=1 [0e]", "i2c_read: i2c-1 #1 a=04a f=0001 l=2",
            "i2c_result: i2c-1 n=2 ret=-121",
            "i2c_write: i2c-1 #0 f=00 a=4a l=2 [0618]", "i2c_result: i2c-1 n=1 ret=-110"),
            "--chip", "max4397")
        self.assertEqual([(r["transaction"]["wire"], r["transaction"]["outcome"], r["changes"])
                          for r in rows], [("S 4a W - 0e - Sr 4a R -", "nack", []),
                                           ("S 4a W - 06 - 18 -", "fault", [])])
        self.assertEqual(rows[1]["time_ns"], 6_000_003_000)

    def test_buses_share_the_trace(self):
        text = self.trace("i2c_read: i2c-1 #0 a=050 f=0001 l=1",
                          "i2c_write: i2c-11 #0 a=04a f=0000 l=1 [02]",
                          "i2c_reply: i2c-1 #0 a=050 f=0001 l=1 [01]",
                          "i2c_result: i2c-11 n=1 ret=1", "i2c_result: i2c-1 n=1 ret=1")
        self.check(text, ["S 50 R - 01 - P"], says=["i2c-1, i2c-11", "--bus"])
        self.check(text, ["S 4a W - 02 - P"], "--bus", "11")
        self.check(text, ["S 4a W - 02 - P"], "--chip", "max4397", says=["i2c-11 is shown"])

    def test_smbus_events_count_once(self):
        smbus = ["smbus_read: i2c-0 a=068 f=0000 c=3b BYTE_DATA",
                 "smbus_reply: i2c-0 a=068 f=0000 c=3b BYTE_DATA l=1 [07]",
                 "smbus_result: i2c-0 a=068 f=0000 c=3b BYTE_DATA rd res=0"]
        i2c = ["i2c_write: i2c-0 #0 a=068 f=0000 l=1 [3b]", "i2c_read: i2c-0 #1 a=068 f=0001 l=1",
               "i2c_reply: i2c-0 #1 a=068 f=0001 l=1 [07]", "i2c_result: i2c-0 n=2 ret=2"]
        block = ["smbus_write: i2c-0 a=068 f=0000 c=1 I2C_BLOCK_DATA l=3 [02-aa-bb]",
                 "smbus_result: i2c-0 a=068 f=0000 c=1 I2C_BLOCK_DATA wr res=0"]
        self.check(self.trace(smbus[0], *i2c, *smbus[1:], *smbus, *block),
                   ["S 68 W - 3b - Sr 68 R - 07 - P"] * 2 + ["S 68 W - 01 - aa - bb - P"])

    def test_smbus_replies_alone_and_of_a_failed_read(self):
        event = "smbus_{}: i2c-0 a=04a f=0000 c=e BYTE_DATA {}".format
        self.check(self.trace(event("reply", "l=1 [47]"), event("reply", "l=1 [48]"),
                              event("read", ""), event("reply", "l=1 [ff]"),
                              event("result", "rd res=-6")),
                   ["S 4a W - 0e - Sr 4a R - 47 -", "S 4a W - 0e - Sr 4a R - 48 -",
                    "S 4a W - 0e - Sr 4a R -"])

    def test_a_report_that_does_not_print_the_bytes(self):
        for data in (" [0x7e001230hD]", ""):
            self.check("cpus=2\n" + self.trace("sched_wakeup: pid=1") * 9000 +
                       self.trace(f"i2c_write:      i2c-1 #0 a=04a f=0000 l=2{data}",
                                  "i2c_result:     i2c-1 n=1 ret=1"),
                       ["S 4a W - P"], says=["not in the trace"])

    def test_long_messages_ten_bit_addresses_and_damage(self):
        self.check(self.trace(f"i2c_write: i2c-1 #0 a=050 f=0000 l=99 [{'-'.join(['01'] * 64)}]",
                              "i2c_write: i2c-1 #0 a=24a f=0010 l=1 [06]"),
                   ["S 50 W -" + " 01 -" * 64, "S 7a W - 4a - 06 -"], says=["not in the trace"])
        self.refused(sample("ftrace.txt").replace("[0d-24]", "[0d-2"), "in:7:",
                     wire=["S 4a W - 06 - 18 - P", "S 4a W - 0e - Sr 4a R - 47 - 0f - P"])


class Dump(Case):
    def test_the_address_is_never_guessed(self):
        grid = RULER + "00: 47" + " XX" * 15 + "    GXXXXXXXXXXXXXXX\n"
        self.refused(grid, "in:2:", "--chip")
        self.check(grid, ["S 4b W - 00 - Sr 4b R - 47 -"], "--chip", "max4397@0x4b")
        self.refused("i2cdump -y 1 0x4a\n" + grid * 2, "in:5:",
                     wire=["S 4a W - 00 - Sr 4a R - 47 -"])

    def test_nor_is_that_of_a_second_dump(self):
        self.refused(f"i2cdump -y 1 0x4a\n{RULER}00: 47\nThe other chip:\n{RULER}10: 48\n", "in:6:",
                     wire=["S 4a W - 00 - Sr 4a R - 47 -"])

    def test_a_short_range_whose_spaces_were_lost(self):
        for row, reads in [("31 32 12", ["31", "32"]), ("00 80 .?", ["00", "80"])]:
            self.check(f"i2cdump -y -r 0x14-0x15 1 0x4a\n{' '.join(RULER.split())}\n10: {row}\n",
                       [f"S 4a W - 1{4 + n} - Sr 4a R - {b} -" for n, b in enumerate(reads)])
        self.check("i2cdump -y -r 0-0 1 0x4a w\n0,8 1,9 2,a 3,b 4,c 5,d 6,e 7,f\n00: 1234\n",
                   ["S 4a W - 00 - Sr 4a R - 34 - 12 -"])

    def test_an_smbus_block_is_no_registers(self):
        self.refused(f"i2cdump -y 1 0x4a s\n{RULER}00: 47 0f\n", "in:3:", "mode b")

    def test_a_range_words_and_a_scan_above(self):
        self.check("> # i2cdetect -y 1\n> 40: 40" + " --" * 15 + "\n"
                   "> # i2cdump -f -y -r 0x12-0x13 1 0x48 b\n> " + RULER +
                   "> 10:       ab cd                                          ??\n"
                   "> # i2cdump -y 1 73 w\n>      0,8  1,9  2,a  3,b  4,c  5,d  6,e  7,f\n"
                   "> 08: XXXX 4018\n",
                   ["S 48 W - 12 - Sr 48 R - ab -", "S 48 W - 13 - Sr 48 R - cd -",
                    "S 49 W - 09 - Sr 49 R - 18 - 40 -"], says=["has no real traffic"])


class Pcap(Case):
    def test_our_own_pcapng_opens_again(self):
        self.muxctl("log", SAMPLES / "saleae2-table.csv", "-o", "bus.pcapng")
        rows = [json.loads(line)
                for line in self.muxctl("log", "bus.pcapng", "--json").stdout.splitlines()]
        self.assertEqual([row["transaction"]["wire"] for row in rows],
                         ["S 4a W - 06 - 18 -", "S 4a W - 0e -", "S 4a R - 47 - 0f -",
                          "S 4a W - 0d - 24 -"])
        self.assertEqual(rows[0]["time_ns"], 1_000_000)

    def test_damage_and_other_link_types(self):
        whole = (SAMPLES / "linktype209.pcap").read_bytes()
        self.refused(whole[:60], "packet 2", wire=["S 4a W - 06 - 18 -"])
        self.refused(whole[:20] + struct.pack("<I", 1) + whole[24:], "Ethernet", "209")


if __name__ == "__main__":
    harness.main()
