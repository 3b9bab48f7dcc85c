"""muxctl dump and muxctl program, against the rig's EEPROMs."""
import json
import random
import re
import signal
import subprocess
import time
from pathlib import Path

import harness

SIZES = {"24c01": 128, "24c02": 256, "24c04": 512, "24c08": 1024, "24c16": 2048, "24c32": 4096,
         "24c64": 8192, "24c128": 16384, "24c256": 32768, "24c512": 65536}


class MemoryCase(harness.Case):
    def fit(self, targets, fault=None):
        self.board = {"targets": targets, "keep": "1", **({"fault": fault} if fault else {})}
        for name in ("targets.bin", "eeproms.bin"):
            (self.rig / name).unlink(missing_ok=True)

    def ask(self, command, status=0):
        return self.muxctl("--speed", "400k", *command.split(), status=status, **self.board)

    def program(self, chip, data, more="", status=0):
        (self.home / "image.bin").write_bytes(data)
        return self.ask(f"program {chip} image.bin {more}", status)

    def read(self, chip, cells=""):
        return bytes(json.loads(self.ask(f"--json dump {chip} {cells}").stdout)["values"])

    def stored(self):
        """The writes that the part took."""
        return [line for line in self.writes() if " N" not in line]


class Program(MemoryCase):
    def test_every_part_takes_its_last_pages(self):
        data = random.Random(1).randbytes(100) + b"end"
        for chip, size in SIZES.items():
            with self.subTest(chip):
                self.fit("50:" + chip)
                self.program(chip, data, f"--offset {size - len(data)}")
                self.assertEqual(self.read(chip, f"{size - 104}-{size - 1}"), b"\xff" + data)

    def test_only_pages_that_differ_are_written_and_the_old_contents_go_back(self):
        self.fit("50:24c02:0102")
        old = b"\x01\x02" + b"\xff" * 254
        new = old[:9] + b"A" + old[10:0x20] + b"BC"
        self.assertIn("Would write 2 of 5", self.program("24c02", new, "-n").stdout)
        self.assertEqual(self.stored(), [])
        result = json.loads(self.program("24c02", new, "--json").stdout)
        self.assertEqual(self.stored(), ["S 50 W A 09 A 41 A P", "S 50 W A 20 A 42 A 43 A P"])
        self.assertEqual(Path(result["backup"]).read_bytes(), old)
        self.assertIn("already", self.program("24c02", new).stdout)
        self.ask("program 24c02 " + result["backup"])
        self.assertEqual(self.read("24c02"), old)

    def test_a_file_that_does_not_fit_sends_nothing(self):
        self.fit("50:24c02")
        for data, more in ((bytes(257), ""), (bytes(2), "--offset 255"), (b"", "")):
            self.program("24c02", data, more, status=2)
            self.assertEqual(self.wire(), [])

    def test_ctrl_c_says_exactly_which_cells_were_written(self):
        self.fit("50:24c512")
        (self.home / "image.bin").write_bytes(bytes(65536))
        command = [harness.BUILD / "muxctl", "--speed", "400k", "program", "24c512", "image.bin"]
        with subprocess.Popen(command, cwd=self.home, env=self.env(**self.board), text=True,
                              stderr=subprocess.PIPE) as process:
            while process.poll() is None and not any(self.home.rglob("backups/*.bin")):
                time.sleep(0.01)
            process.send_signal(signal.SIGINT)
            said = process.stderr.read()
        self.assertIn("Programming was stopped", said)
        last = re.search("0x00 to (0x[0-9a-f]+) have the new bytes", said)
        n_written = int(last[1], 16) + 1 if last else 0
        self.assertEqual(self.read("24c512"), bytes(n_written).ljust(65536, b"\xff"))

    def test_the_parts_are_listed_by_size(self):
        chips = json.loads(self.muxctl("--json", "chips").stdout)["chips"]
        self.assertEqual([chip["chip"] for chip in chips if chip["chip"] in SIZES], list(SIZES))

    def test_write_protection_is_reported(self):
        self.fit("50:24c32", "write-protect")
        self.assertIn("write-protected", self.program("24c32", bytes(64), status=1).stderr)

    def test_a_smaller_part_is_reported_and_left_as_it_was(self):
        for named, fitted, start in (("24c02", "24c01", "11"), ("24c16", "24c04", "11"),
                                     ("24c256", "24c32", "11"), ("24c32", "24c02", "11"),
                                     ("24c32", "24c02", "1122334455"), ("24c32", "24c16", "ff")):
            with self.subTest(named=named, fitted=fitted, start=start):
                self.fit(f"50:{fitted}:{start}")
                said = self.program(named, b"serial", "--offset 0x82", status=1).stderr
                self.assertIn("smaller part", said)
                self.assertEqual(self.read(fitted),
                                 bytes.fromhex(start).ljust(SIZES[fitted], b"\xff"))
                self.ask("power-cycled")

    def test_a_slow_part_is_waited_for(self):
        self.fit("50:24c02", "write-cycle=12000")
        self.program("24c02", bytes(range(32)))
        self.assertEqual(self.read("24c02", "0-31"), bytes(range(32)))

    def test_a_holder_does_the_same(self):
        self.fit("50:24c04")
        with subprocess.Popen([harness.BUILD / "muxctl", "serve"], env=self.env(**self.board),
                              stdout=subprocess.PIPE) as holder:
            try:
                holder.stdout.readline()
                said = self.program("24c04", b"across", "--offset 0xfd").stdout
                self.assertRegex(said, r"2 of 2 pages.*\n.*backups/24c04-0x50-.*\.bin")
                self.assertEqual(self.read("24c04", "0xfd-0x102"), b"across")
            finally:
                holder.terminate()


class Dump(MemoryCase):
    def test_a_memory_is_hex_with_text_and_no_stop_follows_its_number(self):
        self.fit("50:24c32:00486921")
        self.assertEqual(self.ask("dump 24c32 1-4").stdout.splitlines(), [
            "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef",
            "00:    48 69 21 ff                                      Hi!."])
        self.assertEqual(self.wire(), ["S 50 W A 00 A 01 A Sr 50 R A 48 A 69 A 21 A ff N P"])

    def test_a_file_is_replaced_only_on_request(self):
        self.fit("50:24c01:42")
        self.ask("dump 24c01 -o out.bin")
        self.assertIn("--force", self.ask("dump 24c01 0 -o out.bin", status=2).stderr)
        self.assertEqual((self.home / "out.bin").read_bytes(), b"B" + b"\xff" * 127)
        self.ask("dump 24c01 0 -o out.bin --force")
        self.assertEqual((self.home / "out.bin").read_bytes(), b"B")

    def test_plain_registers_are_read_singly_or_in_bursts(self):
        self.fit("4a:reg:0a0b0c")
        singly = self.ask("dump registers@0x4a").stdout
        self.assertEqual((len(singly.splitlines()), len(self.wire())), (17, 256))
        self.assertIn("\n00: 0a 0b 0c ", singly)
        self.assertEqual(self.ask("dump registers@0x4a --burst").stdout, singly)
        self.assertEqual(len(self.wire()), 16)

    def test_a_refused_register_is_shown_as_unread(self):
        self.fit("4a:reg:0a0b0c", "nack-at=2")
        self.assertIn("\n00: 0a XX 0c ", self.ask("dump registers@0x4a 0-2").stdout)
        self.ask("dump registers@0x4a 0-2 -o out.bin", status=1)
        self.assertFalse((self.home / "out.bin").exists())

    def test_a_chip_that_cannot_be_read_gets_one_number_only(self):
        self.fit("48:wo")
        self.ask("dump registers@0x48", status=1)
        self.assertEqual(len(self.wire()), 1)

    def test_a_register_that_reading_clears_is_left_unread(self):
        self.fit("40:words")
        dump = json.loads(self.ask("--json dump ina226 0-7").stdout)
        self.assertEqual((dump["clear_on_read"], dump["values"][6]), ([6], None))
        self.assertEqual(dump["values"].count(None), 1)
        self.assertFalse([line for line in self.wire() if line.startswith("S 40 W A 06")])


class Addresses(MemoryCase):
    def test_a_part_owns_all_its_addresses(self):
        self.fit("50:24c04")
        self.ask("devices add id 24c04")
        found = json.loads(self.ask("--json scan").stdout)["devices"]
        self.assertEqual([(item["path"], item["device"]) for item in found],
                         [("0x50", "id"), ("0x51", "id")])
        self.assertIn("S 50 R A ff N P", self.wire())
        self.assertIn("so both would answer", self.ask("set adg792a@0x51 d1=a", status=2).stderr)


if __name__ == "__main__":
    harness.main()
