"""The board's picture, as muxctl saves it."""
import json
import re
from xml.etree import ElementTree

from harness import Case, main

SVG = "{http://www.w3.org/2000/svg}"
LIVE = "#1a65c4"
BOARD = """\
format: 1
board: R&D <rack>
devices:
  front: {chip: mm1519, address: 0x4b, labels: {out1: Main feed}}
  scart: {chip: max4397, address: 0x4a}
  io: {chip: tca9555, address: 0x20}
inputs:
  bluray: {to: front.video1, label: Blu-ray}
  vcr: {to: scart.video.vcr}
  sound: {to: scart.audio.vcr}
outputs:
  tv: {from: scart.tv_video, label: TV}
links:
  - {from: front.out1, to: scart.video.enc}
pins:
  power: {pin: io.p00, powers: [front]}
"""


class Picture(Case):
    def setUp(self):
        super().setUp()
        (self.home / "board.yaml").write_text(BOARD)

    def sim(self, *args, **options):
        return self.muxctl("-a", "sim", "--board", "board.yaml", *args, **options)

    def route(self, scart_input):
        self.sim("set", "front", "out1=video1")
        self.sim("set", "scart", f"tv_video={scart_input}", "en_tv_cvbs=on", "en_tv_rc=on")

    def draw(self):
        self.sim("board", "picture", "--force", "board.svg")
        return ElementTree.parse(self.home / "board.svg").getroot()

    def live_paths(self, svg):
        """The lines that go through a chip, which leaves out the legend's."""
        return [path for path in svg.iter(SVG + "path")
                if path.get("stroke") == LIVE and "C" in path.get("d")]

    def texts(self, svg):
        return {text.text: text for text in svg.iter(SVG + "text")}

    def test_it_names_every_part(self):
        svg = self.draw()
        self.assertEqual(svg.findtext(SVG + "title"), "R&D <rack>")
        self.assertLessEqual({"R&D <rack>", "Blu-ray", "TV", "front", "MM1519 · 0x4b", "io",
                              "Main feed", "VCR (Video)", "VCR (Audio)", "read back", "assumed"},
                             set(self.texts(svg)))

    def test_a_path_runs_from_connector_to_connector(self):
        self.route("enc")
        svg = self.draw()
        [path] = self.live_paths(svg)
        self.assertEqual(path.get("d").count("C"), 2)
        numbers = [int(number) for number in re.findall(r"\d+", path.get("d"))]
        for y, label in ((numbers[1], "Blu-ray"), (numbers[-1], "TV")):
            text = next(text for text in svg.iter(SVG + "text") if text.text == label)
            self.assertAlmostEqual(y, int(text.get("y")), delta=6)

    def test_a_path_is_as_sure_as_its_least_sure_chip(self):
        self.route("vcr")
        svg = self.draw()
        self.assertEqual(svg.findtext(SVG + "desc"), "TV from vcr, read back.")
        self.assertIsNone(self.live_paths(svg)[0].get("stroke-dasharray"))
        # The MM1519's settings cannot be read.
        self.route("enc")
        svg = self.draw()
        self.assertRegex(svg.findtext(SVG + "desc"), r"^TV from Blu-ray, (sent|assumed)\.$")
        self.assertIsNotNone(self.live_paths(svg)[0].get("stroke-dasharray"))

    def test_a_blocked_path_is_not_lit(self):
        self.route("vcr")
        self.sim("set", "scart", "en_tv_cvbs=off")
        svg = self.draw()
        self.assertEqual(svg.findtext(SVG + "desc"), "TV from vcr, blocked.")
        self.assertEqual(self.live_paths(svg), [])

    def test_a_chip_without_power_carries_nothing(self):
        self.route("enc")
        self.sim("pin", "power=off")
        svg = self.draw()
        self.assertEqual(svg.findtext(SVG + "desc"), "No output has a signal. front is off.")
        self.assertEqual(self.live_paths(svg), [])
        self.assertIn("off", self.texts(svg))

    def test_it_keeps_a_file_that_is_there(self):
        (self.home / "mine.svg").write_text("mine")
        self.assertIn("--force", self.sim("board", "picture", "mine.svg", status=2).stderr)
        self.assertEqual((self.home / "mine.svg").read_text(), "mine")

    def test_another_format_is_refused(self):
        self.assertIn("PNG", self.sim("board", "picture", "board.png", status=2).stderr)
        self.assertFalse((self.home / "board.png").exists())

    def test_json(self):
        answer = json.loads(self.sim("--json", "board", "picture", "board.svg").stdout)
        self.assertEqual((answer["board"], answer["path"]), ("R&D <rack>", "board.svg"))


if __name__ == "__main__":
    main()
