"""muxctl readings: live readings as CSV, alone and through a holder."""
import contextlib
import signal
import subprocess

import harness
from monitor_case import MonitorCase, ina226

BOARD = """format: 1
board: Unit
devices:
  rail: {chip: ina226, address: 0x40, parameters: {shunt: 0.1}}
  sw: {chip: pca9548a, address: 0x70}
  left: {chip: ina226, address: 0x41, via: "sw:ch2"}
  right: {chip: ina226, address: 0x41, via: "sw:ch3"}
pins:
  power: {pin: C5, powers: [right]}
limits:
  rail.bus_voltage: {min: 8.5 V, max: 9.5 V}
  left.bus_voltage: {max: 4.5 V}
"""


def unit(**rail):
    """The rig's targets: 9 V, 5 V and 12 V. The switch starts with channel 1 on."""
    return (f"40:{ina226(**rail)},70:switch:02,"
            f"70.2/41:{ina226(bus=4000)},70.3/41:{ina226(bus=9600)}")


def cells(lines):
    """The different rows, without their times."""
    return {line.strip().partition(",")[2] for line in lines}


class ReadingsCase(MonitorCase):
    targets = unit()

    def setUp(self):
        super().setUp()
        self.save("board.yaml", BOARD)

    def on_board(self, *args, **options):
        return self.run_on_rig("--board", "board.yaml", *args, **options)

    def read_briefly(self, *args, **options):
        """One call of the bench: a round, or with --rate max a burst."""
        return self.on_board("readings", "--seconds", "0.001", *args, **options)

    @contextlib.contextmanager
    def start(self, *args):
        command = [harness.BUILD / "muxctl", "-a", "ftdi", "--board", "board.yaml", *args]
        with subprocess.Popen(command, env=self.env(targets=self.targets), cwd=self.home,
                              text=True, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
            try:
                child.stdout.readline()
                yield child
            finally:
                child.terminate()
                child.stdout.close()

    def interrupt(self, child):
        """Returns the rest of its rows, and its messages."""
        child.send_signal(signal.SIGINT)
        rows, messages = child.stdout.readlines(), child.stderr.read()
        self.assertEqual(child.wait(), 0, messages)
        return rows, messages


class Alone(ReadingsCase):
    def test_a_row_has_the_time_and_a_number_for_each_field(self):
        done = self.read_briefly("rail.bus_voltage", "rail.current", "rail.overflow")
        self.assertEqual(done.stdout.splitlines(), [
            "time (s),rail.bus_voltage (V),rail.current (A),rail.overflow", "0.000000,9,0.5,0"])
        self.assertEqual((done.stderr, self.writes()), ("", []))

    def test_a_burst_sends_the_number_once_and_reads_the_scale_at_both_ends(self):
        done = self.read_briefly("rail.current", "--rate", "max", "--speed", "400k")
        rows = done.stdout.splitlines()[1:]
        calibration = "S 40 W A 05 A Sr 40 R A 02 A 00 N P"
        self.assertEqual(self.wire()[:10], [calibration, "S 40 W A 04 A Sr 40 R A 13 A 88 N P",
                                            *["S 40 R A 13 A 88 N P"] * 7, calibration])
        self.assertEqual(cells(rows), {"0.5"})
        times = [float(row.split(",")[0]) for row in rows]
        self.assertEqual(times, sorted(set(times)))

    def test_chips_behind_a_switch_are_told_apart_and_the_switch_is_put_back(self):
        done = self.read_briefly("left.bus_voltage", "right.bus_voltage", "--rate", "max")
        self.assertEqual(cells(done.stdout.splitlines()[1:]), {"5,12"})
        selections = [line for line in self.wire() if line.startswith("S 70 W")]
        self.assertEqual(selections[-1], "S 70 W A 02 A P")

    def test_its_log_gives_the_same_numbers(self):
        live = self.read_briefly("rail.current", "--rate", "max", "--log", "bus.csv").stdout
        recorded = self.muxctl("log", "bus.csv", "--readings").stdout
        columns = [[line.split(",")[1] for line in text.splitlines()] for text in (live, recorded)]
        self.assertEqual(columns[0], columns[1])
        self.assertEqual(columns[0][:3], ["rail.current (A)", "0.5", "0.5"])

    def test_a_limit_gives_one_warning(self):
        with self.start("readings", "rail.bus_voltage", "left.bus_voltage", "--rate", "max") as run:
            self.assertEqual(cells(run.stdout.readline() for _ in range(5)), {"9,5"})
            messages = self.interrupt(run)[1]
        self.assertEqual(messages,
                         "muxctl: Warning: left.bus_voltage is 5 V, but must be at most 4.5 V\n")

    def test_no_calibration_gives_no_number(self):
        done = self.read_briefly("rail.current", "rail.bus_voltage", targets=unit(calibration=0))
        self.assertEqual(done.stdout.splitlines()[1:], ["0.000000,,9"])
        self.assertRegex(done.stderr, "rail.current has no reading: calibration.* is 0")
        self.read_briefly("rail.current", targets=unit(calibration=0), status=1)

    def test_a_silent_chip_gives_an_error_and_no_row(self):
        done = self.read_briefly("rail.current", "--rate", "max", targets="70:switch", status=1)
        self.assertEqual((done.stdout, len(self.wire())), ("", 1))

    def test_a_reading_that_looks_like_a_restart_is_still_given(self):
        done = self.read_briefly("rail.bus_voltage", "--rate", "max", targets=unit(bus=0x4127))
        self.assertEqual(done.stdout.splitlines()[1], "0.000000,20.84875")

    def test_an_unplug_ends_it_with_an_error(self):
        with self.start("readings", "rail.current", "--rate", "max") as run:
            (self.rig / "unplugged").touch()
            self.assertEqual(cells(run.stdout), {"0.5"})
            self.assertIn("unplugged", run.stderr.read())
            self.assertEqual(run.wait(), 1)

    def test_a_closed_pipe_ends_it_with_no_message(self):
        with self.start("readings", "rail.current", "--rate", "max") as run:
            run.stdout.close()
            self.assertEqual(run.stderr.read(), "")
            self.assertEqual(run.wait(), -signal.SIGPIPE)

    def test_bad_input_sends_nothing(self):
        for args, message in {
            ("rail",): "is not DEVICE.FIELD",
            ("rail.curent",): "current",
            ("rail.calibration",): "is a setting",
            ("nothing.current",): "nothing",
            ("rail.current", "--rate", "1001"): "or max",
            ("rail.current", "--rate", "nan"): "or max",
            ("rail.current", "--seconds", "0"): "--seconds cannot be",
            ("rail.current", "--json"): "prints CSV",
        }.items():
            self.assertIn(message, self.on_board("readings", *args, status=2).stderr)
            self.assertEqual(self.wire(), [], args)


class ThroughAHolder(ReadingsCase):
    def read_until(self, run, wanted):
        """The different rows before the first that is `wanted`."""
        before = set()
        for line in run.stdout:
            if cells([line]) == {wanted}:
                return before
            before |= cells([line])
        raise AssertionError(run.stderr.read())

    def test_the_scale_follows_another_clients_change_and_a_power_cycle(self):
        with self.start("serve"), self.start("readings", "rail.current", "--rate", "max") as run:
            self.read_until(run, "0.5")
            self.on_board("set", "rail", "calibration=1024")
            self.assertLessEqual(self.read_until(run, "0.25"), {"0.5"})
            self.power_cycle()
            self.assertLessEqual(self.read_until(run, "0.5"), {"0.25"})
            self.assertIn("no longer holds what was sent", self.interrupt(run)[1])

    def test_a_chip_that_a_pin_turns_off_leaves_its_cell_empty(self):
        names = ("rail.bus_voltage", "right.bus_voltage")
        with self.start("serve"), self.start("readings", *names, "--rate", "100") as run:
            self.on_board("pin", "power=off")
            self.read_until(run, "9,")
            self.on_board("pin", "power=on")
            self.assertLessEqual(self.read_until(run, "9,12"), {"9,"})
            self.assertIn("the pin power keeps the chip off", self.interrupt(run)[1])


if __name__ == "__main__":
    harness.main()
