"""A memory's page, and plain registers in bursts: from a click to the bytes and the files."""
import signal
import subprocess
from pathlib import Path

import harness
from window_case import SANITIZERS_BUT_LEAKS, WindowCase, write

DIALOG = "Program from a File"


class Memory(WindowCase):
    sanitizers = SANITIZERS_BUT_LEAKS

    def choose_to_program(self, data):
        (self.home / "new.bin").write_bytes(data)
        self.window.click("Program from a File…")
        self.choose_file("Open", self.home / "new.bin")
        self.window.focus(DIALOG)

    def page_writes(self):
        """Polls for the acknowledge and reads have no data byte."""
        return [line for line in self.wire() if " R " not in line and len(line.split()) > 7]

    def test_it_says_what_will_change_then_programs_and_saves(self):
        window = self.open("-a", "ftdi", "24c02", targets="50:24c02:4142")
        window.find("Not read yet*")
        self.choose_to_program(b"AB")
        window.find("The cells 0x0 to 0x1 already hold this file's bytes*")
        self.fill("Offset", "0xff")
        window.find("*not fit*")
        self.fill("Offset", "0x10")
        window.find("The file goes into 0x10 to 0x11.*written: 1 of 1.*")
        self.assertEqual(self.page_writes(), [])
        window.click("*Program", "push button", within=DIALOG)
        backup = Path(window.find("Wrote 1 of 1 pages*").name.split(" kept in ")[1])
        self.assertEqual(self.page_writes()[-1], write(0x50, "10 41 42"))
        self.assertIn(b"\xff\xff", backup.read_bytes())

        window.focus()
        window.click("Save to a File…")
        self.choose_file("Save the Contents", self.home / "saved.bin")
        window.find("Read 256 bytes*saved.bin")
        self.assertEqual((self.home / "saved.bin").read_bytes(),
                         b"AB".ljust(16, b"\xff") + b"AB".ljust(240, b"\xff"))
        self.fill("Go to offset", "0x11")
        window.wait_described("Contents", "0x11: 42, decimal 66, read back")

        self.muxctl("-a", "ftdi", "transfer", "w2@0x50", "0x11", "0x00")
        window.wait_described("Contents", "0x11: unknown")

    def test_write_protection_is_reported_and_nothing_looks_written(self):
        window = self.open("-a", "ftdi", "24c02", targets="50:24c02", fault="write-protect")
        self.choose_to_program(b"AB")
        window.click("*Program", "push button", within=DIALOG)
        window.find("*protect*")
        window.wait_described("Contents", "0x00: unknown")

    def test_closing_asks_and_stop_says_what_was_written(self):
        holder = subprocess.Popen([harness.BUILD / "muxctl", "-a", "ftdi", "serve"],
                                  env=self.env(targets="50:24c512"), stdout=subprocess.PIPE)
        self.addCleanup(holder.communicate)
        self.addCleanup(holder.kill)
        holder.stdout.readline()
        window = self.open("-a", "ftdi", "24c512", targets="50:24c512")
        self.choose_to_program(bytes(8192))
        window.find("The file goes into*")
        # While the holder is paused, programming cannot end before the test has seen it.
        holder.send_signal(signal.SIGSTOP)
        window.click("*Program", "push button", within=DIALOG)
        window.find("Starting")
        window.focus()
        window.key("ctrl+q")
        window.find("*may be left partly written*backups")
        window.press("*Cancel*")
        window.wait_gone("Stop Programming?")
        window.focus()
        window.click("Stop", "push button")
        holder.send_signal(signal.SIGCONT)
        window.find("Programming was stopped*")

    def test_plain_registers_are_read_in_bursts_on_request(self):
        window = self.open("-a", "ftdi", "registers@0x20", targets="20:reg:112233")
        window.click("In bursts")
        self.fill("Registers to read", "0x01-0x02")
        window.wait_described("Register map", "0x01: 22, decimal 34, read back")
        self.assertIn("S 20 W A 01 A Sr 20 R A 22 A 33 N P", self.wire())
        window.click("Register map", across=0.2)
        window.key("ctrl+Home", "Right", "Right")
        window.wait_described("Register map", "0x02: 33, decimal 51, assumed")


if __name__ == "__main__":
    harness.main()
