"""Linux adapters, on the i2c-dev mock: each driver's error codes, limits and clock."""
import errno
import grp
import json

import harness
from linux_case import LinuxCase

DRIVERS = "cp2112", "ch341", "ft260", "mcp2221", "bcm2835", "bcm2711", "cp2615", "mxs", "tiny-usb"
EEPROMS = {*range(0x30, 0x38), *range(0x50, 0x60)}


class Linux(LinuxCase):
    def messages(self):
        return (self.rig / "i2c.txt").read_text().splitlines()

    def test_scan_and_doctor_pass_silent_addresses(self):
        for driver in DRIVERS:
            with self.subTest(driver):
                self.assertRegex(self.send("scan", i2c_driver=driver).stdout, r"\A0x4a .*\n\Z")
                self.assertEqual(len(self.messages()), 112)
                self.assertRegex(self.send("doctor", i2c_driver=driver).stdout,
                                 "passed +Chips +Answering at 0x4a\n")

    def test_keep_going_passes_a_nack(self):
        for driver in DRIVERS:
            with self.subTest(driver):
                done = self.send("--json", "run", "--keep-going", "-", status=1, i2c_driver=driver,
                                 stdin="w2@0x4b 0 1\nw1@0x4b 0 r1\nw2@0x4a 0 1")
                sent = json.loads(done.stdout)["transactions"]
                self.assertEqual([txn["outcome"] for txn in sent], ["nack", "nack", "done"])

    def test_what_a_driver_cannot_do_is_refused_before_anything_is_sent(self):
        for driver, line, reason in (
                ("cp2112", "w62@0x4a 0=", "at most 61 bytes"),
                ("cp2112", "w257@0x4a 0=", "at most 61 bytes"),
                ("cp2112", "r513@0x4a", "at most 512 bytes"),
                ("cp2112", "w1@0x4a 0 r0", "read of zero bytes"),
                ("cp2112", "w17@0x4a 0= r1", "at most 16 bytes"),
                ("cp2112", "w1@0x4a 0 w1 0", "a write and then a read"),
                ("cp2112", "w1@0x4a 0 r1@0x4b", "at one address"),
                ("ft260", "w3@0x4a 0= r1", "at most 2 bytes"),
                ("mcp2221", "w1@0x4a 0 r1 r1", "a write and then a read"),
                ("cp2615", "w55@0x4a 0=", "at most 54 bytes"),
                ("bcm2711", "r1@0x4a w1 0", "only in the last message"),
                ("bcm2835", "r1@0x4a w1 0", "only in the last message")):
            with self.subTest(driver=driver, line=line):
                done = self.send("run", "-", stdin=f"w2@0x4a 0 1\n{line}", i2c_driver=driver,
                                 status=2)
                self.assertRegex(done.stderr, f"<stdin>:2: .*{reason}")
                self.assertEqual(self.messages(), [])

    def test_the_longest_that_a_cp2112_takes(self):
        self.send("run", "-", stdin="w61@0x4a 0=\nw16@0x4a 0= r512", i2c_driver="cp2112")
        self.assertEqual([line.split()[0] for line in self.messages()], ["w61@4a", "w16@4a"])

    def test_a_cp2112_without_repeated_start_is_named(self):
        done = self.send("transfer", "w1@0x4a", 0, "r1", i2c_driver="cp2112-rev1", status=1)
        self.assertIn("repeated START", done.stderr)
        self.assertEqual(self.messages(), [])

    def test_a_refused_byte_fails_or_the_user_is_warned(self):
        for driver in DRIVERS:
            hidden = driver == "tiny-usb"
            done = self.send("run", "-", stdin="w2@0x4a 0 1\nw2@0x4a 0 2", i2c_driver=driver,
                             i2c_refuses=1, status=0 if hidden else 1)
            self.assertEqual(done.stderr.count("does not report the NACK of a data byte"), hidden)

    def test_the_clock_is_known_where_linux_tells(self):
        for rig, hz in ((dict(i2c_driver="mcp2221"), 400000),
                        (dict(i2c_driver="ft260", i2c_clock=60000), 60000),
                        (dict(i2c_driver="bcm2835", i2c_clock=50000), 50000),
                        (dict(i2c_driver="cp2112"), None)):
            done = self.send("--json", "transfer", "r1@0x4a", **rig)
            self.assertEqual(json.loads(done.stdout).get("clock_hz"), hz)

    def test_a_clock_that_is_too_fast_or_not_known_is_a_warning(self):
        change = "reset", "mm1519"
        self.assertRegex(self.send(*change, i2c_driver="mcp2221").stderr,
                         "Warning: .*(MM1519.*400 kHz|400 kHz.*MM1519)")
        self.assertEqual(self.send(*change, i2c_driver="ch341").stderr.count("Warning"), 1)
        self.assertEqual(self.send(*change, i2c_driver="bcm2835", i2c_clock=50000).stderr, "")

    def test_a_raspberry_pi_refuses_to_wait_for_the_clock(self):
        done = self.send("--stretch", "transfer", "r1@0x4a", i2c_driver="bcm2835", status=2)
        self.assertIn("i2c-gpio", done.stderr)
        self.assertEqual(self.messages(), [])
        self.send("--stretch", "transfer", "r1@0x4a", i2c_driver="cp2112")

    def test_a_raspberry_pi_4_waits_for_the_clock(self):
        self.send("--stretch", "transfer", "r1@0x4a", i2c_driver="bcm2711")
        self.assertEqual(self.messages(), ["r1@4a"])

    def test_what_an_old_ft260_driver_would_cut_into_pieces_is_refused(self):
        for line in "w61@0x4a 0=", "w1@0x4a 0 r61":
            for kernel in "5.15.0-91-generic", "6.1.0-18-amd64", "unknown":
                done = self.send("run", "-", stdin=line, i2c_driver="ft260", i2c_kernel=kernel,
                                 status=2)
                self.assertRegex(done.stderr, "Before Linux 6.2, .* at most 60 bytes")
                self.assertEqual(self.messages(), [])
            for kernel in "6.2.0", "6.12.48+deb13-amd64", "7.0.1":
                self.send("run", "-", stdin=line, i2c_driver="ft260", i2c_kernel=kernel)
                self.assertEqual(len(self.messages()), 1)
        self.send("run", "-", stdin="w60@0x4a 0=\nw1@0x4a 0 r60", i2c_driver="ft260",
                  i2c_kernel="6.1.0")

    def test_a_memory_is_read_in_pieces_that_the_driver_takes(self):
        self.send("dump", "24c02@0x50", i2c_driver="ft260", i2c_kernel="6.1.0", i2c_target=0x50)
        self.assertEqual(self.messages(), ["w1@50 00 r60@50", "w1@50 3c r60@50", "w1@50 78 r60@50",
                                           "w1@50 b4 r60@50", "w1@50 f0 r16@50"])

    def test_a_driver_that_refuses_an_empty_write_scans_by_reading(self):
        for rig in dict(i2c_driver="cp2615"), dict(i2c_driver="mxs"), dict(i2c_no_empty=1):
            with self.subTest(**rig):
                done = self.send("scan", **rig)
                self.assertRegex(done.stdout, r"\A0x4a .*\n\Z")
                self.assertEqual(done.stderr.count("the scan reads one byte instead"), 1)
                self.assertEqual(self.messages(), [f"r1@{at:02x}" for at in range(0x08, 0x78)])

    def test_the_remedy_for_no_permission_names_only_the_group_of_the_file(self):
        group = next(group for group in grp.getgrall() if group.gr_gid)
        done = self.send("scan", i2c_open_errno=errno.EACCES, i2c_group=group.gr_gid, status=1)
        self.assertIn(f"usermod -aG {group.gr_name} $USER", done.stderr)
        done = self.send("scan", i2c_open_errno=errno.EACCES, status=1)
        self.assertIn("chown $USER /dev/i2c-7", done.stderr)
        self.assertNotIn("usermod", done.stderr)

    def test_a_scan_skips_and_marks_an_owned_address(self):
        self.assertRegex(self.send("scan", i2c_owned=0x20).stdout, "0x20 .*kernel driver")
        self.assertFalse([line for line in self.messages() if "@20" in line])
        self.assertEqual({int(line[3:], 16) for line in self.messages() if line[0] == "r"}, EEPROMS)

    def test_an_adapter_writes_to_a_chip_that_it_cannot_probe(self):
        for driver in "cp2112", "cp2615", "mxs":
            self.send("reset", "lv71081e@0x48", i2c_driver=driver, i2c_target=0x48)
            self.assertEqual({line[0] for line in self.messages()}, {"w"})
            self.assertNotIn("w0@48", self.messages())
        done = self.send("doctor", i2c_driver="cp2112", i2c_target=0, status=1)
        self.assertIn("probes by reading", done.stdout)

    def test_doctor_tells_the_clock_and_an_owned_address(self):
        done = self.send("doctor", i2c_driver="mcp2221", i2c_owned=0x20)
        self.assertRegex(done.stdout, "warning +Clock +.*400 kHz")
        self.assertRegex(done.stdout, "Answering at 0x4a; a kernel driver owns 0x20")
        self.assertFalse([line for line in self.messages() if "@20" in line])
        self.assertEqual({int(line[3:], 16) for line in self.messages() if line[0] == "r"}, EEPROMS)
        self.assertRegex(self.send("doctor", i2c_owned=0x4a).stdout, "passed +Chips")


if __name__ == "__main__":
    harness.main()
