"""Pinned readings in the window, their limits, and the page of a chip that only measures."""
import harness
from window_case import WindowCase

BOARD = """\
format: 1
board: Supply
devices:
  rail: {chip: ina226, address: 0x40, parameters: {shunt: 0.01}}
  front: {chip: mm1519, address: 0x4b, labels: {video1: Blu-ray}}
limits:
  rail.current: {max: 600 mA}
"""


class Readings(WindowCase):
    def sim(self, *args):
        self.muxctl("-a", "sim", "--board", self.board, *args)

    def open_board(self):
        self.board = self.put("supply.yaml", BOARD)
        return self.open("-a", "sim", self.board)

    def test_one_sample_over_a_limit_is_an_alarm_and_stays_as_the_maximum(self):
        window = self.open_board()
        window.click("*front*", "list item")
        window.find("Reading rail · Current*: scale not set")
        self.sim("sim", "set", "rail", "current=0.4A")
        self.sim("set", "rail", "calibration=5120")
        window.find("Reading rail · Current*: 400.0 mA*")
        window.click("Pause polling")
        window.find("Reading rail · Current*: 400.0 mA, stale*")
        for amount in ("1.9A", "0.4A"):
            self.sim("sim", "set", "rail", f"current={amount}")
            self.sim("readings", "rail.current", "--rate", "max", "--seconds", "0.05")
        window.find("Alarm: rail · Current: 1.900 A")
        window.find("Reading rail · Current*: 400.0 mA*min 400.0 mA, max 1.900 A")
        window.click("Reset minimum and maximum")
        window.find("Reading rail · Current*: 400.0 mA*max 400.0 mA")

    def test_pins_are_remembered_and_have_the_users_names(self):
        window = self.open_board()
        window.click("*rail*", "list item")
        window.find("Reading Bus voltage: *V*")
        self.assert_all_named()
        window.click("Keep rail · Current in view")
        window.wait_gone("Readings")
        window.click("*front*", "list item")
        window.click("Keep Blu-ray plug in view")
        window.find("Reading front · Blu-ray plug*: *")
        self.finish(window)

        window = self.open_board()
        window.find("Reading front · Blu-ray plug*: *")
        self.assertIsNone(window.look("Reading rail · Current*"))

    def test_a_recording_pins_what_it_measured(self):
        self.muxctl("-a", "sim", "sim", "fit", "ina226")
        self.muxctl("-a", "sim", "sim", "set", "ina226", "bus_voltage=9V")
        self.muxctl("-a", "sim", "--log", "run.csv", "status", "ina226")
        self.muxctl("-a", "sim", "sim", "set", "ina226", "bus_voltage=5V")
        window = self.open("-a", "sim", self.home / "run.csv")
        window.find("*run.csv*")
        window.act("win.show-routes")
        window.find("Reading INA226 · Bus voltage: 9.000 V, min 9.000 V, max 9.000 V")

    def test_a_reading_behind_a_switch_waits_for_the_user(self):
        window = self.open("-a", "sim", harness.ROOT / "data/boards/rack.yaml")
        window.click("Start Reading", within="Reading rail · Bus voltage: not read")
        window.find("Reading rail · Bus voltage: * V*")
        window.wait_gone("Start Reading")


if __name__ == "__main__":
    harness.main()
