"""Clock stretching as a user meets it. tests/unit/transport/test-stretch.c sweeps the lengths."""
import itertools
import json

import harness
from harness import MAX4397, ROOT
from test_ftdi import LIMITS, READ, SCRIPT, WIRE

SENSOR = "4a:reg:47a5"
TWINS = "70:switch,70.2/4a:reg:47a5,70.3/4a:reg:47a5"


class Stretching(harness.Case):
    def assert_bus_is_free(self):
        report = self.report()
        self.assertEqual((report["left_open"], report["contention_ns"]), (0, 0))

    def test_it_is_an_error_once_and_is_waited_for_from_then_on(self):
        read = "transfer", "r2@0x4a"
        done = self.muxctl("--json", *read, targets=SENSOR, fault="stretch=20", status=1)
        result = json.loads(done.stdout)
        self.assertEqual(result["transactions"][0]["outcome"], "fault")
        self.assertEqual(result["error"]["code"], "stretch")
        for part in "0x4a", "clock stretching", "--stretch":
            self.assertIn(part, done.stderr)
        self.assert_bus_is_free()
        again = self.muxctl(*read, targets=SENSOR, fault="stretch=20")
        self.assertEqual(again.stdout, "0x47 0xa5\n")
        self.assertRegex(again.stderr, "0x4a.*stretch|stretch.*0x4a")

    def test_reading_a_chip_writes_nothing_to_it(self):
        for fault in "stretch=20", "stretch=200", "stretch=25000", "stretch-ack=20":
            with self.subTest(fault):
                self.setUp()
                done = self.muxctl("get", "max4397", targets=MAX4397, fault=fault, status=1)
                self.assertEqual(done.stdout, "")
                self.assertRegex("\n".join(self.wire()), r"\AS 4a W A( \?\d)? P\Z")
                self.assert_bus_is_free()

    def test_a_scan_writes_nothing(self):
        for fault in "stretch=20", "stretch=500", "stretch-ack=500":
            with self.subTest(fault):
                self.setUp()
                self.assertIn("--stretch", self.muxctl("scan", fault=fault, status=1).stderr)
                after_address = " ".join(self.wire()).partition("S 4a W A")[2]
                self.assertRegex(after_address, r"\A( (S|Sr|P|\?\d))+\Z")
                self.assert_bus_is_free()
                self.assertRegex(self.muxctl("scan", fault=fault).stdout, r"\A0x4a .*\n\Z")

    def test_a_write_that_met_a_stretch_is_not_remembered(self):
        self.muxctl("reset", "mm1519", targets="4a:wo")
        self.muxctl("set", "mm1519", "out1=video1", targets="4a:wo", fault="stretch=50", status=1)
        self.assertEqual(self.writes(), [])
        self.assertNotIn("out1=video1", self.muxctl("get", "mm1519", targets="4a:wo").stdout)

    def test_waiting_keeps_the_timing_table(self):
        faults = "stretch=40", "stretch-ack=40", "stretch-start=40", "stretch=2,stretch-ack=11"
        for model, speed, fault in itertools.product(("ft232h", "ft2232h"), LIMITS, faults):
            with self.subTest(model=model, speed=speed, fault=fault):
                done = self.muxctl("-a", "ftdi:RIG00001", "--stretch", "--speed", speed, "run", "-",
                                   stdin=SCRIPT, model=model, fault=fault, pin_ns=400)
                self.assertEqual((done.stdout, self.wire()), (READ, WIRE))
                self.assert_bus_is_free()
                least = self.report()["least_ns"]
                for name in LIMITS[speed].keys() - {"period"}:
                    self.assertGreaterEqual(least[name], LIMITS[speed][name], name)

    def test_a_description_can_ask_for_waiting(self):
        text = (ROOT / "data/chips/max4397.yaml").read_text()
        (self.home / "slow.yaml").write_text(text + "\nstretch: true\n")
        plain = self.muxctl("get", "max4397", targets=MAX4397).stdout
        slow = self.muxctl("get", "./slow.yaml", targets=MAX4397, fault="stretch=200").stdout
        self.assertEqual(slow.splitlines()[1:], plain.splitlines()[1:])

    def test_a_target_that_never_lets_go_is_an_error(self):
        for flags in [], ["--stretch"]:
            done = self.muxctl(*flags, "transfer", "r1@0x4a", fault="stretch=600000000", status=1)
            self.assertIn("held low for over 1 s", done.stderr)

    def test_doctor_names_the_target_and_sends_it_only_its_address(self):
        for fault in "stretch=20", "stretch=25000", "stretch-ack=200":
            done = self.muxctl("doctor", targets="48:wo,4a:reg", fault=fault + ",stretch-at=0x4a")
            self.assertRegex(done.stdout, "warning +Chips +Answering at 0x48, 0x4a; "
                                          "clock stretching at 0x4a\n.*--stretch")
            self.assertEqual([line for line in self.wire() if " A" in line],
                             ["S 48 W A P", "S 4a W A P"])
            self.assertEqual(self.report()["malformed"], 0)
        done = self.muxctl("transfer", "r2@0x4a", targets=SENSOR, fault="stretch=20")
        self.assertEqual(done.stdout, "0x47 0xa5\n")

    def test_doctor_does_not_blame_the_pull_ups_for_a_stretch_after_the_start(self):
        said = self.muxctl("doctor", fault="stretch-start=40").stdout
        self.assertRegex(said, "warning +Chips .*clock stretching after each START\n.*--stretch")

    def test_a_doctor_that_sees_no_stretch_ends_the_waiting(self):
        read = "transfer", "r2@0x4a"
        self.muxctl(*read, targets=SENSOR, fault="stretch=20", status=1)
        self.muxctl("doctor", targets=SENSOR, fault="stretch=20")
        self.muxctl("doctor", targets=SENSOR, fault="sda-low", status=1)
        self.assertIn("waits for the clock", self.muxctl(*read, targets=SENSOR).stderr)
        self.assertIn("no longer waits", self.muxctl("doctor", targets=SENSOR).stderr)
        self.assertEqual(self.muxctl(*read, targets=SENSOR).stderr, "")

    def read_behind(self, channel, **options):
        return self.muxctl("--via", f"mux:{channel}", "transfer", "r2@0x4a", targets=TWINS,
                           **options)

    def test_the_same_address_on_another_channel_is_not_waited_for(self):
        self.muxctl("devices", "add", "mux", "pca9548a@0x70", targets=TWINS)
        fault = "stretch=20,stretch-at=0x4a"
        self.read_behind("ch2", fault=fault, status=1)
        self.assertNotIn("stretch", self.read_behind("ch3").stderr)
        self.assertIn("0x70:ch2:0x4a has stretched", self.read_behind("ch2", fault=fault).stderr)
        # The channel is still on, so doctor sees that target too.
        self.muxctl("doctor", targets="70:switch:04,70.2/4a:reg", fault=fault)
        self.assertNotIn("stretch", self.read_behind("ch3").stderr)

    def test_a_stored_address_with_no_path_holds_on_every_channel(self):
        self.muxctl("devices", "add", "mux", "pca9548a@0x70", targets=TWINS)
        (stored,) = self.home.rglob("devices.ini")
        stored.write_text(stored.read_text().replace("format=1\n", "format=1\nstretch=0x4a;\n"))
        done = self.read_behind("ch3", fault="stretch=20,stretch-at=0x4a")
        self.assertEqual(done.stdout, "0x47 0xa5\n")

    def test_legal_edges_are_no_stretch(self):
        for (speed, rise), pin_ns in itertools.product((("100k", 1000), ("400k", 300)), (400, 650)):
            done = self.muxctl("--speed", speed, "run", "-", stdin=SCRIPT, fault=f"rise={rise}",
                               pin_ns=pin_ns)
            self.assertEqual((done.stdout, done.stderr, self.wire()), (READ, "", WIRE))
        self.assertNotRegex(self.muxctl("doctor", fault="rise=1000").stdout,
                            "warning +(Pull-ups|Chips)")


if __name__ == "__main__":
    harness.main()
