"""muxctl listen on the rig, while another controller talks at 400 kHz."""
import json
import random
import signal
import subprocess

import harness
from harness import BUILD
from signals import levels, write_spiky_traffic, write_traffic

TRAFFIC = ["S 4a W A 06 A 1f A P", "S 4a W A 06 A 18 A P", "S 4a W A 0e A Sr 4a R A c0 N P",
           "S 50 W N P"]
# The traffic holds its own acknowledges, so the rig's target is elsewhere.
TARGETS = "77:reg"


class Listen(harness.Case):
    def traffic(self, lines):
        return write_traffic(self.home / "traffic", levels(*lines))

    def listen(self, *args, lines=TRAFFIC, seconds=0.1, **options):
        return self.muxctl("listen", "--seconds", seconds, *args, traffic=self.traffic(lines),
                           targets=TARGETS, **options)

    def start(self, *args, lines=TRAFFIC):
        child = subprocess.Popen([BUILD / "muxctl", "listen", "--format", "wire", *args],
                                 env=self.env(traffic=self.traffic(lines), targets=TARGETS),
                                 cwd=self.home, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                                 text=True)
        self.enterContext(child)
        self.addCleanup(child.kill)
        self.assertEqual([child.stdout.readline().strip() for _ in lines], lines)
        return child

    def test_a_busy_bus_is_heard_whole_and_no_line_is_driven(self):
        pick = random.Random(3).randrange
        lines = [f"S {pick(8, 0x70):02x} W A " + "".join(f"{pick(256):02x} A " for _ in range(4))
                 + "P" for _ in range(3000)]
        done = self.listen("--format", "wire", lines=lines, seconds=0.5)
        self.assertEqual(done.stdout.splitlines(), lines)
        self.assertIn("3000 transactions, with 0 gaps", done.stderr)
        report = self.report()
        self.assertEqual([report[key] for key in ("lost_samples", "driven_high_ns",
                                                  "pulled_low_ns")], [0, 0, 0])

    def test_meaning_json_and_the_log(self):
        done = self.listen("--chip", "max4397", "--log", "heard.csv")
        self.assertRegex(done.stdout.splitlines()[1], "MAX4397  TV video: Mute → Encoder$")
        self.assertEqual(self.muxctl("log", "heard.csv").stdout, done.stdout)
        rows = [json.loads(row)
                for row in self.listen("--chip", "max4397", "--json").stdout.splitlines()]
        self.assertEqual([row["transaction"]["wire"] for row in rows], TRAFFIC)
        self.assertEqual(rows[1]["changes"], [{"field": "tv_video", "from": "mute", "to": "enc"}])

    def test_broken_framing_is_a_gap_and_the_state_is_forgotten(self):
        lines = [TRAFFIC[0], "S 4a W A b101 P", TRAFFIC[1]]
        done = self.listen("--chip", "max4397", "--json", lines=lines)
        rows = [json.loads(row) for row in done.stdout.splitlines()]
        self.assertEqual([row["kind"] for row in rows], ["heard", "heard", "gap", "heard"])
        self.assertIn({"field": "tv_video", "from": None, "to": "enc"}, rows[3]["changes"])
        self.assertIn("gap at", self.listen("--format", "wire", lines=lines).stderr)

    def test_losing_power_is_a_gap_and_the_state_is_forgotten(self):
        wave = levels(TRAFFIC[0]) + [(0, 0)] * 15_000 + levels(TRAFFIC[1])
        traffic = write_traffic(self.home / "traffic", wave, quarter_ns=100_000)
        done = self.muxctl("listen", "--seconds", 1.7, "--chip", "max4397", "--json",
                           traffic=traffic, targets=TARGETS)
        rows = [json.loads(row) for row in done.stdout.splitlines()]
        self.assertEqual([row["kind"] for row in rows], ["heard", "gap", "heard"])
        self.assertIn("unpowered", rows[1]["note"])
        self.assertIn({"field": "tv_video", "from": None, "to": "enc"}, rows[2]["changes"])

    def test_spikes_are_ignored(self):
        for width, args, is_clean in [(1, (), True), (1, ("--glitch", "0"), False), (2, (), False),
                                      (2, ("--glitch", "500ns"), True)]:
            with self.subTest(width=width, args=args):
                traffic = write_spiky_traffic(self.home / "traffic", TRAFFIC, width)
                done = self.muxctl("listen", "--seconds", 0.1, "--format", "wire", *args,
                                   traffic=traffic, targets=TARGETS)
                self.assertEqual(done.stdout.splitlines() == TRAFFIC, is_clean, done.stdout)
                self.assertEqual("spikes were ignored" in done.stderr, is_clean, done.stderr)
        self.assertIn("not a time", self.listen("--glitch", "5", status=2).stderr)

    def test_a_holder_takes_the_spike_filter(self):
        traffic = write_spiky_traffic(self.home / "traffic", TRAFFIC, 2)
        with subprocess.Popen([BUILD / "muxctl", "serve"], cwd=self.home, stdout=subprocess.PIPE,
                              env=self.env(traffic=traffic, targets=TARGETS)) as holder:
            try:
                holder.stdout.readline()
                done = self.muxctl("listen", "--seconds", 0.1, "--format", "wire",
                                   "--glitch", "500ns")
            finally:
                holder.terminate()
        self.assertEqual(done.stdout.splitlines(), TRAFFIC)

    def test_ctrl_c_is_its_ordinary_end(self):
        child = self.start()
        child.send_signal(signal.SIGINT)
        self.assertEqual(child.wait(20), 0)
        self.assertTrue(self.report()["kernel_driver_bound"])

    def test_kill_9_keeps_what_was_shown(self):
        child = self.start("--log", "heard.csv")
        child.kill()
        child.wait()
        self.assertEqual(self.muxctl("log", "heard.csv", "--format", "wire").stdout.splitlines(),
                         TRAFFIC)

    def test_unplugging_is_an_error(self):
        child = self.start()
        (self.rig / "unplugged").touch()
        self.assertEqual(child.wait(20), 1)
        self.assertIn("unplugged", child.stderr.read())

    def test_refusals_leave_no_log(self):
        self.listen("--log", "heard.csv", fault="absent", status=1)
        self.assertIn("FTDI", self.listen("--log", "heard.csv", "-a", "sim", status=2).stderr)
        for seconds in ("0", "-1", "ten", "nan", ""):
            self.listen("--log", "heard.csv", seconds=seconds, status=2)
        self.assertFalse((self.home / "heard.csv").exists())


if __name__ == "__main__":
    harness.main()
