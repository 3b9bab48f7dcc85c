"""The window with a board's pins and sequences."""
import subprocess
from contextlib import suppress

import harness
from accessible import Gone
from desktop import PATIENCE, wait_for
from window_case import SANITIZERS_BUT_LEAKS, WindowCase, write

BOARD = """\
format: 1
board: Load box
devices:
  scart: {chip: max4397, address: 0x4a}
pins:
  power: {pin: D5, powers: [scart]}
  mute: {pin: C6, active: low}
  alert: {pin: C5, input: true, active: low, alarm: true}
  load_75: {pin: C1}
  load_150: {pin: C2}
exclusive:
  - {pins: [load_75, load_150], wait: 10 ms}
sequences:
  start:
    - set: power=on
    - wait: 5 ms
    - set: scart.tv_video=vcr
  slow:
    - set: mute=on
    - wait: 300 s
    - set: mute=off
  doomed:
    - set: mute=on
    - {until: alert=on, timeout: 20 ms}
    - set: mute=off
"""
QUESTION = "Release the Pins?"


class BoardCase(WindowCase):
    sanitizers = SANITIZERS_BUT_LEAKS

    def open_board(self, adapter="ftdi"):
        window = self.open("-a", adapter, self.put("box.yaml", BOARD), holds="4a:D5=low")
        window.find("Pin power: unset")
        return window

    def edges(self):
        path = self.rig / "pins.txt"
        lines = path.read_text().splitlines() if path.exists() else []
        return [" ".join(line.split()[1:]) for line in lines]

    def expect_edges(self, *edges):
        wait_for(lambda: len(self.edges()) >= len(edges), edges)
        self.assertEqual(self.edges(), list(edges))


class Pins(BoardCase):
    def test_a_pin_is_driven_only_at_the_level_that_is_chosen(self):
        window = self.open_board()
        window.wait_state("Set power off", "pressed", on=False)
        window.wait_state("Set power on", "pressed", on=False)
        self.assert_all_named("Pins")
        self.expect_edges()
        window.click("Set power off")
        window.find("Pin power: off")
        window.wait_state("Set power off", "pressed")
        window.click("Set mute on")
        window.find("Pin mute: on")
        window.click("Set load_75 on")
        window.find("Pin load_75: on")
        window.click("Set load_150 on")
        window.find("Pin load_75: off")
        self.expect_edges("D5 low", "C6 low", "C2 low", "C1 high", "C1 low", "C2 high")
        self.assertIsNone(window.look("Problem"), "the chip with no power is not polled")

        window.click("Staged")
        window.click("Set power on")
        window.find("Nothing was sent: a pin cannot be staged*")
        window.wait_state("Set power on", "pressed", on=False)

    def test_an_alarm_pin_stays_in_the_header_until_it_is_acknowledged(self):
        window = self.open_board()
        window.find("Pin alert: off")
        self.set_inputs(C5="low")
        window.find("Pin alert: on, alarm")
        self.set_inputs(C5="high")
        window.find("Pin alert: off")
        window.find("Alarm: Pin · alert: on")
        window.key("ctrl+k")
        window.wait_gone("*Pin · alert*")

    def test_the_simulator_drives_an_input_pin(self):
        window = self.open_board("sim")
        window.find("Pin alert: off")
        window.click("Simulated alert")
        window.find("Alarm: Pin · alert: on")

    def test_undo_passes_over_the_expander_pins_of_another_program(self):
        window = self.open("-a", "sim", harness.ROOT / "data/boards/rack.yaml")
        window.find("Pin load_75: unset")
        self.muxctl("-a", "sim", "set", "scart", "tv_video=enc")
        self.muxctl("-a", "sim", "pin", "load_75=on")
        window.find("Pin load_75: on")
        window.act("win.undo")
        window.find("Undid “TV video: Encoder, by muxctl” on *")
        self.assertIn("load_75=on", self.muxctl("-a", "sim", "pin").stdout)

    def test_it_asks_before_it_lets_go(self):
        window = self.open_board()
        window.click("Set power on")
        window.find("Pin power: on")
        for action in ("win.disconnect", "win.simulate", "win.listen", "win.release-pins",
                       "window.close"):
            window.act(action)
            window.find("*releases power (on)*", within=QUESTION)
            window.focus("Release the Pins.")
            window.key("Escape")
            window.wait_gone(QUESTION)
            window.focus()
        window.act("win.doctor")
        window.find("Listening: skipped", within="Check the Wiring")
        window.focus("Check the Wiring")
        window.key("Escape")
        window.wait_gone("Listening: skipped")
        window.focus()
        self.expect_edges("D5 high")

        window.act("win.listen")
        window.press("*Release*", "push button", within=QUESTION)
        window.find("Listening", within="Mode")
        self.expect_edges("D5 high", "D5 input")
        window.act("win.listen")
        window.find("Connected to *")
        window.press("Set power on")
        window.find("Pin power: on")
        window.act("window.close")
        with suppress(Gone):  # the program may end before it answers
            window.press("*Release*", "push button", within=QUESTION)
        self.assertEqual(window.process.wait(PATIENCE), 0)

    def test_it_does_not_ask_where_another_program_keeps_the_pins(self):
        env = self.env(targets=harness.MAX4397)
        with subprocess.Popen([harness.BUILD / "muxctl", "-a", "ftdi", "serve"], env=env, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as holder:
            try:
                holder.stdout.readline()
                window = self.open_board()
                window.find("Shared with *")
                window.click("Set power on")
                window.find("Pin power: on")
                window.ask_to_close()
                self.assertEqual(window.process.wait(PATIENCE), 0)
                self.expect_edges("D5 high")
            finally:
                holder.terminate()

    def test_spare_pins_are_folded_away(self):
        window = self.open("-a", "ftdi", "max4397")
        window.find("Connected to *")
        self.assertIsNone(window.look("Set D4 low"))
        window.click("Show the pins")
        window.click("Set D4 low")
        window.find("Pin D4: low")
        window.click("Set D4 input")
        self.expect_edges("D4 low", "D4 input")
        window.find("Pin D4: input*")
        window.act("win.disconnect")
        window.find("disconnected", "label")


class Sequences(BoardCase):
    def test_a_preview_sends_nothing_and_then_runs(self):
        window = self.open_board()
        window.click("Preview start")
        window.focus("Sequence start")
        for line in "pin D5 high", "wait 5 ms", "w2@0x4a 0x06 *", "scart: *":
            window.find(line, within="Sequence start")
        self.assertEqual((self.edges(), self.writes()), ([], []))
        window.click("*Run", "push button", within="Sequence start")
        window.find("Ran start")
        self.expect_edges("D5 high")
        self.expect_writes(write(0x4a, "06 1a"))

    def test_progress_stop_and_failure_name_the_step(self):
        window = self.open_board()
        window.click("Run slow")
        window.find("Step 2 of 3: wait *", within="Mode")
        window.act("win.disconnect")
        window.find("The sequence slow is running. Stop that sequence first")
        window.click("Stop", within="Mode")
        window.find("Stopped slow at step 2", within="Problem")
        window.click("Run doomed")
        window.find("*tep 2*until*", within="Problem")
        self.assertIsNone(window.look("Retry"))
        self.expect_edges("C6 low")


if __name__ == "__main__":
    harness.main()
