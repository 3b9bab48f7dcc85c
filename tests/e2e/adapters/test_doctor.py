"""What doctor measures on the adapter, and the report that it saves."""
import json

import harness


class Case(harness.Case):
    def checks(self, *args, **options):
        done = self.muxctl(*args, "doctor", "--json", **options)
        return {check["id"]: check for check in json.loads(done.stdout)["checks"]}


class Measuring(Case):
    def assert_rate(self, check, key, true_rate):
        """A busy machine may spoil a measurement, but doctor must then not pass it."""
        if check["verdict"] == "passed":
            self.assertAlmostEqual(check["measured"][key] / true_rate, 1, delta=0.11)
        else:
            self.assertEqual((check["verdict"], key in check["measured"]), ("warning", True))

    def test_the_rates_are_those_of_the_datasheet(self):
        for model, adapter in ("ft232h", "ftdi"), ("ft2232h", "ftdi/B"):
            with self.subTest(model):
                checks = self.checks("-a", adapter, model=model)
                # Three-phase clocking gives 4 MHz / (1 + divisor).
                self.assert_rate(checks["clock"], "standard_hz", 4e6 / 60)
                self.assert_rate(checks["clock"], "fast_hz", 4e6 / 10)
                self.assert_rate(checks["listening"], "sample_rate_hz", 4e6)
                trip = checks["round_trip"]["measured"]
                self.assertTrue(0 < trip["least_us"] <= trip["median_us"])
                self.assertEqual(self.writes(), [])
                self.assertEqual([self.report()[key] for key in ("malformed", "contention_ns")],
                                 [0, 0])

    def test_measuring_the_adapter_moves_no_line(self):
        checks = self.checks(fault="scl-low", status=1)
        for name in "round_trip", "clock", "listening":
            self.assertTrue(checks[name]["measured"], name)
        self.assertEqual([self.report()[key] for key in ("pulled_low_ns", "driven_high_ns")],
                         [0, 0])

    def test_it_finds_the_rise_of_each_line_and_the_speed_that_it_allows(self):
        # The manual's limits for SCL are 330 ns at 1 MHz, 660 ns at 400 kHz and 2100 ns at 100 kHz.
        for fault, line, rise_ns, top_hz in (("rise=500", "scl", 500, 400_000),
                                             ("rise=900", "scl", 900, 100_000),
                                             ("sda-rise=2000", "sda", 2000, 100_000)):
            with self.subTest(fault):
                check = self.checks(fault=fault)["rise"]
                found = check["measured"]
                self.assertLessEqual(found[f"{line}_least_ns"], rise_ns)
                self.assertGreaterEqual(found[f"{line}_most_ns"], rise_ns)
                self.assertEqual((found["top_speed_hz"], check["verdict"]),
                                 (top_hz, "passed" if top_hz == 400_000 else "warning"))
                self.assertEqual(self.writes(), [])

    def test_chips_are_found_on_lines_that_are_too_slow_for_the_default(self):
        checks = self.checks(fault="rise=4000")
        self.assertLess(checks["rise"]["measured"]["top_speed_hz"], 100_000)
        self.assertEqual(checks["targets"]["finding"], "Answering at 0x4a")

    def test_it_holds_whichever_unproven_fact_is_false(self):
        checks = self.checks(fault="time-by-byte,reads-latch,baud-resets")
        self.assertEqual(checks["read_back"]["verdict"], "passed")
        self.assertEqual(set(checks["commands"]["measured"]), {"set_ns", "read_ns"})
        self.assert_rate(checks["listening"], "sample_rate_hz", 4e6)

    def test_listening_is_skipped_if_the_board_uses_a_strobe_pin(self):
        for pin, is_skipped in ("C2", True), ("C5", False):
            (self.home / "board.yaml").write_text(
                "format: 1\nboard: B\ndevices:\n  tv: {chip: max4397, address: 0x4a}\n"
                f"pins:\n  relay: {{pin: {pin}}}\n")
            check = self.checks("--board", "board.yaml")["listening"]
            self.assertEqual(check["verdict"] == "skipped", is_skipped)


class Report(Case):
    def save(self, *args, **options):
        done = self.muxctl(*args, "doctor", "--report", "report.txt", "--force", **options)
        return done.stdout, (self.home / "report.txt").read_text()

    def test_it_has_versions_checks_and_figures(self):
        _, report = self.save()
        version = self.muxctl("--version").stdout.split()[1]
        for part in (f"muxbench {version}\n", "Linux ", "libftdi 1.", "libusb 1.", "GLib 2.",
                     "Answering at 0x4a", "clock.fast_hz = ", "round_trip.median_us = "):
            self.assertIn(part, report)

    def test_it_has_no_serial_number_whatever_fails(self):
        for adapter, fault, status in (("ftdi", "", 0), ("ftdi", "busy", 1), ("ftdi", "several", 1),
                                       ("ftdi", "mute-after=1", 1), ("ftdi", "unplug-after=9", 1),
                                       ("ftdi:RIG0TYPO", "", 1)):
            with self.subTest(adapter=adapter, fault=fault):
                printed, report = self.save("-a", adapter, fault=fault, status=status)
                self.assertIn("RIG0", printed)
                self.assertIn("SERIAL", report)
                self.assertNotIn("RIG0", report)
                self.assertNotIn(str(self.home), report)

    def test_it_is_saved_with_no_adapter(self):
        self.assertRegex(self.save(fault="absent", status=1)[1], "failed +Adapter +No FTDI")

    def test_a_file_that_cannot_be_saved_costs_nothing(self):
        (self.home / "old.txt").write_text("old")
        self.assertIn("--force", self.muxctl("doctor", "--report", "old.txt", status=2).stderr)
        self.assertEqual((self.home / "old.txt").read_text(), "old")
        self.assertEqual(self.muxctl("doctor", "--report", "no/new.txt", status=1).stdout, "")


if __name__ == "__main__":
    harness.main()
