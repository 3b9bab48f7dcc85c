"""Values that are typed into the window."""
import harness
from chips.test_values import SUPPLY
from window_case import SANITIZERS_BUT_LEAKS, WindowCase, write


class TypedValues(WindowCase):
    sanitizers = SANITIZERS_BUT_LEAKS

    def test_a_fine_range_takes_the_nearest_value(self):
        (self.home / "mine.yaml").write_text(SUPPLY)
        window = self.open("-a", "ftdi", str(self.home / "mine.yaml"), targets="30:wo")
        self.fill("Supply", "13.2")
        # 13.2 V is 168.3 steps.
        self.expect_writes(write(0x30, "01 a8"))
        window.find("*the nearest value is used: 13.176471 V*")


if __name__ == "__main__":
    harness.main()
