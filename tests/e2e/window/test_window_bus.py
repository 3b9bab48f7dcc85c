"""The window's Bus view: its rows, raw transactions, recording, exporting and captures."""
import harness
from signals import levels, samples, write_sr
from window_case import WindowCase, wait_for

TRAFFIC = ["S 4a W A 06 A 1f A P", "S 4a W A 06 A 18 A P", "S 4a W A 06 A 1a A P"]
ENCODER = "*S 4a W 06 18 P*TV video: Mute → Encoder"


class Bus(WindowCase):
    def logged(self, name):
        """It is read without the rig, whose files are the window's."""
        other = harness.Case()
        other.setUp()
        self.addCleanup(other.doCleanups)
        return other.muxctl("log", self.home / name, "--format", "wire").stdout.splitlines()

    def open_live(self):
        window = self.open("-a", "ftdi", "max4397")
        window.find("*Status: *", "list item")
        window.click("Pause polling")
        return window

    def export(self, name):
        self.choose_file("Export the Log", self.home / name)
        self.window.find(f"Exported to {name}")
        return self.logged(name)

    def test_raw_entry_recording_and_export(self):
        window = self.open_live()
        window.act("win.show-bus")
        window.click("Record")
        self.choose_file("Record the Bus", self.home / "bus.csv")
        window.wait_state("Record", "pressed")

        self.fill("Raw transaction", "w2@0x4a 0x06")
        window.find("Problem")
        self.fill("Raw transaction", "w2@0x4a 0x06 0x18")
        self.expect_writes(TRAFFIC[1])
        wait_for(lambda: self.logged("bus.csv") == [TRAFFIC[1]], "the row to reach the disk")

        window.click(ENCODER, "list item", across=0.3)
        window.find("Register 0x06 = 18", within="Details")
        self.assert_all_named()
        window.click("Send Again")
        self.expect_writes(TRAFFIC[1])
        window.click("Record")
        window.find("Recorded to bus.csv")
        self.assertEqual(self.logged("bus.csv"), [TRAFFIC[1]] * 2)
        window.key("ctrl+e")
        self.assertEqual(self.export("all.csv"), self.wire())

    def test_a_click_and_a_scan_are_a_row_each(self):
        window = self.open_live()
        window.click("TV video from Encoder")
        self.expect_writes(TRAFFIC[1])
        window.wait_described(ENCODER, "Read back, by window")
        window.click(ENCODER, "list item", within="Last rows of the log", across=0.3)
        window.key("Return")
        window.find("Register 0x06 = 18", within="Details")

        read_back = "*S 4a W 06 Sr 4a R 18 N P*Read: nothing differs"
        self.assertFalse(window.look(read_back))
        window.key("ctrl+3", "Right")
        window.find(read_back)
        window.click("Export")
        window.press("Only the S*elected Rows…")
        self.assertEqual(self.export("click.csv")[-2:],
                         [TRAFFIC[1], "S 4a W A 06 A Sr 4a R A 18 N P"])
        self.assertLess(len(self.logged("click.csv")), len(self.wire()))

        window.click("Close the Details")
        window.act("win.scan")
        window.find("*112 transactions*Scan: 0x4a answered", "list item")

    def test_search_and_markers(self):
        window = self.open_live()
        window.click("TV video from Encoder")
        window.key("ctrl+m")
        window.wait_state("Note for the marker", "focused")
        window.type("Picture is back")
        window.key("Return")
        window.find("*Marker: Picture is back", "list item")
        window.key("ctrl+f")
        window.type("PICTURE")
        window.wait_gone(ENCODER)
        window.find("*Marker: Picture is back", "list item")
        window.type(" gone")
        window.find("No rows match")
        window.key("Escape")
        window.find(ENCODER)

    def test_twins_authors_and_a_filtered_export(self):
        def muxctl(*words):
            return self.muxctl("-a", "sim", *words)
        muxctl("devices", "add", "sw", "pca9548a@0x70")
        for name, channel in (("left", "sw:ch0"), ("right", "sw:ch1")):
            muxctl("devices", "add", name, "adg728@0x4c", "--via", channel)
        window = self.open("-a", "sim")
        window.find("*Status: *", "list item")
        window.act("win.show-bus")
        for name, source in (("left", "s1"), ("right", "s2"), ("left", "s3"), ("left", "s4")):
            muxctl("set", name, f"d={source}")
        window.wait_described("*left  S 4c W 08 P  D: S3 → S4", "Read back, by muxctl")
        window.find("*right  S 4c W 02 P  D: None → S2")

        window.key("ctrl+f")
        window.type('left "W 08"')
        window.wait_gone("*right  S 4c W 02 P*")
        window.wait_gone("*left  S 4c W 01 P*")
        window.click("Export")
        window.press("Only the *Filtered Rows…")
        self.assertEqual(self.export("left.csv"), ["S 4c W A 08 A P"])
        self.assertIn("left  D: S3 → S4", muxctl("log", self.home / "left.csv").stdout)

    def test_one_click_names_an_address_of_a_capture(self):
        write_sr(self.home / "tv.sr", [samples(levels(*TRAFFIC))])
        window = self.open("-a", "ftdi", "tv.sr")
        window.wait_described("Timeline", "Measured edges")
        window.find("*0x4a  S 4a W 06 18 P", "list item")
        self.assertFalse(window.look("0x4a is MM1630"))
        window.click("0x4a is MAX4397", "push button")
        window.click(ENCODER, "list item")
        window.find("Back to the End")
        window.find("tv.sr", within="Open file")
        for live in ("Adapter", "Live", "Listen", "Record", "Raw transaction"):
            self.assertFalse(window.look(live), live)
        window.click("Back to the Bench")
        window.find("Live")
        self.assertEqual(self.writes(), [])

    def test_an_address_of_a_capture_can_be_any_chip(self):
        write_sr(self.home / "odd.sr", [samples(levels("S 33 W A 12 A 34 A 56 A P"))])
        self.put("mine.yaml", "format: 2\nid: mine\naddress: 0x10\nwrite: burst\nfields:\n"
                              "  pace: {register: 0x12, bits: 2, values: [slow, fast]}\n")
        window = self.open("-a", "ftdi", "odd.sr")
        window.click("0x33 is Another chip…", "push button")
        window.focus("Add a Device")
        window.type("16x8")
        window.wait_state("registers-16x8", "selected", "list item")
        window.click("*Add", "push button", within="Add a Device")
        window.wait_gone("Add a Device")
        window.focus()
        window.find("*0x1234*0x56*", "list item")
        window.click("0x33 is Another chip…", "push button")
        window.focus("Add a Device")
        window.click("From a *File…", "push button")
        self.choose_file("Open", self.home / "mine.yaml")
        window.focus("Add a Device")
        window.click("*Replace", "push button", within="Add a Device")
        window.find("*Pace: Fast*", "list item")
        self.assertEqual(self.writes(), [])

    def test_a_capture_is_plotted_measured_and_exported(self):
        volts = [f"S 40 W A 02 A Sr 40 R A {word} N P" for word in ("1c A 20", "0f A a0")]
        write_sr(self.home / "rail.sr", [samples(levels(*volts))])
        window = self.open("-a", "ftdi", "rail.sr")
        window.click("0x40 is INA226", "push button")
        window.wait_described("Timeline", "*Bus voltage is plotted*")
        window.click("Cursors")
        window.wait_described("Timeline", "*Bus voltage 1: 9.000 V*2: 5.000 V*Δ -4.000 V*")

        window.act("win.export-readings")
        self.choose_file("Export the Readings", self.home / "volts.csv")
        window.find("Exported to volts.csv*")
        lines = (self.home / "volts.csv").read_text().splitlines()
        self.assertRegex(lines[0], r"^time \(s\),\S+\.bus_voltage \(V\)$")
        self.assertEqual([float(line.split(",")[1]) for line in lines[1:]], [9, 5])


if __name__ == "__main__":
    harness.main()
