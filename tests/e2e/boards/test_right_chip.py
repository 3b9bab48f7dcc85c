"""Bytes reach the chip that they are meant for, and no other."""
import errno
import shutil
import subprocess

import harness
from linux_case import LinuxCase

NEIGHBOURS = "70:switch,70.2/48:wo,70.3/48:wo,71:switch,71.0/48:wo,71.1/4c:reg"


class RigCase(harness.Case):
    targets = "48:wo"

    def rig_run(self, command, **options):
        return self.muxctl("-a", "ftdi", *command.split(), targets=self.targets, keep=1, **options)

    def takers(self):
        """For each write to 0x48 since the last look, the targets that took it."""
        trace = self.rig / "trace.txt"
        rows = [line.split("\t") for line in trace.read_text().splitlines()]
        trace.write_text("")
        return [row[2] for row in rows if row[3].startswith("S 48 W") and len(row[3].split()) > 5]


class OneAddress(RigCase):
    def test_a_power_cycle_keeps_the_guard_against_another_chip(self):
        self.rig_run("set lv71081e sv1=enc_mix")
        self.rig_run("power-cycled")
        done = self.rig_run("set mm1630 out1=v2 out2_lpf=on out4=v3", status=2)
        self.assertIn("would harm the LV71081E", done.stderr)
        self.assertEqual(self.writes(), [])

    def test_reading_stops_at_the_first_refusal(self):
        self.targets = "4a:wo"
        self.rig_run("get max4397", status=1)
        self.assertEqual(len(self.wire()), 1, self.wire())

    def test_a_name_follows_the_description_that_was_loaded_last(self):
        self.targets = "30:reg"
        for folder, register in (("A", 1), ("B", 2)):
            (self.home / folder).mkdir()
            (self.home / folder / "chip.yaml").write_text(
                "format: 2\nid: vid1\naddress: 0x30\nwrite: register\n"
                f"fields: {{gain: {{register: {register}, bits: 0}}}}\n")
            (self.home / folder / "board.yaml").write_text(
                "format: 2\ndevices: [{chip: ./chip.yaml, name: vid, fields: {gain: off}}]\n")
        for remove_first in (False, True):
            self.rig_run("preset apply A/board.yaml")
            if remove_first:
                shutil.rmtree(self.home / "A")
            self.rig_run("preset apply B/board.yaml")
            self.rig_run("set vid gain=on")
            self.assertEqual(self.writes(), ["S 30 W A 02 A 01 A P"])


class HeldLine(RigCase):
    targets = "70:switch,70.2/48:wo,70.3/49:wo"
    NAMED = r"held low.*\n.*ch3.*reset the switch"

    def setUp(self):
        super().setUp()
        for device in ("mux pca9548a@0x70", "good mm1630@0x48 --via mux:ch2",
                       "bad mm1630@0x49 --via mux:ch3"):
            self.rig_run("devices add " + device)

    def test_the_channel_is_named_from_the_first_failure_on(self):
        for line in ("scl", "sda"):
            (self.rig / "targets.bin").unlink(missing_ok=True)
            self.rig_run("power-cycled")
            fault = f"{line}-held-by=0x49"
            self.rig_run("set good out1=v2", fault=fault)
            for command in ("set bad out1=v2", "set good out1=v3", "scan", "doctor",
                            "listen --seconds 0.05"):
                with self.subTest(line=line, command=command):
                    done = self.rig_run(command, fault=fault, status=1)
                    self.assertRegex(done.stdout + done.stderr, self.NAMED)

    def test_the_channel_is_named_through_a_holder(self):
        env = self.env(targets=self.targets, fault="scl-held-by=0x49")
        with subprocess.Popen([harness.BUILD / "muxctl", "-a", "ftdi", "serve"], env=env,
                              cwd=self.home, stdout=subprocess.PIPE) as holder:
            try:
                holder.stdout.readline()
                for command in ("set bad out1=v2", "set good out1=v3"):
                    self.assertRegex(self.rig_run(command, status=1).stderr, self.NAMED)
            finally:
                holder.terminate()

    def test_no_channel_is_named_while_all_are_off(self):
        self.rig_run("power-cycled")
        said = self.rig_run("set good out1=v2", fault="scl-low", status=1).stderr
        self.assertIn("SCL is held low", said)
        self.assertNotIn("select", said)


class HeldLineOnLinux(LinuxCase):
    def test_the_channel_is_named(self):
        self.send("devices", "add", "mux", "pca9548a@0x70", i2c_target="0x70")
        self.send("transfer", "w1@0x70", "0x08", i2c_target="0x70")
        done = self.send("transfer", "w1@0x49", "0", i2c_errno=errno.ETIMEDOUT, status=1)
        self.assertRegex(done.stderr, "timed out.*\n.*last had ch3 selected")


class Neighbours(RigCase):
    targets = NEIGHBOURS

    def setUp(self):
        super().setUp()
        for device in ("a pca9548a@0x70", "b pca9548a@0x71", "left mm1630 --via a:ch2",
                       "right mm1630 --via b:ch0"):
            self.rig_run("devices add " + device)

    def test_an_exported_preset_turns_the_neighbour_off(self):
        self.rig_run("set left out1=v2")
        self.rig_run("preset save left.yaml left")
        (self.home / "left.sh").write_text(self.rig_run("preset export left.yaml --to sh").stdout)
        self.rig_run("set right out1=v3")
        self.takers()
        self.assertEqual(self.rig_run("run left.sh").stderr, "")
        self.assertEqual(self.takers(), ["70.2/48"])
        self.rig_run("set right out1=v3")
        self.rig_run("preset diff left.yaml")

    def test_a_script_warns_when_two_chips_take_a_write(self):
        self.rig_run("set right out1=v3")
        script = "w1@0x70 0x04\nw4@0x48 0x02 0 0 0\n"
        self.assertRegex(self.rig_run("run -", stdin=script).stderr,
                         r':2: warning: .*"left".*"right".* both take this write')

    def test_a_holder_turns_off_a_channel_with_an_unlisted_chip(self):
        holder = subprocess.Popen([harness.BUILD / "muxctl", "-a", "ftdi", "--json", "serve"],
                                  env=self.env(targets=self.targets), stdout=subprocess.PIPE)
        with holder:
            try:
                holder.stdout.readline()
                self.rig_run("set a bus=ch2,ch3")
                self.rig_run("set left out1=v2")
            finally:
                holder.terminate()
        self.assertEqual(self.takers(), ["70.2/48"])

    def test_a_scan_finds_a_chip_whose_address_answers_through_the_neighbour(self):
        self.rig_run("set a bus=ch2")
        found = [line.split()[0] for line in self.rig_run("scan b").stdout.splitlines()]
        self.assertEqual([place for place in found if ":ch" in place],
                         ["0x71:ch0:0x48", "0x71:ch1:0x4c"])
        self.assertTrue(self.rig_run("get a").stdout.startswith("bus=ch2 "))


if __name__ == "__main__":
    harness.main()
