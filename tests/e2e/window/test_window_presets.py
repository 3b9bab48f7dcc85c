"""The window's presets: saving, the library, previewing and loading, and the clipboard."""
import subprocess
import time

import harness
from window_case import WindowCase, wait_for, write

BOARD = """format: 1
name: Two chips
devices:
  - {chip: max4397, labels: {vcr: Deck}, fields: {tv_video: vcr}}
  - {chip: mm1630, address: 0x49, fields: {out1: v2}}
"""


def read_clipboard():
    return subprocess.run(["xclip", "-o", "-selection", "clipboard"], capture_output=True,
                          text=True, timeout=60).stdout


class Presets(WindowCase):
    def library(self):
        return sorted(path.name for path in (self.home / "data/muxbench/presets").glob("*.yaml"))

    def save(self, name):
        self.window.key("ctrl+s")
        self.window.focus("Save Preset")
        self.fill("Name", name)

    def choose(self, button, *mnemonics):
        self.window.click(button)
        self.window.find("*", "menu")
        self.window.key(*mnemonics)

    def test_the_loaded_preset_is_marked(self):
        for name, value in (("First", "enc"), ("Second", "vcr")):
            self.put(f"data/muxbench/presets/{name.lower()}.yaml",
                     f"format: 1\nname: {name}\n"
                     f"devices: [{{chip: max4397, fields: {{tv_video: {value}}}}}]\n")
        window = self.open("-a", "sim", "max4397")
        window.wait_described("TV video from Mute", "* # read back*")
        self.muxctl("-a", "sim", "preset", "apply", "First")
        window.wait_described("First", "Loaded")
        window.click("TV video from Mute")
        window.wait_described("First", "The settings were changed after this preset was loaded")
        window.key("ctrl+z")
        window.wait_described("First", "Loaded")
        self.muxctl("-a", "sim", "preset", "apply", "Second")
        window.wait_described("Second", "Loaded")
        window.wait_described("First", "")
        window.act("win.power-cycled")
        window.wait_described("Second", "The settings were changed after this preset was loaded")

    def test_saving_the_library_and_the_clipboard(self):
        window = self.open("-a", "ftdi", "max4397")
        window.wait_described("TV video from Mute", "* # read back*")
        self.save("Mine")
        window.find("Mine", "list item", within="Presets")
        path = self.home / "data/muxbench/presets/mine.yaml"
        first = path.read_text()
        window.focus()

        window.click("TV video from Encoder")
        self.expect_writes(write(0x4a, "06 18"))
        window.wait_described("TV video from Encoder", "* # read back, off")
        self.save("Mine")
        window.find("You already have a preset named “Mine”*")
        self.assert_all_named("Save Preset")
        self.assertEqual(path.read_text(), first)
        window.click("*Replace", "push button")
        window.wait_gone("Save Preset")
        self.assertIn("tv_video: enc", path.read_text())
        window.focus()

        self.choose("Actions for Mine", "r")
        window.focus("Rename Preset")
        self.fill("Name", "Bench A")
        window.find("Bench A", "list item")
        window.focus()
        self.assertEqual(self.library(), ["bench-a.yaml"])
        text = path.with_name("bench-a.yaml").read_text()
        self.choose("Actions for Bench A", "d")
        window.wait_gone("Bench A", "list item")
        self.assertEqual(self.library(), [])
        window.click("Restore", "push button")
        window.find("Bench A", "list item")
        self.assertEqual(path.with_name("bench-a.yaml").read_text(), text)
        self.choose("Actions for Bench A", "u")
        wait_for(lambda: len(self.library()) == 2, "a copy")

        self.choose("Main menu", "c", "m")
        self.assertRegex(wait_for(read_clipboard, "the clipboard"),
                         "^muxctl set max4397@0x4a .*tv_video=enc")
        self.expect_no_write()

    def test_a_preview_writes_nothing_and_loading_is_one_step(self):
        self.put("data/muxbench/presets/board.yaml", BOARD)
        self.put("data/muxbench/presets/wrong.yaml",
                 BOARD.replace("v2", "v22").replace("Two chips", "Wrong"))
        window = self.open("-a", "ftdi", "max4397",
                           targets=harness.MAX4397 + ",49:status:0000000000")
        window.wait_described("TV video from Mute", "* # read back*")
        window.click("Wrong", "list item", within="Presets", across=0.3)
        window.find("*wrong.yaml:5*", within="Problem")

        place = window.find("Two chips", "list item").box()
        window.click("Two chips", "list item", across=0.3)
        window.find("Preview of “Two chips”*")
        window.wait_described("TV video from Deck", "tv_video=vcr # pending*")
        window.find("MM1630 at 0x49", "list item")
        window.wait_idle()
        self.assertEqual(window.find("Two chips", "list item").box(), place)
        window.find("MAX4397*TV video: Mute → VCR*MM1630*Out 1: Mute → V2*", within="Changes")
        window.key("Escape")
        window.wait_described("TV video from VCR", "tv_video=vcr")
        window.wait_gone("MM1630 at 0x49")
        window.click("Two chips", "list item", across=0.3)
        window.find("Preview of “Two chips”*")
        self.expect_no_write()
        time.sleep(0.4)  # any sooner, and it would be a double click
        window.click("Two chips", "list item", across=0.3)
        window.wait_described("TV video from Deck", "tv_video=vcr # read back, off")
        self.assertIn(write(0x4a, "06 1a"), self.writes())
        self.assertEqual(self.writes()[-1], write(0x49, "02 00 00 00"))
        self.seen = len(self.writes())
        window.click("Undo")
        self.expect_writes(write(0x4a, "06 1f"), write(0x49, "00 00 00 00"))

    def test_moving_a_preset_naming_an_input_and_exporting_the_state(self):
        self.put("one.yaml", "format: 1\ndevices:\n  - {chip: mm1630, fields: {out1: v2}}\n")
        window = self.open("-a", "ftdi", "one.yaml", targets="49:status:0000000000")
        window.find("MM1630 at 0x48", "list item")
        window.click("Address…", "push button")
        window.focus("Addresses of the Preset")
        self.fill("Address of the MM1630", "92h")
        window.find("MM1630 at 0x49", "list item")
        window.focus()
        self.assertEqual(self.wire(), [])
        window.click("Load", "push button")
        self.expect_writes(write(0x49, "02 00 00 00"))

        self.choose("Device menu", "n")
        window.focus("Names")
        self.fill("V2", "Camera")
        window.wait_described("Out 1 from Camera", "out1=v2 # sent*")
        window.focus()

        self.choose("Main menu", "e", "s")
        script = self.home / "state.sh"
        self.choose_file("Export the State", script)
        wait_for(script.exists, "the script")
        self.assertIn("w4@0x49 0x02 0x00 0x00 0x00", script.read_text())
        self.expect_no_write()


if __name__ == "__main__":
    harness.main()
