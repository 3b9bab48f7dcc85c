"""The window's log: raw transactions, recording, exporting, listening and opening captures."""
import harness
from signals import levels, samples, write_sr, write_traffic
from window_case import WindowCase, wait_for, write

TRAFFIC = ["S 4a W A 06 A 1f A P", "S 4a W A 06 A 18 A P", "S 4a W A 06 A 1a A P"]


class Log(WindowCase):
    def logged(self, name):
        """It is read without the rig, whose files are the window's."""
        other = harness.Case()
        other.setUp()
        self.addCleanup(other.doCleanups)
        return other.muxctl("log", self.home / name, "--format", "wire").stdout.splitlines()

    def test_raw_entry_recording_and_export(self):
        window = self.open("-a", "ftdi", "max4397")
        window.wait_described("TV video from Mute", "* # read back")
        window.click("Pause polling")
        window.click("Record")
        self.choose_file("Record the Bus", self.home / "bus.csv")
        window.find("Recording")

        self.fill("Raw transaction", "w2@0x4a 0x06")
        window.find("Problem")
        self.fill("Raw transaction", "w2@0x4a 0x06 0x18")
        self.expect_writes(TRAFFIC[1])
        window.wait_described("TV video from Encoder", "tv_video=enc # blocked")
        wait_for(lambda: self.logged("bus.csv") == [TRAFFIC[1]], "the row to reach the disk")

        window.click("*TV video: Mute → Encoder", "list item", across=0.3)
        window.find("As it stood at *")
        self.assert_all_named()
        window.click("Send Again")
        self.expect_writes(TRAFFIC[1])
        window.click("Back to Now")
        window.click("Record")
        window.find("Recorded to bus.csv")
        self.assertEqual(self.logged("bus.csv"), [TRAFFIC[1]] * 2)

        window.key("ctrl+e")
        self.choose_file("Export the Log", self.home / "all.csv")
        window.find("Exported to all.csv")
        self.assertEqual(self.logged("all.csv"), self.wire())

    def test_listening_follows_another_controller_and_drives_nothing(self):
        traffic = write_traffic(self.home / "traffic", levels(write(0x48, "02 00 00 00")))
        window = self.open("-a", "ftdi", "mm1630", traffic=traffic, targets="48:status:0000000000")
        window.wait_described("Out 1 from Mute", "out1=mute # assumed")
        window.click("Listen")
        window.find("Listening", within="Mode")
        window.wait_described("Out 1 from V2", "out1=v2 # sent")
        window.click("Out 1 from V3")
        window.find("Nothing was sent: the adapter is listening")
        window.click("Stop Listening")
        window.wait_described("Out 1 from V2", "out1=v2 # assumed")
        window.click("Out 2 from V3")
        wait_for(lambda: write(0x48, "02 03 00 00") in self.writes(), "both routes")

        window.click("Listen")
        window.find("Listening", within="Mode")
        self.finish(window)
        self.assertTrue(self.report()["kernel_driver_bound"])

    def test_a_capture_and_the_moment_of_a_row(self):
        write_sr(self.home / "tv.sr", [samples(levels(*TRAFFIC))])
        self.put("foreign.vcd", "This is no capture.\n")
        window = self.open("-a", "ftdi", "max4397", "tv.sr")
        window.find("tv.sr", within="Mode")
        window.find("TV video: VCR*(sent)")
        window.click("*TV video: Mute → Encoder", "list item", across=0.3)
        window.find("TV video: Encoder*(sent)")
        window.click("TV video from TV")
        window.find("Nothing was sent: a file is on show")
        window.click("Back to the End")
        window.find("TV video: VCR*(sent)")
        window.click("Close File")
        window.wait_described("TV video from Mute", "tv_video=mute # read back")

        window.key("ctrl+o")
        self.choose_file("Open", self.home / "foreign.vcd")
        window.find("*foreign.vcd*", within="Problem")
        window.wait_gone("Mode")
        self.expect_no_write()


if __name__ == "__main__":
    harness.main()
