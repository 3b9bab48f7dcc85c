"""The library's chips, on the simulator: every shape with every command."""
import json
import re
import shutil
import subprocess

import harness
from chip_case import ChipCase, line_of, values
from library_facts import ADDRESSES, CHANGES, TRAFFIC

PRINTER = r"""
#include "p.h"
#include <stdio.h>

static int send(void *context, uint8_t address, const uint8_t *bytes, size_t length)
{
    printf("w%zu@0x%02x", length, address);
    for (size_t i = 0; i < length; i++)
        printf(" 0x%02x", bytes[i]);
    return puts("") < 0 || context;
}

static void rest(void *context, uint32_t us)
{
    if (!context)
        printf("sleep %g\n", us / 1e6);
}

int main(void)
{
    return APPLY(send, rest, NULL);
}
"""


def device(chip):
    return f"{chip}@{ADDRESSES[chip]:#04x}"


def message(chip, data):
    """"10 3a" as a write, and "10 r2" or "r2" as a read."""
    words = data.split()
    read = [words.pop() + f"@{ADDRESSES[chip]:#04x}"] if words[-1].startswith("r") else []
    write = [f"w{len(words)}@{ADDRESSES[chip]:#04x}", *("0x" + word for word in words)]
    return " ".join((write if words else []) + read)


def pairs(settings):
    return dict(setting.split("=") for setting in settings.split())


class LibraryCase(ChipCase):
    def fit(self, chip):
        """A board with the chip at power-on, of which muxctl knows nothing."""
        shutil.rmtree(self.home / "state", ignore_errors=True)
        self.sim("sim fit " + device(chip))

    def set(self, chip, settings):
        """The waits and the writes."""
        steps = []
        for write in self.json(f"set {device(chip)} {settings}")["writes"]:
            [sent] = write["messages"]
            self.assertEqual(sent["address"], ADDRESSES[chip])
            steps += [write["wait_us"]] * bool(write["wait_us"]) + [bytes(sent["data"]).hex(" ")]
        return steps

    def assertFields(self, found, settings):
        wanted = pairs(settings)
        self.assertEqual({field: found.get(field) for field in wanted}, wanted)

    def example(self, chip):
        [path] = (harness.ROOT / "data/presets").glob(chip + "-*.yaml")
        return f"{path.stem} --address {ADDRESSES[chip]:#04x}"


class Set(LibraryCase):
    def test_each_change_sends_the_datasheets_bytes(self):
        for chip, changes in CHANGES.items():
            self.fit(chip)
            for settings, expected in changes:
                with self.subTest(chip=chip, settings=settings):
                    self.assertEqual(self.set(chip, settings), expected)

    def test_the_pt2314_is_muted_first_and_opened_last(self):
        self.fit("pt2314")
        sent = " ".join(self.set("pt2314", "input=in2 gain=0db loudness=off volume=-20db "
                                           "left_level=0db right_level=0db")).split()
        self.assertEqual((sent[:2], sent[-2:]), (["df", "ff"], ["c0", "e0"]))
        self.assertCountEqual(sent[2:-2], ["10", "5d", "67", "77"])

    def test_a_running_expander_is_not_started_again(self):
        self.fit("tca9555")
        self.sim("transfer w2@0x20 0x06 0x00")
        self.assertEqual(self.set("tca9555", "port0-=p00"), ["02 fe"])

    def test_no_relay_closes_unless_it_is_asked_for(self):
        self.fit("tca9555")
        self.assertEqual(self.set("tca9555", "port0+=p03 --unblock")[-2:], ["02 08", "06 f7"])
        self.set("tca9555", "outputs1=p10")
        self.assertEqual(self.set("tca9555", "port0=none port1=p10"), ["02 00", 10000, "03 01"])
        first = self.json("reset tca9555")["writes"][0]["text"]
        self.assertEqual(first, "w3@0x20 0x06 0xff 0xff")

    def test_bits_that_are_not_described_stay_as_read(self):
        self.fit("sgtl5000")
        self.sim("transfer w4@0x0a 0x00 0x30 0x42 0x60")
        self.assertEqual(self.set("sgtl5000", "dac_power=on"), ["00 30 42 68"])

    def test_a_route_whose_update_is_refused_is_not_made(self):
        self.fit("adn4604")
        self.set("adn4604", "out0=in1")
        self.ftdi("set adn4604@0x4b out0=in5", targets="4b:reg", status=1)
        self.assertIn("80 01", self.sent())
        self.sim("transfer w2@0x4b 0x90 0x95")
        self.assertFields(values(self.sim("get adn4604@0x4b").stdout), "out0=in1")

    def test_the_matrix_marks_each_input_of_a_row(self):
        self.fit("adg729")
        self.set("adg729", "da=s1,s2 db=s4")
        self.assertRegex(self.sim("matrix adg729").stdout,
                         r"da +\[X\] +\[X\] +\. +\.\s+db +\. +\. +\. +\[X\]")


class Traffic(LibraryCase):
    def test_the_simulator_and_the_log_follow_it(self):
        for chip, writes, fields, words, reads in TRAFFIC:
            with self.subTest(chip=chip, fields=fields):
                self.fit(chip)
                script = "".join(message(chip, data) + "\n" for data in [*writes, *reads])
                (self.home / "a.csv").unlink(missing_ok=True)
                done = self.sim(f"--log a.csv run - --chip {device(chip)}", stdin=script)
                self.assertEqual(done.stdout.replace("0x", "").splitlines(), [*reads.values()])
                self.assertFields(values(self.sim("get " + device(chip)).stdout), fields)
                self.assertIn(words, (self.home / "a.csv").read_text("utf-8"))

    def test_two_parts_move_with_one_stop(self):
        self.fit("ltc1380")
        self.sim("sim fit ltc1380@0x49")
        self.sim("transfer w1@0x48 0x08 w1@0x49 0x0f")
        self.assertEqual([values(self.sim("get ltc1380@" + address).stdout)["out"]
                          for address in ("0x48", "0x49")], ["s0", "s7"])

    def test_a_capture_of_it_is_followed(self):
        for chip, writes, fields, _, _ in TRAFFIC:
            with self.subTest(chip=chip, fields=fields):
                (self.home / "a.txt").write_text("".join(
                    f"S {ADDRESSES[chip]:02x} W A {data.replace(' ', ' A ')} A P\n"
                    for data in writes))
                text = self.sim(f"preset save - {device(chip)} --from a.txt").stdout
                self.assertFields(dict(re.findall(r'^ {6}(\w+): "?([^"\n]*)', text, re.M)), fields)


class Status(LibraryCase):
    def test_the_ina226_is_scaled_and_signed(self):
        (self.home / "a.txt").write_text(
            "S 40 W A 05 A 0a A 00 A P\n" + "".join(
                f"S 40 W A {register} A Sr 40 R A {high} A {low} N P\n"
                for register, high, low in map(str.split, ("04 27 10", "02 25 70", "01 83 00"))))
        self.assertRegex(self.sim("log a.txt --chip ina226").stdout,
                         r"(?s)Current: \+?10 A.*Bus voltage: \+?11.98 V.*Shunt voltage: -80 mV")

    def test_an_interrupt_shares_its_byte_with_the_selection(self):
        self.fit("pca9544a")
        self.sim("sim set pca9544a int2=active")
        self.assertEqual(self.set("pca9544a", "bus=ch1"), ["05"])
        self.assertEqual(self.sim("transfer r1@0x70").stdout, "0x45\n")
        self.assertFields(values(self.sim("status pca9544a").stdout), "int1=idle int2=active")

    def test_reading_the_settings_does_not_clear_an_alert(self):
        self.fit("ina226")
        self.sim("sim set ina226 alert=active")
        self.set("ina226", "averages=4")
        self.sim("preset save - ina226")
        self.assertEqual(self.sim("transfer w1@0x40 0x06 r2").stdout, "0x00 0x10\n")
        self.assertEqual(self.sim("transfer w1@0x40 0x06 r2").stdout, "0x00 0x00\n")

    def test_another_chip_is_told_by_its_identity(self):
        done = self.ftdi("status ina226", targets="40:reg")
        self.assertIn("ALARM", line_of(done.stdout, "maker"))

    def test_no_simulated_chip_starts_with_an_alarm(self):
        for chip in ("pca9544a", "ltc4306", "ina226", "sgtl5000", "tca9555"):
            self.fit(chip)
            self.assertNotIn("ALARM", self.sim("status " + device(chip)).stdout)


class Presets(LibraryCase):
    def test_every_description_passes_its_check_and_has_an_example(self):
        listed = {item["chip"]: item["path"] for item in self.json("chips")["chips"]
                  if item["kind"] != "memory"}
        self.assertEqual(len(listed), 5 + len(ADDRESSES))
        presets = self.json("preset list")["presets"]
        self.assertEqual({d["chip"] for preset in presets for d in preset["devices"]}, set(listed))
        self.muxctl("check", *listed.values())

    def test_an_example_loads_and_what_is_saved_from_it_loads_again(self):
        for chip in ADDRESSES:
            with self.subTest(chip):
                self.fit(chip)
                example = self.example(chip)
                self.sim("preset diff " + example, status=3)
                self.assertNotIn("blocked", self.sim("preset apply " + example).stderr)
                self.sim(f"preset save a.yaml {device(chip)} --force")
                self.fit(chip)
                self.sim("preset apply a.yaml")
                self.sim("preset diff " + example)

    def test_plain_registers_keep_only_what_was_asked_for(self):
        self.sim("sim fit registers@0x50")
        self.sim("set registers@0x50 0x10=0x55")
        self.sim("preset save a.yaml registers@0x50")
        self.sim("sim power-cycle")
        self.assertIn("0 of 1 fields match", self.sim("preset diff a.yaml", status=3).stdout)
        self.assertEqual(self.sim("preset apply a.yaml -n").stdout, "w2@0x50 0x10 0x55\n")
        script = self.sim("preset export a.yaml --to sh").stdout
        self.assertEqual(re.findall(r"w\d@.*", script), ["w2@0x50 0x10 0x55"])

    def test_an_exported_script_gives_the_same_state(self):
        for chip in ADDRESSES:
            with self.subTest(chip):
                self.fit(chip)
                example = self.example(chip)
                self.sim(f"preset export {example} -o a.sh --force")
                self.sim("run a.sh --chip " + device(chip))
                self.sim("preset diff " + example)

    def test_an_exported_header_makes_the_scripts_writes(self):
        if not shutil.which("cc"):
            self.skipTest("cc is not installed")
        presets = [{"chip": chip, "address": f"{0x10 + n:#x}"} for n, chip in enumerate(ADDRESSES)]
        (self.home / "p.yaml").write_text(json.dumps({"format": 1, "devices": presets}))
        self.sim("preset export p.yaml -o p.h")
        (self.home / "main.c").write_text(PRINTER)
        subprocess.run(["cc", "-std=c99", "-Wall", "-Wextra", "-Werror", "-DAPPLY=preset_p_apply",
                        "main.c"], cwd=self.home, check=True)
        printed = subprocess.check_output(["./a.out"], cwd=self.home, text=True).splitlines()
        script = self.sim("preset export p.yaml --to sh").stdout
        self.assertEqual(printed, re.findall(r'^(?:i2ctransfer .*"\$BUS" |(?=sleep))(.*)', script,
                                             re.M))
        self.assertIn("w2@0x17 0x80 0x01", printed)

    def test_an_export_commits_last_and_selects_every_page(self):
        def writes(chip):
            script = self.sim(f"preset export {self.example(chip)} --to sh").stdout
            return [line.replace("0x", "") for line in re.findall(r"@0x.. (.*)", script)]

        self.assertEqual(writes("max14661"), ["10 03 00 00 03", "14 11 11"])
        sent = writes("adn4604")
        self.assertLess(sent.index("90 10 32 54 76 98 ba dc fe"), sent.index("80 01"))
        self.assertLess(sent.index("81 00"), sent.index("80 01"))
        self.assertNotIn("00 01", sent)
        sent = writes("tlv320aic3204")
        pages = [[page for page in sent[:n] if page.startswith("00")][-1]
                 for n in map(sent.index, ("3f d4", "0c 08", "09 30"))]
        self.assertEqual((pages, sent[-1]), (["00 00", "00 01", "00 01"], "09 30"))
        self.assertNotIn("01 01", sent)


if __name__ == "__main__":
    harness.main()
