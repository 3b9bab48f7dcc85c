"""The Routes and Registers views, and the status panel: from a click or a key to the bytes."""
import signal

import harness
from desktop import xdotool
from window_case import SANITIZERS_BUT_LEAKS, WindowCase, wait_for, write

WIDE_CHIP = "\n".join([
    "format: 1", "id: wide", "address: 0x30", "write: register",
    f"tables: {{ins: [{', '.join(f'in{n}' for n in range(60))}]}}", "fields:",
    *(f"  out{n}: {{route: video, register: {n:#x}, bits: '5:0', values: ins}}" for n in range(24)),
    "  standby: {register: 0x20, bits: 7}", ""])
LONG_CHIP = """\
format: 2
id: long
address: 0x30
write: register
number_bits: 16
readable: true
fields:
  level$n: {repeat: 0-4095, register: $(0x0 + n), bits: '7:0'}
"""


class RoutesCase(WindowCase):
    def open_max4397(self):
        window = self.open("-a", "ftdi", "max4397")
        window.wait_described("TV video from Mute", "tv_video=mute # read back*")
        return window

    def show_registers(self):
        self.window.act("win.show-registers")
        self.window.find("Register map")


class Matrix(RoutesCase):
    def test_an_output_that_is_off_is_dark_and_has_its_switch(self):
        window = self.open_max4397()
        window.find("Read back from the chip")
        window.point("TV video from Encoder")
        window.find("TV video from Encoder*tv_video=enc*A click sends w2@0x4a 0x06 0x18")
        window.click("TV video from Encoder")
        self.expect_writes(write(0x4a, "06 18"))
        window.wait_described("TV video from Encoder", "tv_video=enc # read back, off")
        window.find("TV video: Encoder (read); composite output is off; red/chroma output is off")
        window.wait_described("TV composite from Direct", "* # read back, off")
        window.click("TV video output", "check box")
        self.expect_writes(write(0x4a, "0d 24"))
        window.wait_described("TV video from Encoder", "tv_video=enc # read back")
        window.wait_described("TV composite from Direct", "* # read back")
        window.click("TV video output", "check box")
        self.expect_writes(write(0x4a, "0d 00"))

        xdotool("keydown", "shift")
        window.click("VCR video from TV")
        xdotool("keyup", "shift")
        self.expect_writes(write(0x4a, "08 03"), write(0x4a, "0d c0"))

        window.key("ctrl+1", "Up", "Home", "shift+space")
        self.expect_writes(write(0x4a, "06 00"), write(0x4a, "0d d8"))
        window.key("Tab")
        window.wait_state("TV green/blue output", "focused")
        window.key("Down", "Left", "Left", "Return")
        self.expect_writes(write(0x4a, "08 01"))

    def test_bits_hex_and_settings(self):
        window = self.open_max4397()
        window.click("Bits of register 0x06", across=5.5 / 8)
        self.expect_writes(write(0x4a, "06 1b"))
        self.fill("Hex of register 0x08", "02")
        self.expect_writes(write(0x4a, "08 02"))
        window.find("VCR video: VCR*")
        window.type("zz")
        window.key("Escape", "Return")
        self.expect_no_write()
        self.fill("Hex of register 0x08", "100")
        window.find("“100” is not a value for register 0x08*")

        window.click("Settings ↓")
        window.click("TV mute", "check box")
        self.expect_writes(write(0x4a, "00 46"))
        gains = [name for name in window.names("Settings") if name.startswith("TV RGB gain: ")]
        self.assertEqual(gains, [f"TV RGB gain: +{gain} dB" for gain in (5, 6, 7)])
        self.fill("TV volume", " -6")
        self.expect_writes(write(0x4a, "00 4c"))
        window.point("TV volume", "slider", across=0.75)
        xdotool("mousedown", 1, *["mousemove_relative", "--", -4, 0] * 30, "mouseup", 1)
        wait_for(lambda: self.writes()[-1] == write(0x4a, "00 7e"), "the lowest volume")
        self.seen = len(self.writes())
        window.click("TV pin 8 out", "push button")
        window.find("*", "menu")
        window.key("Up", "Return")
        self.expect_writes(write(0x4a, "07 23"))
        self.assert_all_named()

    def test_a_prohibited_state_never_reaches_the_chip(self):
        window = self.open("-a", "ftdi", "lv71081e", targets="48:wo")
        window.find("Power-on values assumed")
        self.assertIsNone(window.look("Status", "panel"))
        window.point("Bits of group 2", across=0.5 / 8)
        window.find("*be refused.*")
        window.click("Bits of group 2", across=0.5 / 8)
        window.find("*prohibited*", "label")
        self.fill("Hex of group 2", "d2")
        self.fill("Hex of group 1", "01")
        self.expect_writes(write(0x48, "01 01 52 e2 88 80 51 ff 3f"))

    def test_a_failed_write_is_never_drawn_as_a_route(self):
        window = self.open("-a", "ftdi", "mm1630", targets="48:status:0000000000",
                           fault="nack-at=1")
        window.wait_described("Out 1 from Mute", "out1=mute # assumed*")
        before = window.find("Out 1 from V2").box()
        window.click("Out 1 from V2")
        window.wait_described("Out 1 from V2", "out1=v2 # failed")
        self.assertFalse(window.find("Out 1 from V2").has("pressed"))
        self.assertEqual(window.find("Out 1 from V2").box(), before)
        window.find("Out 1: unknown*")
        window.click("Out 1 from V2")
        window.wait_described("Out 1 from V2", "out1=v2 # sent")
        self.assertEqual(self.writes()[-1], write(0x48, "02 00 00 00"))

    def test_a_row_takes_several_inputs(self):
        window = self.open("-a", "sim", "adg729")
        for name in "DA from S1", "DA from S2", "DB from S4", "DA from S3":
            window.click(name)
            window.wait_state(name, "pressed")
        window.wait_described("DA from S3", "da+=s3 # read back")
        window.click("DA from S3")
        window.wait_described("DA from S3", "da+=s3")
        self.assertEqual(self.muxctl("-a", "sim", "transfer", "r1@0x44").stdout, "0x83\n")

    def test_every_crosspoint_is_in_view(self):
        for chips in ["lv71081e", "mm1630@0x49", "max4397@0x4a", "mm1519@0x4b"], \
                ["lv7109e", "adn4604@0x4b"]:
            window = self.open("-a", "sim", *chips)
            for chip in chips:
                name = chip.split("@")[0].upper()
                window.click(name + "*", "list item")
                window.find(name + " examples")
                view = window.find("Matrix").box()
                cells = [cell.box() for cell in window.widgets("Matrix")
                         if " from " in cell.name and cell.role == "push button"]
                self.assertGreaterEqual(len(cells), 12, chip)
                self.assertLessEqual(max(c.x + c.width for c in cells), view.x + view.width, chip)
                self.assertLessEqual(max(c.y + c.height for c in cells), view.y + view.height, chip)
            self.finish(window)

    def test_a_scrolled_matrix_keeps_its_names_in_view(self):
        window = self.open("-a", "sim", self.put("wide.yaml", WIDE_CHIP))
        left = window.find("Out0", "label").box().x
        # All at once, as on a machine too busy to draw between the keys.
        window.process.send_signal(signal.SIGSTOP)
        window.key("ctrl+1", "End", *["Down"] * 23, *["Left"] * 54)
        window.process.send_signal(signal.SIGCONT)
        window.wait_state("Out23 from In5", "focused")

        def in_view():
            name, cell = window.find("Out23", "label").box(), window.find("Out23 from In5").box()
            return name.x == left and name.x + name.width <= cell.x and \
                cell.y + cell.height <= window.find("Bytes").box().y
        wait_for(in_view, "the crosspoint beside its row's name")


class Registers(RoutesCase):
    def test_search_compare_edit_and_read(self):
        window = self.open_max4397()
        self.show_registers()
        window.click("Hex of register 0x06", within="Register map")
        window.key("ctrl+a", "1", "8", "Return")
        self.expect_writes(write(0x4a, "06 18"))
        window.find("*TV video: Encoder (not Mute)", within="register 0x06")
        window.click("Only differences")
        window.wait_gone("register 0x00")
        window.find("1f", within="register 0x06")
        window.click("Compare with Power-on", "push button")
        window.find("*", "menu")
        window.key("Up", "Return")
        window.find("Compare with VCR loop-through")
        window.find("*TV video: Encoder (not VCR)", within="register 0x06")
        window.click("Only differences")
        self.assert_all_named()

        window.click("Search registers")
        window.type("vcr volume")
        window.wait_gone("register 0x06")
        window.act("win.pause-polls")
        window.click("Read register 0x01")
        wait_for(lambda: self.wire()[-1] == "S 4a W A 01 A Sr 4a R A 0f N P", "the read")

    def test_the_last_of_4096_is_reached_by_keys(self):
        window = self.open("-a", "sim", self.put("long.yaml", LONG_CHIP))
        window.find("Show More (4048 left)")
        self.show_registers()
        window.click("Search registers")
        window.type("0x0ff")
        window.click("Hex of register 0x0ff0")
        window.key("Page_Down", *["Down"] * 16, "ctrl+a", "5", "a", "Return")
        window.find("*Level4095:*90*", within="register 0x0fff")

    def test_plain_registers_are_read_only_on_request(self):
        window = self.open("-a", "ftdi", "registers@0x20", targets="20:reg:11223344")
        window.find("Only the registers that you read or write are known")
        window.click("Bits of register 0x00")
        window.find("The register's other bits are not known*")
        self.fill("Registers to read", "0x01-0x02")
        window.wait_described("Register map", "0x01: 22, decimal 34, read back")
        self.assertEqual([line for line in self.wire() if len(line.split()) > 5],
                         ["S 20 W A 01 A Sr 20 R A 22 N P", "S 20 W A 02 A Sr 20 R A 33 N P"])

    def test_a_plain_register_is_typed_into_the_map(self):
        self.sanitizers = SANITIZERS_BUT_LEAKS
        window = self.open("-a", "ftdi", "registers-16x16@0x20", targets="20:reg")
        window.click("Register map", across=0.2)
        window.key("ctrl+End", "Up", "Left", "7", "Escape")
        window.key("1", "2", "f", "BackSpace", "3", "Return")
        self.expect_writes(write(0x20, "ff ee 01 23"))

    def test_repeated_reading_marks_the_plain_register_that_changes(self):
        self.sanitizers = SANITIZERS_BUT_LEAKS
        window = self.open("-a", "ftdi", "registers@0x20", targets="20:reg:11")
        self.fill("Hex of register 0x00", "5a")
        window.wait_described("Register map", "0x00: 5a, decimal 90, sent")
        self.fill("Registers to read", "0x00-0x01")
        window.click("Keep Reading")
        window.wait_described("Register map", "0x00: 5a, decimal 90, read back")
        self.power_cycle()
        window.wait_described("Register map", "0x00: 11, decimal 17, read back, changed")


class Status(RoutesCase):
    def test_flags_that_clear_are_read_on_request_and_an_action_is_a_button(self):
        window = self.open("-a", "ftdi", "ina226", targets="40:reg")
        window.find("Bus voltage: * V")
        window.find("Alert: not read")
        self.assertFalse([line for line in self.wire() if line.startswith("S 40 W A 06")])
        window.click("Read and Clear Flags")
        window.find("Alert: Idle")
        window.click("Reset", "push button")
        wait_for(self.writes, "the reset")
        self.assertRegex(self.writes()[0], "S 40 W A 00 A 8")

    def test_the_past_never_looks_live(self):
        window = self.open("-a", "sim", "max4397")
        window.click("TV video from VCR")
        window.click("Simulated Thermal: Shutdown")
        window.find("Thermal: Shutdown, alarm, since *:*:*")
        window.click("*TV video: Mute → VCR*", "list item", across=0.3)
        window.find("Not live: as it was at *", within="Status")
        window.find("Thermal: OK", within="Status")
        self.assertIsNone(window.look("Polling rate: *"))
        window.key("Escape")
        window.find("Polling rate: 4 Hz")

    def test_placing_a_signal(self):
        window = self.open("-a", "sim", "mm1630")
        window.click("Place a Signal…", "push button")
        window.find("Now change this signal on the board*The signal has 1 bit.")
        self.assert_all_named()
        window.click("Simulated D1 plug: Connected")
        window.find("From the chosen bit the signal now reads “Connected”.")
        window.click("Confirm")
        window.find("D1 plug: Connected*")
        self.assertIn("d1_plug=connected", self.muxctl("-a", "sim", "status", "mm1630").stdout)


if __name__ == "__main__":
    harness.main()
