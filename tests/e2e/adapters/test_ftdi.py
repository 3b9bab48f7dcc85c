"""The FTDI bus on the rig: timing, other chips, every fault, doctor and signals."""
import itertools
import json
import shutil
import signal
import subprocess
import time
import unittest

import harness
from harness import BUILD

# The shortest times that the datasheets allow, in ns: the MM1630's, and the MAX4397's.
LIMITS = {
    "100k": dict(t_low=4700, t_high=4000, period=10000, t_hd_sta=4000, t_su_sta=4700,
                 t_su_sto=4000, t_buf=4700, t_su_dat=250, t_hd_dat=200),
    # The rig rounds each third of a bit to whole nanoseconds, so 400 kHz shows as 2499.
    "400k": dict(t_low=1300, t_high=600, period=2499, t_hd_sta=600, t_su_sta=600,
                 t_su_sto=600, t_buf=1300, t_su_dat=100, t_hd_dat=0),
}
SCRIPT = "w5@0x4a 0 0x00 0xff 0x55 0xaa\nw1@0x4a 0 r4\nw0@0x4a\n"
WIRE = ["S 4a W A 00 A 00 A ff A 55 A aa A P",
        "S 4a W A 00 A Sr 4a R A 00 A ff A 55 A aa N P",
        "S 4a W A P"]
READ = "0x00 0xff 0x55 0xaa\n"


class Case(harness.Case):
    def assert_left_clean(self):
        report = self.report()
        self.assertEqual([report[key] for key in ("malformed", "left_open", "kernel_driver_bound")],
                         [0, 0, 1])


class Timing(Case):
    def test_every_time_is_within_the_table(self):
        adapters = {"ft232h": "ftdi", "ft2232h": "ftdi/B", "ft4232h": "ftdi:RIG00001"}
        for model, speed, pin_ns in itertools.product(adapters, LIMITS, (400, 550, 650)):
            with self.subTest(model=model, speed=speed, pin_ns=pin_ns):
                done = self.muxctl("-a", adapters[model], "--speed", speed, "run", "--keep-going",
                                   "-", stdin=SCRIPT, model=model, pin_ns=pin_ns)
                self.assertEqual((done.stdout, self.wire()), (READ, WIRE))
                self.assert_left_clean()
                report = self.report()
                for name, least in LIMITS[speed].items():
                    self.assertGreaterEqual(report["least_ns"][name], least, name)
                self.assertEqual(report["idle_clocks"], 1)  # it measures the rise
                for key in "contention_ns", "dropped_command_bytes":
                    self.assertEqual(report[key], 0, key)
                self.assertEqual("3.3 V" in done.stderr, model != "ft232h")
                if model == "ft232h":
                    self.assertEqual(report["driven_high_ns"], 0)

    def test_a_slow_chip_caps_the_speed(self):
        done = self.muxctl("--speed", "400k", "--json", "transfer", "--chip", "mm1630", "w4@0x48",
                           "0=", targets="48:wo")
        self.assertAlmostEqual(json.loads(done.stdout)["clock_hz"],
                               1e9 / self.report()["least_ns"]["period"], delta=1)
        self.assertGreaterEqual(self.report()["least_ns"]["t_high"], 4000)

    def test_a_batch_is_one_round_trip_once_its_target_is_seen_not_to_stretch(self):
        def count_trips(script):
            self.muxctl("--speed", "400k", "run", "--keep-going", "-", stdin=script)
            return self.report()["round_trips"]

        first_use = count_trips(SCRIPT + "sleep 0.001\nw0@0x4a\n")
        for script in SCRIPT * 20, "w256@0x4a 0+", "r4096@0x4a":
            self.assertEqual(count_trips(SCRIPT + "sleep 0.001\n" + script), first_use)

    def test_the_longest_messages_jam_no_fifo(self):
        done = self.muxctl("--speed", "1M", "transfer", "w65535@0x4a", "0", "0+", "w1", "0",
                           "r65535")
        self.assertEqual(done.stdout.split(), [f"0x{i % 256:02x}" for i in range(65535)])
        self.assertEqual(self.report()["bytes"], 2 * 65536 + 2)
        self.assert_left_clean()

    @unittest.skipUnless(shutil.which("sigrok-cli"), "needs sigrok-cli")
    def test_sigrok_reads_the_same_bytes(self):
        self.muxctl("--speed", "400k", "run", "--keep-going", "-", stdin=SCRIPT, vcd=1)
        decoded = subprocess.check_output(
            ["sigrok-cli", "-I", "vcd:downsample=100:compress=100000", "-i", self.rig / "wire.vcd",
             "-P", "i2c:scl=SCL:sda=SDA", "-A",
             "i2c=address-read:address-write:data-read:data-write"], text=True)
        self.assertEqual([line[-2:].lower() for line in decoded.splitlines() if line[-4] == ":"],
                         "4a 00 00 ff 55 aa 4a 00 4a 00 ff 55 aa 4a".split())


class Faults(Case):
    def test_leftovers_do_not_matter(self):
        for fault in ("no-serial", "stale=1", "stale=1024", "half-command", "dribble",
                      "stale=40,half-command,dribble"):
            with self.subTest(fault):
                done = self.muxctl("run", "-", stdin=SCRIPT, fault=fault)
                self.assertEqual((done.stdout, done.stderr, self.wire()), (READ, "", WIRE))

    def test_each_has_its_cause_and_remedy(self):
        faults = {
            "absent": ("no-adapter", "No FTDI adapter", "Plug in"),
            "several": ("adapter", "Several", "ftdi:RIG00002"),
            "denied": ("adapter", "No permission", "udev"),
            "busy": ("adapter", "in use", "Close that program"),
            "sda-low": ("wiring", "SDA is held low", "D1 and D2"),
            "stuck=10": ("wiring", "nine clocks", "cycle"),
            "scl-low": ("wiring", "SCL is held low", "D0"),
            "unpowered": ("wiring", "unpowered", "Power the board"),
            "no-jumper": ("wiring", "not joined", "Join D1 to D2"),
            "mute-after=1": ("gone", "stopped answering", "plug it in again"),
            "unplug-after=1": ("gone", "unplugged", "plug it in again"),
            "unplug-after=1,replug-ms=1": ("gone", "unplugged", "plug it in again"),
        }
        for fault, command in itertools.product(faults, (["scan"], ["transfer", "r1@0x4a"])):
            with self.subTest(fault=fault, command=command):
                code, cause, remedy = faults[fault]
                done = self.muxctl("--json", *command, fault=fault, status=1)
                error = json.loads(done.stdout)["error"]
                self.assertEqual(error["code"], code)
                self.assertIn(cause, error["cause"])
                self.assertIn(remedy, error["remedy"])
                self.assertEqual(self.report()["kernel_driver_bound"], 1)

    def test_a_chip_with_no_engine_is_refused(self):
        for adapter in "ftdi", "ftdi:RIG00001":
            done = self.muxctl("-a", adapter, "scan", model="ft232r", status=1)
            self.assertIn("FT232R RIG00001 cannot do I²C", done.stderr)

    def test_a_stuck_target_gets_no_clock_too_many(self):
        for clocks in 1, 4, 9:
            done = self.muxctl("run", "-", stdin=SCRIPT, fault=f"stuck={clocks}")
            self.assertIn(f"freed with {clocks} clock", done.stderr)
            self.assertEqual(self.wire(), WIRE)

    def test_bytes_after_a_nack_are_reported(self):
        done = self.muxctl("--json", "transfer", "w3@0x4a", "1+", fault="nack-at=2", status=1)
        self.assertIn("refused byte 2 (NACK)", done.stderr)
        self.assertEqual(self.wire(), ["S 4a W A 01 A 02 N 03 N P"])
        self.assertEqual(json.loads(done.stdout)["transactions"][0]["wire"], self.wire()[0])

    def test_a_silent_address_names_the_usual_mistakes(self):
        done = self.muxctl("transfer", "--chip", "max4397@0x4b", "r1@0x4b", status=1)
        self.assertEqual(done.stdout, "")
        for part in "0x4b", "ADR", "0x4a", "8-bit":
            self.assertIn(part, done.stderr)

    def test_unplugging_leaves_a_write_unknown(self):
        self.muxctl("run", "-", stdin=SCRIPT.splitlines()[0])
        fault = f"unplug-after={self.report()['usb_writes']}"
        done = self.muxctl("--json", "run", "-", stdin=SCRIPT, fault=fault, status=1)
        sent = json.loads(done.stdout)["transactions"]
        self.assertEqual([txn["outcome"] for txn in sent], ["done", "fault", "pending"])
        self.assertIsNone(sent[1]["messages"][0]["address_ack"])
        self.assertIn("<stdin>:2: ", done.stderr)


class Finding(Case):
    def adapters(self, **rig):
        listed = json.loads(self.muxctl("adapters", "--json", **rig).stdout)["adapters"]
        self.assertEqual(self.report()["usb_writes"], 0)
        return {each["id"]: each for each in listed if not each["id"].startswith("/dev")}

    def test_adapters(self):
        self.assertTrue(self.adapters()["ftdi:RIG00001"]["automatic"])
        self.assertEqual(list(self.adapters(fault="absent")), ["sim"])
        self.assertEqual(list(self.adapters(fault="no-serial")), ["ftdi:usb-1-2", "sim"])
        self.assertEqual(list(self.adapters(model="ft4232h")),
                         ["ftdi:RIG00001", "ftdi:RIG00001/B", "sim"])
        self.assertIn("udev", self.adapters(fault="denied")["ftdi:usb-1-2"]["problem"])
        self.assertFalse(any(each["automatic"] for each in self.adapters(fault="several").values()))

    def test_the_newer_chips_are_found_and_permitted(self):
        rule = (harness.ROOT / "packaging/60-muxbench.rules").read_text()
        for product in 6040, 6041, 6042, 6043, 6044, 6045, 6048:
            self.assertRegex(rule, f'idProduct}}=="[0-9|]*{product}')
        for model, adapter in ("ft232hp", "ftdi:RIG00001"), ("ft4232ha", "ftdi:RIG00001/B"):
            self.assertIn(model.upper(), self.adapters(model=model)[adapter]["label"])
            done = self.muxctl("-a", adapter, "run", "-", stdin=SCRIPT, model=model)
            self.assertEqual((done.stdout, self.wire()), (READ, WIRE))
            self.muxctl("-a", adapter, "listen", "--seconds", 0.1, model=model)
            self.assertEqual(self.report()["lost_samples"], 0)

    def test_a_misspelt_adapter_is_bad_usage(self):
        for adapter, command in itertools.product(("ftd", "ftdi/C", "/dev/null"),
                                                  ("scan", "doctor")):
            self.assertIn("is not an adapter", self.muxctl("-a", adapter, command, status=2).stderr)

    def test_scan(self):
        done = self.muxctl("-a", "ftdi:usb-1-3", "scan", targets="49:wo,50:reg", fault="several")
        self.assertRegex(done.stdout, r"\A0x49 # 92h in 8-bit form; could be .*mm1630.*\n"
                                      r"0x50 # A0h in 8-bit form.*\n\Z")
        self.assertEqual((len(self.wire()), self.writes()), (112, []))
        done = self.muxctl("scan", "--json", targets="")
        self.assertEqual(json.loads(done.stdout)["devices"], [])
        self.assertIn("pull-up", done.stderr)

    def test_a_scan_reads_where_eeproms_live_unless_a_write_only_chip_is_there(self):
        def find_read_addresses():
            return {int(line[2:4], 16) for line in self.wire() if " R " in line}

        eeproms = {*range(0x30, 0x38), *range(0x50, 0x60)}
        self.assertEqual(self.muxctl("scan", targets="50:wo").stdout, "")
        self.assertEqual(find_read_addresses(), eeproms)
        self.muxctl("reset", "lv71081e@0x50", targets="50:wo")
        self.assertIn("0x50", self.muxctl("scan", targets="50:wo").stdout)
        self.assertEqual(find_read_addresses(), eeproms - {0x50})

    def test_doctor_stops_at_the_faulty_step(self):
        steps = {"": None, "stuck=3": None, "absent": "adapter", "denied": "access",
                 "busy": "access", "mute-after=1": "engine", "scl-low": "scl", "unpowered": "scl",
                 "sda-low": "sda", "no-jumper": "link"}
        for fault, step in steps.items():
            with self.subTest(fault):
                done = self.muxctl("doctor", "--json", fault=fault, status=1 if step else 0)
                checks = json.loads(done.stdout)["checks"]
                failed = [check for check in checks if check["verdict"] == "failed"]
                self.assertEqual(failed[0]["id"] if failed else None, step)
                self.assertTrue(not failed or failed[0]["remedy"])
                self.assertEqual(checks[-1]["verdict"], "skipped" if step else "passed")
                self.assertEqual(self.writes(), [])
                self.assertEqual(self.report()["driven_high_ns"], 0)
                self.assert_left_clean()

    def test_doctor_with_nobody_there(self):
        self.assertRegex(self.muxctl("doctor", targets="", status=1).stdout,
                         "failed +Chips +No address answers")


class Listening(Case):
    def test_it_drives_no_line_and_loses_no_sample(self):
        self.muxctl("listen", "--seconds", "0.3")
        report = self.report()
        for key in "lost_samples", "pulled_low_ns", "driven_high_ns":
            self.assertEqual(report[key], 0, key)
        self.assert_left_clean()

    def test_a_link_that_is_too_slow_is_an_error(self):
        self.assertIn("too slowly", self.muxctl("listen", fault="dribble", status=1).stderr)


class Signals(Case):
    def test_the_transaction_in_flight_is_finished(self):
        (self.home / "long.i2c").write_text("w0@0x4a\n" + "w1000@0x4a 0+\n" * 500)
        for number, flags in ((signal.SIGINT, []), (signal.SIGTERM, ["--keep-going"])):
            (self.rig / "wire.txt").unlink(missing_ok=True)
            with self.subTest(number), subprocess.Popen(
                    [BUILD / "muxctl", "run", "long.i2c", *flags], env=self.env(), cwd=self.home,
                    stderr=subprocess.PIPE, text=True) as process:
                while len(self.wire()) < 2 and process.poll() is None:
                    time.sleep(0.01)
                process.send_signal(number)
                self.assertIn("were not sent", process.communicate(timeout=60)[1])
                self.assertEqual(process.returncode, -number)
                self.assertEqual({line[-6:] for line in self.wire()[1:]}, {"e7 A P"})
                self.assert_left_clean()


class ListeningToFaults(harness.Case):
    def test_a_line_that_never_rises_is_named(self):
        for fault, cause in (("unpowered", "probably unpowered"), ("scl-low", "SCL is held low"),
                             ("sda-low", "SDA is held low")):
            done = self.muxctl("listen", "--seconds", 0.05, fault=fault, status=1)
            self.assertIn(cause, done.stderr)


if __name__ == "__main__":
    harness.main()
