"""muxctl verify: pass or fail for a unit."""
import json

import harness
from monitor_case import MonitorCase, ina226

BOARD = """format: 1
board: Unit
devices:
  video: {chip: mm1630, address: 0x49}
  io: {chip: tca9555, address: 0x20}
  sw: {chip: pca9548a, address: 0x70}
  rail: {chip: ina226, address: 0x40, via: "sw:ch3", parameters: {shunt: 0.1}}
pins:
  hot: {pin: C5, input: true, active: low, alarm: true}
  jam: {pin: io.p01, input: true, alarm: true}
limits:
  rail.bus_voltage: {min: 8.5 V, max: 9.5 V}
  rail.current: {max: 500 mA}
"""
PRESET = """format: 2
devices:
  - {chip: mm1630, fields: {out1: v2}}
  - {chip: pca9548a, name: sw}
  - {chip: ina226, via: "sw:ch3", fields: {calibration: 512}}
"""


def unit(port="00", others="49:status:00,", **monitor):
    """The rig's targets. The switch starts with channel 1 on."""
    return (f"{others}20:pairs:{port}00ffff0000ffff,70:switch:02,70.3/40:{ina226(**monitor)}")


class OnTheSimulator(harness.Case):
    def setUp(self):
        super().setUp()
        self.board = self.home / "rack.yaml"
        self.board.write_text((harness.ROOT / "data/boards/rack.yaml").read_text())

    def sim(self, *args, **options):
        return self.muxctl("-a", "sim", "--board", self.board, *args, **options)

    def edit(self, old, new):
        self.board.write_text(self.board.read_text().replace(old, new))

    def test_the_example_passes_once_it_is_started(self):
        self.sim("sequence", "start")
        shown = self.sim("verify", "--clear", "--strict").stdout
        self.assertIn("is 9 V, and may be", shown)
        self.assertRegex(shown, r"is 0\.4\d* A, and may be")

    def test_an_input_follows_the_board_file_until_it_is_set(self):
        self.sim("sim", "set", "rail", "current=0.1A")
        self.edit("bus_voltage: 9 V", "bus_voltage: 8 V")
        self.assertIn("is 8 V, but", self.sim("verify", status=3).stdout)
        self.sim("sim", "set", "rail", "bus_voltage=5V")
        self.assertIn("is 5 V, but", self.sim("verify", status=3).stdout)
        self.sim("sim", "reset")
        self.assertIn("is 8 V, but", self.sim("verify", status=3).stdout)

    def test_a_mistake_in_an_input_has_its_line(self):
        self.edit("rail.power: 3.6 W", "rail.powr: 3.6 W")
        done = self.sim("verify", status=2)
        self.assertRegex(done.stderr, r"rack.yaml:\d+.*no input 'powr'\n.*power")


class Verify(MonitorCase):
    targets = unit()

    def setUp(self):
        super().setUp()
        self.save("board.yaml", BOARD)
        self.save("golden.yaml", PRESET)
        self.set_inputs(C5="high")

    def run_verify(self, *args, **options):
        return self.run_on_rig("--board", "board.yaml", "verify", *args, **options)

    def verify(self, *args, status=0, **options):
        """The subjects of the checks, by their result."""
        report = json.loads(self.run_verify("--json", *args, status=status, **options).stdout)
        self.assertEqual(report["passed"], status == 0)
        found = {result: [check["subject"] for check in report["checks"]
                          if check["result"] == result] for result in report["counts"]}
        self.assertEqual({result: len(found[result]) for result in found}, report["counts"])
        return found

    def test_a_good_unit_passes_with_a_reading_at_its_limit(self):
        found = self.verify("--clear", "--strict")
        self.assertCountEqual(found["passed"], [
            "video", "io", "sw", "rail", "rail.bus_voltage", "rail.current", "rail.alert",
            "rail.overflow", "rail.maker", "rail.part", "hot", "jam"])

    def test_each_fault_fails_its_own_check(self):
        for subject, targets in (("rail.bus_voltage", unit(bus=6799)),
                                 ("rail.bus_voltage", unit(bus=7601)),
                                 ("rail.current", unit(current=5001)),
                                 ("rail.maker", unit(maker=0x1234)),
                                 ("rail.alert", unit(flags=0x10)),
                                 ("jam", unit(port="02")),
                                 ("video", unit(others=""))):
            with self.subTest(subject):
                found = self.verify("--clear", status=3, targets=targets)
                self.assertEqual((found["failed"], len(found["passed"])), ([subject], 11))
        self.set_inputs(C5="low")
        self.assertEqual(self.verify(status=3)["failed"], ["hot"])

    def test_an_inverted_input_is_judged_by_its_level(self):
        inverted = unit(port="02").replace("ffff0000ffff", "ffff0200ffff")
        self.assertIn("jam", self.verify(targets=inverted)["passed"])

    def test_a_silent_device_passes_nothing(self):
        found = self.verify("golden.yaml", status=3, targets="49:status:00,70:switch")
        self.assertCountEqual(found["failed"], ["io", "rail"])
        self.assertCountEqual(found["passed"], ["video", "sw", "hot"])
        self.assertLessEqual({"rail.current", "rail.maker", "jam"}, set(found["not_checked"]))

    def test_what_was_not_read_fails_only_with_strict(self):
        self.run_on_rig("--board", "board.yaml", "set", "video", "out1=v2")
        found = self.verify("golden.yaml")
        self.assertCountEqual(found["not_checked"],
                              ["video", "rail", "rail.alert", "rail.overflow"])
        self.assertFalse([line for line in self.wire() if line.startswith("S 40 W A 06")])
        self.assertEqual(self.verify("golden.yaml", "--strict", status=3)["failed"], [])

    def test_a_current_with_no_calibration_is_not_checked(self):
        found = self.verify(targets=unit(calibration=0, current=0))
        self.assertIn("rail.current", found["not_checked"])

    def test_a_limit_on_a_flag_has_it_read(self):
        self.save("board.yaml", BOARD + "  rail.alert: idle\n")
        self.assertEqual(self.verify(status=3, targets=unit(flags=0x10))["failed"], ["rail.alert"])

    def test_a_setting_that_differs_is_named(self):
        lines = self.run_verify("golden.yaml", status=3,
                                targets=unit(calibration=1024)).stdout.splitlines()
        self.assertEqual([" ".join(line.split()) for line in lines if "FAIL" in line], [
            "FAILED setting rail.calibration is 1024, but the preset has 512",
            "FAIL: 11 passed, 1 failed, 4 not checked"])

    def test_it_writes_only_to_the_switch_and_puts_that_back(self):
        for status, targets in ((0, unit()), (3, "70:switch:02")):
            self.verify("golden.yaml", "--clear", status=status, targets=targets)
            self.assertEqual(set(self.writes()), {"S 70 W A 08 A P", "S 70 W A 02 A P"})
            self.assertEqual(self.writes()[-1], "S 70 W A 02 A P")
        self.assertEqual(self.edges(), [])

    def test_an_adapter_that_has_gone_gives_no_result(self):
        done = self.run_verify(status=1, fault="unplug-after=12")
        self.assertEqual(done.stdout, "")

    def test_an_empty_bench_does_not_pass(self):
        self.assertIn("no device to verify", self.run_on_rig("verify", status=2).stderr)

    def test_plain_registers_pass_only_if_one_was_read(self):
        self.targets = "50:reg:11"
        self.run_on_rig("devices", "add", "memory", "registers@0x50")
        self.run_on_rig("verify", "--strict", status=3)
        self.save("p.yaml", "format: 1\ndevices: [{chip: registers@0x50, fields: {0x00: 0x11}}]\n")
        self.run_on_rig("verify", "p.yaml", "--strict")
        self.run_on_rig("verify", "p.yaml", targets="51:reg", status=3)


if __name__ == "__main__":
    harness.main()
