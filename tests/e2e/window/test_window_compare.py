"""Two recordings side by side, in the window."""
import harness
from window_case import SANITIZERS_BUT_LEAKS, WindowCase

TITLE = "Compare Recordings"


class Compare(WindowCase):
    sanitizers = SANITIZERS_BUT_LEAKS

    def record(self, name, *settings):
        self.muxctl("-a", "sim", "sim", "reset")
        self.muxctl("-a", "sim", "--log", name, "set", "max4397", *settings)
        return self.home / name

    def choose(self, button, path):
        self.window.click(button, "push button", within=TITLE)
        self.choose_file("Open", path)
        self.window.focus(TITLE)

    def test_the_open_file_is_compared_with_another(self):
        good = self.record("good.csv", "tv_video=enc")
        bad = self.record("bad.csv", "tv_video=vcr")
        window = self.open("-a", "sim", good)
        window.click("Compare…", "push button")
        window.focus(TITLE)
        window.find("Good: good.csv", "push button")
        self.choose("Choose the Bad Recording…", bad)
        window.find("First difference: *TV video*Encoder*VCR*")
        window.find("Difference 1 of *")
        window.find("*TV video: Encoder ≠ *TV video: VCR", within="Final states")
        self.assert_all_named(TITLE)
        window.click("Swap good and bad")
        window.find("*TV video: VCR ≠ *TV video: Encoder", within="Final states")

        # The same traffic, with the last row a year later.
        *rows, last = good.read_text().splitlines()
        bad.write_text("\n".join([*rows, f"{int(last[:4]) + 1}{last[4:]}", ""]))
        window.click("*Again", "push button", within=TITLE)
        window.find("The recordings match")
        window.click("*Times", "check box", within=TITLE)
        window.find("Difference 1 of 1")

        good.write_text("no recording\n")
        window.click("*Again", "push button", within=TITLE)
        window.find("The recordings were not compared")


if __name__ == "__main__":
    harness.main()
