"""Pin changes in the window's log."""
import harness
from logs.test_log_pins import BOARD
from window_case import SANITIZERS_BUT_LEAKS, WindowCase


class PinRows(WindowCase):
    sanitizers = SANITIZERS_BUT_LEAKS

    def test_a_sequence_and_an_alarm(self):
        self.put("board.yaml", BOARD.replace("    - until: alert=on\n", ""))
        self.muxctl("-a", "sim", "--board", "board.yaml", "board")
        window = self.open("-a", "sim")
        window.find("*Status: *", "list item")
        window.act("win.show-bus")
        self.muxctl("-a", "sim", "sequence", "start")
        window.find("*reset: on (C6 low); reset: off (C6 high)*", "list item")
        self.muxctl("sim", "set", "alert=on")
        self.muxctl("-a", "sim", "pin")

        row = "*Pin C5*Alarm: alert: on (C5 low)"
        window.wait_described(row, "Alarm*")
        window.click(row, "list item", across=0.3)
        window.find("C5, an input", within="Details")
        window.find("low, read", within="Details")
        self.muxctl("-a", "sim", "pin", "--release")


if __name__ == "__main__":
    harness.main()
