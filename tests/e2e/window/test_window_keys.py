"""Working by keyboard alone: the focus is never lost, and never out of sight."""
import harness
from window_case import WindowCase, write


class Keys(WindowCase):
    def test_the_focus_outlives_a_submenu_and_a_spent_button(self):
        window = self.open("-a", "ftdi", "max4397")
        window.wait_described("TV video from Mute", "* # read back*")
        window.key("F10")
        window.find("*Style*")
        window.key("Up", "Up", "Up", "Right")
        window.find("*Light*")
        window.key("Down", "Down", "Return")
        window.wait_gone("*Light*")

        window.key("ctrl+g", "ctrl+1", "Home", "space")
        window.find("Apply 1")
        window.key("ctrl+3")
        window.key("Tab", "Tab")
        window.wait_state("Apply 1", "focused", "push button")
        window.key("space")
        self.expect_writes(write(0x4a, "06 18"))
        window.wait_state("TV video from Encoder", "focused")

        window.key("alt+2", "ctrl+f")
        window.wait_state("Search registers", "focused")
        window.key("ctrl+t")
        window.wait_state("Raw transaction", "focused")
        window.type("w2@0x4a 8 3")
        window.key("Return")
        self.expect_writes(write(0x4a, "08 03"))


if __name__ == "__main__":
    harness.main()
