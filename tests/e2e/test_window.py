"""The window's main job: from a click or a key to the bytes of the datasheets' tables."""
import re
import shutil
import subprocess
import unittest

import harness
from desktop import xdotool
from window_case import SANITIZERS, WindowCase, wait_for, write

SIGROK_WORDS = (("Start repeat", "Sr"), ("Start", "S"), ("Stop", "P\n"), ("NACK", "N"),
                ("ACK", "A"), (r"Write Address write: (..)", r"\1 W"),
                (r"Read Address read: (..)", r"\1 R"), (r"Data \w+: ", ""))


class Routing(WindowCase):
    def test_a_click_reaches_the_wire_and_the_log(self):
        window = self.open("-a", "ftdi", "max4397", vcd=1)
        window.wait_described("TV video from Mute", "tv_video=mute # read back")
        window.point("TV video from Encoder")
        window.find("tv_video=enc*A click sends*w2@0x4a 0x06 0x18")
        self.expect_no_write()
        window.click("TV video from Encoder")
        self.expect_writes("S 4a W A 06 A 18 A P")
        window.find("*0x4a W A 06 A 18 A*MAX4397*TV video: Mute → Encoder", "list item")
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

    def test_unblocking_undo_keys_and_staging(self):
        window = self.open("-a", "ftdi", "max4397")
        window.wait_described("TV video from Mute", "* # read back")
        window.click("TV video from Encoder")
        self.expect_writes(write(0x4a, "06 18"))
        window.wait_described("TV video from Encoder", "tv_video=enc # blocked")
        window.find("TV video is blocked: *")
        window.click("Unblock TV video")
        self.expect_writes(write(0x4a, "0d 24"))
        window.wait_described("TV video from Encoder", "tv_video=enc # read back")

        window.key("ctrl+z", "ctrl+z")
        self.expect_writes(write(0x4a, "0d 00"), write(0x4a, "06 1f"))
        window.wait_state("Undo", "sensitive", on=False)
        window.click("Redo")
        self.expect_writes(write(0x4a, "06 18"))

        window.key("ctrl+1", "Home", "Right", "Down")
        window.wait_state("TV green/blue from VCR", "focused")
        window.key("space")
        self.expect_writes(write(0x4a, "06 08"))
        window.key("Down", "End", "Left", "Return")
        self.expect_writes(write(0x4a, "08 01"))

        window.click("Staged")
        window.click("TV video from VCR")
        window.click("VCR audio from TV")
        xdotool("mousemove", 900, 6)
        window.wait_described("TV video from VCR", "tv_video=vcr # pending")
        window.find("*Apply sends*w2@0x4a 0x01 0x0b; w2@0x4a 0x06 0x0a")
        window.click("Live")
        window.find("Apply or discard the staged edits first")
        window.key("ctrl+q")
        window.find("Discard the Staged Edits?")
        window.press("*Cancel*")
        window.wait_gone("Discard the Staged Edits?")
        window.focus()
        self.expect_no_write()
        window.click("Apply 2", "push button")
        self.expect_writes(write(0x4a, "01 0b"), write(0x4a, "06 0a"))
        window.wait_described("VCR audio from TV", "vcr_audio=tv # read back")
        window.key("ctrl+q")
        self.assertEqual(window.process.wait(60), 0)

    def test_bits_hex_and_settings(self):
        window = self.open("-a", "ftdi", "max4397")
        window.wait_described("TV video from Mute", "* # read back")
        window.click("TV mute", "check box")
        self.expect_writes(write(0x4a, "00 46"))
        window.point("TV volume", "slider", across=0.85)
        xdotool("mousedown", 1, *["mousemove_relative", "--", -4, 0] * 40, "mouseup", 1)
        wait_for(lambda: self.writes()[-1] == write(0x4a, "00 7e"), "the lowest volume")
        self.seen = len(self.writes())

        window.click("Bits of register 0x06", across=5.5 / 8)
        self.expect_writes(write(0x4a, "06 1b"))
        window.wait_described("TV video from TV", "tv_video=tv # blocked")
        self.fill("Hex of register 0x08", "02")
        self.expect_writes(write(0x4a, "08 02"))
        window.find("VCR video: VCR*")
        self.fill("Hex of register 0x08", "zz")
        window.find("“zz” is not a byte for register 0x08", within="Problem")
        self.expect_no_write()

    def test_a_prohibited_state_never_reaches_the_chip(self):
        window = self.open("-a", "ftdi", "lv71081e", targets="48:wo")
        window.find("The LV71081E has no status to read.")
        window.point("Bits of group 2", across=0.5 / 8)
        window.find("Will be refused.*")
        window.click("Bits of group 2", across=0.5 / 8)
        window.find("*prohibited*", within="Problem")
        window.click("Dismiss", within="Problem")
        window.wait_gone("Problem")
        self.fill("Hex of group 2", "d2")
        window.find("*prohibited*", within="Problem")
        self.fill("Hex of group 1", "01")
        self.expect_writes(write(0x48, "01 01 52 e2 88 80 51 ff 3f"))

    def test_a_failed_write_is_never_drawn_as_a_route(self):
        window = self.open("-a", "ftdi", "mm1630", targets="48:status:0000000000",
                           fault="nack-at=1")
        window.wait_described("Out 1 from Mute", "out1=mute # assumed")
        window.click("Out 1 from V2")
        window.wait_described("Out 1 from V2", "out1=v2 # failed")
        self.assertFalse(window.find("Out 1 from V2").has("pressed"))
        window.find("Out 1: unknown*")
        window.find("*0x48*", within="Problem")
        window.click("Out 1 from V2")
        window.wait_described("Out 1 from V2", "out1=v2 # sent")
        self.assertEqual(self.writes()[-1], write(0x48, "02 00 00 00"))
        window.wait_gone("Problem")
        self.finish(window)
        self.assertRegex(self.muxctl("get", "mm1630", targets="48:wo").stdout, "out1=v2 .*assumed")


class Simulator(WindowCase):
    def test_it_stands_in_for_a_missing_adapter_and_can_be_played_with(self):
        window = self.open(fault="absent")
        window.find("Simulated board: nothing reaches real hardware")
        window.find("Thermal: OK")
        window.click("Simulated Thermal: Shutdown")
        window.find("Thermal: Shutdown, alarm, since *:*:*")

        window.click("Pause polling")
        window.find("Polling rate: Paused")
        window.click("Simulated Thermal: OK")
        window.click("Refuse a Byte")
        window.wait_state("Refuse a Byte", "pressed")
        window.find("Thermal: Shutdown, alarm*")
        window.click("TV video from VCR")
        window.wait_described("TV video from VCR", "tv_video=vcr # failed")
        window.click("Read once")
        window.find("Thermal: OK, since *")
        window.click("VCR video from TV")
        window.wait_described("VCR video from TV", "vcr_video=tv # blocked")
        window.click("Cycle Power")
        window.click("Send Everything Again", within="Problem")
        window.find("*W A 08 A 03 A*VCR video: *TV*", "list item")
        self.assert_all_named()

        for chip in ("LV71081E at 0x48", "MM1519 at 0x4b", "MM1630 at 0x49"):
            window.click(chip, "list item")
            window.find(chip.split()[-1] + " (*h)")
            self.assert_all_named()
        window.click("Pause polling")
        window.click("Place a Signal…", "push button")
        window.find("Now change it on the board*")
        self.assert_all_named()
        window.find("*It has 1 bit.")
        window.click("Simulated D1 plug: Connected")
        window.find("From the chosen bit it now reads “Connected”.")
        window.click("Confirm")
        window.find("D1 plug: Connected*")
        self.assertIn("d1_plug=connected", self.muxctl("-a", "sim", "status", "mm1630").stdout)

        window.key("ctrl+n")
        window.focus("Add a Chip")
        self.assert_all_named("Add a Chip")
        window.click("Add LV7109E at 0x48")
        window.find("LV7109E at 0x48", "list item")
        window.wait_gone("LV71081E at 0x48")
        self.assertEqual(self.wire(), [])


class Arguments(harness.Case):
    def test_bad_ones_exit_with_2_before_any_window(self):
        (self.home / "a.csv").touch()
        (self.home / "b.csv").touch()
        for args, complaint in ((["max4379"], "max4397"), (["max4397@0x4aa"], "0x4aa"),
                                (["--speeed"], "--speeed"), (["-a"], "-a"),
                                (["-a", "fdti"], "fdti"), (["lost.sr"], "no file lost.sr"),
                                (["lost.yaml"], "lost.yaml"), (["a.csv", "b.csv"], "one at a time"),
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
