"""Chips that share a bus or an address with the one that a command names."""
import json
import subprocess

import harness
from chip_case import ChipCase

BOARD = harness.MAX4397 + ",48:wo,49:status:0000000000"


class SharedBus(ChipCase):
    def board(self, command, **options):
        return self.ftdi(command, targets=BOARD, **options)

    def clock(self):
        return json.loads(self.board("--speed 400k --json transfer w0@0x4a").stdout)["clock_hz"]

    def test_a_remembered_slow_chip_caps_every_command(self):
        self.assertEqual(self.clock(), 400000)
        self.board("set mm1630@0x49 out1=v1")
        for command in ("set max4397 tv_video=enc", "status max4397", "scan", "transfer w0@0x4a"):
            said = self.board("--speed 400k " + command).stderr
            self.assertRegex(
                said, "limited to 100 ?k.* MM1630 at 0x49\n.*devices remove mm1630@0x49")
            self.assertGreaterEqual(self.report()["least_ns"]["t_high"], 4000)
        self.assertNotIn("held", self.board("--speed 400k power-cycled").stderr)
        self.assertLessEqual(self.clock(), 100000)
        self.board("devices remove mm1630@0x49")
        self.assertEqual(self.clock(), 400000)

    def test_a_chip_that_was_replaced_caps_nothing(self):
        self.board("set mm1519 out1=video1")
        self.assertNotIn("held", self.board("--speed 400k get max4397").stderr)

    def test_a_simulated_slow_chip_caps_until_it_is_removed(self):
        for chip in ("mm1630", "mm1519"):
            self.assertIn(chip.upper(), self.sim("--speed 400k get max4397").stderr)
            self.sim("sim remove " + chip)
        self.assertEqual(self.json("--speed 400k transfer w0@0x4a")["clock_hz"], 400000)

    def test_a_linux_bus_is_not_said_to_be_slowed(self):
        env = dict(self.env(), LD_PRELOAD=str(harness.BUILD / "tests/rig/libi2c-dev.so"),
                   ASAN_OPTIONS="verify_asan_link_order=0")
        done = subprocess.run([harness.BUILD / "muxctl", "-a", "/dev/i2c-7", "--speed", "400k",
                               "reset", "mm1519"], env=env, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stderr, "^muxctl: Warning: the MM1519 .* "
                                      "can neither read nor set the clock of /dev/i2c-7\n$")

    def test_a_neighbours_address_is_not_offered_as_a_remedy(self):
        self.board("set lv71081e sv1=mute")
        said = self.ftdi("set mm1630@0x49 out1=v1", targets="48:wo", status=1).stderr
        self.assertIn("0x48, but the LV71081E has that", said)

    def test_a_forgotten_address_does_not_write_to_the_neighbour(self):
        self.board("set lv71081e sv1=mute")
        self.board("set mm1630@0x49 out1=v1")
        self.assertIn("mm1630@0x49", self.board("set mm1630 out1=v2", status=2).stderr)
        self.assertEqual(self.wire(), [])

    def test_another_chip_at_a_known_address_gets_a_warning(self):
        self.board("set lv71081e sv1=mute")
        self.assertIn("last written as lv71081e", self.board("set mm1630 out1=v2").stderr)
        self.assertEqual(self.board("set mm1630 out1=v3").stderr, "")

    def test_a_removed_chip_is_silent_until_it_is_fitted(self):
        self.sim("set mm1630 out1=v1")
        self.sim("sim remove mm1630")
        board = self.sim("sim show").stdout
        for command in ("set mm1630 out1=v2", "status mm1630@0x49", "resend",
                        "preset apply demo-board"):
            self.assertRegex(self.sim(command, status=1).stderr, "(?s)sim fit.*No answer.*0x49")
        self.assertEqual(self.sim("sim show").stdout, board)
        self.sim("sim fit mm1630")
        self.sim("status mm1630@0x49")

    def test_resend_tells_of_a_chip_that_it_cannot_describe(self):
        own = self.home / "own.yaml"
        shipped = (harness.ROOT / "data/chips/mm1630.yaml").read_text()
        own.write_text(shipped.replace("id: mm1630", "id: own"))
        self.board("set own.yaml@0x49 out1=v1")
        self.board("set lv71081e sv1=mute")
        own.unlink()
        self.assertIn("0x49 cannot be used", self.board("resend").stderr)

    def test_resend_is_never_a_reset(self):
        self.assertIn("muxctl reset", self.board("resend mm1630", status=2).stderr)
        self.assertEqual(self.wire(), [])

    def test_a_first_write_that_failed_leaves_nothing_to_resend(self):
        self.muxctl("set", "lv71081e", "sv1=mute", targets="48:wo", fault="nack-at=2", status=1)
        self.muxctl("resend", targets="48:wo", status=2)
        self.assertEqual(self.wire(), [])

    def test_a_chip_that_takes_only_writes_is_not_called_absent(self):
        said = self.ftdi("get max4397", targets="4a:wo", status=1).stderr
        self.assertIn("refused to be read", said)


if __name__ == "__main__":
    harness.main()
