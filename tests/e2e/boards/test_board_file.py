"""The board file through muxctl check: its mistakes, its spellings and its JSON Schema."""
import json
import re
import shutil
import unittest

import harness
from harness import ROOT
from chips.test_schema import jsonschema, parse

SAMPLES = ROOT / "tests/samples/board-1"
RACK = (SAMPLES / "rack.yaml").read_text()
SCHEMA = json.loads((ROOT / "data/board.schema.json").read_text())
PAGE = (ROOT / "docs/reference/boards.md").read_text()
LAST_LINK = "to: scart.video.enc}"

# A text of the rack, what replaces it, and words of the one mistake that this makes. The mistake is
# on the last line of the replacement. First those that the schema also refuses.
WRONG_SHAPES = [
    ("devices:", "device:", "Did you mean devices"),
    ("pins:\n", "pinz:\n", "unknown key 'pinz'"),
    ("board: AV", "bord: AV", "Did you mean board"),
    ("chip: mm1519, ", "", "'front' has no 'chip'"),
    ("address: 0x49", "adress: 0x4b", "Did you mean address"),
    ("{to: main.v1}", "main.v1", "Write it like {to: DEVICE.INPUT}"),
    ("{to: main.v1}", "{to: main.v1, main.v2}", "a comma ends the value of 'to'"),
    ("  camera:", "  none:", "'none' cannot be a name"),
    ("  camera:", "  door camera:", "'door camera' cannot be a name"),
    ("{from: front.out2, ", "{", "has no 'from'"),
    ("pin: D5", "pin: D2", "D2 is needed for the I2C bus"),
    ("pin: D5", "pin: D8", "'D8' is not a pin"),
    ("C6, active: low", "C6, active: 0", "Write low or high"),
    ("input: true", "input: perhaps", "'input' cannot be 'perhaps'"),
    ("[load_75, load_150]", "[load_75]", "two pins or more"),
    ("wait: 50 ms", "wait: 50", "'50' is not a time"),
    ("- wait: 50 ms", "- timeout: 2 s", "is allowed only in an 'until' step"),
    ("- wait: 50 ms", "  wait: 50 ms", "are in one step"),
    ("set: power=on", "set: {power: on}", "should be NAME=VALUE"),
    ("{max: 600 mA}", "{}", "the limit of 'rail.current' is empty"),
]
WRONG_MEANINGS = [
    ("speed: 100k", "speed: fast", "'fast' is not a speed"),
    ("chip: mm1630", "chip: mm1603", "mm1630"),
    ("chip: pca9548a", "chip: ./gone.yaml", "gone.yaml"),
    ("address: 0x4a", "address: 0x49", "two chips are at 0x49: main and scart"),
    ("address: 0x40", "address: 0x4b", "would answer together"),
    ("sw:ch0", "sw:ch9", "ch9"),
    ("sw:ch0", "main:ch0", "is not a bus switch"),
    ("sw:ch0", "swi:ch0", "does not name one bus switch"),
    ("address: 0x70", "address: 0x70, via: 'sw:ch1'", "sw would be behind itself"),
    ("shunt: 0.1", "shant: 0.1", "shunt"),
    ("shunt: 0.1", "shunt: -1", "shunt"),
    ("address: 0x4b", "address: 0x4b, labels: {video9: X}", "no input or output 'video9'"),
    ("main.v1}", "mian.v1}", "Did you mean main"),
    ("main.v1}", "main.v9}", "main has no input 'v9'"),
    ("main.v1}", "main.mute}", "nothing can be wired to it"),
    ("main.v1}", "front.video1}", "two signals are wired to front.video1, the first on line 14"),
    ("main.v1}", "scart.composite.mixer}", "comes from the route tv_video"),
    ("  camera:", "  console:", "'console' is given twice, first on line 15"),
    ("scart.video.enc", "scart.enc", "scart.video.enc or scart.audio.enc"),
    ("from: main.out2", "from: main.out1_power", "main has no output 'out1_power'"),
    (LAST_LINK, LAST_LINK + "\n  - {from: main.out1, to: front.video3}", "the links make a loop"),
    (LAST_LINK, LAST_LINK + "\n  - {from: main.out4, to: main.v8}", "main.out4 -> main.out4"),
    ("pin: C6", "pin: d5", "D5 is used twice: by power and by reset"),
    ("io.p01", "io.P00", "io.p00 is used twice"),
    ("io.p01", "io.p99", "p99"),
    ("io.p01", "main.p01", "pin"),
    ("alarm: true", "powers: [main]", "alert is an input"),
    ("input: true, ", "", "cannot raise an alarm"),
    ("io.p00}", "io.p00, powers: io}", "io, which could no longer be reached"),
    ("resets: [sw]", "resets: [sw], powers: [sw]", "lists sw twice"),
    ("[load_75, load_150]", "[load_75, alert]", "alert is an input"),
    ("wait: 50 ms", "wait: 11 min", "from 0 to 600 s"),
    ("set: power=on", "set: power=high", "Write on or off"),
    ("set: power=on", "set: alert=on", "cannot be set"),
    ("set: power=on", "set: [power=on, power=off]", "sets the pin power twice"),
    ("set: power=on", "set: [load_75=on, load_150=on]", "never be on together"),
    ("set: power=on", "load: gone.yaml", "the preset cannot be loaded"),
    ("set: power=on", "load: pt2314-input-2", "PT2314"),
    ("calibration=512", "calibrate=512", "calibration"),
    ("supply=ok", "supply=fine", "fine"),
    ("monitor=bluray", "tv=bluray", "no path leads from bluray to tv"),
    ("monitor=bluray", "[monitor=bluray, monitor=camera]", "gives the output monitor two routes"),
    ("600 mA", "600", "'600' is not an amount in A"),
    ("600 mA", "600 mV", "is not an amount in A"),
    ("min: 8.5 V", "min: 9501 mV", "is above its max"),
    ("thermal: ok", "thermal: {max: 1}", "its limit must be one value"),
]


class BoardCase(harness.Case):
    def mistakes(self, text):
        """Returns the line and the words of each mistake."""
        (self.home / "b.yaml").write_text(text)
        (file,) = json.loads(self.muxctl("check", "b.yaml", "--json", status=2).stdout)["files"]
        self.assertEqual(file["kind"], "board")
        found = []
        for mistake in file["mistakes"]:
            self.assertTrue(mistake["remedy"], mistake)
            line = int(re.match(r"b\.yaml:(\d+): ", mistake["cause"])[1])
            found.append((line, mistake["cause"] + "\n" + mistake["remedy"]))
        return found

    def passes(self, text, encoding="utf-8"):
        (self.home / "b.yaml").write_bytes(text.encode(encoding))
        return self.muxctl("check", "b.yaml").stdout


class Mistakes(BoardCase):
    def test_one_slip_is_one_mistake_on_its_line(self):
        for old, new, words in WRONG_SHAPES + WRONG_MEANINGS:
            with self.subTest(new):
                start = RACK.index(old)
                found = self.mistakes(RACK.replace(old, new, 1))
                line = (RACK[:start] + new.rstrip("\n")).count("\n") + 1
                self.assertEqual([at for at, _ in found], [line], found)
                self.assertIn(words, found[0][1])

    def test_all_are_reported_at_once_in_the_order_of_the_file(self):
        text = RACK
        for old, new in [("100k", "fast"), ("0x4a", "0x49"), ("  camera:", "  console:"),
                         ("front.out2", "front.out9"), ("C6", "D5"), ("50 ms", "soon"),
                         ("600 mA", "600 V")]:
            text = text.replace(old, new)
        self.assertEqual([line for line, _ in self.mistakes(text)], [3, 8, 16, 25, 30, 42, 50])

    def test_expanders_cannot_power_each_other(self):
        ((line, words),) = self.mistakes(
            "format: 1\nboard: B\ndevices:\n  a: {chip: tca9555}\n"
            "  b: {chip: tca9555, address: 0x21, via: 'sw:ch0'}\n  sw: {chip: pca9548a}\n"
            "pins:\n  x: {pin: a.p00, resets: sw}\n  y: {pin: b.p00, powers: a}\n")
        self.assertEqual(line, 9)
        self.assertIn("expander b, which could no longer be reached", words)

    def test_the_limits_are_stated(self):
        devices = "".join(f"  d{n}: {{chip: ina226}}\n" for n in range(257))
        ((_, words),) = self.mistakes("format: 1\nboard: B\ndevices:\n" + devices)
        self.assertIn("the limit is 256", words)
        pins = "".join(f"  p{n}: {{pin: D0}}\n" for n in range(200))
        self.assertEqual(len(self.mistakes("format: 1\nboard: B\ndevices:\npins:\n" + pins)), 100)

    def test_a_board_is_known_without_its_name_and_with_bad_yaml(self):
        self.assertIn("has no name", self.mistakes(RACK.replace("board: AV test rack", ""))[0][1])
        self.assertIn("not valid YAML", self.mistakes(RACK.replace("0x4b}", "0x4b"))[0][1])

    def test_a_file_of_the_wrong_kind_is_named(self):
        done = self.muxctl("-a", "sim", "preset", "apply", SAMPLES / "rack.yaml", status=2)
        self.assertIn("this is a board file, not a preset", done.stderr)
        for path, words in (("quiet.yaml", "this is a preset, not a board file"),
                            ("chips/selector.yaml", "this is a chip's description")):
            done = self.muxctl("-a", "sim", "--board", SAMPLES / path, "board", status=2)
            self.assertIn(words, done.stderr)


class Spellings(BoardCase):
    def test_the_samples_open_after_their_folder_is_moved(self):
        shutil.copytree(SAMPLES, self.home / "moved")
        (self.home / "link.yaml").symlink_to("moved/fixture.yaml")
        for path in ("moved/fixture.yaml", "link.yaml"):
            self.assertEqual(self.muxctl("check", path).stdout,
                             f"{path}: no mistakes; it has 3 devices, 1 input, 1 output, 2 pins, "
                             "1 sequence, 1 limit\n")
        self.muxctl("check", SAMPLES / "rack.yaml", *(ROOT / "data/boards").glob("*.yaml"))

    def test_encodings_and_letter_case_change_nothing(self):
        expected = self.passes(RACK)
        windows = RACK.replace("\n", "\r\n").replace("Blu-ray", "Büro")
        for text, encoding in ((windows, "utf-16"), (windows, "cp1252"), (windows, "utf-8-sig"),
                               (RACK.upper(), "utf-8"), (RACK.replace("=", " = "), "utf-8")):
            self.assertEqual(self.passes(text, encoding), expected)

    def test_a_switch_is_named_as_in_a_preset(self):
        for switch in ("SW", "pca9548a", "0x70", "pca9548a@0x70"):
            self.passes(RACK.replace("sw:ch0", switch + ":ch0"))

    def test_two_chips_may_feed_each_other_where_no_signal_can_return(self):
        self.passes(RACK.replace(LAST_LINK, LAST_LINK + "\n  - {from: main.out4, to: front.tuner}"))

    def test_a_description_with_the_key_board_is_no_board(self):
        text = (SAMPLES / "chips/selector.yaml").read_text() + "board:\n  shunt: 0.1\n"
        self.assertIn("it has no examples", self.passes(text))


class Schema(BoardCase):
    def test_the_loader_and_the_page_know_the_same_keys(self):
        places = {None: ("format: 1\n", "format: 1\nzzzzzzzz: 1\n"),
                  "device": ("{chip:", "{zzzzzzzz: 1, chip:"),
                  "input": ("{to:", "{zzzzzzzz: 1, to:"),
                  "output": ("{from:", "{zzzzzzzz: 1, from:"),
                  "link": ("- {from:", "- {zzzzzzzz: 1, from:"),
                  "pin": ("{pin:", "{zzzzzzzz: 1, pin:"),
                  "exclusive": ("{pins:", "{zzzzzzzz: 1, pins:"),
                  "step": ("- wait:", "- zzzzzzzz:"),
                  "bounds": ("{min:", "{zzzzzzzz: 1, min:")}
        maps = {name for name, rule in SCHEMA["definitions"].items() if "properties" in rule}
        self.assertEqual(maps | {None}, set(places))
        for name, (old, new) in places.items():
            with self.subTest(name):
                ((_, words),) = self.mistakes(RACK.replace(old, new, 1))
                keys = set((SCHEMA["definitions"][name] if name else SCHEMA)["properties"])
                self.assertEqual(set(re.search(r"Choose from (.*)\.", words)[1].split(", ")), keys)
                self.assertEqual([key for key in keys if not re.search(f"`{key}[`:]", PAGE)], [])

    @unittest.skipUnless(jsonschema, "python3-jsonschema and python3-yaml are not both installed")
    def test_it_takes_our_boards_and_refuses_wrong_shapes(self):
        jsonschema.Draft7Validator.check_schema(SCHEMA)
        validator = jsonschema.Draft7Validator(SCHEMA)
        for path in [SAMPLES / "fixture.yaml", *(ROOT / "data/boards").glob("*.yaml")]:
            validator.validate(parse(path.read_text()))
        for old, new, _ in WRONG_SHAPES:
            self.assertFalse(validator.is_valid(parse(RACK.replace(old, new, 1))), new)


if __name__ == "__main__":
    harness.main()
