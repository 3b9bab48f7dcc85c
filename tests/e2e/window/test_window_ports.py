"""An expander's pins in the window."""
import harness
from desktop import xdotool
from window_case import WindowCase, write


class Ports(WindowCase):
    def test_undo_leaves_no_level_that_nobody_chose(self):
        self.muxctl("-a", "ftdi", "devices", "add", "relays", "tca9555@0x20", targets="20:reg")
        window = self.open("-a", "ftdi", "relays", targets="20:reg")
        window.wait_described("Port 0 outputs from P00", "* # read back*")
        other = harness.Case()
        other.setUp()
        self.addCleanup(other.doCleanups)
        other.home, own_home = self.home, other.home
        self.addCleanup(setattr, other, "home", own_home)
        other.muxctl("-a", "ftdi", "reset", "relays")
        self.expect_writes(write(0x20, "06 ff ff"), write(0x20, "02 ff ff"),
                           write(0x20, "04 00 00"))

        xdotool("keydown", "shift")
        window.click("Port 0 high from P03")
        xdotool("keyup", "shift")
        self.expect_writes(write(0x20, "02 08"), write(0x20, "06 f7"))
        window.key("ctrl+z")
        self.expect_writes(write(0x20, "02 00"), write(0x20, "06 ff"))
        window.click("Port 0 outputs from P00")
        self.expect_writes(write(0x20, "06 fe"))


if __name__ == "__main__":
    harness.main()
