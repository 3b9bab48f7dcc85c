"""muxctl log on captures with spikes or too few samples, and on captures of other buses."""
import json
import random

import harness
import other_buses
from signals import levels, write_sr

FIRST, SECOND = "S 4a W A 06 A 18 A P", "S 4a W A 0d A 24 A P"
MUTE = "S 4a W A 06 A 1f A P"
STEP = 20  # samples in a quarter of a bit: 100 kHz at 8 MHz


def stretch(wave):
    return [level for level in wave for _ in range(STEP)]


def resample(wave, samples_a_bit):
    return [wave[int(n * 4 / samples_a_bit)] for n in range(int(len(wave) * samples_a_bit / 4))]


def with_spike(line, clock, wire=0):
    """One transaction at 8 MHz, with 125 ns of the wrong level within a clock's high time."""
    wave = stretch(levels(line))
    at = (8 + 4 * clock + 1) * STEP + 7
    wave[at] = tuple(level ^ (n == wire) for n, level in enumerate(wave[at]))
    return wave


def with_starts_in_one_sample(*lines):
    return [level for line in lines for level in levels(line)[:5] + levels(line)[7:]]


class Case(harness.Case):
    def save(self, wave, rate="8 MHz", named=True):
        data = bytes(sum(level << n for n, level in enumerate(sample)) for sample in wave)
        names = None if named else {n: f"D{n}" for n in range(len(wave[0]))}
        return write_sr(self.home / "bus.sr", [data], names, rate=rate)

    def wire(self, path, *args):
        return self.muxctl("log", path, "--format", "wire", *args).stdout.splitlines()

    def rows(self, path):
        done = self.muxctl("log", path, "--chip", "max4397", "--json")
        return [json.loads(line) for line in done.stdout.splitlines()]

    def outcomes(self, path):
        return [row["transaction"]["outcome"] for row in self.rows(path) if row["transaction"]]


class StartInOneSample(Case):
    def test_from_an_idle_bus(self):
        for named in (True, False):
            path = self.save(with_starts_in_one_sample(FIRST, SECOND), "400 kHz", named)
            self.assertEqual(self.wire(path), [FIRST, SECOND])

    def test_not_within_a_transaction_whose_start_is_missing(self):
        wave = levels("S 55 W A aa A aa A P", SECOND)
        # Here SDA moves in the sample in which SCL falls.
        wave = [(scl, sda if scl else after[1]) for (scl, sda), after in zip(wave, wave[1:])]
        for start in range(8, 110, 2):
            with self.subTest(start=start):
                path = self.save(resample(wave[start:], 2), "200 kHz")
                self.assertEqual(self.wire(path), [SECOND])

    def test_not_when_the_power_goes(self):
        wave = levels(FIRST) + [(0, 0)] * 50 + levels(SECOND)
        self.assertEqual(self.wire(self.save(wave, "400 kHz")), [FIRST, SECOND])


class Spikes(Case):
    def test_the_named_limit_gives_the_right_bytes(self):
        path = self.save(with_spike(FIRST, 22) + stretch(levels(SECOND)))
        done = self.muxctl("log", path, "--chip", "max4397")
        self.assertNotIn("PROHIBITED", done.stdout)
        self.assertIn("125 ns", done.stderr)
        self.assertIn("--glitch 250ns", done.stderr)
        self.assertEqual(self.wire(path), ["S 4a W A 06 A 1c - ?2 P  # doubtful", SECOND])
        self.assertEqual(self.wire(path, "--glitch", "250ns"), [FIRST, SECOND])

    def test_no_place_on_either_line_gives_a_false_verdict(self):
        for wire in (0, 1):
            for clock in range(27):
                with self.subTest(wire=wire, clock=clock):
                    path = self.save(with_spike(FIRST, clock, wire))
                    rows = [row for row in self.rows(path) if row["transaction"]]
                    outcomes = {row["transaction"]["outcome"] for row in rows}
                    self.assertIn("doubtful", outcomes)
                    self.assertNotIn("nack", outcomes)
                    self.assertFalse(any(row["prohibited"] for row in rows))

    def old_value_after(self, wave):
        path = self.save(stretch(levels(MUTE)) + wave + stretch(levels(FIRST)))
        self.muxctl("log", path, "--chip", "max4397", "-o", "kept.csv", "--force")
        self.assertEqual(self.rows("kept.csv")[-1]["changes"], self.rows(path)[-1]["changes"])
        return self.rows(path)[-1]["changes"][0]["from"]

    def test_what_may_have_been_written_becomes_unknown(self):
        other = "S 50 W A 00 A 11 A P"
        self.assertIsNone(self.old_value_after(with_spike(SECOND, 12)))
        self.assertIsNone(self.old_value_after(with_spike(other, 3)), "in the address")
        self.assertEqual(self.old_value_after(with_spike(other, 22)), "mute")
        read = "S 4a W A 0e A Sr 4a R A c0 N P"
        self.assertEqual(self.old_value_after(with_spike(read, 31)), "mute")

    def test_no_export_makes_the_row_sure(self):
        path = self.save(with_spike(FIRST, 22) + stretch(levels(SECOND)))
        for name, outcomes in [("out.csv", ["doubtful", "done"]), ("out.txt", ["doubtful", "done"]),
                               ("out.vcd", ["done"]), ("out.pcapng", ["done"])]:
            with self.subTest(name):
                self.muxctl("log", path, "--chip", "max4397", "-o", name)
                self.assertNotIn(b"PROHIBITED", (self.home / name).read_bytes())
                self.assertEqual(self.outcomes(name), outcomes)

    def test_a_clean_transaction_that_is_cut_off_is_not_doubtful(self):
        path = self.save(stretch(levels("S 4a W A 06 A 1c A b101 P")))
        self.assertEqual(self.outcomes(path), ["cut"])
        self.assertTrue(self.rows(path)[0]["prohibited"])


class SampleRate(Case):
    def test_too_low_is_named_with_the_rate_that_is_needed(self):
        for samples_a_bit in (1.25, 1.6, 1.8):
            with self.subTest(samples_a_bit):
                path = self.save(resample(levels(FIRST, SECOND), samples_a_bit), "500 kHz")
                done = self.muxctl("log", path, "--chip", "max4397")
                self.assertRegex(done.stderr, r"(?s)sample rate is too low.*4 MHz")
                self.assertNotRegex(done.stdout, "NACK|PROHIBITED")

    def test_just_enough_is_read(self):
        lines = [FIRST, "S 50 W N P", SECOND]
        for samples_a_bit in (2, 2.5, 3, 3.7, 5):
            with self.subTest(samples_a_bit):
                path = self.save(resample(levels(*lines), samples_a_bit), "500 kHz", named=False)
                self.assertEqual(self.wire(path), lines)


class GuessedChannels(Case):
    def test_other_buses_are_refused(self):
        for make in other_buses.ALL:
            for seed in range(10, 25):
                with self.subTest(make.__name__, seed=seed):
                    path = self.save(make(random.Random(seed)), "1 MHz", named=False)
                    done = self.muxctl("log", path, status=2)
                    self.assertIn("look like an I²C", done.stderr)
                    self.assertEqual(done.stdout, "")

    def test_little_traffic_is_still_read(self):
        for wave, expected in [(levels("S 50 W N P"), ["S 50 W N P"]),
                               (levels("S 00 W A 06 A P"), ["S 00 W A 06 A P"]),
                               (levels("S 4a W A 06 A b11"), ["S 4a W A 06 A"]),
                               (levels(FIRST, "S 50 W N P")[20:], ["S 50 W N P"])]:
            with self.subTest(expected[0]):
                self.assertEqual(self.wire(self.save(wave, "400 kHz", named=False)), expected)


if __name__ == "__main__":
    harness.main()
