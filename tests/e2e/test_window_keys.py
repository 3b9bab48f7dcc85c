"""Working by keyboard alone: the focus is never lost, and never out of sight."""
import signal

import harness
from window_case import WindowCase, wait_for, write

WIDE_CHIP = "\n".join([
    "format: 1", "id: wide", "address: 0x30", "write: register",
    f"tables: {{ins: [{', '.join(f'in{n}' for n in range(48))}]}}", "fields:",
    *(f"  out{n}: {{route: video, register: {n:#x}, bits: '5:0', values: ins}}" for n in range(20)),
    "  standby: {register: 0x20, bits: 7}", ""])


class Keys(WindowCase):
    def test_the_focus_outlives_a_submenu_and_a_spent_button(self):
        window = self.open("-a", "ftdi", "max4397")
        window.wait_described("TV video from Mute", "* # read back")
        window.key("F10")
        window.find("*Style*")
        window.key("Up", "Up", "Up", "Right")
        window.find("*Light*")
        window.key("Down", "Down", "Return")
        window.wait_gone("*Light*")

        window.key("ctrl+1", "Home", "space")
        self.expect_writes(write(0x4a, "06 18"))
        window.find("Unblock TV video")
        window.key("Tab", "Tab", "Tab", "Tab")
        window.wait_state("Unblock TV video", "focused")
        window.key("space")
        self.expect_writes(write(0x4a, "0d 24"))
        window.wait_state("TV video from Encoder", "focused")

        window.key("ctrl+2")
        window.type("zz")
        window.key("Escape", "Return")
        self.expect_no_write()
        self.assertIsNone(window.look("Problem"))

    def test_a_scrolled_matrix_keeps_its_heads_and_its_settings_in_view(self):
        window = self.open("-a", "sim", self.put("wide.yaml", WIDE_CHIP))
        left = window.find("Settings").box().x
        # All at once, as on a machine too busy to draw between the keys.
        window.process.send_signal(signal.SIGSTOP)
        window.key("ctrl+1", "End", *["Down"] * 19, *["Left"] * 42)
        window.process.send_signal(signal.SIGCONT)
        window.wait_state("Out19 from In5", "focused")

        def in_view():
            head, cell = window.find("Out19: *").box(), window.find("Out19 from In5").box()
            return 0 <= left - head.x < 16 and head.x + head.width <= cell.x and \
                cell.y + cell.height <= window.find("Bytes").box().y
        wait_for(in_view, "the crosspoint beside its row's head")
        self.assertLess(window.find("Out19 from In0").box().x, left)
        self.assertEqual(window.find("Settings").box().x, left)


if __name__ == "__main__":
    harness.main()
