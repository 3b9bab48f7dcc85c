"""Pass or fail, in the window."""
import harness
from window_case import SANITIZERS_BUT_LEAKS, WindowCase

RACK = harness.ROOT / "data/boards/rack.yaml"
PRESET = """format: 2
name: Golden
devices:
  - {chip: pca9548a, name: sw}
  - {chip: ina226, via: "sw:ch0", fields: {averages: 16}}
"""


class Verify(WindowCase):
    sanitizers = SANITIZERS_BUT_LEAKS

    def test_a_unit_passes_and_then_fails(self):
        self.muxctl("-a", "sim", "--board", RACK, "sequence", "start")
        window = self.open("-a", "sim", RACK)
        window.find("Pin power: *")
        window.act("win.verify")
        window.focus("Pass or Fail")
        window.find("The unit passes the checks that could be made")
        window.find("Passed: rail · Bus voltage: is 9 V, *")
        window.find("Not checked: rail · Alert: reading would clear the chip's flags")
        self.assert_all_named("Pass or Fail")
        window.click("*Strict*", "check box")
        window.find("The unit fails: some checks could not be made")

        self.muxctl("-a", "sim", "sim", "set", "rail", "bus_voltage=5V")
        window.click("*Again", "push button", within="Pass or Fail")
        window.find("The unit fails")
        rows = [name for name in window.names("Pass or Fail")
                if name.startswith(("Failed: ", "Not checked: ", "Passed: "))]
        self.assertEqual(rows[0],
                         "Failed: rail · Bus voltage: is 5 V, but must be from 8.5 V to 9.5 V")

    def test_a_presets_menu_checks_against_it(self):
        self.put("data/muxbench/presets/golden.yaml", PRESET)
        window = self.open("-a", "sim", RACK)
        window.click("Actions for Golden")
        window.find("*", "menu")
        window.key("p")
        window.find("Failed: rail · Samples averaged: is 1, but the preset has 16")


if __name__ == "__main__":
    harness.main()
