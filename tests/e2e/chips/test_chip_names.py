"""Makers' other names for a chip, names that are only similar, and the PCA954x family."""
import json

import harness
from chip_case import ChipCase, values

MINE = """format: 2
id: {id}
other_names: {names}
address: 0x70
write: block
fields:
  mode: {{register: 0, bits: 7, values: [slow, fast]}}
"""


class Names(ChipCase):
    def describe(self, name):
        return json.loads(self.muxctl("describe", name, "--json").stdout)

    def add_description(self, chip, names):
        folder = self.home / "data/muxbench/chips"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"{chip}.yaml").write_text(MINE.format(id=chip, names=names))

    def test_every_shipped_name_means_its_chip(self):
        chips = json.loads(self.muxctl("chips", "--json").stdout)["chips"]
        names = {name: chip["chip"] for chip in chips for name in chip["other_names"]}
        self.assertEqual([names[f"tca954{n}a"] for n in "34568"], [f"pca954{n}a" for n in "34568"])
        self.assertEqual([names[name] for name in ("at24c02", "24lc256", "m24c64")],
                         ["24c02", "24c256", "24c64"])
        for name, chip in names.items():
            self.assertEqual(self.describe(name.upper())["chip"], chip)

    def test_commands_take_another_name(self):
        self.sim("sim fit tca9548a@0x71")
        self.sim("sim fit adg728@0x71:ch2:0x4c")
        self.sim("devices add sw tca9548a@0x71")
        self.assertIn("w1@0x71 0x04", self.sim("set -n adg728 d=s1 --via tca9548a:ch2").stdout)
        self.assertIn("pca9548a", self.sim("preset list tca9548a").stdout)
        (self.home / "log.txt").write_text("S 70 W A 04 A P\n")
        self.assertIn("Ch 2", self.muxctl("log", "log.txt", "--chip", "tca9548a").stdout)

    def test_presets_and_boards_take_another_name(self):
        (self.home / "p.yaml").write_text(
            "format: 2\ndevices:\n- {chip: tca9546a@0x72}\n"
            "- {chip: adg728, via: 'tca9546a:ch3', fields: {d: [s5]}}\n")
        self.assertRegex(self.sim("preset apply -n p.yaml").stdout,
                         r"(?s)w1@0x72 0x08.*w1@0x4c 0x10")
        (self.home / "b.yaml").write_text(
            "format: 1\nboard: B\ndevices:\n  sw: {chip: tca9546a, address: 0x72}\n"
            "  pins: {chip: adg728, via: 'tca9546a:ch3'}\n")
        self.assertRegex(self.sim("--board b.yaml set -n pins d=s5").stdout,
                         r"(?s)w1@0x72 0x08.*w1@0x4c 0x10")

    def test_an_id_comes_before_another_name(self):
        self.add_description("tca9548a", "[xy1]")
        self.assertEqual(self.describe("tca9548a")["chip"], "tca9548a")
        self.assertEqual(self.describe("xy1")["chip"], "tca9548a")

    def test_a_name_of_two_chips_is_refused(self):
        self.add_description("mine", "tca9548a")
        self.assertIn("both pca9548a and mine",
                      self.muxctl("describe", "tca9548a", status=2).stderr)

    def test_a_faulty_name_is_reported_with_its_line(self):
        self.add_description("mine", "[a b]")
        self.assertIn("mine.yaml:3:", self.muxctl("describe", "mine", status=2).stderr)

    def test_a_similar_name_is_not_offered_as_the_same_chip(self):
        for name in ("pca9542a", "pca9554a", "tca9554", "ina228"):
            said = self.muxctl("describe", name, status=2).stderr
            self.assertIn("may need different bytes", said)
            self.assertNotIn("Did you mean", said)


class Switches(ChipCase):
    def test_interrupts_share_the_byte_with_the_selection(self):
        for chip, interrupt, byte in (("pca9543a", "int1", "0x21"), ("pca9545a", "int3", "0x81")):
            self.sim(f"sim fit {chip}@0x70")
            self.sim(f"sim set {chip} {interrupt}=active")
            self.sim(f"set {chip} bus=ch0")
            self.assertEqual(self.sim("transfer r1@0x70").stdout.strip(), byte)
            self.assertEqual(values(self.sim(f"status {chip}").stdout)[interrupt], "active")

    def test_the_pca9547_joins_channel_0_at_power_on(self):
        self.sim("sim fit pca9547@0x70")
        self.sim("sim fit adg728@0x70:ch0:0x4c")
        self.assertEqual(self.sim("transfer r1@0x70").stdout, "0x08\n")
        self.assertEqual(self.sim("transfer r1@0x4c").stdout, "0x00\n")

    def test_a_twin_on_channel_0_of_a_pca9547_is_not_written(self):
        for place in ("pca9547@0x70", "pca9546a@0x71", "adg728@0x70:ch0:0x4c",
                      "adg728@0x71:ch1:0x4c"):
            self.sim("sim fit " + place)
        for device in ("first pca9547@0x70", "second pca9546a@0x71", "a adg728 --via first:ch0",
                       "b adg728 --via second:ch1"):
            self.sim("devices add " + device)
        self.sim("set b d=s5")
        self.assertEqual([values(self.sim("get " + name).stdout)["d"] for name in "ab"],
                         ["none", "s5"])


if __name__ == "__main__":
    harness.main()
