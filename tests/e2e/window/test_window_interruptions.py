"""What the user is in the middle of survives another program's change, and Escape loses nothing."""
import harness
from desktop import wait_for, xdotool
from window_case import SANITIZERS_BUT_LEAKS, WindowCase


class OtherPrograms(WindowCase):
    sanitizers = SANITIZERS_BUT_LEAKS

    def other(self, *args):
        """Runs muxctl through the window, and waits until the window has had the news."""
        self.muxctl("-a", "sim", *args)
        self.window.wait_idle()

    def label(self, name="Player"):
        self.other("devices", "label", "max4397", f"enc={name}")

    def start(self):
        window = self.open("-a", "sim", "max4397")
        window.wait_described("TV video from Mute", "* # read back*")
        return window

    def test_the_device_menu_stays_open_and_input_goes_on(self):
        window = self.start()
        window.click("Device menu")
        window.find("*", "menu")
        self.label()
        self.other("set", "max4397", "tv_video=vcr")
        window.wait_described("TV video from VCR", "* # read back*")
        window.key("n")
        window.focus("Names")
        window.key("Escape")
        window.wait_gone("Names")
        window.focus()
        window.click("TV video from Player")
        window.wait_described("TV video from Player", "* # read back*")

    def test_a_click_that_has_begun_arrives(self):
        window = self.start()
        window.point("TV video from Encoder")
        xdotool("mousedown", 1)
        window.wait_idle()
        self.label()
        xdotool("mouseup", 1)
        window.wait_described("TV video from Player", "* # read back*")

    def test_typed_texts_are_kept(self):
        window = self.start()
        window.key("alt+2")
        window.click("Search registers")
        window.type("0x0")
        self.label()
        window.type("6")
        window.wait_gone("Hex of register 0x00")
        window.click("Hex of register 0x06")
        window.key("ctrl+a")
        window.type("1")
        self.other("devices", "add", "scart", "max4397")
        window.key("8", "Return")
        window.find("scart", "label")
        window.key("alt+1")
        window.wait_described("TV video from Player", "* # read back*")

    def test_the_menu_of_a_removed_device_acts_on_no_other(self):
        window = self.start()
        window.click("Device menu")
        window.find("*", "menu")
        self.other("devices", "remove", "max4397")
        wait_for(lambda: "win.reset" not in window.find("muxbench", "frame").actions(), "no reset")
        window.key("r")  # Remove from the Bench
        window.wait_gone("MAX4397 at 0x4a", "list item")
        window.click("MM1630 at 0x49", "list item")
        window.click("Out 1 from V2")
        window.wait_described("Out 1 from V2", "* # sent*")
        window.find("LV71081E at 0x48", "list item")

    def test_a_presets_menu_stays_open_while_another_is_saved(self):
        window = self.start()
        self.other("preset", "save", "data/muxbench/presets/mine.yaml", "max4397")
        window.click("Actions for mine")
        window.find("*", "menu")
        self.other("preset", "save", "data/muxbench/presets/another.yaml", "max4397")
        window.key("u")  # Duplicate
        window.find("mine *", "list item")
        window.click("another", "list item")
        window.find("Preview of “another”*")


class Escape(WindowCase):
    sanitizers = SANITIZERS_BUT_LEAKS

    def test_it_keeps_the_staged_edits(self):
        window = self.open("-a", "sim", "max4397")
        window.click("Staged")
        window.click("TV video from VCR")
        window.find("Apply 1")
        window.key("ctrl+q")
        window.find("Discard the Staged Edits?")
        window.focus("Discard the Staged Edits.")
        window.key("Escape")
        window.wait_gone("Discard the Staged Edits?")
        window.focus()
        window.click("Apply 1", "push button")
        window.wait_described("TV video from VCR", "* # read back*")


if __name__ == "__main__":
    harness.main()
