"""What muxctl knows from one run to the next, through crashes, power cycles and swapped chips."""
import resource
import signal
import subprocess
import time

import harness
from chip_case import PATIENCE, ChipCase, values
from signals import levels, write_traffic

MM1630 = "48:status:00"


class StateCase(ChipCase):
    def get(self, chip, field):
        return values(self.ftdi(f"get {chip} {field}").stdout)[field]

    def files(self):
        return {path: path.read_bytes() for path in self.home.glob("state/**/*") if path.is_file()}


class SwappedChips(StateCase):
    HARMFUL = "set mm1630 out1=v2 out2_lpf=on out4=v3"

    def test_bytes_that_are_prohibited_for_the_last_chip_are_refused(self):
        self.ftdi("set lv71081e sv1=enc_mix")
        for command in (self.HARMFUL, self.HARMFUL + " --dry-run"):
            said = self.ftdi(command, status=2).stderr
            self.assertRegex(said, "(?s)LV71081E.*prohibited.*devices remove lv71081e@0x48")
            self.assertEqual(self.wire(), [])
        self.assertEqual(self.get("lv71081e", "sv1"), "enc_mix")

    def test_either_way_of_declaring_the_swap_lets_them_through(self):
        for declare in ("devices remove lv71081e@0x48", "devices add new mm1630"):
            self.ftdi("set lv71081e sv1=enc_mix")
            self.ftdi(declare)
            self.ftdi(self.HARMFUL)
            self.assertEqual(self.sent(), ["02 80 80 00"])
            self.ftdi("devices remove mm1630")

    def test_other_bytes_get_a_warning_and_make_the_last_chip_unknown(self):
        self.ftdi("set lv71081e sv1=enc_mix")
        self.assertEqual(self.get("mm1630", "out1"), "unknown")
        self.assertIn("last written as lv71081e", self.ftdi("set mm1630 out1=v2").stderr)
        self.assertEqual(self.get("lv71081e", "sv1"), "unknown")
        self.ftdi("resend lv71081e", status=2)

    def test_a_read_of_one_chip_can_be_a_write_to_another(self):
        self.ftdi("set mm1519 out1=video2")
        self.ftdi("get max4397")
        self.assertEqual(self.get("mm1519", "out1"), "unknown")

    def test_a_named_device_is_never_replaced_in_passing(self):
        self.ftdi("devices add tv max4397")
        self.assertIn("devices remove tv", self.ftdi("set mm1519 out1=video2", status=2).stderr)
        self.assertEqual(self.wire(), [])


class Listening(StateCase):
    HEARD = "S 48 W A 07 A 00 A 00 A 00 A P"

    def rig_with(self, *lines):
        return {"traffic": write_traffic(self.home / "traffic", levels(*lines)),
                "targets": "77:reg"}

    def test_what_was_heard_is_kept(self):
        self.ftdi("set mm1630 out1=v2")
        self.ftdi("set mm1519 out1=video2")
        self.muxctl("listen", "--seconds", 0.1,
                    **self.rig_with(self.HEARD, "S 49 W A 01 A P"))
        self.assertEqual(self.get("mm1630", "out1"), "v7")
        self.assertEqual(self.get("mm1519", "out1"), "video2")
        self.assertEqual(self.get("mm1630@0x49", "out1"), "unknown")
        self.ftdi("set mm1630 out2=v1")
        self.assertEqual(self.sent(), ["07 01 00 00"])

    def test_after_a_gap_it_is_unknown(self):
        self.ftdi("set mm1630 out1=v2")
        said = self.muxctl("listen", "--seconds", 0.1,
                           **self.rig_with(self.HEARD, "S 50 W A b101 P")).stderr
        self.assertIn("1 gap", said)
        self.assertEqual(self.get("mm1630", "out1"), "unknown")

    def test_after_a_crash_it_is_unknown(self):
        self.ftdi("set mm1630 out1=v2")
        child = self.start("listen", **self.rig_with(self.HEARD))
        self.read_until(child, "V7")
        child.kill()
        child.wait()
        self.assertEqual(self.get("mm1630", "out1"), "unknown")


class Interruptions(StateCase):
    def wait_for_wire(self, count):
        end = time.monotonic() + PATIENCE
        while len(self.writes()) < count and time.monotonic() < end:
            time.sleep(0.002)

    def test_a_killed_script_leaves_its_log_and_no_old_route(self):
        self.ftdi("set mm1630 out1=v2")
        (self.home / "long.i2c").write_text("w4@0x48 5 0 0 0\nw4@0x48 6 0 0 0\n" * 20000)
        for number, option in enumerate(("", "--keep-going")):
            (self.rig / "wire.txt").unlink(missing_ok=True)
            child = self.start(f"run long.i2c --log {number}.csv {option}", targets=MM1630)
            self.wait_for_wire(400)
            child.kill()
            child.wait()
            on_wire = len(self.writes())
            rows = len((self.home / f"{number}.csv").read_text().splitlines()) - 1
            # 100 ms is 140 of these writes at standard speed.
            self.assertLessEqual(on_wire - rows, 140)
            self.assertIn(self.get("mm1630", "out1"), ("unknown", "v5", "v6"))

    def test_ctrl_c_in_the_click_free_wait_does_not_leave_it_muted(self):
        slow = (harness.ROOT / "data/chips/max4397.yaml").read_text().replace("25 ms", "400 ms")
        (self.home / "slow.yaml").write_text(slow)
        child = self.start("set ./slow.yaml tv_audio=vcr", targets="4a:regfixed:460c")
        self.wait_for_wire(1)
        child.send_signal(signal.SIGINT)
        child.wait()
        self.assertEqual(self.sent(), ["00 47", "01 0d", "00 46"])

    def test_with_no_room_for_the_state_nothing_is_sent(self):
        self.ftdi("set mm1630 out1=v2")
        env = self.env(targets=MM1630)
        del env["RIG_OUT"]
        done = subprocess.run(
            [harness.BUILD / "muxctl", "set", "mm1630", "out1=v3"], env=env, capture_output=True,
            text=True, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)))
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stderr, "(?s)cannot save the chip's state.*Nothing was written")
        self.assertEqual(self.get("mm1630", "out1"), "v2")

    def test_junk_is_unknown_and_is_not_sent_again(self):
        self.ftdi("set mm1630 out1=v2")
        self.ftdi("set max4397 tv_video=enc")
        for path in self.files():
            path.write_bytes(b"\xff\x00junk")
        self.assertEqual(self.get("mm1630", "out1"), "unknown")
        for command in ("resend", "resend mm1630", "resend max4397"):
            self.ftdi(command, status=2)
            self.assertEqual(self.wire(), [])


class PowerCycle(StateCase):
    def test_a_change_says_so_and_keeps_what_resend_restores(self):
        self.sim("set max4397 tv_video=enc en_tv_cvbs=on")
        self.sim("sim power-cycle")
        self.assertIn("no longer holds what was sent", self.sim("set max4397 en_rf=on").stderr)
        self.assertEqual(self.holds("max4397"), "47 0f 1f 20 07 00 01")
        self.assertIn("no longer holds what was sent", self.sim("get max4397").stderr)
        self.sim("resend")
        self.assertEqual(self.holds("max4397"), "47 0f 18 20 07 00 05")
        self.assertEqual(self.sim("get max4397").stderr, "")

    def test_a_general_call_that_is_taken_may_have_reset_any_chip(self):
        self.ftdi("set mm1630 out1=v2")
        self.ftdi("transfer w1@0x00 0x06", status=1)
        self.assertEqual(self.get("mm1630", "out1"), "v2")
        self.ftdi("transfer w1@0x00 0x06", targets="00:wo")
        self.assertEqual(self.get("mm1630", "out1"), "unknown")

    def test_power_cycled_does_not_change_which_chip_is_where(self):
        self.ftdi("devices add tv max4397")
        self.ftdi("set mm1630 out1=v2")
        self.ftdi("power-cycled")
        self.assertEqual(self.ftdi("devices").stdout.split(),
                         ["mm1630@0x48", "mm1630@0x48", "tv", "max4397@0x4a"])


class SimCase(StateCase):
    def get(self, chip, field):
        return values(self.sim(f"get {chip} {field}").stdout)[field]


class Resend(SimCase):
    def test_a_value_that_was_never_committed_is_left_out(self):
        self.sim("set adn4600 out1=in3")
        self.sim("transfer w2@0x48 0x40 0x52")
        self.assertNotIn("0x52", self.sim("resend -n").stdout)
        self.sim("transfer w2@0x48 0x41 0x01")
        self.assertIn("0x40 0x52", self.sim("resend -n").stdout)

    def test_a_change_whose_commit_was_refused_is_left_out(self):
        self.sim("set max14661 coma=ab01")
        self.sim("sim refuse 5")
        self.assertIn("commit not taken", self.sim("set max14661 coma=ab02", status=1).stderr)
        self.sim("resend")
        self.assertEqual(self.get("max14661", "coma"), "ab01")

    def test_a_reset_by_raw_bytes_ends_what_came_before(self):
        self.sim("set wm8960 hp_left_volume=0db")
        self.sim("transfer w2@0x1a 0x1e 0x00")
        self.sim("set wm8960 hp_right_volume=0db")
        self.assertEqual(self.sim("resend -n").stdout, "w2@0x1a 0x07 0x79\n")

    def test_one_more_input_after_a_power_cycle_adds_to_the_row(self):
        self.sim("set adg729 da=s1,s2")
        self.sim("set tlv320aic3204 left_plus_in1l=40k")
        self.sim("sim power-cycle")
        self.sim("set adg729 da+=s4 da-=s1")
        self.sim("set tlv320aic3204 left_plus_in2l=10k")
        self.sim("resend")
        self.assertEqual(self.holds("adg729"), "0a")
        self.assertEqual(self.get("tlv320aic3204", "left_plus_in1l"), "40k")
        self.assertEqual(self.get("tlv320aic3204", "left_plus_in2l"), "10k")

    def test_a_read_of_one_field_tells_of_a_power_cycle_once(self):
        self.sim("set tlv320aic3204 hpl_gain=-6db dac_left_volume=-20db")
        self.sim("sim power-cycle")
        said = self.sim("get tlv320aic3204 hpl_gain dac_left_volume").stderr
        self.assertEqual(said.count("no longer holds what was sent"), 1)


class Sleep(SimCase):
    def interrupt(self, script, command):
        """Runs `command` while the script sleeps, which is once its first row is logged."""
        (self.home / "a.i2c").write_text(script.replace("|", "\nsleep 0.3\n"))
        child = self.start("-a sim run a.i2c --log a.csv")
        log = self.home / "a.csv"
        while child.poll() is None and not (log.exists() and ",raw," in log.read_text()):
            time.sleep(0.01)
        other = self.start("-a sim " + command)
        self.assertEqual(child.wait(), 0)
        other.wait()

    def test_a_sleeping_script_keeps_its_channel(self):
        self.sim("devices add left adg728 --via pca9548a:ch2")
        self.sim("devices add right adg728 --via pca9548a:ch3")
        self.interrupt("w1@0x70 0x04|w1@0x4c 0x80", "get right")
        self.assertEqual((self.get("left", "d"), self.get("right", "d")), ("s8", "none"))

    def test_a_sleeping_script_keeps_its_page(self):
        self.sim("set tlv320aic3204 hpl_gain=-6db")
        self.interrupt("w2@0x18 0 0|w2@0x18 0x10 0x05", "get tlv320aic3204 hpl_gain")
        self.assertEqual(self.get("tlv320aic3204", "hpl_gain"), "-6db")


class Held(Sleep):
    """The same and more through `muxctl serve`."""

    def setUp(self):
        super().setUp()
        self.read_until(self.start("-a sim serve"), "ends this.")

    def test_a_sleeping_script_is_not_mixed_with_a_change(self):
        self.interrupt("w2@0x4b 0x10 0|w2@0x4b 0x20 0", "set mm1519 out1=video3")
        self.assertEqual(self.holds("mm1519"), "30 00")

    def test_what_cannot_be_read_is_written_whenever_it_is_asked_for(self):
        for settings in ("mm1630 out1=v2", "lv71081e sv1=enc_mix", "wm8960 hp_left_volume=0db",
                         "adg792a d2=d"):
            self.sim("sim power-cycle")
            self.sim("set " + settings)
            held = self.sim("sim show").stdout
            self.sim("sim power-cycle")
            self.sim("set " + settings)
            self.assertEqual(self.sim("sim show").stdout, held)


class Actions(StateCase):
    def test_one_keeps_the_fields_of_a_register_that_clears_when_it_is_read(self):
        (self.home / "meter.yaml").write_text(
            "format: 2\nid: meter\naddress: 0x30\nwrite: register\nreadable: true\n"
            "registers: {0x00: {clears_on_read: true}}\n"
            "fields: {rate: {register: 0x00, bits: '1:0'}}\n"
            "actions: {start: {write: {register: 0x00, bits: 7}}}\n")
        self.muxctl("action", "./meter.yaml", "start", targets="30:reg:02")
        self.assertEqual(self.writes(), ["S 30 W A 00 A 82 A P"])


class DryRun(StateCase):
    def test_it_changes_no_file(self):
        self.sim("set max4397 tv_video=enc")
        before = self.files()
        for command in ("set mm1519@0x4a out1=video2", "set max4397@0x4b tv_video=vcr",
                        "reset lv7109e", "resend", "preset apply lv7109e-dac-audio",
                        "set mm1630@0x49 out1=v2 --via pca9548a:ch2",
                        "action ltc4306 clear_faults"):
            self.assertIn("@0x", self.sim(command + " --dry-run").stdout)
            self.assertEqual(self.files(), before, command)

    def test_it_selects_no_page(self):
        printed = self.muxctl("set", "-n", "tlv320aic3204", "hpl_mute=off", targets="18:reg").stdout
        self.assertEqual(printed.splitlines(), ["w2@0x18 0x00 0x01", "w2@0x18 0x10 0x00"])
        self.assertEqual(self.wire(), [])


if __name__ == "__main__":
    harness.main()
