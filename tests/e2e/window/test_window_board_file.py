"""The window with a board's file: opening it, following it and editing it."""
import harness
from desktop import wait_for
from window_case import SANITIZERS_BUT_LEAKS, WindowCase

BOARD = """\
# The unit on the left.
format: 1
board: Meter
speed: 50k
devices:
  # Next to the fan.
  scart: {chip: max4397, address: 0x4a}
  rail: {chip: ina226, address: 0x40}  # the 9 V rail
pins:
  power: {pin: D5, powers: [scart]}  # through Q3
"""
FAULTY = BOARD.replace("max4397", "max4379").replace("D5", "D1")


class FileCase(WindowCase):
    sanitizers = SANITIZERS_BUT_LEAKS

    def open_board(self, text=BOARD):
        self.file = self.put("meter.yaml", text)
        return self.open("-a", "sim", "--board", self.file)

    def expect_in_file(self, text):
        wait_for(lambda: text in self.file.read_text(), f"“{text}” in the file")


class Opening(FileCase):
    def test_it_follows_the_file_through_mistakes(self):
        window = self.open_board()
        window.find("Pin power: unset")
        window.find("50 kHz")
        self.file.write_text(FAULTY)
        window.click("Show Mistakes…")
        title = "Mistakes in the Board File"
        window.find("Line 7: *max4379*Line 10: *D1*", within=title)
        window.find("Pin power: unset")
        self.file.write_text(BOARD.replace("power:", "supply:").replace("50k", "20k"))
        window.wait_gone(title)
        window.wait_gone("Problem")
        window.find("Pin supply: unset")
        window.find("20 kHz")

    def test_a_faulty_file_opens_once_it_is_corrected(self):
        window = self.open_board(FAULTY)
        window.find("The board file cannot be opened", within="Problem")
        self.file.write_text(BOARD)
        window.find("Pin power: unset")
        window.wait_gone("Problem")

    def test_a_remembered_board_that_became_faulty(self):
        self.open_board().find("Pin power: unset")
        self.finish(self.window)
        self.file.write_text(FAULTY)
        window = self.open("-a", "sim")
        window.find("Nothing is sent or read until *", within="Problem")
        self.file.write_text(BOARD)
        window.find("Pin power: unset")
        window.find('*"rail" at 0x40*', "list item")

    def test_closing_saving_and_recent_boards(self):
        window = self.open_board()
        window.find("Pin power: unset")
        window.act("win.close-board")
        window.wait_gone("Pin power: *")
        window.act("win.save-board")
        self.choose_file("Save Devices as a Board", self.home / "demo.yaml")
        window.find("Simulated board: *")
        self.muxctl("check", "demo.yaml")
        window.click("Main menu")
        window.press("Board", "menu item")
        window.find("~/demo.yaml")
        window.press("~/meter.yaml", "menu item")
        window.find("Pin power: unset")


class Editing(FileCase):
    def edit(self, button, title):
        self.window.press(button, "push button", within="Edit Board")
        self.window.focus(title)
        self.assert_all_named(title)

    def test_devices_parameters_and_pins(self):
        window = self.open_board()
        window.find("Pin power: unset")
        window.act("win.edit-board")
        self.edit("Edit device rail", "Edit Device")
        self.fill("Shunt*", "-1")
        window.find("Shunt cannot be -1 Ω*", "label", within="Edit Device")
        self.assertEqual(self.file.read_text(), BOARD)
        self.fill("Shunt*", "0.25")
        self.expect_in_file("shunt: 0.25")
        window.find("*shunt 0.25*", within="Edit Board")

        self.edit("Add a Pin…", "Add a Pin")
        window.type("reset")
        window.click("Resets rail")
        window.wait_state("Resets rail", "checked")
        self.fill("Pin", "C6")
        window.find("Pin reset: unset")
        self.expect_in_file("resets: [rail]")
        for comment in "# The unit on the left.", "# Next to the fan.", "# through Q3":
            self.expect_in_file(comment)

    def test_it_does_not_save_over_a_change_made_meanwhile(self):
        window = self.open_board()
        window.find("Pin power: unset")
        window.act("win.edit-board")
        self.edit("Edit pin power", "Edit Pin")
        theirs = BOARD.replace("D5", "D6")
        self.file.write_text(theirs)
        self.fill("Name", "supply")
        window.find("The board file was changed meanwhile*", within="Edit Pin")
        self.assertEqual(self.file.read_text(), theirs)

    def test_add_name_and_remove_edit_the_file(self):
        window = self.open_board()
        window.find("Pin power: unset")
        self.add_device("mm1630", "MM1630")
        self.expect_in_file("chip: mm1630")
        window.click('*"rail" at 0x40*', "list item")
        window.act("win.labels")
        window.focus("Names")
        self.fill("This device", "meter")
        self.expect_in_file("meter: {chip: ina226")
        window.find('*"meter" at 0x40*', "list item")

        question, before = "Remove It from the Board?", self.file.read_text()
        window.act("win.remove-chip")
        window.find("*# the 9 V rail*", within=question)
        window.press("*Cancel*", "push button", within=question)
        window.wait_gone(question)
        self.assertEqual(self.file.read_text(), before)
        window.act("win.remove-chip")
        window.press("*Remove*", "push button", within=question)
        window.wait_gone('*"meter" at 0x40*', "list item")
        self.assertNotIn("ina226", self.file.read_text())


if __name__ == "__main__":
    harness.main()
