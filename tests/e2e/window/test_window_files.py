"""Traffic that is not the window's own: listening, recordings and scripts."""
import os

import harness
from signals import levels, samples, write_sr, write_traffic
from signals import write_spiky_traffic
from window_case import WindowCase, wait_for, write

TRAFFIC = ["S 4a W A 06 A 1f A P", "S 4a W A 06 A 18 A P", "S 4a W A 06 A 1a A P"]
RECORDINGS = harness.ROOT / "tests/samples/recordings"
EITHER_WIDTH = """Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK
0.00110,0,0x4A,0x06,Write,ACK
0.00119,0,0x4A,0x18,Write,ACK
"""


class Listening(WindowCase):
    def test_listening_follows_another_controller_and_drives_nothing(self):
        traffic = write_traffic(self.home / "traffic", levels(write(0x48, "02 00 00 00")))
        window = self.open("-a", "ftdi", "mm1630", traffic=traffic, targets="48:status:0000000000")
        window.wait_described("Out 1 from Mute", "out1=mute # assumed*")
        window.key("ctrl+l")
        window.find("Listening", within="Mode")
        window.wait_described("Out 1 from V2", "out1=v2 # sent*")
        window.click("Out 1 from V3")
        window.find("Nothing was sent: the adapter is listening")
        window.click("Stop Listening")
        window.wait_described("Out 1 from V2", "out1=v2 # assumed*")
        window.click("Out 2 from V3")
        wait_for(lambda: write(0x48, "02 03 00 00") in self.writes(), "both routes")

        window.key("ctrl+l")
        window.find("Listening", within="Mode")
        self.finish(window)
        self.assertTrue(self.report()["kernel_driver_bound"])


class Recordings(WindowCase):
    def test_a_capture_and_the_moment_of_a_row(self):
        write_sr(self.home / "tv.sr", [samples(levels(*TRAFFIC))])
        self.put("foreign.txt", "This is no capture.\n")
        window = self.open("-a", "ftdi", "max4397", "tv.sr")
        window.find("tv.sr", within="Mode")
        window.click("*TV video: Mute → Encoder*", "list item", within="Log", across=0.3)
        window.key("alt+1")
        window.find("TV video: Encoder*(sent)*")
        window.click("TV video from TV")
        window.find("Nothing was sent: the window is showing a file")
        window.click("Back to the End")
        window.find("TV video: VCR*(sent)*")
        window.click("Close File")
        window.wait_described("TV video from Mute", "tv_video=mute # read back*")

        window.key("ctrl+o")
        self.choose_file("Open", self.home / "foreign.txt")
        window.find("*foreign.txt*", within="Problem")
        window.wait_gone("Mode")
        self.expect_no_write()

    def test_it_asks_how_addresses_are_written(self):
        window = self.open("-a", "ftdi", self.put("either.csv", EITHER_WIDTH))
        window.click("Choose…", within="Problem")
        window.focus("How to Read the File")
        self.assert_all_named("How to Read the File")
        window.click("*Read", "push button")
        window.find("*7-bit addresses*", within="Mode")
        window.focus()
        window.click("*MAX4397*", "push button", within="Addresses")
        window.find("*TV video: *Encoder*", "list item", within="Log")
        window.click("Close File")
        window.find("No Device on the Bench")
        self.assertEqual(self.wire(), [])

    def test_a_long_read_can_be_cancelled(self):
        path = self.home / "endless.csv"
        os.mkfifo(path)
        window = self.open("-a", "ftdi")
        with open(path, "r+b", buffering=0):
            window.key("ctrl+o")
            self.choose_file("Open", path)
            window.click("Cancel", within="Mode")
            window.find("Reading was cancelled", within="Problem")

    def test_the_spike_filter_of_listening(self):
        traffic = write_spiky_traffic(self.home / "traffic", ["S 4a W A 06 A 18 A P"], 1)
        window = self.open(traffic=traffic, targets="77:reg")
        window.find("Connected to *")
        window.act("win.listen")
        window.find("*4a W*06*18*")
        window.click("Options…", "push button", within="Mode")
        window.focus("How to Listen")
        self.assert_all_named("How to Listen")
        window.find("Up to 250 ns*", within="How to Listen")
        window.press("*Apply", "push button", within="How to Listen")
        window.wait_gone("How to Listen")
        window.find("Listening", within="Mode")

    def test_the_timing_report(self):
        window = self.open("-a", "sim", RECORDINGS / "too-fast.vcd")
        window.click("Timing…", "push button")
        window.focus("Timing")
        window.find("200 ns; needs at least 500 ns")
        self.assert_all_named("Timing")
        window.click("Show SCL low*")
        window.wait_gone("Timing")


class Scripts(WindowCase):
    def test_one_is_sent_only_when_asked(self):
        script = self.put("tv.sh", "#!/bin/sh\ni2cset -y 1 0x4a 0x06 0x18\nusleep 100\n"
                                   "i2cset -y 1 0x4a 0x0d 0x24\n")
        window = self.open("-a", "ftdi", "max4397", script)
        window.focus("Run tv.sh")
        window.find("MAX4397: TV video: Mute → Encoder")
        self.assertEqual(self.writes(), [])
        window.click("*Run", "push button")
        self.expect_writes(write(0x4a, "06 18"), write(0x4a, "0d 24"))
        window.find("Ran tv.sh")

    def test_a_list_of_register_writes_waits_for_its_device(self):
        path = self.put("tv.h", "row tv[] = { { 0x06, 0x18 } };\n")
        window = self.open("-a", "ftdi", "max4397", path)
        window.focus("Run tv.h")
        window.wait_state("*Run", "sensitive", "push button", on=False)
        window.click("Device", "combo box")
        window.key("Down")
        window.key("Return")
        window.find("MAX4397: TV video: Mute → Encoder")
        window.click("*Run", "push button")
        self.expect_writes(write(0x4a, "06 18"))

    def test_a_prohibited_line_is_flagged_and_nothing_is_sent(self):
        script = self.put("bad.i2c", "w2@0x48 0x01 0x01\nw2@0x48 0x02 0xd2\n")
        window = self.open("-a", "ftdi", "lv71081e", script, targets="48:wo")
        window.focus("Run bad.i2c")
        window.find("Line 2 is prohibited*")
        window.wait_state("*Run", "sensitive", "push button", on=False)
        self.assertEqual(self.writes(), [])


if __name__ == "__main__":
    harness.main()
