"""The window's log: a row for two chips, and the rows of the simulator."""
import harness
from harness import MAX4397
from window_case import SANITIZERS_BUT_LEAKS, WindowCase


class Rows(WindowCase):
    sanitizers = SANITIZERS_BUT_LEAKS

    def test_two_chips_through_a_holder(self):
        window = self.open("-a", "ftdi", "max4397@0x4a", "max4397@0x4b",
                           targets=f"{MAX4397},4b{MAX4397[2:]}")
        window.find("*Status: *", "list item")
        window.click("Pause polling")
        window.act("win.show-bus")
        done = self.muxctl("transfer", "w2@0x4b", "0x06", "0x18", "w2@0x4a", "0x06", "0x1c",
                           "--log", "bus.csv")
        self.assertIn("prohibited", done.stderr.lower())
        self.assertRegex(self.muxctl("log", "bus.csv").stdout, "0x4a: PROHIBITED.*0x4b: TV video")

        row = "*2 devices*MAX4397 at 0x4a: PROHIBITED*"
        window.wait_described(row, "Prohibited*")
        window.click(row, "list item", across=0.3)
        window.find("Register 0x06 = 18", within="Details")
        window.find("TV video: PROHIBITED", within="Details")

    def test_the_rows_of_the_simulator_leave_with_it(self):
        (self.rig / "unplugged").touch()
        window = self.open()
        window.find("Simulated board: *")
        window.act("win.show-bus")
        self.fill("Raw transaction", "w2@0x4a 0x06 0x18")
        window.find("*S 4a W 06 18 P*", "list item")
        (self.rig / "unplugged").unlink()
        window.click("Use It", within="Problem")
        window.wait_gone("Simulated board: *")
        window.wait_gone("*S 4a W 06 18 P*", "list item")
        window.act("win.show-bus")
        self.fill("Raw transaction", "w2@0x4a 0x06 0x1a")
        window.find("*S 4a W 06 1a P*", "list item")
        window.key("ctrl+e")
        self.choose_file("Export the Log", self.home / "all.txt")
        window.find("Exported to all.txt")
        self.assertEqual((self.home / "all.txt").read_text(), "S 4a W A 06 A 1a A P\n")


if __name__ == "__main__":
    harness.main()
