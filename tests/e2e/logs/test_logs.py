"""Recording a log, opening it again, and exporting it to the programs that people use."""
import csv
import io
import json
import re
import resource
import shutil
import subprocess
import time
import unittest

import harness
from harness import BUILD, MAX4397, ROOT

SAMPLE = ROOT / "tests/samples/format-1/logs/bench.csv"
SAMPLE_WIRE = ["S 4a W A 06 A 18 A P", "S 4a W A 01 A 0c A P", "S 4a W A 0e A Sr 4a R A c0 N P",
               "S 10 W N P", "S 50 W A 00 A 10 A 1e N P", "S 50 W - 01 - P", "S 50 W - 02 -",
               "S 50 W A 03 A ?4 Sr ?0 P", "S 50 R A 01 A 02 A", "S 4a W A 06 A 1a A P"]
SCRIPT = "w2@0x4a 0x06 0x18\nw1@0x4a 0x0e r1\nsleep 0.02\nw4@0x50 0x00 0x1e 0x10 0xff\nw0@0x50\n"
WIRE = ["S 4a W A 06 A 18 A P", "S 4a W A 0e A Sr 4a R A c0 N P",
        "S 50 W A 00 A 1e A 10 A ff A P", "S 50 W A P"]
TARGETS = MAX4397 + ",50:reg"


def needs(program):
    return unittest.skipUnless(shutil.which(program), f"{program} is not installed")


class Case(harness.Case):
    def record(self, name="bus.csv", script=SCRIPT, **options):
        return self.muxctl("run", "-", "--keep-going", "--log", name, stdin=script,
                           targets=TARGETS, **options)

    def decode(self, path):
        return self.muxctl("log", path, "--format", "wire").stdout.splitlines()

    def rows(self, path):
        return [json.loads(line) for line in self.muxctl("log", path, "--json").stdout.splitlines()]

    def tool(self, *args):
        return subprocess.run(args, cwd=self.home, env=self.env() | {"LD_LIBRARY_PATH": ""},
                              check=True, capture_output=True, text=True).stdout

    def with_little_room(self, size, *args):
        """A limit on the size of files fails a write as a full disk does."""
        return subprocess.run(
            [BUILD / "muxctl", *args], env=self.env(targets=TARGETS) | {"RIG_OUT": "/nonexistent"},
            cwd=self.home, capture_output=True, text=True, timeout=60,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))


class Recording(Case):
    def test_the_log_is_what_was_on_the_wire(self):
        self.record(script=SCRIPT + "w1@0x20 0x01\n", status=1)
        wire = self.wire()
        self.assertEqual(wire[:4], WIRE)
        self.assertEqual(self.decode("bus.csv"), wire)

    def test_it_knows_its_chips_and_what_they_held(self):
        self.muxctl("-a", "sim", "set", "mm1630", "out1=v2")
        self.muxctl("-a", "sim", "set", "mm1630", "out1=v3", "--log", "bus.csv")
        shutil.rmtree(self.home / "state")
        self.assertEqual([change for row in self.rows("bus.csv") for change in row["changes"]],
                         [{"field": "out1", "from": "v2", "to": "v3"}])

    def test_it_keeps_twins_behind_a_switch_apart(self):
        for name, channel in (("left", "ch1"), ("right", "ch2")):
            self.muxctl("-a", "sim", "devices", "add", name, "mm1630@0x49", "--via",
                        f"pca9548a@0x70:{channel}")
        self.muxctl("-a", "sim", "set", "left", "out1=v2")
        self.muxctl("-a", "sim", "set", "right", "out1=v5")
        self.muxctl("-a", "sim", "set", "left", "out1=v3", "--log", "bus.csv")
        shutil.rmtree(self.home / "state")
        self.muxctl("log", "bus.csv", "-o", "again.csv")
        rows = self.rows("again.csv")
        self.assertEqual(rows, self.rows("bus.csv"))
        self.assertEqual([(row["device"], row["path"], row["author"], row["changes"])
                          for row in rows if row["chip"] == "mm1630" and row["changes"]],
                         [("left", "0x70:ch1:0x49", "muxctl",
                           [{"field": "out1", "from": "v2", "to": "v3"}])])
        self.assertEqual(len({row["action"] for row in rows} - {0}), 1)

    def test_an_existing_file_stays_and_nothing_is_sent(self):
        (self.home / "bus.csv").write_text("precious")
        self.assertIn("already exists", self.record(status=2).stderr)
        self.assertEqual(self.wire(), [])
        self.assertIn("--force", self.muxctl("log", SAMPLE, "-o", "bus.csv", status=2).stderr)
        self.assertEqual((self.home / "bus.csv").read_text(), "precious")
        self.muxctl("log", SAMPLE, "-o", "bus.csv", "--force")
        self.assertEqual(self.decode("bus.csv"), SAMPLE_WIRE)

    def test_a_log_that_cannot_be_made_sends_nothing(self):
        self.assertIn("no/bus.csv", self.record("no/bus.csv", status=1).stderr)
        self.assertEqual(self.wire(), [])

    def test_kill_9_keeps_what_was_sent(self):
        (self.home / "slow.i2c").write_text("w2@0x4a 0x06 0x18\nsleep 60\nw2@0x4a 0x06 0x1f\n")
        child = subprocess.Popen([BUILD / "muxctl", "run", "slow.i2c", "--log", "bus.csv"],
                                 env=self.env(), cwd=self.home)
        self.addCleanup(child.kill)
        log, deadline = self.home / "bus.csv", time.monotonic() + 20
        while time.monotonic() < deadline and not (log.exists() and "S 4a" in log.read_text()):
            time.sleep(0.02)
        child.kill()
        child.wait()
        self.assertEqual(self.decode(log), WIRE[:1])

    def test_a_failing_disk_is_reported_and_the_log_opens(self):
        (self.home / "many.i2c").write_text("w2@0x50 0x06 0x18\n" * 100)
        done = self.with_little_room(3000, "run", "many.i2c", "--log", "bus.csv")
        self.assertEqual(done.returncode, 1)
        self.assertIn("cannot write bus.csv", done.stderr)
        opened = self.muxctl("log", "bus.csv", "--format", "wire")
        self.assertEqual(set(opened.stdout.splitlines()), {"S 50 W A 06 A 18 A P"})
        self.assertEqual(opened.stderr, "")

    def test_a_failed_export_leaves_the_old_file(self):
        (self.home / "old.vcd").write_text("precious")
        (self.home / "bad.csv").write_text(SAMPLE.read_text().replace("S 10 W", "S 10 X"))
        done = self.with_little_room(1000, "log", SAMPLE, "-o", "old.vcd", "--force")
        self.assertEqual(done.returncode, 1, done.stderr)
        self.muxctl("log", "bad.csv", "-o", "old.vcd", "--force", status=2)
        self.assertIn(".pcapng", self.muxctl("log", SAMPLE, "-o", "out.xyz", status=2).stderr)
        self.assertEqual((self.home / "old.vcd").read_text(), "precious")
        self.assertEqual(sorted(entry.name for entry in self.home.iterdir()),
                         ["bad.csv", "old.vcd", "rig"])


def as_table(text):
    return list(csv.reader(io.StringIO(text, newline="")))


def as_text(table, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows(table)
    return out.getvalue()


class Csv(Case):
    def test_format_1_still_opens(self):
        self.assertEqual(self.decode(SAMPLE), SAMPLE_WIRE)
        rows = self.rows(SAMPLE)
        self.assertEqual([row["kind"] for row in rows],
                         "command command marker poll scan raw raw raw heard heard gap heard "
                         "marker".split())
        self.assertEqual(rows[0]["time_ns"], 1935662467412000123)
        self.assertEqual(rows[0]["changes"], [{"field": "tv_video", "from": "mute", "to": "enc"}])
        self.assertEqual(rows[1]["transaction"]["wait_us"], 50000)
        self.assertEqual(rows[2]["note"], '=1+1, said the "café"; 5 µs')
        self.assertEqual([row["transaction"]["outcome"] for row in rows[5:10]],
                         ["nack", "nack", "fault", "cut", "cut"])
        self.assertIn({"field": "tv_video", "from": None, "to": "vcr"}, rows[11]["changes"])
        self.assertEqual(rows[12]["note"], "Two\nlines")

    def test_no_cell_looks_like_a_number_a_date_or_a_formula(self):
        self.muxctl("log", SAMPLE, "-o", "again.csv")
        self.assertEqual(self.rows("again.csv"), self.rows(SAMPLE))
        for row in as_table((self.home / "again.csv").read_text()):
            for cell in row[:-1]:
                self.assertNotRegex(cell, r"^[-+=@]|^[\d.,eE:/ -]+$")

    def test_as_spreadsheets_save_it(self):
        table = as_table(SAMPLE.read_text())
        width = len(table[0])
        savings = {
            "byte-order mark": as_text(table).encode("utf-8-sig"),
            "semicolons": as_text(table, delimiter=";").encode("cp1252", "replace"),
            "unicode text": as_text(table, delimiter="\t").encode("utf-16"),
            "all quoted": as_text(table, quoting=csv.QUOTE_ALL, lineterminator="\r").encode(),
            "columns moved and added": as_text([["mine"] + row[::-1] for row in table]).encode(),
            "title and empty rows": as_text([["Bench 3"], [], *table, [""] * width]).encode(),
            "apostrophes dropped": as_text([[c.lstrip("'") for c in r] for r in table]).encode(),
            "decimals": as_text(table[:1] + [r[:-1] + ["1,00"] for r in table[1:]]).encode(),
            "autocorrected": as_text(table).replace("...", "…").replace(" - ", " – ").encode(),
            "no last line end": as_text(table).rstrip().encode(),
        }
        expected = self.rows(SAMPLE)
        for name, content in savings.items():
            with self.subTest(name):
                (self.home / "saved.csv").write_bytes(content)
                self.assertEqual(self.rows("saved.csv"), expected)

    @needs("ssconvert")
    def test_through_a_real_spreadsheet(self):
        self.muxctl("log", SAMPLE, "-o", "ours.csv")
        self.tool("ssconvert", "ours.csv", "theirs.xlsx")
        self.tool("ssconvert", "theirs.xlsx", "theirs.csv")
        self.assertEqual(self.rows("theirs.csv"), self.rows(SAMPLE))

    def test_the_longest_transfer_fits_a_spreadsheets_cells(self):
        self.muxctl("-a", "sim", "transfer", "w65535@0x4a", "0+", "--log", "bus.csv")
        self.assertLess(max(len(cell) for row in as_table((self.home / "bus.csv").read_text())
                            for cell in row), 32767)
        self.assertEqual(self.rows("bus.csv")[0]["transaction"]["messages"][0]["data"],
                         [n & 0xff for n in range(65535)])

    def test_a_wrong_cell_is_located(self):
        text = SAMPLE.read_text()
        for old, new, words in [("S 10 W N P", "S 10 W N 5 P", ':6: the "wire" cell of this row'),
                                ("2031-05-04 12:01:08.000000000 UTC", "04/05/2031 12:01", ":6:"),
                                (",scan,", ",scam,", ':6: "scam"'),
                                ("0d=00,1", "0d=00,2", "newer"),
                                (",yes,,1", ",yes,,14", ":3: this row"),
                                (",wire,", ",bytes,", "wire is missing")]:
            with self.subTest(new):
                (self.home / "bad.csv").write_text(text.replace(old, new))
                self.assertIn(words, self.muxctl("log", "bad.csv", status=2).stderr)

    def test_sorted_newest_first(self):
        head, *table = as_table(SAMPLE.read_text())
        self.muxctl("log", SAMPLE, "-o", "right.i2c")
        for rows in (table[::-1], sorted(table, key=lambda row: row[0], reverse=True)):
            (self.home / "sorted.csv").write_text(as_text([head, *rows]))
            self.assertEqual(self.rows("sorted.csv"), self.rows(SAMPLE))
            done = self.muxctl("log", "sorted.csv", "-o", "sorted.i2c", "--force")
            self.assertIn("newest first", done.stderr)
            self.assertEqual((self.home / "sorted.i2c").read_text(),
                             (self.home / "right.i2c").read_text())

    def test_any_other_order_is_pointed_out(self):
        head, first, second, *rest = as_table(SAMPLE.read_text())
        (self.home / "sorted.csv").write_text(as_text([head, second, first, *rest]))
        self.assertIn("sorted.csv:3: this row is older", self.muxctl("log", "sorted.csv").stderr)

    def test_a_chip_that_is_not_known_here(self):
        (self.home / "other.csv").write_text(SAMPLE.read_text().replace("max4397", "xy1"))
        done = self.muxctl("log", "other.csv", "--format", "wire")
        self.assertEqual(done.stdout.splitlines(), SAMPLE_WIRE)
        self.assertEqual(done.stderr.count('"xy1"'), 1)


class Exports(Case):
    def export(self, name):
        self.record()
        self.muxctl("log", "bus.csv", "-o", name)

    def packets(self, name, *fields):
        out = self.tool("tshark", "-r", name, "-T", "fields", *(f"-e{f}" for f in fields))
        return [line.split("\t") for line in out.splitlines()]

    @needs("tshark")
    def test_tshark_dissects_the_pcapng(self):
        self.export("bus.pcapng")
        packets = self.packets("bus.pcapng", "i2c.addr", "i2c.flags", "data.data", "_ws.malformed",
                               "frame.time_epoch", "frame.comment")
        self.assertEqual([(address, int(flags, 16), data, fault)
                          for address, flags, data, fault, _, _ in packets],
                         [("0x4a", 0, "940618", ""), ("0x4a", 0, "940e", ""),
                          ("0x4a", 1, "95c0", ""), ("0x50", 0, "a0001e10ff", ""),
                          ("0x50", 0, "a0", "")])
        self.assertEqual(int(packets[0][4].replace(".", "")), self.rows("bus.csv")[0]["time_ns"])
        self.assertIn(WIRE[1], packets[1][5])

    @needs("tshark")
    def test_tshark_takes_markers_gaps_and_faults(self):
        self.muxctl("log", SAMPLE, "-o", "all.pcapng")
        packets = self.packets("all.pcapng", "_ws.malformed", "frame.comment")
        self.assertEqual([fault for fault, _ in packets], [""] * 14)
        self.assertIn("TV video: Mute → Encoder", packets[0][1])
        self.assertIn("marker: =1+1", packets[2][1])

    @needs("sigrok-cli")
    def test_sigrok_decodes_the_vcd(self):
        self.record(script=SCRIPT + "w1@0x20 0x01\n", status=1)
        wire = self.wire()
        self.muxctl("log", "bus.csv", "-o", "bus.vcd")
        out = self.tool("sigrok-cli", "-i", "bus.vcd", "-P", "i2c", "-A", "i2c=addr-data")
        words = {"Start": "S", "Start repeat": "Sr", "Stop": "P", "ACK": "A", "NACK": "N",
                 "Address write": "{} W", "Address read": "{} R", "Data write": "{}",
                 "Data read": "{}"}
        heard = [words[what].format(byte.lower())
                 for what, byte in re.findall(r"i2c-1: ([\w ]+)(?:: (\w+))?", out) if what in words]
        self.assertEqual(" ".join(heard), " ".join(wire))
        self.assertEqual(self.decode("bus.vcd"), wire)

    def test_run_replays_the_script(self):
        self.export("bus.i2c")
        self.muxctl("run", "bus.i2c", targets=TARGETS)
        self.assertEqual(self.wire(), WIRE)
        self.assertGreaterEqual(self.report()["span_ns"], 20_000_000)

    def test_what_failed_is_not_replayed_and_notes_stay_comments(self):
        (self.home / "in.csv").write_text(SAMPLE.read_text().replace("Two\nlines", "x\nw1@0x4a 1"))
        self.assertIn("only as comments", self.muxctl("log", "in.csv", "-o", "all.i2c").stderr)
        script = re.sub(r"(?m)^sleep .*", "", (self.home / "all.i2c").read_text())
        self.muxctl("run", "-", stdin=script, targets=TARGETS)
        self.assertEqual(self.wire(), SAMPLE_WIRE[:3] + SAMPLE_WIRE[-1:])


if __name__ == "__main__":
    harness.main()
