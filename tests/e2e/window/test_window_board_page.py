"""The board's page: from a click on a route through several chips to the bytes."""
import harness
from window_case import SANITIZERS_BUT_LEAKS, WindowCase, wait_for, write

BOARD = """\
format: 1
board: Two chips
devices:
  main: {chip: mm1630, address: 0x49}
  scart: {chip: max4397, address: 0x4a}
inputs:
  camera: {to: main.v1, label: Camera}
  tuner: {to: main.v2, label: Tuner}
  vcr: {to: scart.video.vcr, label: VCR}
outputs:
  monitor: {from: main.out1, label: Monitor}
  tv: {from: scart.tv_video, label: TV}
  recorder: {from: scart.vcr_video, label: Recorder}
links:
  - {from: main.out3, to: scart.video.enc}
pins:
  power: {pin: D5, powers: [main]}
"""
TARGETS = f"49:status:0000000000,{harness.MAX4397}"
TV_FROM_CAMERA = (write(0x49, "00 00 06 00"), write(0x4a, "06 18"), write(0x4a, "0d 24"))


class BoardCase(WindowCase):
    sanitizers = SANITIZERS_BUT_LEAKS

    def open_board(self, adapter, *args):
        self.muxctl("-a", adapter, "--board", self.put("two.yaml", BOARD), "board", targets=TARGETS)
        return self.open("-a", adapter, *args, targets=TARGETS)


class OnTheWire(BoardCase):
    def test_a_click_goes_through_two_chips_and_is_one_step(self):
        window = self.open_board("ftdi")
        window.wait_state("Two chips", "selected", "list item")
        window.wait_described("TV from none", "tv=none # read back")
        self.assertFalse(window.look("Monitor from VCR"))
        self.assert_all_named()
        window.point("TV from Camera")
        window.find("TV from Camera*tv=camera*A click sends main out3=v1, then scart tv_video=enc*")
        window.click("TV from Camera")
        self.expect_writes(*TV_FROM_CAMERA)
        window.wait_described("TV from Camera", "tv=camera # sent")
        window.find("TV: Camera (sent)")
        window.key("ctrl+z")
        window.find("Undid “TV: Camera” on *")
        window.wait_described("TV from Camera", "tv=camera")
        window.wait_state("Undo", "sensitive", on=False)

    def test_it_asks_before_it_disturbs_another_output(self):
        window = self.open_board("ftdi")
        window.click("TV from Camera")
        self.expect_writes(*TV_FROM_CAMERA)
        window.point("Recorder from Tuner")
        window.find("Recorder from Tuner*No free path: TV changes from Camera to Tuner*")
        window.click("Recorder from Tuner")
        window.press("*Cancel*", "push button")
        window.wait_gone("*Route Anyway*")
        self.expect_no_write()
        window.click("Recorder from Tuner")
        window.press("*Route Anyway*", "push button")
        window.wait_described("Recorder from Tuner", "recorder=tuner # sent")
        window.wait_described("TV from Tuner", "tv=tuner # sent")
        self.assertEqual(self.writes()[self.seen], write(0x49, "00 00 07 00"))

    def test_a_staged_route_is_sent_by_apply(self):
        window = self.open_board("ftdi")
        window.wait_described("TV from none", "tv=none # read back")
        window.click("Staged")
        window.click("Monitor from Tuner")
        window.wait_described("Monitor from Tuner", "monitor=tuner # pending")
        window.key("ctrl+z")
        window.wait_described("Monitor from Tuner", "monitor=tuner")
        window.click("TV from Camera")
        window.wait_described("TV from Camera", "tv=camera # pending")
        self.expect_no_write()
        window.click("Apply *", "push button")
        self.expect_writes(*TV_FROM_CAMERA)
        window.wait_described("TV from Camera", "tv=camera # sent")

    def test_with_no_board_file_it_starts_on_the_device(self):
        self.muxctl("-a", "ftdi", "devices", "add", "tv", "max4397", targets=TARGETS)
        window = self.open("-a", "ftdi")
        window.wait_described("TV video from Mute", "tv_video=mute # read back*")
        window.click("Board", "list item")
        window.find("This board has no connectors yet")
        self.assertEqual(self.writes(), [])


class Simulated(BoardCase):
    def test_the_first_start_shows_the_demo_board_and_later_the_last_choice(self):
        window = self.open("-a", "sim")
        window.click("Monitor from Blu-ray")
        window.wait_described("Monitor from Blu-ray", "monitor=bluray # sent")
        self.assertIn("out1=video1", self.muxctl("-a", "sim", "get", "mm1519", "out1").stdout)
        window.key("End", "space")
        window.wait_described("Monitor from none", "monitor=none # sent")
        window.click("MM1630 at 0x49", "list item")
        window.find("Out 1 → Monitor")
        window.point("Out 1 from V1")
        window.wait_described("Out 1 from V1*A click sends*", "The input is fed by Tuner.*")
        self.finish(window)
        window = self.open("-a", "sim")
        window.find("Out 1 from V1")
        window.click("Board", "list item")
        window.find("Monitor from Blu-ray")
        self.finish(window)
        self.open("-a", "sim").find("Monitor from Blu-ray")

    def test_blocked_failed_and_earlier_routes(self):
        window = self.open_board("sim")
        window.find("TV from VCR")
        self.muxctl("-a", "sim", "set", "scart", "tv_video=vcr")
        window.wait_described("TV from VCR", "tv=vcr # read back, off")
        window.find("TV: none (read); scart: composite output is off")
        window.act("win.refuse-byte")
        window.click("Monitor from Camera")
        window.wait_described("Monitor from Camera", "monitor=camera # failed")
        window.click("Retry", "push button")
        window.wait_described("Monitor from Camera", "monitor=camera # sent")

        window.act("win.show-bus")
        window.click("*TV video: Mute → VCR*", "list item", across=0.4)
        window.act("win.show-routes")
        window.find("As it was at *")
        window.wait_described("TV from VCR", "tv=vcr # *, off")
        self.assertNotIn("sent", window.find("Monitor from Camera").description)
        window.click("Monitor from Tuner")
        window.find("Nothing was sent: the window is showing an earlier moment from the log")

    def test_a_preset_of_several_chips_is_previewed_on_the_board(self):
        preset = self.put("both.yaml", "format: 2\ndevices:\n"
                          "  - {chip: mm1630, address: 0x49, fields: {out1: v2}}\n"
                          "  - {chip: max4397, address: 0x4a, fields: {tv_video: vcr}}\n")
        window = self.open_board("sim", preset)
        window.wait_described("Monitor from Tuner", "monitor=tuner # pending")
        window.click("Load", "push button")
        window.wait_described("Monitor from Tuner", "monitor=tuner # sent")

    def test_a_chip_without_power_is_shown_so_and_cannot_be_changed(self):
        window = self.open_board("sim")
        window.find("Monitor from Camera")
        self.muxctl("-a", "sim", "pin", "power=off")
        window.find("Monitor: none*; main has no power")
        wait_for(lambda: window.find("*main*", "list item").description ==
                 "No power: pin power is off", "the sidebar")
        window.click("*main*", "list item")
        window.find("No power: pin power is off", "label")
        window.click("Out 1 from V1")
        window.find("Nothing was sent: a pin keeps the device without power")
        self.muxctl("-a", "sim", "pin", "power=on")
        window.wait_gone("No power: pin power is off", "label")
        window.click("Out 1 from V1")
        window.wait_described("Out 1 from V1", "out1=v1 # sent")
        self.muxctl("-a", "sim", "board", "close")

    def test_the_picture_is_exported(self):
        window = self.open_board("sim")
        window.click("Board menu")
        window.press("Export Picture as SVG…")
        self.choose_file("Export the Picture", self.home / "two.svg")
        window.find("Exported the picture to *two.svg")
        self.assertIn("<svg", (self.home / "two.svg").read_text())


if __name__ == "__main__":
    harness.main()
