"""Writing a description, searching the library, and chips with no description."""
import json
import re

from harness import ROOT, Case, main

HEAD = "format: 2\nid: mine\naddress: 0x30\nwrite: register\n"
FAULTY = HEAD + """speed: fast
fields:
  out$n: {repeat: 0-3, register: $n, bits: 9}
  gain: {lable: Gain, register: 4, bits: 1:0, values: [a, b, c, d, e]}
  mute: {register: 5, bits: 0}
  loud: {register: 5, bits: 0}
  source:
    route: audio
    register: 6
    bits: 0
    values: [left, right]
    blocked_by:
      - {when: out0=on}
      - {when: mutte=on}
actions:
  reset: {write: {register: 7, value: 0x100}}
"""


class Check(Case):
    def check(self, text, *options, status=2):
        (self.home / "mine.yaml").write_text(text)
        return self.muxctl(*options, "check", "mine.yaml", status=status)

    def test_every_mistake_is_told_once_in_the_files_order(self):
        done = self.check(FAULTY)
        told = re.findall(r"mine\.yaml:(\d+): (.*)\n  \S", done.stderr)
        self.assertEqual([int(line) for line, _ in told], [5, 7, 8, 8, 10, 18, 20], done.stderr)
        for (_, cause), part in zip(told, ["speed", "not a bit", "lable", "too wide", "overlaps",
                                           "mutte", "too large"]):
            self.assertIn(part, cause)
        self.assertEqual(done.stdout, "mine.yaml: 7 mistakes\n")
        mistakes = json.loads(self.check(FAULTY, "--json").stdout)["files"][0]["mistakes"]
        self.assertEqual(len(mistakes), 7)

    def test_examples_are_run(self):
        text = HEAD + """fields: {out: {register: 1, bits: 1:0}, led: {register: 1, bits: 7}}
examples:
  - {set: [out=2], writes: [w2@0x30 0x01 0x02]}
  - {from: [led=on], set: [out=1], writes: [01 %s]}
"""
        self.assertIn("2 examples passed", self.check(text % "81", status=0).stdout)
        self.assertIn("mine.yaml:8: this example produces the bytes [01 81], "
                      "but it expects [01 01]",
                      self.check(text % "01").stderr)

    def test_every_shipped_description_passes(self):
        self.muxctl("check", *sorted((ROOT / "data/chips").glob("*.yaml")))

    def test_format_2_still_gives_the_same_bytes(self):
        done = self.muxctl("check", *sorted((ROOT / "tests/samples/format-2/chips").glob("*.yaml")))
        self.assertEqual(re.findall(r"(\d+) examples passed", done.stdout), ["10", "3"])

    def test_an_address_that_could_be_meant_otherwise_is_explained(self):
        text = HEAD.replace("0x30", "4Ah") + "fields: {led: {register: 1, bits: 7}}\n"
        self.assertRegex(self.check(text, status=0).stderr, r"mine\.yaml:3: .*0x25")
        self.assertRegex(self.muxctl("encode", "mine.yaml", "led=on").stderr, r":3: .*0x25")

    def test_a_chip_that_is_only_read_needs_no_field(self):
        self.check("format: 2\nid: mine\naddress: 0x30\nvalue_bits: 16\nstatus:\n  fields:\n"
                   "    heat: {register: 0, bits: 15:7,\n"
                   "           range: {signed: true, step: 0.5, unit: °C}}\n", status=0)
        done = self.muxctl("status", "mine.yaml", targets="30:reg:e700")
        self.assertIn("heat=-25c # Heat: -25 °C", done.stdout)
        self.assertEqual(self.wire(), ["S 30 W A 00 A Sr 30 R A e7 A 00 N P"])

    def test_mistakes_in_the_new_keys_have_a_remedy(self):
        field = "fields:\n  out: {register: 1, bits: 1:0}\n"
        for text, cause in [
                ("increment_flag: 0x10\n" + field, "does not apply"),
                ("value_bits: 12\n" + field, "a multiple of 8"),
                ("channels: out\n" + field, "disconnects all its channels"),
                ("fields: {out: {register: 1.0x10, bits: 0}}\n", "is given with a page"),
                ("fields: {out: {repeat: 0-3, register: $n, bits: 0}}\n", "same name"),
                ("fields: {out$m: {repeat: 0-3, register: $n, bits: 0}}\n", "variable $m"),
                ("fields: {out$n: {repeat: 0-3, register: $(n / 0), bits: 0}}\n", "divides by 0"),
                ("fields: {o: {route: r, register: 1, bits: 2:0, any_of: [a, b]}}\n", "2 inputs"),
                ("fields: {o: {width: 2, command: {register: 1, value: 4}}}\n", "would mean both"),
                (field + "commits: [{registers: 2, live: 1, write: {register: 3}}]\n", "live"),
                (field + "actions: {go: {write: {register: 1, bits: 0}}}\n", "in an action"),
                (field + "status: {fields: {hot: {register: 1, bits: 7}}}\n", "cannot be read"),
                ("registers: {0x0000-0x2000: 0}\nnumber_bits: 16\n" + field, "more than 8192"),
                ("fields: {r$a: {repeat: {a: 0-999}, help: [{repeat: 0-999}]}}\n", "limit"),
        ]:
            with self.subTest(cause):
                self.assertRegex(self.check(HEAD + text).stderr,
                                 r"mine\.yaml:\d+: .*" + re.escape(cause) + r".*\n  \S")


class Search(Case):
    def ids(self, *words):
        return [line.split()[0] for line in self.muxctl("chips", *words).stdout.splitlines()]

    def test_words_are_found_in_the_kind_maker_and_summary(self):
        self.assertEqual(self.ids("bus switch"), ["ltc4306", "pca9543a", "pca9544a", "pca9545a",
                                                  "pca9546a", "pca9547", "pca9548a"])
        self.assertEqual(self.ids("MITSUMI", "component", "3"), ["mm1519", "mm1630"])
        self.assertEqual(self.ids("tca9548"), ["pca9548a"])
        self.assertIn("pca9544a", self.ids("i2c"))
        self.assertIn("plain registers", self.muxctl("chips", "toaster").stderr)


class Reading(Case):
    def test_plain_registers_are_read_only_as_asked(self):
        rig = {"targets": "50:reg:0011223344"}
        self.assertIn("nothing was read", self.muxctl("get", "registers@0x50", **rig).stderr)
        self.assertEqual(self.wire(), [])
        done = self.muxctl("get", "registers@0x50", "0x02-0x03", **rig)
        self.assertEqual([line.split()[0] for line in done.stdout.splitlines()],
                         ["0x02=0x22", "0x03=0x33"])
        self.assertEqual(self.wire(), ["S 50 W A 02 A Sr 50 R A 22 N P",
                                       "S 50 W A 03 A Sr 50 R A 33 N P"])
        self.muxctl("set", "registers-16x16@0x50", "0x0102=0x0304", "--log", "a.csv", **rig)
        self.assertEqual(self.writes(), ["S 50 W A 01 A 02 A 03 A 04 A P"])
        self.assertIn("0x0102: 0x0304", self.muxctl("log", "a.csv").stdout)
        self.muxctl("get", "registers", "0x02", status=2, **rig)
        self.assertEqual(self.wire(), [])

    def test_one_field_of_a_large_chip_takes_one_register(self):
        (self.home / "big.yaml").write_text(
            HEAD + "readable: true\nfields: {r$n: {repeat: 0-255, register: $(0x00 + n), "
                   "bits: 7:0}}\n")
        self.muxctl("get", "big.yaml", "r2", targets="30:reg:001122")
        self.assertEqual(self.wire(), ["S 30 W A 02 A Sr 30 R A 22 N P"])
        self.muxctl("set", "big.yaml", "r1=5", targets="30:reg:001122")
        self.assertEqual(self.wire(), ["S 30 W A 01 A Sr 30 R A 11 N P", "S 30 W A 01 A 05 A P",
                                       "S 30 W A 01 A Sr 30 R A 05 N P"])

    def test_a_route_is_not_called_blocked_on_a_guess(self):
        self.muxctl("sim", "fit", "adn4604")
        self.muxctl("-a", "sim", "set", "adn4604", "out0_driver=on")
        self.muxctl("-a", "sim", "power-cycled")
        self.assertNotIn("blocked", self.muxctl("-a", "sim", "set", "adn4604", "out0=in1").stdout)

    def test_flags_are_cleared_only_on_request(self):
        self.muxctl("sim", "fit", "ina226")
        self.muxctl("sim", "set", "ina226", "alert=active")
        for options, value in ([], "unknown"), (["--clear"], "active"), (["--clear"], "idle"):
            self.assertIn(f"\nalert={value} ",
                          self.muxctl("-a", "sim", "status", "ina226", *options).stdout)

    def test_decode_takes_wide_and_single_registers(self):
        self.assertIn("averages=16 ", self.muxctl("decode", "ina226", "0x00=4527").stdout)
        self.assertIn("bus_voltage=11.98v ", self.muxctl("decode", "ina226", "0x02=2570").stdout)
        self.assertIn("bus=ch2,ch3,ch6 ", self.muxctl("decode", "pca9548a", "4c").stdout)


if __name__ == "__main__":
    main()
