"""muxctl log on sampled signals as real buses, oscilloscopes and simulators make them."""
import json
import math
import random

import harness
from recording_case import SAMPLES, TRAFFIC, Case, sample
from signals import levels, samples, write_sr

WAVE = levels(*TRAFFIC)
SLOW_CHIP_WAVE = levels(*TRAFFIC, "S 48 W A 00 A P")
OTHER = ["S 50 W A 00 A 01 A P"]


def changes(wave, quarter, start=0):
    """(time, SCL, SDA) for each level."""
    return [(start + n * quarter, scl, sda) for n, (scl, sda) in enumerate(wave)]


def vcd(buses, unit="1 ns"):
    """`buses` maps (scope, clock's name, data's name) to its changes."""
    head, body = f"$timescale {unit} $end\n", []
    for n, ((scope, scl, sda), edges) in enumerate(buses.items()):
        head += "".join(f"$scope module {name} $end\n" for name in scope.split("."))
        head += f"$var wire 1 c{n} {scl} $end\n$var wire 1 d{n} {sda} $end\n"
        head += "$upscope $end\n" * len(scope.split("."))
        body += [(time, f"#{time} {c}c{n} {d}d{n}\n") for time, c, d in edges]
    return head + "$enddefinitions $end\n" + "".join(
        line for _, line in sorted(body, key=lambda item: item[0]))


def one_bus(edges, unit="1 ns"):
    return vcd({("top", "scl", "sda"): edges}, unit)


def with_spikes(edges, pick, width):
    """A spike on one line, in the middle of every third quarter of a bit."""
    quarter = edges[1][0] - edges[0][0]
    out = []
    for n, (time, scl, sda) in enumerate(edges):
        out.append((time, scl, sda))
        if n % 3 == 0:
            line, start = pick.randrange(2), time + quarter // 2
            out += [(start, scl ^ line, sda ^ 1 ^ line), (start + width(), scl, sda)]
    return out


def with_early_sda(edges, lead):
    """Each data bit moves this long before SCL falls."""
    out = []
    for before, (time, scl, sda), after in zip([edges[0]] + edges, edges, edges[1:] + edges[-1:]):
        if before[1] and not scl and not after[1]:
            out += [(time - lead, 1, after[2]), (time, 0, after[2])]
        else:
            out.append((time, scl, sda))
    return out


class Filter(Case):
    def test_spikes_of_up_to_50_ns_are_ignored_and_counted(self):
        pick = random.Random(1)
        for quarter in (250, 625, 2500):
            edges = with_spikes(changes(WAVE, quarter), pick, lambda: pick.randint(1, 50))
            self.check(one_bus(edges), TRAFFIC, says=[f" {math.ceil(len(WAVE) / 3)} spikes"])

    def test_one_spike_wherever_it_comes(self):
        once = changes(levels(*TRAFFIC[:1]), 2500)
        edges = []
        for at, (time, scl, sda) in enumerate(once):
            for spike in ((1 - scl, sda), (scl, 1 - sda)):
                spiked = [*once[:at + 1], (time + 1200, *spike), (time + 1230, scl, sda),
                          *once[at + 1:]]
                start = len(edges) * 2500
                edges += [(start + time, *lines) for time, *lines in spiked]
        self.check(one_bus(edges), TRAFFIC[:1] * 2 * len(once), says=[f" {2 * len(once)} spikes"])

    def test_the_user_sets_the_width(self):
        wide = one_bus(with_spikes(changes(WAVE, 2500), random.Random(2), lambda: 51))
        self.assertNotEqual(self.read(wide).wire, TRAFFIC)
        for width in ("51ns", "0.2 us", "1µs"):
            self.check(wide, TRAFFIC, "--glitch", width)
        for width in ("0", "20ns"):
            done = self.read(sample("glitch-one-scl-spike.vcd"), "--glitch", width)
            self.assertIn("06 A 0c", done.wire[0])
        for width in ("50", "-5ns", "soon", ""):
            self.refused(wide, "is not a time", args=("--glitch", width))

    def test_a_fast_clock_is_no_spike(self):
        for unit, quarter in [("1 fs", 2_500_000), ("1 ps", 1), ("1 ns", 1), ("1 ns", 5),
                              ("1 ns", 25), ("1 ns", 40), ("1 s", 3)]:
            with self.subTest(unit=unit, quarter=quarter):
                done = self.read(one_bus(changes(WAVE, quarter), unit))
                self.assertEqual(done.wire, TRAFFIC)
                self.assertNotIn("spike", done.stderr)
        call = ["S 00 W A 06 A P", "S 00 W A 00 A 00 A P"]
        for line in call:
            self.check(one_bus(changes(levels(line), 5)), [line])

    def test_fast_and_slow_traffic_in_one_capture(self):
        slow = changes(WAVE, 2500, start=10_000)
        slow.insert(120, (slow[119][0] + 1000, 1 - slow[119][1], slow[119][2]))
        slow.insert(121, (slow[119][0] + 1030, *slow[119][1:]))
        edges = changes(WAVE, 5) + slow + changes(WAVE, 5, start=slow[-1][0] + 10_000)
        self.check(one_bus(edges), TRAFFIC * 3, says=["1 spike was"])

    def test_sda_that_moves_just_before_scl_falls_is_data(self):
        for quarter, lead in [(2500, 1), (2500, 300), (625, 20), (625, 250), (250, 20)]:
            with self.subTest(quarter=quarter, lead=lead):
                self.check(one_bus(with_early_sda(changes(WAVE, quarter), lead)), TRAFFIC,
                           says=["SDA changed just before"])

    def test_a_start_with_a_short_hold_is_still_one(self):
        edges = changes(WAVE, 2500)
        first = WAVE.index((1, 0))
        edges[first:first + 2] = [(edges[first + 2][0] - 100, 1, 0)]
        self.check(one_bus(edges), TRAFFIC)

    def test_channels_are_found_through_the_spikes(self):
        for name in ("glitch-scl-rise-20ns.vcd", "sda-leads-scl-20ns.vcd"):
            self.check(sample(name).replace("SCL", "D1").replace("SDA", "D0"), TRAFFIC)

    def test_a_ten_bit_address_is_shown_in_the_meaning(self):
        rows = self.rows(sample("ten-bit-24a.vcd"))
        self.assertEqual(rows[0]["transaction"]["wire"], "S 7a W A 4a A 06 A 18 A P")
        self.assertIn("10-bit address 0x24a", rows[0]["meaning"])


class Channels(Case):
    def test_a_look_alike_is_never_taken(self):
        inner = changes(levels(*OTHER * 9), 2500)
        for scl, sda in [("scl", "sda"), ("i2c_scl", "i2c_sda"), ("scl", "sda_line")]:
            with self.subTest(scl):
                done = self.read(vcd({("tb", "scl_toggle", "sda_toggle"): inner,
                                      ("tb", scl, sda): changes(WAVE, 2500)}))
                self.assertEqual(done.wire, TRAFFIC)
                self.assertNotIn("buses", done.stderr)

    def test_a_second_bus_is_mentioned_and_can_be_chosen(self):
        text = vcd({("tb.idle", "scl", "sda"): [(0, 1, 1)],
                    ("tb.av", "scl", "sda"): changes(levels(*TRAFFIC * 50), 2500),
                    ("tb.soc.rom", "scl", "sda"): changes(levels(*OTHER), 2500, start=10 ** 9)})
        self.check(text, TRAFFIC * 50, says=["2 buses (tb.av, tb.soc.rom)", "tb.av is shown"])
        for args in (["--bus", "rom"], ["--bus", "tb.soc.rom"], ["--scl", "rom.scl"],
                     ["--scl", "tb.soc.rom.scl", "--sda", "tb.soc.rom.sda"]):
            self.check(text, OTHER, *args)
        self.refused(text, '"ram"', "tb.av", args=("--bus", "ram"))

    def test_buses_with_no_names(self):
        second = levels(*OTHER)
        data = bytes(a | b << 4 for a, b in zip(samples(WAVE) + b"\3" * len(second),
                                                b"\3" * len(WAVE) + samples(second)))
        text = write_sr(self.home / "bus.sr", [data], {n: f"D{n}" for n in range(8)}).read_bytes()
        self.check(text, TRAFFIC, says=["2 buses (D0, D4)"])
        self.check(text, OTHER, "--bus", "D4")

    def test_bits_of_a_vector(self):
        text = sample("vcd-vector.vcd")
        self.check(text, TRAFFIC, "--scl", "PORTC[5]", "--sda", "logic.PORTC[4]")
        self.check(text.replace("PORTC", "PORTC [0:7]").replace("b00", "b"), TRAFFIC,
                   says=["SCL is PORTC[2] and SDA is PORTC[3]"])


class Tables(Case):
    def test_time_columns(self):
        start = WAVE.index((1, 0))
        for head, time, time_ns in [
                ("time_ns,scl,sda\n", lambda n: n * 2500, start * 2500),
                ("Time [ms],SCL,SDA\n", lambda n: f"{(n - 99) / 400:.4f}", (start - 99) * 2500),
                ("", lambda n: f"{n * 2.5e-6:e}", start * 2500),
                ("; Samplerate: 400 kHz\nsample,scl,sda\n", lambda n: n, start * 2500),
                ("sample,scl,sda\n", lambda n: n, None)]:
            with self.subTest(head):
                rows = self.rows(head + "".join(f"{time(n)},{c},{d}\n"
                                                for n, (c, d) in enumerate(WAVE)))
                self.assertEqual([row["transaction"]["wire"] for row in rows], TRAFFIC)
                self.assertEqual(rows[0]["time_ns"], time_ns)

    def test_slow_and_noisy_edges_at_any_voltage(self):
        noise = random.Random(3)
        for low, high, head in [(0, 1.2, "x-axis,1,2\nsecond,Volt,Volt\n"),
                                (0.4, 5, "Model,XY1000\nRecord Length,9000\n\nTIME,CH1,CH2\n"),
                                (-100, 90, "Time,Channel A,Channel B\n(s),(mV),(mV)\n\n")]:
            volts, lines = [1, 1], []
            for n, level in enumerate(level for level in WAVE for _ in range(25)):
                volts = [v + (to - v) * (0.12 if to else 0.5) for v, to in zip(volts, level)]
                cells = [low + (high - low) * (v + noise.uniform(-0.12, 0.12)) for v in volts]
                lines.append(f"{n * 1e-7:.7e},{cells[1]:.3f},{cells[0]:.3f}\n")
            lines[3] = "3e-7,9.9e37,9.9e37\n"
            with self.subTest(head):
                self.check(head + "".join(lines), TRAFFIC, says=["low below"])

    def test_the_layouts_of_instruments(self):
        settings = ["Record Length,2500,Points", "Sample Interval,2.5e-6,s", ",,", "Source,CH1,"]

        def beside(n, t, c, d):
            setting = settings[n] if n < len(settings) else ",,"
            return f"{setting},{t:.9f},{3.3 * c},,{setting},{t:.9f},{3.3 * d},"

        last = len(WAVE) + 9
        for head, row in [
                ("", beside),
                ("CH1V,CH2V,t0 =0e+00, tInc = 2.5e-06,\n", lambda n, t, c, d: f"{3.3*c},{3.3*d},,"),
                ("#Sample rate: 4e+05Hz\n\nDIO 0,DIO 1\n", lambda n, t, c, d: f"{c},{d}"),
                ("Time (s),Bus,A,B\n",
                 lambda n, t, c, d: f"{t:g},{'h06' if n > 30 else 'X'},{c},{d}"),
                ("Time,A,B\n(us),(V),(V)\n",
                 lambda n, t, c, d: f"{n * 2.5}," + (f"{3.3*c},{3.3*d}" if 4 < n < last else ",")),
                ("Time,A,B\n(us),(V),(V)\n",
                 lambda n, t, c, d: f"{n * 2.5},{3.3*c if n % 3 else '∞' if c else '-∞'},{3.3*d}"),
                ("", lambda n, t, c, d: f" {t:e}  {3.3*c:e}  {3.3*d:e}")]:
            wave = [(1, 1)] * 5 + WAVE + [(1, 1)] * 9
            lines = [row(n, n * 2.5e-6, c, d) + "\n" for n, (c, d) in enumerate(wave)]
            with self.subTest(head + lines[0]):
                rows = self.rows(head + "".join(lines))
                self.assertEqual([row["transaction"]["wire"] for row in rows], TRAFFIC)
                self.assertEqual(rows[0]["time_ns"], wave.index((1, 0)) * 2500)

    def test_times_that_a_spreadsheet_rounded(self):
        for form in (".2E", ".3f", ".4f"):
            self.check("Time [s],SCL,SDA\n" + "".join(f"{4 + n * 2.5e-6:{form}},{c},{d}\n"
                                                      for n, (c, d) in enumerate(WAVE)), TRAFFIC)

    def test_a_time_for_each_channel_is_refused(self):
        rows = "".join(f"{n * 1e-6:f},{n % 2},{n * 3e-6:f},{n % 2}\n" for n in range(40))
        self.refused("Time[s],SCL,Time[s],SDA\n" + rows, "own time column")

    def test_damage_is_located(self):
        lines = sample("saleae2-digital.csv").splitlines(keepends=True)
        for bad in ("0.000500000,1,2\n", "0.000500000,1\n", "0.000000001,1,1\n"):
            at = next(n for n, line in enumerate(lines) if line.startswith("0.0005"))
            self.refused("".join([*lines[:at], bad, *lines[at:]]), f"in:{at + 1}:",
                         wire=TRAFFIC[:1])


class Timing(Case):
    def report(self, text, *args):
        report = json.loads(self.read(text, "--timing", "--json", *args).stdout)
        report["times"] = {time["id"]: time for time in report["times"]}
        return report

    def verdicts(self, report, name):
        return {limit["name"]: limit["verdict"] for limit in report["times"][name]["limits"]}

    def test_each_time_is_measured(self):
        report = self.report(one_bus(changes(SLOW_CHIP_WAVE, 700)), "--chip", "mm1630")
        self.assertAlmostEqual(report["clock_hz"], 1e9 / 2800, places=2)
        self.assertEqual({name: time["shortest_ns"] for name, time in report["times"].items()},
                         {"period": 2800, "t_low": 1400, "t_high": 1400, "t_hd_sta": 1400,
                          "t_su_sta": 1400, "t_su_dat": 700, "t_hd_dat": 700, "t_su_sto": 1400,
                          "t_buf": 3500})
        self.assertEqual(self.verdicts(report, "t_low"), {"Fast mode": "ok", "MM1630": "violated"})
        self.assertEqual([limit["least_ns"] for limit in report["times"]["t_low"]["limits"]],
                         [1300, 4700])

    def test_only_described_chips_that_answer_are_judged(self):
        capture = one_bus(changes(levels(*TRAFFIC, *OTHER, "S 48 W N P"), 700))
        report = self.report(capture, "--chip", "mm1630", "--chip", "max4397",
                             "--chip", "registers@0x50")
        self.assertEqual(self.verdicts(report, "t_low"), {"Fast mode": "ok", "MAX4397": "ok"})
        self.assertEqual(report["findings"], [])

    def test_a_finding_gives_the_time_and_then_the_limit(self):
        for quarter_ns, words in [(2400, "9.6 µs; needs at least 10 µs"),
                                  (2499, "9996 ns; needs at least 10000 ns")]:
            findings = self.report(one_bus(changes(WAVE, quarter_ns)))["findings"]
            self.assertEqual([finding["text"] for finding in findings],
                             [f"Clock period is {words} for Standard mode."])

    def test_a_start_in_mid_transaction_is_no_fault(self):
        for first in range(3, 40):
            self.assertEqual(self.report(one_bus(changes(WAVE[first:], 2600)))["findings"], [])

    def test_a_reconstructed_waveform_gets_no_verdict(self):
        (self.home / "real.vcd").write_text(one_bus(changes(WAVE, 700)))
        self.muxctl("log", "real.vcd", "-o", "drawn.vcd")
        released = "$version muxbench 0.1.0 $end\n" + one_bus(changes(WAVE, 700))
        for text in ((self.home / "drawn.vcd").read_text(), released):
            self.refused(text, "reconstructed", args=("--timing",))

    def test_the_worst_case_is_located(self):
        edges = changes(WAVE, 2600)
        at = next(n for n in range(100, 200) if edges[n - 1][1] and not edges[n][1])
        edges[at] = (edges[at][0] - 2000, *edges[at][1:])
        report = self.report(one_bus(edges))
        self.assertEqual([(f["kind"], f["at_ns"]) for f in report["findings"]],
                         [("violation", edges[at - 2][0])])
        self.assertEqual(report["times"]["t_high"]["shortest_ns"], 3200)

    def test_nothing_is_claimed_finer_than_a_sample(self):
        slow = write_sr(self.home / "bus.sr", [samples(SLOW_CHIP_WAVE)],
                        rate="500 kHz").read_bytes()
        report = self.report(slow, "--chip", "mm1630")
        self.assertEqual(report["sample_ns"], 2000)
        self.assertEqual(self.verdicts(report, "t_low")["MM1630"], "too-close")
        self.assertEqual(self.report(sample("scope-rigol.csv"))["sample_ns"], 1000)
        steps = "".join(f"{n * 61 / 24e6:.9f},{c},{d}\n" for n, (c, d) in enumerate(WAVE)
                        if not n or WAVE[n - 1] != (c, d))
        self.assertEqual(self.report("Time [s],SCL,SDA\n" + steps)["sample_ns"], 41.667)

    def test_the_sample_period_of_a_table_of_changes(self):
        for quarter_ns, sample_ns in [(2540, 20), (6000, 2000)]:
            rows = [(n * quarter_ns, c, d) for n, (c, d) in enumerate(WAVE)
                    if not n or WAVE[n - 1] != (c, d)]
            # Logic 2 ends with the time at which the capture was stopped.
            text = "".join(f"{ns / 1e9:.9f},{c},{d}\n" for ns, c, d in [*rows, (9876543, 1, 1)])
            self.assertEqual(self.report("Time [s],SCL,SDA\n" + text)["sample_ns"], sample_ns)

    def test_stretches_and_stuck_lines(self):
        held = changes(WAVE[:WAVE.index((1, 0)) + 1], 2500) + [(10 ** 8, 1, 0)]
        for text, kind, words in [(sample("stall-50ms.vcd"), "stretch", "SCL is low for 50 ms"),
                                  (sample("stuck-scl.vcd"), "stuck", "SCL is stuck low for 200 ms"),
                                  (one_bus(held), "stuck", "SDA is stuck low")]:
            findings = self.report(text)["findings"]
            self.assertEqual([finding["kind"] for finding in findings], [kind])
            self.assertIn(words, findings[0]["text"])
        self.assertEqual(self.report(sample("sigrok.csv"))["findings"], [])

    def test_as_text(self):
        text = self.muxctl("log", SAMPLES / "too-fast.vcd", "--timing", "--chip", "max4397").stdout
        self.assertIn("Clock: 2.5 MHz", text)
        self.assertRegex(text, r"SCL low \(tLOW\) +200 ns +0.000020 +500 ns +TOO SHORT +1.3 µs")
        self.refused(sample("ftrace.txt"), "needs the samples", args=("--timing",))


if __name__ == "__main__":
    harness.main()
