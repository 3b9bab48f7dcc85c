"""Saving presets, and the files that people keep."""
import json
import resource
import signal
import subprocess

import harness
from preset_case import SAMPLES, PresetCase

# From the datasheets' tables; the MAX4397's registers 0x08 and 0x09 stay at power-on.
SAMPLE_BYTES = {"4a": "50 4f 18 21 24", "4b": "60 40", "49": "37 00 26 00",
                "48": "a8 90 58 bf 3f"}


class Samples(PresetCase):
    def test_format_1_still_loads(self):
        samples = sorted(SAMPLES.iterdir())
        self.assertTrue(samples)
        for sample in samples:
            with self.subTest(sample.name):
                self.preset("apply", sample)
                self.assertEqual(self.written(), SAMPLE_BYTES)

    def test_saving_still_gives_the_same_file(self):
        self.sim("apply", SAMPLES / "saved.yaml")
        done = self.sim("save", "-", "max4397", "mm1519", "mm1630", "lv7109e", "--name", "Büro: 2",
                        "--note", "One\nTwo", "--label", "max4397.enc=Générateur",
                        "--label", "0x49.out1=Left screen")
        self.assertEqual(done.stdout, (SAMPLES / "saved.yaml").read_text("utf-8"))

    def test_every_encoding_gives_the_same(self):
        text = (SAMPLES / "by-hand.yaml").read_text("utf-8")
        clean = self.preset("export", SAMPLES / "by-hand.yaml", "--to", "sh").stdout
        self.assertIn("Générateur", clean)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252"):
            with self.subTest(encoding):
                (self.home / "a.yaml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
                self.assertEqual(self.preset("export", "a.yaml", "--to", "sh").stdout, clean)

    def test_a_refused_file_sends_nothing(self):
        bomb = "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(20))
        for text, part in (("format: 4\n", "a.yaml:1: format 4 is newer"),
                           ("format: 1\nname: a\nname: b\n",
                            "a.yaml:3: the key 'name' is given twice"),
                           ("format: 1\ndevices:\n- chip: mm1630\n  address: 48\n", "a.yaml:4:"),
                           ("a0: &a0 x\n" + bomb, "aliases are expanded"),
                           ("".join(f"%TAG !{i}! x\n" for i in range(200000)), "100 %TAG lines"),
                           ("format: 1\ndevices:\n- chip: a" + "\u0301\u0316" * 500000, "…"),
                           ("[" * 100000, "limit of 64 levels"),
                           ("#" * (5 << 20), "limit of 4")):
            with self.subTest(part):
                (self.home / "a.yaml").write_text(text, "utf-8")
                self.assertIn(part, self.preset("apply", "a.yaml", status=2).stderr)
                self.assertUntouched()


class Save(PresetCase):
    def test_reads_the_chip_and_writes_nothing_to_it(self):
        done = self.preset("save", "a.yaml", "max4397", targets=harness.MAX4397.replace("1f", "0a"))
        self.assertEqual(self.writes(), [])
        self.assertIn("tv_video: vcr\n      tv_gb: vcr\n", (self.home / "a.yaml").read_text())
        self.assertNotIn("assumed", done.stderr)

    def test_says_what_it_assumes(self):
        self.assertIn("assumed to be at power-on", self.preset("save", "a", "mm1630").stderr)

    def test_a_fresh_board_matches_what_is_saved_from_it(self):
        self.sim("save", "a.yaml", "--all")
        self.assertEqual(self.sim("diff", "a.yaml").stdout.count("fields match"), 4)

    def test_the_whole_bench_is_what_was_used(self):
        self.preset("save", "a.yaml", "--all", status=2)
        self.preset("apply", "mm1630-tuner", "--address", "0x49")
        self.preset("apply", "lv7109e-dac-audio")
        result = json.loads(self.preset("save", "a.yaml", "--all", "--json").stdout)
        self.assertEqual([(d["chip"], d["address"]) for d in result["devices"]],
                         [("lv7109e", 0x48), ("mm1630", 0x49)])
        self.assertEqual(result["text"], (self.home / "a.yaml").read_text())
        self.assertNotIn("sv1", result["text"])

    def test_overwriting_needs_force(self):
        (self.home / "a.yaml").write_text("old")
        self.assertIn("--force", self.preset("save", "a.yaml", "max4397", status=2).stderr)
        self.assertUntouched()
        self.preset("save", "a.yaml", "max4397", "--force", targets="48:wo", status=1)
        self.assertEqual((self.home / "a.yaml").read_text(), "old")
        self.preset("save", "a.yaml", "max4397", "--force")
        self.preset("diff", "a.yaml")

    def test_bad_usage_makes_no_file(self):
        for args, part in ((["mm1630", "max4397"], "the first argument must be the file to save"),
                           (["a.yaml"], "--all"),
                           (["a.yaml", "max4379"], "max4397"),
                           (["a.yaml", "mm1630", "lv7109e"], "0x48"),
                           (["a.yaml", "max4397", "--label", "ecn=A"], "enc"),
                           (["a.yaml", "max4397", "--label", ""], "ID=TEXT"),
                           (["a.yaml", "max4397", "mm1630", "--label", "enc=A"], "CHIP.enc")):
            with self.subTest(args):
                self.assertIn(part, self.preset("save", *args, status=2).stderr)
                self.assertUntouched()
                self.assertFalse((self.home / args[0]).exists())

    def save_with_little_room(self, on_overflow):
        def limit():
            signal.signal(signal.SIGXFSZ, on_overflow)
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

        (self.home / "a.yaml").write_text("old")
        done = subprocess.run(
            [harness.BUILD / "muxctl", "-a", "sim", "preset", "save", "a.yaml", "mm1630", "--force",
             "--note", "x" * 5000],
            env=self.env(), cwd=self.home, preexec_fn=limit, capture_output=True, text=True)
        self.assertEqual((self.home / "a.yaml").read_text(), "old")
        return done

    def test_a_full_disk_leaves_the_old_file_and_says_so(self):
        done = self.save_with_little_room(signal.SIG_IGN)
        self.assertEqual(done.returncode, 1)
        self.assertIn("The old file is unchanged", done.stderr)

    def test_dying_in_mid_write_leaves_the_old_file(self):
        self.assertNotEqual(self.save_with_little_room(signal.SIG_DFL).returncode, 0)


class From(PresetCase):
    def save(self, text, *args, **options):
        (self.home / "source").write_text(text)
        done = self.preset("save", "-", *args, "--from", "source", fault="absent", **options)
        return done.stdout.partition("fields:\n")[2].split(), done.stderr

    def test_every_sample_gives_the_route_that_it_makes(self):
        for name in ("saleae2-table.csv", "saleae-analyser-8bit.csv", "sigrok.csv", "ftrace.txt",
                     "linktype209.pcap"):
            with self.subTest(name):
                sample = harness.ROOT / "tests/samples/recordings" / name
                text = self.preset("save", "-", "max4397", "--from", sample).stdout
                self.assertIn("tv_video: enc\n", text)
                self.assertIn("en_tv_cvbs: on\n", text)
                self.assertNotIn("vcr_video", text)
                self.assertUntouched()

    def test_a_script_gives_its_last_state_and_no_action(self):
        fields, said = self.save("w 30 00 01\nw 30 11 00\nw 30 00 00\nw 30 01 01\n"
                                 "w 30 00 01\nw 30 10 00\nw 30 10 3a\n", "tlv320aic3204")
        self.assertEqual(fields, ["hpl_gain:", "-6db", "hpl_mute:", "off"])
        self.assertNotIn("warning", said)

    def test_one_of_several_scripts_is_chosen(self):
        text = ":A:\n94 06 18 ;\nEnd\n:B:\n94 06 1A ;\nEnd\n"
        self.assertIn("--section", self.save(text, "max4397", status=2)[1])
        self.assertEqual(self.save(text, "max4397", "--section", "B")[0][:2], ["tv_video:", "vcr"])

    def test_what_a_preset_cannot_hold_is_told(self):
        said = self.save("w4@0x0a 0 0x04 0 0x08\nw4@0x0a 0 0x30 0x40 0xff\n", "sgtl5000")[1]
        self.assertRegex(said,
                         r"(?s)1 of the file's writes cannot be put in the preset.*"
                         r"bits 0x3004 of register 0x0030")

    def test_a_write_that_was_refused_is_not_saved(self):
        fields, _ = self.save("S 4a W A 0d A 24 A P\nS 4a W A 06 A 18 N P\n", "max4397")
        self.assertIn("en_tv_cvbs:", fields)
        self.assertNotIn("tv_video:", fields)

    def test_a_file_that_does_not_serve_makes_no_preset(self):
        for text, args, part in (("w2@0x4b 6 0x18\n", [],
                                  "no traffic for the MAX4397 at 0x4a"),
                                 ("S 4a N P\n", [], "source"),
                                 ("S 4a W A 06 A 18 A P\nS junk\n", [], "source:2"),
                                 ("w2@0x4a 6 0x18\n", ["--addresses", "9"], "7 or 8")):
            with self.subTest(text):
                fields, said = self.save(text, "max4397", *args, status=2)
                self.assertEqual(fields, [])
                self.assertIn(part, said)


class Labels(PresetCase):
    def labels(self):
        return json.loads(self.muxctl("-a", "sim", "matrix", "mm1630", "--json").stdout)["labels"]

    def test_the_matrix_shows_them_and_saving_keeps_them(self):
        self.sim("apply", "mm1630-tuner")
        self.assertIn("# v1 is Tuner\n", self.muxctl("-a", "sim", "matrix", "mm1630").stdout)
        done = self.sim("save", "-", "mm1630", "--label", "OUT1=A = B")
        self.assertIn("labels:\n      v1: Tuner\n      out1: A = B\n", done.stdout)
        self.sim("save", "-", "mm1630", "--label", "v1=")
        self.assertEqual(self.labels(), {"out1": "A = B"})

    def test_loading_replaces_them_unless_it_merges(self):
        file = self.put("a.yaml", "- {chip: mm1630, labels: {s1: Camera}}")
        self.sim("apply", "mm1630-tuner")
        self.sim("apply", file, "--dry-run")
        self.assertEqual(self.labels(), {"v1": "Tuner"})
        self.sim("apply", file, "--merge")
        self.assertEqual(self.labels(), {"v1": "Tuner", "s1": "Camera"})
        self.sim("apply", "mm1630-s-video")
        self.assertEqual(self.labels(), {})

    def test_loading_keeps_those_that_the_user_typed(self):
        self.sim("apply", "mm1630-tuner")
        self.sim("save", "-", "mm1630", "--label", "s1=Camera")
        self.sim("apply", "mm1630-s-video")
        self.assertEqual(self.labels(), {"s1": "Camera"})


class Library(PresetCase):
    def test_a_saved_name_is_listed_and_loads(self):
        self.sim("apply", "mm1630-tuner")
        self.sim("save", "--library", "My tuner", "mm1630")
        self.sim("save", "--library", "my TUNER", "mm1630", status=2)
        self.assertRegex(self.sim("list", "mm1630").stdout, r"^my-tuner +yours +My tuner \(mm1630")
        self.preset("apply", "My tuner")
        self.assertEqual(self.written(), {"49": "81 40 66 00"})

    def test_a_faulty_file_is_listed_with_its_fault(self):
        (self.home / "data/muxbench/presets").mkdir(parents=True)
        self.put("data/muxbench/presets/a.yaml", "- chip: none", head='name: "A\\n\\e[2J"\n')
        done = self.preset("list")
        self.assertRegex(done.stdout, r"^a +yours +A  \[2J \(faulty\)\n")
        self.assertIn("a.yaml:4:", done.stderr)
        first = json.loads(self.preset("list", "--json").stdout)["presets"][0]
        self.assertEqual((first["shipped"], first["error"]["code"]), (False, "input"))


if __name__ == "__main__":
    harness.main()
