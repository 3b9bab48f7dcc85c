"""The window says what it cannot be sure of: which chip answers, and what a chip holds."""
import json

import harness
from desktop import wait_for
from window_case import SANITIZERS_BUT_LEAKS, WindowCase


class MistakenChip(WindowCase):
    sanitizers = SANITIZERS_BUT_LEAKS

    def test_a_scan_warns_and_a_chip_that_refuses_reads_is_not_polled(self):
        window = self.open("-a", "ftdi", targets="4a:wo,70:reg")
        window.act("win.scan")
        window.find("The *LTC1380* takes every written byte as a setting. * 0x4a, *MAX4397*")
        self.assertFalse(window.look("* the chip at 0x70, *"))
        window.click("Add MAX4397 at 0x4a")
        window.find("*This chip is not polled*", within="Problem")

        def count(start):
            return sum(line.startswith(start) for line in self.wire())
        window.click("Add PCA9548A at 0x70")
        wait_for(lambda: count("S 70 R") > 0, "a poll of the switch")
        sent = count("S 4a W")
        # A chip that is only silent is asked again after 20 polls of the others.
        wait_for(lambda: count("S 70 R") > 24, "more polls of the switch")
        self.assertEqual(count("S 4a W"), sent)

    def test_muxctl_gives_the_warning_too(self):
        done = self.muxctl("-a", "ftdi", "scan", targets="4a:wo,70:reg")
        self.assertRegex(done.stderr,
                         r"\Amuxctl: The LTC1380.* every written byte .* 0x4a.*MAX4397.*\n\Z")
        done = self.muxctl("-a", "ftdi", "scan", "--json", targets="4a:wo,70:reg")
        warned = [bool(answer["warning"]) for answer in json.loads(done.stdout)["devices"]]
        self.assertEqual(warned, [True, False])

    def test_add_a_device_warns_only_if_reading_sends_a_number(self):
        window = self.open("-a", "ftdi", targets="4a:wo")
        window.key("ctrl+n")
        window.focus("Add a Device")
        window.type("max4397")
        window.find("The *LTC1380* takes every written byte as a setting. *")
        window.key("ctrl+a")
        window.type("ltc1380")
        window.find("*Adding a device writes nothing to the chip.")
        self.assertFalse(window.look("*takes every written byte*"))


class FailedWrite(WindowCase):
    sanitizers = SANITIZERS_BUT_LEAKS

    def test_nothing_says_sent_when_a_later_byte_was_refused(self):
        window = self.open("-a", "sim", "mm1630")
        window.click("Out 1 from V3")
        window.wait_described("Out 1 from V3", "* # sent*")
        self.muxctl("-a", "sim", "sim", "refuse", "4")
        window.click("Out 1 from V2")
        window.wait_described("Out 1 from V2", "out1=v2 # failed*")
        window.find("The last write failed")
        self.assertFalse(window.look("Sent, but not read back"))
        window.click("Retry", "push button")
        window.wait_described("Out 1 from V2", "out1=v2 # sent*")
        window.find("Sent, but not read back")


class BlankBoard(WindowCase):
    sanitizers = SANITIZERS_BUT_LEAKS

    def test_the_warning_stays_until_each_chip_is_loaded(self):
        window = self.open("-a", "sim", "max4397")
        for chip, setting, name in (("max4397", "tv_video=enc", "scart"),
                                    ("mm1630@0x49", "out1=v2", "video")):
            self.muxctl("-a", "sim", "set", chip, setting)
            self.muxctl("-a", "sim", "preset", "save", f"data/muxbench/presets/{name}.yaml", chip)
        self.muxctl("-a", "sim", "sim", "power-cycle")
        window.find("MAX4397 at 0x4a no longer holds what was sent", within="Problem")
        window.click("scart", "list item")
        window.find("Preview of “scart”: * would change")
        window.click("Load", "push button")
        window.find("MM1630 at 0x49 may have lost what was sent", within="Problem")
        window.click("video", "list item")
        window.find("Preview of “video”: * only assumed to match")
        window.click("Load", "push button")
        window.wait_gone("Problem")

    def test_after_a_replug_nothing_untrue_is_said(self):
        window = self.open("-a", "ftdi", "mm1630", targets="48:status:0000000000")
        window.click("Out 1 from V2")
        window.wait_described("Out 1 from V2", "* # sent*")
        self.muxctl("-a", "ftdi", "preset", "save", "data/muxbench/presets/mine.yaml", "mm1630")
        (self.rig / "unplugged").touch()
        window.find("Connect", within="Problem")
        (self.rig / "unplugged").unlink()
        window.find("*Nothing has been written to it since.", within="Problem")
        window.click("mine", "list item")
        window.find("Preview of “mine”: * only assumed to match")
        window.click("Load", "push button")
        window.wait_described("Out 1 from V2", "* # sent*")
        window.wait_gone("*Nothing has been written*")


class ClearedFlag(WindowCase):
    sanitizers = SANITIZERS_BUT_LEAKS

    def test_each_flag_that_another_program_clears_is_an_alarm(self):
        self.muxctl("-a", "sim", "sim", "fit", "ina226")
        window = self.open("-a", "sim", "ina226")
        window.find("Read and Clear Flags")
        for _ in range(2):
            self.muxctl("-a", "sim", "sim", "set", "ina226", "overflow=on")
            self.muxctl("-a", "sim", "status", "ina226", "--clear")
            window.find("Alarm: INA226 · Overflow*")
            window.act("win.acknowledge")
            window.wait_gone("Alarm: *")
            window.act("win.read")
            window.wait_idle()


if __name__ == "__main__":
    harness.main()
