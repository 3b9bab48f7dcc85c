"""The window's panes: what folds in a narrow window, and what must not move."""
import harness
from desktop import wait_for
from window_case import WindowCase

PRESET = min((harness.ROOT / "data/presets").glob("mm1630-*.yaml"))


class Narrow(WindowCase):
    def setUp(self):
        super().setUp()
        self.put("state/muxbench/window.ini", "[window]\nwidth=960\nheight=768\n")

    def left_of(self, name):
        self.window.point(name)
        return self.window.find(name).box().x

    def test_an_alarm_does_not_widen_the_window_and_the_panes_fold(self):
        window = self.open("-a", "sim", "max4397")
        window.click("Simulated Thermal: Shutdown")
        window.point("Alarm: *")
        self.assertLessEqual(window.find("muxbench", "frame").box().width, 960)
        self.assertIsNone(window.look("Presets"))
        window.click("Show the sidebar")
        window.find("Presets")
        window.click("Show the right pane")
        window.wait_gone("Simulated Thermal: Shutdown")

    def test_a_preview_moves_no_grid_and_the_cut_grid_says_so(self):
        window = self.open("-a", "sim", "mm1630", PRESET)
        window.find("Changes")
        self.assertIsNone(window.look("Presets"))
        in_preview = self.left_of("Matrix")
        window.click("Cancel", "push button")
        window.wait_gone("Changes")
        self.assertEqual(self.left_of("Matrix"), in_preview)

        before = self.left_of("Out 1 from V8")
        window.click("More →", "push button")
        wait_for(lambda: window.find("Out 1 from V8").box().x < before, "the grid to scroll")


if __name__ == "__main__":
    harness.main()
