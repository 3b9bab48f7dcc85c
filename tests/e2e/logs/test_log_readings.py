"""muxctl log --readings. The INA226's steps are in monitor_case.py."""
import json

import harness
from monitor_case import MonitorCase

CHIP = ("--chip", "ina226:shunt=100m@0x40")
BOARD = """format: 1
board: Supply
devices:
  rail: {chip: ina226, address: 0x40, parameters: {shunt: 200m}}
"""
CALIBRATE = "S 40 W A 05 A 02 A 00 A P\n"
VOLTAGE = "S 40 W A 02 A Sr 40 R A 1c A 20 N P\n"
CURRENT = "S 40 W A 04 A Sr 40 R A 13 A 88 N P\n"


class Readings(MonitorCase):
    def readings(self, path, *args, status=0):
        return self.muxctl("log", path, "--readings", *args, status=status)

    def cells(self, path, *args):
        return [line.split(",")[1:] for line in self.readings(path, *args).stdout.splitlines()]

    def record(self):
        path = self.home / "bus.csv"
        self.run_on_rig("--log", path, "status", "ina226:shunt=100m@0x40", "current")
        return path

    def test_a_log_knows_its_shunt_and_a_board_replaces_it(self):
        path = self.record()
        self.assertEqual(self.cells(path, "current"), [["ina226@0x40.current (A)"], ["0.5"]])
        self.assertEqual(self.readings(path, "current").stderr, "")
        self.assertLess(float(self.readings(path).stdout.splitlines()[1].split(",")[0]), 600)
        board = self.save("board.yaml", BOARD)
        self.assertEqual(self.cells(path, "--board", board, "rail.current"),
                         [["rail.current (A)"], ["0.25"]])

    def test_other_formats_give_the_same(self):
        path = self.record()
        for extension in ("pcapng", "vcd", "txt"):
            with self.subTest(extension):
                other = self.home / f"bus.{extension}"
                self.muxctl("log", path, "-o", other)
                self.assertEqual(self.cells(other, *CHIP), self.cells(path))

    def test_fields_come_in_the_order_named(self):
        path = self.save("bus.txt", CALIBRATE + VOLTAGE + CURRENT)
        self.assertEqual(self.readings(path, *CHIP).stdout,
                         "time (s),ina226@0x40.bus_voltage (V),ina226@0x40.current (A)\n,9,0.5\n")
        for device in ("ina226", "0x40", "ina226@0x40"):
            self.assertEqual(self.cells(path, *CHIP, f"{device}.current", "bus_voltage")[1],
                             ["0.5", "9"])

    def test_a_current_with_no_calibration_is_not_invented(self):
        zero = "S 40 W A 05 A 00 A 00 A P\n"
        path = self.save("bus.txt", VOLTAGE + CURRENT + CURRENT + zero + CURRENT)
        self.assertEqual(self.cells(path, *CHIP)[1:], [["9", ""]])
        warnings = self.readings(path, *CHIP).stderr
        self.assertIn("current: 2 readings are left out: calibration, which gives its scale, was "
                      "neither written nor read", warnings)
        self.assertIn("1 reading is left out: calibration, which gives its scale, is 0", warnings)

    def test_a_default_shunt_is_named(self):
        path = self.save("bus.txt", CALIBRATE + CURRENT)
        reply = json.loads(self.readings(path, "--chip", "ina226@0x40", "--json").stdout)
        self.assertEqual(reply["fields"], [{"device": "ina226@0x40", "field": "current",
                                            "unit": "A", "samples": [[None, 25]]}])
        self.assertIn("Right only for a shunt of", reply["warnings"][0])

    def test_bad_requests_print_nothing(self):
        path = self.save("bus.txt", VOLTAGE)
        for args, part in (((), "name the chips or their board"),
                           ((*CHIP, "current"), "the file's readings: ina226@0x40.bus_voltage"),
                           ((*CHIP, "0x41.bus_voltage"), 'no reading of "0x41.bus_voltage"'),
                           ((*CHIP, "."), 'no reading of "."'),
                           (("--timing",), "cannot be used together with --timing"),
                           (("--compare", path), "cannot be used together with --compare"),
                           (("-o", self.home / "out.vcd"), "End the file's name with .csv")):
            with self.subTest(args):
                result = self.readings(path, *args, status=2)
                self.assertIn(part, result.stderr)
                self.assertEqual(result.stdout, "")
        self.assertIn("only with --readings", self.muxctl("log", path, "current", status=2).stderr)

    def test_a_file_is_replaced_only_when_asked_and_only_whole(self):
        path, out = self.save("bus.txt", VOLTAGE), self.save("out.csv", "old")
        damaged = self.save("damaged.txt", VOLTAGE * 20 + "S 40 W A zz\n")
        self.assertIn("--force", self.readings(path, *CHIP, "-o", out, status=2).stderr)
        self.readings(damaged, *CHIP, "-o", out, "--force", status=2)
        self.assertEqual(out.read_text(), "old")
        self.assertEqual(self.readings(damaged, *CHIP, status=2).stdout.count(",9\n"), 20)
        self.readings(path, *CHIP, "-o", out, "--force")
        self.assertEqual(out.read_text(), self.readings(path, *CHIP).stdout)


if __name__ == "__main__":
    harness.main()
