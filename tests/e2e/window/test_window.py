"""The window's main job: from a click or a key to the bytes of the datasheets' tables."""
import re
import shutil
import subprocess
import unittest
from contextlib import suppress

import harness
from accessible import Gone
from desktop import PATIENCE
from window_case import SANITIZERS, WindowCase, wait_for, write

TWO_CHIPS = harness.MAX4397 + ",49:status:0000000000"
SIGROK_WORDS = (("Start repeat", "Sr"), ("Start", "S"), ("Stop", "P\n"), ("NACK", "N"),
                ("ACK", "A"), (r"Write Address write: (..)", r"\1 W"),
                (r"Read Address read: (..)", r"\1 R"), (r"Data \w+: ", ""))


class Routing(WindowCase):
    def test_a_click_reaches_the_wire_and_the_log(self):
        window = self.open("-a", "ftdi", "max4397", vcd=1)
        window.wait_described("TV video from Mute", "tv_video=mute # read back*")
        self.expect_no_write()
        window.click("TV video from Encoder")
        self.expect_writes("S 4a W A 06 A 18 A P")
        window.find("*TV video: Mute → Encoder*", "list item")
        self.finish(window)

        report = self.report()
        self.assertEqual([report[key] for key in ("malformed", "left_open", "kernel_driver_bound")],
                         [0, False, True])
        self.assertEqual(self.writes(), ["S 4a W A 06 A 18 A P"])
        if not shutil.which("sigrok-cli"):
            raise unittest.SkipTest("the waveform needs sigrok-cli")
        heard = subprocess.check_output(
            ["sigrok-cli", "-I", "vcd:downsample=100:compress=1000", "-i", self.rig / "wire.vcd",
             "-P", "i2c:scl=SCL:sda=SDA", "-A", "i2c=addr-data"], text=True)
        heard = heard.replace("i2c-1: ", "").replace("\n", " ")
        for old, new in SIGROK_WORDS:
            heard = re.sub(old, new, heard)
        self.assertEqual([line.strip().lower() for line in heard.strip().splitlines()],
                         [line.lower() for line in self.wire()])

    def test_undo_and_staging(self):
        window = self.open("-a", "ftdi", "max4397", "mm1630@0x49", targets=TWO_CHIPS)
        window.wait_described("TV video from Mute", "* # read back*")
        window.click("TV video from Encoder")
        self.expect_writes(write(0x4a, "06 18"))
        window.click("MM1630 at 0x49", "list item")
        window.find("Out 1 from V2")
        window.key("ctrl+z")
        self.expect_writes(write(0x4a, "06 1f"))
        window.find("Undid “TV video: Encoder” on MAX4397 at 0x4a")
        window.wait_state("Undo", "sensitive", on=False)
        window.click("Redo")
        self.expect_writes(write(0x4a, "06 18"))

        place = window.find("Out 1 from V2").box()
        window.click("Staged")
        window.click("Out 1 from V2")
        window.wait_described("Out 1 from V2", "out1=v2 # pending*")
        window.click("Live")
        window.find("Apply or discard the staged edits first")
        self.assertEqual(window.find("Out 1 from V2").box(), place)
        window.key("ctrl+Page_Down")
        window.click("TV video from VCR")
        window.find("MM1630 at 0x49*Out 1: Mute → V2*MAX4397 at 0x4a*TV video: Encoder → VCR",
                    within="Changes")
        window.key("ctrl+q")
        window.find("Discard the Staged Edits?")
        window.press("*Cancel*")
        window.wait_gone("Discard the Staged Edits?")
        window.focus()
        self.expect_no_write()
        window.click("Apply 2", "push button")
        self.expect_writes(write(0x49, "02 00 00 00"), write(0x4a, "06 1a"))
        window.wait_gone("Changes")

        window.click("TV video from TV")
        window.find("Apply 1")
        window.key("ctrl+q")
        with suppress(Gone):  # the program may end before it answers
            window.press("*Discard*", "push button", within="Discard the Staged Edits?")
        self.assertEqual(window.process.wait(PATIENCE), 0)
        self.assertEqual(self.writes()[self.seen:], [])

    def test_a_failed_write_offers_retry_and_moves_nothing(self):
        window = self.open("-a", "ftdi", "mm1630", targets="48:status:0000000000",
                           fault="nack-at=1")
        window.wait_described("Out 1 from Mute", "out1=mute # assumed*")
        place = window.find("Out 2 from V3").box()
        window.click("Out 1 from V2")
        window.find("Retry", within="Problem")
        self.assertEqual(window.find("Out 2 from V3").box(), place)
        window.click("Retry", "push button")
        window.wait_described("Out 1 from V2", "out1=v2 # sent*")
        self.assertEqual(self.writes()[-1], write(0x48, "02 00 00 00"))
        window.wait_gone("Problem")


class Simulator(WindowCase):
    def test_it_stands_in_for_a_missing_adapter(self):
        window = self.open(fault="absent")
        window.find("Simulated board: nothing reaches real hardware")
        window.find("No adapter was found*")
        window.click("MAX4397 at 0x4a", "list item")
        window.click("VCR video from TV")
        window.wait_described("VCR video from TV", "vcr_video=tv # read back*")
        self.muxctl("-a", "sim", "sim", "power-cycle")
        window.find("MAX4397 at 0x4a no longer holds what was sent", within="Problem")
        window.wait_described("VCR video from Mute", "vcr_video=mute # read back*")
        window.wait_state("Undo", "sensitive", on=False)
        self.assert_all_named()
        window.click("Send Everything Again", within="Problem")
        window.wait_described("VCR video from TV", "vcr_video=tv # read back*")

        window.act("win.refuse-byte")
        window.click("TV video from VCR")
        window.wait_described("TV video from VCR", "tv_video=vcr # failed*")
        self.assertEqual(self.wire(), [])

    def test_an_alarm_shows_in_every_view_until_it_is_acknowledged(self):
        window = self.open("-a", "sim", "mm1630")
        window.find("Out 1 from V2")
        window.key("alt+3")
        self.muxctl("-a", "sim", "sim", "set", "max4397", "thermal=shutdown")
        window.find("Alarm: MAX4397 · Thermal: Shutdown")
        self.muxctl("-a", "sim", "sim", "set", "max4397", "thermal=ok")
        window.key("alt+2")
        window.click("Alarm: MAX4397 · Thermal: Shutdown")
        window.find("MAX4397 at 0x4a, at *; the alarm has ended")
        window.press("Acknowledge", "push button")
        window.wait_gone("Alarm: *")

    def test_devices_behind_a_switch(self):
        window = self.open("-a", "sim")
        self.add_device("bus switch 9548", "PCA9548A")
        window.find("PCA9548A at 0x70", "list item")
        self.muxctl("-a", "sim", "devices", "add", "left", "adg728", "--via", "pca9548a:ch2")
        window.find("*left*", "list item", within="Devices")
        window.act("win.scan-channels")
        window.focus("Who Answers")
        window.find("On the bench as ADG728", within="0x70:ch2:0x4c*")
        window.key("Escape")
        window.wait_gone("Who Answers")
        window.focus()
        window.click("Hide the devices behind PCA9548A at 0x70")
        window.wait_gone("*left*", "list item", within="Devices")

        self.add_device("lv7109", "LV7109E", verb="Replace")
        window.find("LV7109E at 0x48", "list item")
        window.wait_gone("LV71081E at 0x48")
        self.add_device("registers-8x16", "registers-8x16", "0x50")
        window.find("Registers 8x16 at 0x50", "list item")
        self.assert_all_named()

    def test_a_dialog_stays_open_to_refuse_a_name(self):
        self.muxctl("-a", "sim", "devices", "add", "taken", "mm1630@0x49")
        window = self.open("-a", "sim", "max4397")
        window.find("TV video from Mute")
        window.act("win.labels")
        window.focus("Names")
        self.fill("This device", "taken")
        window.find("*already the name of*", "label", within="Names")
        self.fill("This device", "scart")
        window.wait_gone("Names")
        window.find("*scart*", "list item", within="Devices")
        window.focus()
        window.key("ctrl+n")
        window.focus("Add a Device")
        window.type("ina226")
        window.wait_state("INA226", "selected", "list item")
        self.fill("Name*", "taken")
        window.find("*already the name of*", "label", within="Add a Device")

    def test_the_chosen_device_is_scrolled_into_view(self):
        for address in range(0x20, 0x28):
            self.muxctl("-a", "sim", "devices", "add", f"port{address}", f"tca9555@{address:#x}")
        window = self.open("-a", "sim", "mm1519")

        def in_view():
            row = window.find("MM1519 at 0x4b", "list item").box()
            return row.y + row.height <= window.find("Presets", "label").box().y
        wait_for(in_view, "the last row")

    def test_muxctl_works_through_it_until_it_disconnects(self):
        window = self.open("-a", "ftdi", "max4397")
        window.wait_described("TV video from Mute", "* # read back*")
        other = harness.Case()
        other.setUp()
        self.addCleanup(other.doCleanups)
        other.home, own_home = self.home, other.home
        self.addCleanup(setattr, other, "home", own_home)
        other.muxctl("-a", "ftdi", "set", "max4397", "tv_video=enc")
        self.expect_writes(write(0x4a, "06 18"))
        window.wait_described("TV video from Encoder", "tv_video=enc # read back*")
        window.key("ctrl+z")
        self.expect_writes(write(0x4a, "06 1f"))
        window.find("Undid “TV video: Encoder, by muxctl” on MAX4397 at 0x4a")

        window.act("win.disconnect")
        window.click("TV video from VCR")
        window.find("Nothing was sent: no adapter is connected")
        other.muxctl("-a", "ftdi", "set", "max4397", "tv_video=enc", targets=harness.MAX4397)
        self.assertEqual(other.writes(), [write(0x4a, "06 18")])


class Arguments(harness.Case):
    def test_bad_ones_exit_with_2_before_any_window(self):
        (self.home / "a.csv").touch()
        (self.home / "b.csv").touch()
        for args, complaint in ((["max4379"], "max4397"), (["max4397@0x4aa"], "0x4aa"),
                                (["--speeed"], "--speeed"), (["-a"], "-a"),
                                (["-a", "fdti"], "fdti"), (["lost.sr"], "no file lost.sr"),
                                (["lost.yaml"], "lost.yaml"), (["a.csv", "b.csv"], "Name only one"),
                                (["lv71081e", "lv7109e"], "both be at 0x48")):
            with self.subTest(args):
                done = self.start(*args)
                self.assertEqual(done.returncode, 2, done.stderr)
                self.assertIn(complaint, done.stderr)
        self.assertEqual(self.wire(), [])

    def test_without_a_display_it_points_to_muxctl(self):
        done = self.start()
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertIn("muxctl", done.stderr)

    def start(self, *args):
        env = {name: value for name, value in self.env().items() if "DISPLAY" not in name}
        env.update(SANITIZERS)
        return subprocess.run([harness.BUILD / "muxbench", *args], env=env, cwd=self.home,
                              capture_output=True, text=True, timeout=60)


if __name__ == "__main__":
    harness.main()
