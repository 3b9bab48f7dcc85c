"""Loading and comparing presets, on the rig and on the simulator."""
import itertools
import json
import subprocess

import harness
from library_facts import ADDRESSES
from preset_case import BOARD, PresetCase

# No register starts at a value that an example wants, so that each must be written.
SCRAMBLED = "4a:regfixed:81c100000000e1048a0100000080c0"
# From the datasheets' tables.
EXAMPLES = {
    "max4397-encoder-rgb": {"4a": "46 0c 00 7b 07 00 3f"},
    "max4397-s-video": {"4a": "46 00 19 23 01 00 e5"},
    "max4397-vcr-loop-through": {"4a": "46 0d 0a 73 07 06 3f"},
    "mm1519-1080i": {"4a": "15 8c"},
    "mm1519-480i": {"4a": "3f 2c"},
    "mm1519-720p-and-inset": {"4a": "22 54"},
    "mm1630-component-and-inset": {"48": "16 81 06 00"},
    "mm1630-s-video": {"48": "11 11 11 00"},
    "mm1630-tuner": {"48": "81 40 66 00"},
    "lv71081e-decoder-loop-through": {"48": "00 52 74 28 c0 51 ff 3f"},
    "lv71081e-dvd-playback": {"48": "01 52 c0 24 c1 51 ff 3f"},
    "lv71081e-record-av3": {"48": "00 30 e4 88 24 51 c0 00"},
    "lv7109e-audio-loop-through": {"48": "08 80 58 bf 3f"},
    "lv7109e-dac-audio": {"48": "08 91 58 bf 3f"},
    "lv7109e-player-rgb": {"48": "01 52 e0 24 81 58 bf 3f"},
    "demo-board": {"4a": "46 0c 00 7b 07 00 3f", "4b": "15 8c", "49": "16 81 06 00",
                   "48": "01 52 c0 24 c1 51 ff 3f"},
}
THREE = """
- {chip: mm1630, address: 0x49, fields: {out1: v2}}
- {chip: lv71081e, fields: {sv1: enc_mix}}
- {chip: mm1519, address: 0x4b, fields: {out1: video1}}"""


class Examples(PresetCase):
    def test_each_puts_the_datasheets_bytes_on_the_wire(self):
        listed = json.loads(self.preset("list", "--json").stdout)["presets"]
        self.assertEqual({item["id"] for item in listed
                          if item["devices"][0]["chip"] not in ADDRESSES}, set(EXAMPLES))
        for name, expected in EXAMPLES.items():
            with self.subTest(name):
                plain = name.startswith("mm")
                targets = "4a:wo,48:wo" if plain else BOARD.replace(harness.MAX4397, SCRAMBLED)
                done = self.preset("apply", name, targets=targets)
                self.assertEqual(self.written(() if plain else ("4a", "48")), expected)
                self.assertNotIn("blocked", done.stderr)


class Apply(PresetCase):
    def test_unnamed_fields_go_to_power_on_unless_merged(self):
        self.preset("apply", self.put("a.yaml", "- {chip: mm1630@0x49, fields: {out1: v2}}"))
        second = self.put("b.yaml", "- {chip: mm1630@0x49, fields: {out2: v3}}")
        self.preset("apply", second, "--merge")
        self.assertEqual(self.written(), {"49": "02 03 00 00"})
        self.preset("apply", second)
        self.assertEqual(self.written(), {"49": "00 03 00 00"})

    def test_merging_keeps_what_a_readable_chip_holds(self):
        file = self.put("a.yaml", "- {chip: max4397, fields: {tv_gb: vcr}}")
        self.preset("apply", file, "--merge", targets=SCRAMBLED)
        self.assertEqual(self.writes(), ["S 4a W A 06 A e9 A P"])

    def test_loads_at_another_address(self):
        self.preset("apply", "mm1630-s-video", "--address", "92h")
        self.assertEqual(self.written(), {"49": "11 11 11 00"})
        self.preset("apply", self.put("a.yaml", THREE), "--address", "mm1519@0x4a",
                    targets="48:wo,49:wo,4a:wo")
        self.assertEqual(self.written(["48"])["4a"], "10 00")
        self.preset("apply", "a.yaml", "--address", "0x4a", status=2)
        self.assertUntouched()

    def test_reads_standard_input(self):
        self.preset("apply", "-", stdin="format: 1\ndevices: [{chip: mm1519@0x4b}]")
        self.assertEqual(self.written(), {"4b": "00 00"})

    def test_a_dry_run_writes_and_remembers_nothing(self):
        done = self.preset("apply", self.put("a.yaml", THREE), "--dry-run")
        self.assertEqual(done.stdout.splitlines(), [
            "w4@0x49 0x02 0x00 0x00 0x00",
            "w9@0x48 0x01 0x01 0x52 0xe2 0x88 0x80 0x51 0xff 0x3f",
            "w2@0x4b 0x10 0x00"])
        self.assertEqual(self.writes(), [])
        self.preset("diff", "a.yaml", status=3)

    def test_a_fault_in_the_last_line_sends_nothing(self):
        done = self.preset("apply", self.put("a.yaml", THREE.replace("video1", "vidoe1")), status=2)
        self.assertIn("a.yaml:6:", done.stderr)
        self.assertIn("video1", done.stderr)
        self.assertUntouched()

    def test_one_silent_chip_stops_every_write(self):
        done = self.preset("apply", self.put("a.yaml", THREE), targets="48:wo,49:wo", status=1)
        self.assertEqual(self.writes(), [])
        self.assertRegex(done.stderr, r"(?s)MM1519 at 0x4b.*Nothing was written")

    def test_a_failure_halfway_is_accounted_for(self):
        # Four bytes for the first chip, then the group's number and groups 1 and 2.
        done = self.preset("apply", self.put("a.yaml", THREE), fault="nack-at=8", status=1)
        self.assertNotIn("4b", self.written())
        self.assertEqual(done.stdout, "")
        self.assertIn("MM1630 at 0x49: bytes 0, 1, 2, 3 written.", done.stderr)
        self.assertRegex(done.stderr, r"LV71081E at 0x48: groups 1, 2 written; groups? 3\b")
        self.assertIn("MM1519 at 0x4b: bytes 0, 1 not written.", done.stderr)

    def test_unplugging_at_any_moment_is_never_a_false_success(self):
        self.put("a.yaml", THREE)
        for moment in itertools.count(1):
            self.muxctl("power-cycled")
            env = self.env(targets=BOARD, fault=f"unplug-after={moment}")
            done = subprocess.run([harness.BUILD / "muxctl", "preset", "apply", "a.yaml"], env=env,
                                  cwd=self.home, capture_output=True, text=True, timeout=60)
            reached = set(self.written())
            (self.rig / "unplugged").unlink(missing_ok=True)
            if done.returncode == 0:
                self.assertEqual(reached, {"48", "49", "4b"})
                break
            self.assertEqual(done.returncode, 1, done.stderr)
            for address in reached:
                self.assertRegex(done.stderr, rf"at 0x{address}: .*(\d written|unknown|unconf)")
            for address in {"48", "49", "4b"} - reached:
                self.assertNotRegex(done.stderr, rf"at 0x{address}: .*\d written")
        self.assertGreater(moment, 3)

    def test_a_failure_is_json_too(self):
        done = self.preset("apply", self.put("a.yaml", THREE), "--json", fault="nack-at=8",
                           status=1)
        error = json.loads(done.stdout)["error"]
        self.assertEqual(error["code"], "refused")
        self.assertIn("MM1630 at 0x49: bytes 0, 1, 2, 3 written", error["remedy"])

    def test_says_what_was_read_back_and_what_only_sent(self):
        result = json.loads(self.preset("apply", "demo-board", "--json").stdout)
        self.assertEqual([(d["address"], d["source"]) for d in result["devices"]],
                         [(0x4a, "read"), (0x4b, "sent"), (0x49, "sent"), (0x48, "sent")])
        self.assertEqual([txn["wire"] for txn in result["writes"]], self.writes())
        self.assertEqual(result["devices"][0]["labels"], {"enc": "Set-top box"})

    def test_warns_of_a_route_that_it_leaves_blocked(self):
        file = self.put("a.yaml", "- {chip: max4397, fields: {tv_audio: vcr}}")
        for options in ([], ["--dry-run"]):
            self.assertRegex(self.sim("apply", file, *options).stderr,
                             r"(?s)tv_audio=vcr is selected but blocked.*tv_mute=off")


class Diff(PresetCase):
    def test_reads_a_chip_that_can_be_read(self):
        file = self.put("a.yaml", "- {chip: max4397, fields: {tv_gb: enc}}")
        done = self.preset("diff", file, status=3)
        self.assertEqual(done.stdout.splitlines()[1:],
                         ["tv_gb=mute # TV green/blue: Mute; read; the preset has enc"])
        self.assertEqual(self.writes(), [])
        result = json.loads(self.preset("diff", file, "--json", status=3).stdout)
        self.assertEqual(result["devices"][0]["differences"],
                         [{"field": "tv_gb", "value": "mute", "wanted": "enc", "source": "read"}])
        done = self.preset("diff", file, "--strict", targets=harness.MAX4397.replace("1f", "07"))
        self.assertNotIn("assumed", done.stdout)

    def test_a_prohibited_code_differs(self):
        done = self.preset("diff", self.put("a.yaml", "- chip: max4397"), status=3,
                           targets=harness.MAX4397.replace("1f", "1c"))
        self.assertIn("tv_video=prohibited #", done.stdout)

    def test_says_where_it_assumes(self):
        self.preset("apply", self.put("a.yaml", THREE))
        self.assertEqual(self.preset("diff", "a.yaml").stdout.count("assumed"), 3)
        self.assertEqual(self.writes(), [])
        result = json.loads(self.preset("diff", "a.yaml", "--strict", "--json", status=3).stdout)
        self.assertEqual((result["same"], result["assumed"]), (True, True))
        self.assertEqual(result["devices"][0]["fields"]["out1"]["source"], "assumed")

    def test_an_absent_chip_never_passes(self):
        self.preset("apply", self.put("a.yaml", THREE))
        done = self.preset("diff", "a.yaml", targets="48:wo,49:wo", status=1)
        self.assertEqual(done.stdout, "")

    def test_merge_compares_only_the_named_fields(self):
        self.sim("apply", "demo-board")
        file = self.put("a.yaml", "- {chip: max4397, fields: {tv_gb: enc}}")
        self.sim("diff", file, status=3)
        done = self.sim("diff", file, "--merge", "--all")
        self.assertRegex(done.stdout, r"^# .*1 of 1 fields match.*\ntv_gb=enc # .*read\n$")


if __name__ == "__main__":
    harness.main()
