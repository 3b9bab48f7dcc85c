"""Presets of devices that are behind bus switches."""
import shutil
import subprocess

import harness
from chip_case import ChipCase, values

TWINS = harness.ROOT / "tests/samples/format-2/presets/twins.yaml"
PLACES = {"left": "0x70:ch2:0x4c", "right": "0x70:ch3:0x4c", "deep": "0x70:ch5:0x71:ch1:0x4c"}


class Twins(ChipCase):
    def setUp(self):
        super().setUp()
        shutil.copy(TWINS, self.home)
        self.build_board()

    def build_board(self):
        """With all chips at power-on, and no device known to muxctl."""
        shutil.rmtree(self.home / "state", ignore_errors=True)
        self.sim("sim fit pca9548a@0x70")
        self.sim("sim fit pca9544a@0x70:ch5:0x71")
        for place in PLACES.values():
            self.sim("sim fit adg728@" + place)

    def held(self):
        """What each twin really holds, read with raw transactions."""
        (self.home / "read.i2c").write_text(
            "w1@0x70 0x04\nr1@0x4c\nw1@0x70 0x08\nr1@0x4c\nw1@0x70 0x20\nw1@0x71 0x05\nr1@0x4c\n")
        return self.sim("run read.i2c").stdout.split()

    def assertLoaded(self):
        selection = int(self.sim("transfer r1@0x70").stdout, 16)
        self.assertIn(selection, (0x00, 0x04, 0x08, 0x20), "two twins are joined")
        self.assertEqual(self.held(), ["0x01", "0x12", "0x80"])

    def test_it_loads_on_a_fresh_bench_and_gives_the_names(self):
        self.sim("preset diff twins.yaml", status=3)
        self.assertEqual(self.sim("preset apply twins.yaml").stdout.splitlines(),
                         [name + ": loaded and read back" for name in PLACES])
        self.assertLoaded()
        self.assertEqual(values(self.sim("get right").stdout), {"d": "s2,s5"})
        self.assertEqual(self.json("matrix left")["labels"], {"s1": "Generator"})
        self.sim("preset diff twins.yaml")

    def test_saving_gives_the_same_file(self):
        self.sim("preset apply twins.yaml")
        saved = self.sim("preset save - left right deep --name Twins").stdout
        self.assertEqual(saved, TWINS.read_text())
        self.assertNotIn("bus:", self.sim("preset save - --all").stdout)

    def test_a_selection_that_it_names_is_made_last(self):
        text = TWINS.read_text().replace("0x70\n", "0x70\n    fields: {bus: ch2}\n", 1)
        self.sim("preset apply -", stdin=text)
        self.assertEqual(self.sim("transfer r1@0x70").stdout, "0x04\n")
        self.assertLoaded()
        self.sim("preset apply -", stdin=text.replace("ch2}", "[ch2, ch3]}"), status=2)

    def test_via_puts_a_plain_preset_behind_a_channel(self):
        self.sim("preset apply adg728-s5 --via pca9548a@0x70:ch3")
        self.assertEqual(self.held(), ["0x00", "0x10", "0x00"])
        self.sim("preset diff adg728-s5 --via pca9548a@0x70:ch3")
        self.sim("preset diff adg728-s5 --via pca9548a@0x70:ch2", status=3)
        self.sim("preset export adg728-s5 --to sh --via pca9548a@0x70:ch2", status=2)

    def test_the_exported_script_loads_it(self):
        self.sim("preset export twins.yaml -o a.sh")
        self.sim("transfer w1@0x70 0xff")
        self.sim("run a.sh")
        self.assertLoaded()

    def test_the_exported_commands_load_it(self):
        line = self.sim("preset export twins.yaml --to muxctl").stdout
        env = dict(self.env(), MUXBENCH_ADAPTER="sim", PATH=str(harness.BUILD.resolve()))
        subprocess.run(["/bin/sh", "-c", line], env=env, check=True, capture_output=True)
        self.assertLoaded()

    def test_the_exported_commands_turn_every_switch_off_first(self):
        (self.home / "two.yaml").write_text("""format: 2
devices:
  - {chip: pca9548a, address: 0x70}
  - {chip: adg728, via: "0x70:ch2"}
  - {chip: pca9548a, address: 0x71}
  - {chip: adg728, via: "0x71:ch2"}
""")
        self.assertEqual(self.sim("preset export two.yaml --to muxctl").stdout.split(" && ")[:2],
                         [f"muxctl set pca9548a@{at} bus=none" for at in ("0x70", "0x71")])

    def test_a_recording_gives_the_same_preset(self):
        self.sim("--log a.csv preset apply twins.yaml")
        self.sim("log a.csv -o a.vcd")
        self.sim("preset save from-log.yaml --all --from a.csv")
        self.sim("preset save from-capture.yaml left right deep --from a.vcd")
        for name in ("from-log.yaml", "from-capture.yaml"):
            self.build_board()
            self.sim("preset apply " + name)
            self.assertLoaded()


if __name__ == "__main__":
    harness.main()
