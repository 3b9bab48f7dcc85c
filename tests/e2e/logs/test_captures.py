"""muxctl log on logic analysers' files: ones made here, and public ones where they are at hand."""
import json
import os
import pty
import random
import select
import shutil
import signal
import struct
import subprocess
import unittest
import zipfile
from pathlib import Path

import harness
from harness import BUILD, ROOT
from signals import levels, metadata, samples, vcd_changes, write_sr, write_zip

PUBLIC = Path(os.environ.get("MUXBENCH_CAPTURES", ROOT.parent / "shared/captures"))
TRAFFIC = ["S 4a W A 06 A 1f A P", "S 4a W A 06 A 18 A P", "S 4a W A 0e A Sr 4a R A c0 N P",
           "S 50 W N P"]
WAVE = levels(*TRAFFIC)
VCD_HEAD = ('$timescale 1 us $end\n$scope module top $end\n$var wire 1 ! SCL $end\n'
            '$var wire 1 " SDA $end\n$upscope $end\n$enddefinitions $end\n')


class Case(harness.Case):
    def decode(self, path, *args):
        return self.muxctl("log", path, "--format", "wire", *args).stdout.splitlines()

    def sr(self, chunks, names=None, **details):
        return write_sr(self.home / "bus.sr", chunks, names, **details)

    def vcd(self, text):
        (self.home / "bus.vcd").write_text(text)
        return "bus.vcd"

    def refused(self, path, *words, args=()):
        message = self.muxctl("log", path, *args, status=2).stderr
        for word in (Path(path).name, *words):
            self.assertIn(word, message)
        self.assertGreater(len(message.splitlines()), 1, "there is no remedy")


class Sigrok(Case):
    def test_any_sample_size_with_chunks_that_split_a_sample(self):
        noise = random.Random(1)
        for unit in (1, 2, 3, 4, 5, 8, 16):
            with self.subTest(unit=unit):
                scl, sda = 8 * unit - 1, 8 * unit // 2 - 1
                data = samples([level for level in WAVE for _ in range(5)], scl, sda, unit,
                               lambda n: noise.getrandbits(8 * unit))
                chunks = [data[at:at + 211] for at in range(0, len(data), 211)]
                path = self.sr(chunks, {sda: "sda", scl: "Scl"}, unit=unit)
                self.assertEqual(self.decode(path), TRAFFIC)

    def test_version_1(self):
        text = metadata({0: "SCL", 1: "SDA"}, rate="2.5 kHz").replace("=", " = ")
        path = write_zip(self.home / "old.sr",
                         {"version": "1", "metadata": text, "logic-1": samples(WAVE)})
        rows = [json.loads(line) for line in self.muxctl("log", path, "--json").stdout.splitlines()]
        self.assertEqual([row["transaction"]["wire"] for row in rows], TRAFFIC)
        self.assertEqual(rows[0]["time_ns"], WAVE.index((1, 0)) * 400_000)

    def test_analog_channels_are_passed_over(self):
        text = metadata({0: "SCL", 1: "SDA"}, more="total analog=1\nanalog9=SCL analog\n")
        path = write_zip(self.home / "mixed.sr", {
            "version": "2", "analog-1-9-1": bytes(64), "logic-1-1": samples(WAVE),
            "metadata": text})
        self.assertEqual(self.decode(path), TRAFFIC)
        write_zip(path, {"version": "2", "metadata": "[device 1]\ntotal analog=1\nanalog1=A0\n"})
        self.refused(path, "no logic channels")

    def test_no_sample_rate(self):
        done = self.muxctl("log", self.sr([samples(WAVE)], rate=None), "--format", "wire")
        self.assertEqual(done.stdout.splitlines(), TRAFFIC)
        self.assertIn("no sample rate", done.stderr)

    def test_damaged_and_foreign_files(self):
        path = self.sr([samples(WAVE)])
        whole = path.read_bytes()
        path.write_bytes(whole[:len(whole) // 2])
        self.refused(path, "damaged")
        at = whole.index(b"logic-1-1") + 30
        path.write_bytes(whole[:at] + bytes([whole[at] ^ 0x10]) + whole[at + 1:])
        self.refused(path, "damaged")
        self.assertEqual(self.muxctl("log", path, status=2).stdout, "")
        sound = {"version": "2", "metadata": metadata({0: "SCL", 1: "SDA"}), "logic-1-1": b"\3"}
        for change, words in [({"version": "3"}, "newer"), ({"metadata": "?"}, "damaged"),
                              ({"metadata": metadata({}, unit=0)}, "size of one sample"),
                              ({"logic-1-3": b"\3"}, "missing")]:
            self.refused(write_zip(path, sound | change), words)
        self.refused(write_zip(path, {"content.xml": "<a/>"}), "not a sigrok capture")
        for content, words in [(b"", "empty"), (b"\x89PNG\r\n" + bytes(range(256)), "not a log")]:
            path.write_bytes(content)
            self.refused(path, words)
        self.refused("absent.sr", "No such file")
        self.refused("rig", "directory")


class Channels(Case):
    def test_found_from_the_signals_among_clocks_and_noise(self):
        noise = random.Random(2)
        data = samples(WAVE, scl=5, sda=2, noise=lambda n: n & 0x1b | noise.getrandbits(1) << 7)
        for names in ({n: f"D{n}" for n in range(8)}, {0: "SCLK", 2: "données", 5: "horloge"}):
            done = self.muxctl("log", self.sr([data], names), "--format", "wire")
            self.assertEqual(done.stdout.splitlines(), TRAFFIC)
            self.assertIn(f"SCL is {names[5]} and SDA is {names[2]}", done.stderr)
        nameless = write_zip(self.home / "nameless.sr",
                             {"version": "2", "metadata": metadata({}), "logic-1-1": data})
        self.assertEqual(self.decode(nameless), TRAFFIC)

    def test_options_override_the_names(self):
        path = self.sr([samples(WAVE, scl=1, sda=0)])
        self.assertIn("--scl", self.muxctl("log", path).stderr)
        self.assertEqual(self.decode(path, "--scl", "sda", "--sda", "SCL"), TRAFFIC)
        self.refused(path, '"D7"', "SCL, SDA", args=("--scl", "D7"))
        self.refused(path, "same channel", args=("--scl", "SCL", "--sda", "SCL"))

    def test_no_bus_among_them(self):
        self.refused(self.sr([bytes(range(256))], {n: f"D{n}" for n in range(8)}), "D0, D1")


class Vcd(Case):
    def test_from_a_simulator(self):
        head = VCD_HEAD.replace("$upscope", "$var reg 8 # bus [7:0] $end\n"
                                "$var real 1 % volts $end\n$upscope")
        text = head + '$dumpvars\nx!\nx"\nb1010 #\nr3.3 %\n$end\n' + vcd_changes(WAVE, high="z")
        self.assertEqual(self.decode(self.vcd(text)), TRAFFIC)

    @unittest.skipUnless(shutil.which("sigrok-cli"), "sigrok-cli is not installed")
    def test_from_sigrok_with_analog_samples_among_its_lines(self):
        text = metadata({0: "SCL", 1: "SDA"}, more="total analog=2\nanalog9=SCL in\nanalog10=1\n")
        volts = struct.pack("4f", 3.3, -0.002, 0, 12)
        path = write_zip(self.home / "mixed.sr", {
            "version": "2", "metadata": text, "logic-1-1": samples(WAVE), "analog-1-9-1": volts,
            "analog-1-10-1": volts})
        text = subprocess.check_output(["sigrok-cli", "-i", path, "-O", "vcd"], text=True)
        self.assertEqual(self.decode(self.vcd(text)), TRAFFIC)

    def test_all_on_one_line_with_a_wide_vector(self):
        text = "$var reg 5000 # wide $end " + VCD_HEAD + f"b{'1' * 5000} # " + vcd_changes(WAVE)
        self.assertEqual(self.decode(self.vcd(text.replace("\n", "\t"))), TRAFFIC)

    def test_as_windows_saves_it_and_through_a_pipe(self):
        text = VCD_HEAD + vcd_changes(WAVE)
        (self.home / "wide.vcd").write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
        self.assertEqual(self.decode("wide.vcd"), TRAFFIC)
        done = self.muxctl("log", "-", "--format", "wire", stdin=text)
        self.assertEqual(done.stdout.splitlines(), TRAFFIC)

    def test_damage_is_located(self):
        self.refused(self.vcd(VCD_HEAD + '#5 1! 1"\n#4 0"\n'), "bus.vcd:8:", "earlier")
        self.refused(self.vcd(VCD_HEAD + "#5 1?\n"), "bus.vcd:7:", "names no variable")
        self.refused(self.vcd(VCD_HEAD[:60]), "damaged")


class Meaning(Case):
    def test_field_names_once_the_chip_is_named(self):
        path = self.sr([samples(WAVE)])
        self.assertIn("--chip max4397@0x4a", self.muxctl("log", path).stderr)
        lines = self.muxctl("log", path, "--chip", "max4397").stdout.splitlines()
        self.assertNotIn("→", lines[0], "nothing is known before the first write")
        self.assertRegex(lines[1], "0x4a W A 06 A 18 A +MAX4397  TV video: Mute → Encoder$")
        self.assertIn("NACK", lines[3])
        rows = self.muxctl("log", path, "--chip", "max4397@94h", "--json").stdout.splitlines()
        self.assertEqual(json.loads(rows[1])["changes"],
                         [{"field": "tv_video", "from": "mute", "to": "enc"}])

    def test_a_prohibited_code_stands_out(self):
        path = self.sr([samples(levels("S 4a W A 06 A 1c A P"))])
        self.assertIn("PROHIBITED", self.muxctl("log", path, "--chip", "max4397").stdout)
        row = json.loads(self.muxctl("log", path, "--chip", "max4397", "--json").stdout)
        self.assertIs(row["prohibited"], True)

    def test_what_is_cut_off_says_so(self):
        path = self.sr([samples(levels("S 4a W A b101 P", "S 4a W A 06 A b11"))])
        self.assertEqual(self.decode(path), ["S 4a W A ?4 P", "S 4a W A 06 A"])
        lines = self.muxctl("log", path).stdout.splitlines()
        self.assertIn("Cut off 4 clocks into a byte", lines[0])
        self.assertIn("no STOP", lines[1])

    def test_bad_options(self):
        path = self.sr([samples(WAVE)])
        self.assertIn("max4397", self.muxctl("log", path, "--chip", "max4379", status=2).stderr)
        self.assertIn("wire", self.muxctl("log", path, "--format", "wrie", status=2).stderr)


class Streaming(Case):
    def test_500_million_samples_take_under_64_mb(self):
        chunk = samples(WAVE).ljust(4_000_000, b"\3")
        path = self.sr([chunk] * 125)
        with open(self.home / "out", "w") as out:
            child = subprocess.Popen([BUILD / "muxctl", "log", path, "--format", "wire"],
                                     env=self.env(), stdout=subprocess.PIPE, text=True)
            # The child's own peak: what wait4 reports includes this process's, from before exec.
            status = Path(f"/proc/{child.pid}/status")
            peak_kb = 0
            for line in child.stdout:
                out.write(line)
                for row in status.read_text().splitlines():
                    peak_kb = int(row.split()[1]) if row.startswith("VmHWM") else peak_kb
        child.stdout.close()
        self.assertEqual(child.wait(), 0)
        self.assertEqual((self.home / "out").read_text().splitlines(), TRAFFIC * 125)
        self.assertTrue(0 < peak_kb < 64_000, peak_kb)

    def test_progress_shows_and_ctrl_c_leaves_no_file(self):
        path = self.sr([samples(WAVE) * 2000] * 150)
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        child = subprocess.Popen([BUILD / "muxctl", "log", path, "-o", "out.vcd"], env=self.env(),
                                 cwd=self.home, stderr=terminal)
        self.addCleanup(child.kill)
        self.addCleanup(os.close, terminal)
        self.assertTrue(select.select([screen], [], [], 60)[0])
        self.assertRegex(os.read(screen, 100), rb"Reading: +\d+%")
        child.send_signal(signal.SIGINT)
        self.assertEqual(child.wait(10), -signal.SIGINT)
        self.assertEqual(sorted(entry.name for entry in self.home.iterdir()), ["bus.sr", "rig"])


@unittest.skipUnless(PUBLIC.is_dir(), "no public captures: set MUXBENCH_CAPTURES")
class Public(Case):
    def each(self):
        paths = sorted(PUBLIC.glob("*.sr"))
        self.assertTrue(paths)
        return [(path, path.with_suffix(".txt").read_text().splitlines()) for path in paths]

    def test_each_decodes_to_its_text(self):
        for path, expected in self.each():
            with self.subTest(path.name):
                self.assertEqual(self.decode(path), expected)
                self.muxctl("log", path, "-o", "kept.csv", "--force")
                self.assertEqual(self.decode("kept.csv"), expected)

    def test_and_with_no_channel_names(self):
        for path, expected in self.each():
            with self.subTest(path.name), zipfile.ZipFile(path) as archive:
                members = {name: archive.read(name) for name in archive.namelist()}
                members["metadata"] = b"\n".join(line for line in members["metadata"].splitlines()
                                                 if not line.startswith(b"probe"))
                self.assertEqual(self.decode(write_zip(self.home / "bare.sr", members)), expected)

    @unittest.skipUnless(shutil.which("sigrok-cli"), "sigrok-cli is not installed")
    def test_and_as_sigroks_vcd(self):
        for path, expected in self.each():
            with self.subTest(path.name), zipfile.ZipFile(path) as archive:
                # Without a rate, sigrok-cli 0.7.2 divides by zero.
                if b"samplerate" in archive.read("metadata"):
                    with open(self.home / "bus.vcd", "w") as out:
                        subprocess.run(["sigrok-cli", "-i", path, "-O", "vcd"], stdout=out,
                                       check=True)
                    self.assertEqual(self.decode("bus.vcd"), expected)


if __name__ == "__main__":
    harness.main()
