"""The window and its adapter: faults, plugging, scanning, and one run's bench in the next."""
import configparser
import signal

import harness
from harness import MAX4397
from window_case import WindowCase, write

FORMAT_1 = harness.ROOT / "tests/samples/format-1/window.ini"


class Plugging(WindowCase):
    def test_it_reconnects_and_offers_to_send_again(self):
        window = self.open("-a", "ftdi", "mm1630", targets="48:status:0000000000")
        window.wait_described("Out 1 from Mute", "out1=mute # assumed*")
        window.click("Out 1 from V2")
        self.expect_writes(write(0x48, "02 00 00 00"))
        window.wait_described("Out 1 from V2", "out1=v2 # sent*")

        (self.rig / "unplugged").touch()
        window.find("*unplugged*", within="Problem")
        window.find("*unplugged*", "list item")
        window.click("Out 1 from V3")
        window.find("Nothing was sent: no adapter is connected")
        (self.rig / "unplugged").unlink()
        window.find("The * is connected again", within="Problem")
        window.wait_described("Out 1 from V2", "out1=v2 # assumed*")
        self.expect_no_write()
        window.click("Send Everything Again", within="Problem")
        self.expect_writes(write(0x48, "02 00 00 00"))
        window.wait_described("Out 1 from V2", "out1=v2 # sent*")

        window.act("win.power-cycled")
        window.wait_described("Out 1 from Mute", "out1=mute # assumed*")
        self.expect_no_write()
        self.assertEqual(window.close(signal.SIGINT), 0)
        self.assertTrue(self.report()["kernel_driver_bound"])

    def test_from_the_simulator_to_a_new_adapter_and_a_scan(self):
        (self.rig / "unplugged").touch()
        window = self.open()
        window.find("Simulated board: *")
        (self.rig / "unplugged").unlink()
        window.click("Use It", within="Problem")
        window.find("No Device on the Bench")
        window.wait_gone("Simulated board: *")
        window.click("Scan the Bus", "push button")
        window.focus("Who Answers")
        self.assert_all_named("Who Answers")
        window.click("Add MAX4397 at 0x4a")
        window.find("Added as MAX4397")
        window.wait_state("*Done", "focused", "push button")
        window.key("Return")
        window.wait_gone("Who Answers")
        window.wait_described("TV video from Mute", "tv_video=mute # read back*")
        window.focus()

        self.add_device("mm1630", "MM1630", "92h")
        window.find("MM1630 at 0x49", "list item")
        window.find("*0x49*", within="Problem")
        window.find("Scan", "push button", within="Problem")
        self.assertEqual(self.writes(), [])

    def test_it_offers_to_wait_for_a_stretched_clock(self):
        path = self.put("state/muxbench/window.ini", "[bus]\npolls_paused=true\n")
        window = self.open("-a", "ftdi", "max4397", fault="stretch=20")
        window.click("Wait for Stretching", within="Problem")
        window.act("win.read")
        window.wait_described("TV video from Mute", "tv_video=mute # read back*")
        window.click("Adapter", "push button")
        window.find("The clock is 66.7 kHz. *a third*")
        self.finish(window)
        self.assertIn("stretch=true", path.read_text())

    def test_the_doctor_finds_a_missing_link(self):
        window = self.open("-a", "ftdi", fault="no-jumper")
        window.key("ctrl+d")
        window.focus("Check the Wiring")
        window.find("*: failed", within="Check the Wiring")
        self.assertTrue(any("D1" in name and "D2" in name
                            for name in window.names(within="*: failed")))
        self.assert_all_named("Check the Wiring")
        window.click("Save Report…")
        self.choose_file("Save the Report", self.home / "report.txt")
        window.find("Saved the report to *report.txt")
        report = (self.home / "report.txt").read_text()
        self.assertRegex(report, "(?s)FT232H SERIAL.*failed +D1-D2 link.*clock.fast_hz = ")
        self.assertEqual(self.writes(), [])

    def test_a_named_adapter_is_never_swapped_for_the_simulator(self):
        window = self.open("-a", "ftdi", fault="denied")
        window.find("*udev*", within="Problem")
        self.assertIsNone(window.look("Simulated board*"))
        window.click("Use Simulator", within="Problem")
        window.find("Simulated board: *")


class Restarting(WindowCase):
    def test_format_1_is_restored_and_kept_and_nothing_is_written(self):
        path = self.put("state/muxbench/window.ini", FORMAT_1.read_text())
        targets = MAX4397 + ",49:status:0000000000"
        window = self.open(targets=targets)
        window.wait_described("Out 1 from Mute", "out1=mute # assumed*")
        window.find("Out 1 from Camera")
        window.find("MAX4397 at 0x4a", "list item")
        window.wait_state("Staged", "pressed")
        self.assertIsNone(window.look("Read once"))
        self.assertIsNone(window.look("Simulated board*"))
        window.click("Live")
        window.click("Out 1 from Camera")
        self.expect_writes(write(0x49, "01 00 00 00"))
        window.click("Staged")
        window.wait_state("Staged", "pressed")
        self.finish(window)

        before, after = configparser.ConfigParser(), configparser.ConfigParser()
        before.read(FORMAT_1)
        after.read(path)
        for moved in ("bench", "bench labels mm1630@0x49"):
            before.remove_section(moved)
        self.assertEqual({name: dict(group) for name, group in after.items()},
                         {name: dict(group) for name, group in before.items()})
        listed = self.muxctl("-a", "ftdi", "devices").stdout
        self.assertRegex(listed, "(?s)mm1630@0x49.*max4397@0x4a")

        window = self.open(targets=targets)
        window.wait_described("Out 1 from Camera", "out1=v1 # assumed*")
        self.expect_no_write()


if __name__ == "__main__":
    harness.main()
