"""Exported presets, given to a compiler, a shell and muxctl."""
import json
import re
import shutil
import subprocess

import harness
from preset_case import PresetCase

HOSTILE = ("*/ int broken; /* \"q\" 'q' $(echo >ran) `echo >ran` ??/\necho >ran\r"
           "#error no\\\n\u202e Büro \\")
DEVICES = """
- {chip: max4397, labels: {vcr: %s}, fields: {tv_audio: vcr, tv_mute: off, en_rf: on}}
- {chip: lv71081e, fields: {sv16: clamp}}"""
# Audio changes while muted, and one sv16 bit is cleared before the other is set.
STEPS = ["4a 00 47", "wait 25000", "4a 01 0d", "4a 06 1f", "4a 07 20", "4a 08 07", "4a 09 00",
         "4a 0d 01", "4a 00 46", "48 03 62", "48 01 00 d2 62 88 80 51 ff 3f"]
FIRMWARE = r"""
#include "a.h"
#include "a.h"
#include "unused.h"
#include <stdio.h>

static int send(void *left, uint8_t address, const uint8_t *bytes, size_t length)
{
    printf("%02x", address);
    for (size_t i = 0; i < length; i++)
        printf(" %02x", bytes[i]);
    puts("");
    return --*(int *)left == 0 ? 7 : 0;
}

static void rest(void *left, uint32_t us)
{
    (void)left;
    printf("wait %lu\n", (unsigned long)us);
}

int main(int argc, char **argv)
{
    int left = argv[1] && argc ? 2 : -1;
    fputs(NAME, stderr);
    return APPLY(send, rest, &left);
}
"""


class Export(PresetCase):
    def setUp(self):
        super().setUp()
        quoted = json.dumps(HOSTILE)
        self.put("a.yaml", DEVICES % quoted, head=f"name: {quoted}\nnote: {quoted}\n")

    def run_here(self, *command, **options):
        return subprocess.run(command, cwd=self.home, capture_output=True, timeout=60, **options)

    def check_header(self, compiler, *flags):
        if not shutil.which(compiler):
            self.skipTest(f"{compiler} is not installed")
        self.preset("export", "a.yaml", "-o", "a.h")
        self.preset("export", "demo-board", "-o", "unused.h")
        prefix = re.search(r"int (\w+)_apply", (self.home / "a.h").read_text("utf-8"))[1]
        (self.home / "main.c").write_text(FIRMWARE)
        built = self.run_here(compiler, *flags, "-Wall", "-Wextra", "-Wconversion", "-pedantic",
                              "-Werror", f"-DAPPLY={prefix}_apply", f"-DNAME={prefix.upper()}_NAME",
                              "main.c")
        self.assertEqual(built.returncode, 0, built.stderr)
        done = self.run_here("./a.out")
        self.assertEqual(done.stdout.decode().splitlines(), STEPS)
        self.assertEqual(done.stderr.decode(), HOSTILE)
        failed = self.run_here("./a.out", "fail")
        self.assertEqual((failed.returncode, failed.stdout.decode().splitlines()), (7, STEPS[:3]))

    def test_the_header_is_clean_c99(self):
        self.check_header("cc", "-std=c99")

    def test_the_header_is_clean_cpp(self):
        self.check_header("c++", "-x", "c++", "-std=c++11")

    def test_headers_with_similar_names_serve_together(self):
        if not shutil.which("cc"):
            self.skipTest("cc is not installed")
        source = ""
        for n, name in enumerate(("Gain +6 dB", "Gain -6 dB", "Gain 6 dB", "增益 1", "衰减 1",
                                  "x" * 60 + "a", "x" * 60 + "b")):
            self.put("n.yaml", "- chip: mm1519", head=f"name: {name}\n")
            header = self.preset("export", "n.yaml", "--to", "c").stdout
            function = re.search(r"int (\w+_apply)", header)[1]
            source += f"{header}int use{n}(void) {{ return {function}(0, 0, 0); }}\n"
        self.assertIn("preset_gain_minus_6_db_apply", source)
        self.assertIn("preset_gain_6_db_apply", source)
        (self.home / "all.c").write_text(source, "utf-8")
        built = self.run_here("cc", "-Wall", "-Werror", "-c", "all.c")
        self.assertEqual(built.returncode, 0, built.stderr)

    def test_different_headers_never_share_a_guard(self):
        guards = set()
        for value in ("video1", "video2"):
            self.put("n.yaml", f"- {{chip: mm1519, fields: {{out1: {value}}}}}")
            header = self.preset("export", "n.yaml", "--to", "c").stdout
            guards.add(re.search(r"#ifndef (\w+)", header)[1])
        self.assertEqual(len(guards), 2)

    def test_a_position_from_the_simulator_is_told_where_it_changes_a_byte(self):
        self.muxctl("-a", "sim", "place", "mm1630", "out4_gain", "3.0")
        self.put("n.yaml", "- {chip: mm1630, fields: {out4_gain: 6db}}")
        for form in ("c", "sh", "muxctl"):
            done = self.preset("export", "n.yaml", "--to", form)
            self.assertRegex(done.stderr, "out4_gain=6db changes byte 3.*on the simulator")
            self.assertEqual("on the simulator" in done.stdout, form != "muxctl")
        self.assertIn("on the simulator", self.preset("apply", "n.yaml").stderr)
        self.assertEqual(self.preset("export", "mm1630-tuner", "--to", "c").stderr, "")

    def run_script(self, *args, status=0):
        """With stand-ins as the only programs on PATH."""
        for name, end in (("i2ctransfer", status), ("sleep", 0)):
            (self.home / name).write_text(f'#!/bin/sh\necho {name} "$@"\nexit {end}\n')
            (self.home / name).chmod(0o755)
        done = self.run_here("/bin/sh", "a.sh", *args, env={"PATH": str(self.home)})
        self.assertFalse((self.home / "ran").exists())
        return done.returncode, done.stdout.decode().splitlines()

    def test_the_script_runs_its_lines_and_nothing_else(self):
        self.preset("export", "a.yaml", "-o", "a.sh")
        expected = ["sleep 0.025" if words[0] == "wait" else
                    f"i2ctransfer -y 3 w{len(words) - 1}@0x" + " 0x".join(words)
                    for words in map(str.split, STEPS)]
        self.assertEqual(self.run_script("3"), (0, expected))
        self.assertEqual(self.run_script("3", status=1), (1, expected[:1]))
        status, lines = self.run_script()
        self.assertTrue(status and not lines)

    def test_muxctl_runs_the_script(self):
        self.preset("export", "a.yaml", "-o", "a.sh")
        self.muxctl("run", "a.sh", targets="4a:regfixed,48:wo")
        self.assertEqual([re.sub(r"^S | [WAP]\b", "", line) for line in self.wire()],
                         [step for step in STEPS if "wait" not in step])

    def test_the_muxctl_line_gives_the_presets_board(self):
        line = self.preset("export", "demo-board", "--to", "muxctl").stdout
        env = dict(self.env(), MUXBENCH_ADAPTER="sim", PATH=str(harness.BUILD))
        self.assertEqual(self.run_here("/bin/sh", "-c", line, env=env).returncode, 0)
        self.sim("diff", "demo-board")

    def test_needs_no_adapter_and_takes_any_address(self):
        done = self.preset("export", "mm1519-480i", "--to", "SH", "--address", "0x4b", "--json",
                           fault="absent")
        self.assertIn('"$BUS" w2@0x4b 0x3f 0x2c\n', json.loads(done.stdout)["text"])

    def test_a_comment_names_only_what_its_byte_sets(self):
        self.assertIn("\n# group 6\n", self.preset("export", "lv7109e-dac-audio", "--to=sh").stdout)
        self.assertIn("\n# register 0x40: out1=in2\n",
                      self.preset("export", "adn4600-clock-fan-out", "--to=sh").stdout)

    def test_refuses_to_guess_or_to_overwrite(self):
        self.assertIn("--to c", self.preset("export", "a.yaml", status=2).stderr)
        self.preset("export", "a.yaml", "--to", "pdf", status=2)
        (self.home / "a.h").write_text("old")
        self.assertIn("--force", self.preset("export", "a.yaml", "-o", "a.h", status=2).stderr)
        self.assertEqual((self.home / "a.h").read_text(), "old")
        self.preset("export", "a.yaml", "-o", "a.h", "--force")
        self.assertIn("tv_audio=vcr", (self.home / "a.h").read_text("utf-8"))


if __name__ == "__main__":
    harness.main()
