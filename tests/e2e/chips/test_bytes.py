"""The datasheets' tables against encode, decode, describe, the wire and sigrok."""
import re
import shutil
import subprocess
import unittest

import harness
from chip_case import ChipCase, line_of, values
from datasheets import CHIPS

EXAMPLES = {
    "mm1630 out1=comp2 out1_gain=6db out3=v1 out4=s2": ["37 00 26 00"],
    "mm1519 out1=video2 out3_power=save line1=720": ["60 40"],
    "max4397 tv_volume=-10db tv_mute=off": ["00 50"],
    "lv71081e sv1=enc_mix audio_mute=off": ["01 01 52 e2 08 80 51 ff 3f"],
    "lv7109e sa2=dac function=high": ["04 a8 90 58 bf 3f"],
}


def words(settings):
    return " ".join(f"{field}={value}" for field, value in settings.items())


def data_of(script):
    return [[int(word, 16) for word in line.split()[1:]] for line in script.splitlines()]


class Tables(ChipCase):
    def test_every_value_encodes(self):
        for name, chip in CHIPS.items():
            for settings in chip.rounds():
                with self.subTest(name, settings=settings):
                    script = self.sim(f"encode {name} {words(settings)}").stdout
                    self.assertEqual(chip.follow(data_of(script), {}), chip.encode(settings))

    def test_every_value_reaches_the_wire(self):
        for name, chip in CHIPS.items():
            for settings in chip.rounds():
                with self.subTest(name, settings=settings):
                    self.ftdi(f"set {name} {words(settings)}")
                    start = dict(chip.power_on) if name == "max4397" else {}
                    self.assertEqual(chip.follow(map(bytes.fromhex, self.sent()), start),
                                     chip.encode(settings))
                    self.assertEqual({line[:8] for line in self.wire()},
                                     {f"S {chip.target[:2]} W A"})

    def test_every_code_decodes(self):
        for name, chip in CHIPS.items():
            for n in range(max(len(field.by_code) for field in chip.fields.values())):
                registers, expected = dict(chip.power_on), {}
                for k, (field_id, field) in enumerate(chip.fields.items()):
                    code = (n + k) % len(field.by_code)
                    field.put(registers, code)
                    expected[field_id] = field.by_code[code]
                text = bytes(registers.values()).hex(" ")
                with self.subTest(name, text=text):
                    self.assertEqual(values(self.sim(f"decode {name} {text}").stdout), expected)

    def test_describe_gives_the_tables(self):
        listed = [chip["chip"] for chip in self.json("chips")["chips"]]
        self.assertCountEqual([chip for chip in listed if chip in CHIPS], CHIPS)
        for name, chip in CHIPS.items():
            fields = self.json(f"describe {name}")["fields"]
            text = self.sim(f"describe {name}").stdout
            self.assertEqual(set(fields), set(chip.fields))
            for field_id, field in chip.fields.items():
                with self.subTest(name, field=field_id):
                    told = fields[field_id]
                    self.assertEqual([(b["register"], b["bit"]) for b in told["bits"]], field.bits)
                    self.assertEqual(
                        {code: v for v, about in told["values"].items() for code in about["codes"]},
                        {code: v for code, v in enumerate(field.by_code) if v != "prohibited"})
                    self.assertIn(f"\n{field_id}: ", text)

    def test_guesses_are_marked(self):
        self.assertIn("register 0x06 bits 2:0", self.sim("describe max4397 tv_video").stdout)
        self.assertRegex(self.sim("describe mm1630 out4_gain").stdout, "(?s)inferred.*Doubt: ")
        self.assertIn("position unknown", self.sim("describe mm1630 s1_plug").stdout)
        decoded = self.sim("decode mm1630 09 00 00 02").stdout
        self.assertIn("inferred", line_of(decoded, "out4_gain"))
        self.assertIn("inferred", line_of(decoded, "out1"))
        self.assertNotIn("inferred", line_of(decoded, "out2"))


class Examples(ChipCase):
    def test_encode_prints_the_whole_state(self):
        done = self.sim("encode mm1519@0x4b out1=video2 out3_power=save line1=720")
        self.assertEqual(done.stdout, "w2@0x4b 0x60 0x40\n")
        for example, [first] in EXAMPLES.items():
            script = data_of(self.ftdi("encode " + example, fault="absent").stdout)
            self.assertEqual(bytes(script[0]).hex(" "), first)
            self.assertEqual(len(script), 7 if "max4397" in example else 1)

    def test_on_the_wire(self):
        for example, expected in EXAMPLES.items():
            self.ftdi("set " + example)
            self.assertEqual(self.sent(), expected)

    def test_on_the_simulator(self):
        for example, expected in zip(EXAMPLES, ("37 00 26 00", "60 40", "50 0f 1f 20 07 00 00",
                                                "01 52 e2 08 80 51 ff 3f",
                                                "00 52 e2 a8 90 58 bf 3f")):
            self.sim("set " + example)
            self.assertEqual(self.holds(example.split()[0]), expected)

    @unittest.skipUnless(shutil.which("sigrok-cli"), "sigrok-cli is not installed")
    def test_sigrok_reads_the_same_bytes(self):
        for example, [expected] in EXAMPLES.items():
            self.ftdi("set " + example, vcd=1)
            decoded = subprocess.run(
                ["sigrok-cli", "-I", "vcd:downsample=100:compress=1000",
                 "-i", self.rig / "wire.vcd", "-P", "i2c:scl=SCL:sda=SDA", "-A", "i2c=addr-data"],
                capture_output=True, text=True, check=True).stdout
            heard = decoded.replace("i2c-1: ", "").replace("\n", " ")
            for old, new in (("Start repeat", "Sr"), ("Start", "S"), ("Stop", "P\n"), ("NACK", "N"),
                             ("ACK", "A"), (r"Write Address write: (..)", r"\1 W"),
                             (r"Read Address read: (..)", r"\1 R"), (r"Data \w+: ", "")):
                heard = re.sub(old, new, heard)
            lines = [line.strip().lower() for line in heard.strip().splitlines()]
            self.assertEqual(lines, [line.lower() for line in self.wire()])
            address = CHIPS[example.split()[0]].target[:2]
            self.assertIn(f"s {address} w a {expected.replace(' ', ' a ')} a p", lines)

    def test_status_bytes(self):
        self.assertEqual(values(self.sim("decode mm1519 --status 91 4a 29 05").stdout), {
            "out1_lines": "1080", "out1_scan": "60p", "out1_aspect": "4x3",
            "out2_lines": "720", "out2_scan": "60i", "out2_aspect": "letterbox",
            "out3_lines": "480", "out3_scan": "60i", "out3_aspect": "4x3",
            "video1_plug": "connected", "video2_plug": "open", "video3_plug": "connected",
            "monitor_plug": "open"})
        decoded = self.sim("decode max4397 --status 0x4e").stdout
        self.assertEqual(values(decoded), {"thermal": "shutdown", "supply": "ok",
                                           "vcr_function_in": "4x3", "tv_function_in": "2"})
        self.assertIn("unlisted", line_of(decoded, "tv_function_in"))

    def test_bytes_as_people_type_them(self):
        clean = self.sim("decode mm1630 0x37 0x0b 0x26 0x10").stdout
        for typed in (["37", "0b", "26", "10"], ["37h, 0Bh, 26H, 10h"],
                      ["0b00110111", "B", "0X26,10"]):
            self.assertEqual(self.muxctl("decode", "MM1630", *typed).stdout, clean)
        for typed in ("37 00 26", "37 00 26 00 00", "37 00 26 128", "37 00 26 0x100", "1 2 3 zz"):
            self.assertEqual(self.sim("decode mm1630 " + typed, status=2).stdout, "")

    def test_a_command_is_not_a_registers_value(self):
        for typed in ("adn4600 0x40=31", "adg792a cb 03"):
            self.assertIn("muxctl help log", self.sim("decode " + typed, status=2).stderr)

    def test_optional_groups_may_be_left_out(self):
        decoded = values(self.sim("decode lv7109e a8 90 58 bf 3f").stdout)
        self.assertEqual((decoded["sa2"], decoded["function"]), ("dac", "high"))
        self.assertNotIn("sv1", decoded)


if __name__ == "__main__":
    harness.main()
