"""The window's messages name no muxctl command, no flag and no field id."""
import re
import subprocess

import harness

LITERAL = r'"((?:\\.|[^"\\\n])*)"'
TOKEN = re.compile(rf"/\*.*?\*/|'(?:\\.|[^'])'|(?P<text>(?:{LITERAL}\s*)+)", re.S)
COMMAND = re.compile(r"muxctl(?! or muxbench) [a-z]|(^|[\s(])--[a-z](?!eload)")
# These write files for the command line, and have no such message.
EXPORTS = {"core/preset/export.c", "core/formats/logs/script.c"}


def list_texts():
    """Every string in the source below the window, with a word in place of each % conversion."""
    for folder in ("core", "transport", "ui/model"):
        for path in sorted((harness.ROOT / folder).rglob("*.c")):
            name = str(path.relative_to(harness.ROOT))
            if name in EXPORTS or name == "ui/model/remedies.c":
                continue
            source = path.read_text().replace(
                "MUX_HOW_TO_NAME_CHANNELS", '"muxctl log --scl CHANNEL --sda CHANNEL"')
            for token in TOKEN.finditer(source):
                text = "".join(re.findall(LITERAL, token["text"] or ""))
                text = text.replace(r"\n", "\n").replace(r"\"", '"')
                yield name, re.sub(r"%[\d.*]*z?[sdux]", "X", text)


class Wording(harness.Case):
    def translate(self, *messages):
        done = subprocess.run([harness.BUILD / "tests/e2e/word-messages", *messages], check=True,
                              env=self.env(), capture_output=True, encoding="utf-8")
        return done.stdout.split("\0")[:-1]

    def test_every_command_in_a_message_has_a_rule(self):
        found = [(name, text) for name, text in list_texts() if COMMAND.search(text)]
        self.assertGreater(len(found), 40)
        shown = self.translate(*(text for _, text in found))
        left = [(name, text) for (name, _), text in zip(found, shown, strict=True)
                if COMMAND.search(text)]
        self.assertEqual(left, [], "add a rule for each to ui/model/remedies.c")

    def test_what_the_core_says_of_fields_gets_their_labels(self):
        for setting, expected in (
                ("tv_video=enc", "“TV video: Player” is selected but blocked: *\nAlso choose “*"),
                ("tv_video=nothing", "TV video has no value *")):
            said = self.run_muxctl(setting).removeprefix("muxctl: ").replace("\n  ", "\n")
            [shown] = self.translate(said)
            self.assertRegex(shown, "(?s)" + ".*".join(map(re.escape, expected.split("*"))))
            self.assertNotIn(setting.split("=")[0] + " ", shown)
            self.assertNotIn("=", shown)

    def run_muxctl(self, setting):
        return subprocess.run([harness.BUILD / "muxctl", "-a", "sim", "set", "max4397", setting],
                              env=self.env(), capture_output=True, encoding="utf-8").stderr

    def test_lists_and_prohibitions_get_labels_too(self):
        self.assertEqual(
            self.translate("so their default values are sent: tv_video, vcr_video",
                           "tv_volume cannot be exactly -7.3 dB",
                           "not read back: out1, tv_video",
                           "left out: out1 (unknown), so loading leaves it; tv_video (unknown)",
                           "code 7 of out1 is prohibited: why",
                           "tv_video=enc with out1=v2 is prohibited: why"),
            ["so their default values are sent: TV video, VCR video",
             "TV volume cannot be exactly -7.3 dB",
             "not read back: Out 1, TV video",
             "left out: Out 1 (unknown), so loading leaves it; TV video (unknown)",
             "code 7 of Out 1 is prohibited: why",
             "“TV video: Player” with “Out 1: V2” is prohibited: why"])

    def test_the_core_still_uses_the_words_by_which_ids_are_found(self):
        texts = [text for name, text in list_texts() if name.startswith("core/")]
        for words in ("X has no value", "X cannot be exactly", "X of the X has no input",
                      "code X of X", "position of X", "values are sent: X", "not read back: X",
                      "left out: X"):
            self.assertTrue(any(words in text for text in texts),
                            f"no message has '{words}': update ui/model/wording.c")

    def test_other_words_stay(self):
        kept = ["a.yaml:3: tv_video=enc is given twice", "~/tv_video=enc.yaml is empty",
                "Turn the volume down, tv_video", "C5=low", "run 'sudo udevadm control --reload'"]
        self.assertEqual(self.translate(*kept), kept)


if __name__ == "__main__":
    harness.main()
