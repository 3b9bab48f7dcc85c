"""muxctl route, and the wiring in muxctl matrix. The bytes are those of the datasheets' tables."""
import json

import harness
from chip_case import ChipCase, line_of, values
from datasheets import CHIPS

BOARD = """\
format: 1
board: Three chips
devices:
  front: {chip: mm1519, address: 0x4b}
  main: {chip: mm1630, address: 0x49}
  scart: {chip: max4397, address: 0x4a}
inputs:
  bluray: {to: front.video1, label: Blu-ray}
  console: {to: front.video2}
  camera: {to: main.v1}
outputs:
  monitor: {from: main.out1}
  recorder: {from: main.out2}
  tv: {from: scart.tv_video, label: TV}
links:
  - {from: front.out1, to: main.comp1}
  - {from: main.out3, to: scart.video.enc}
pins:
  power: {pin: D5, powers: [front]}
"""
TARGETS = "4b:wo,49:wo," + CHIPS["max4397"].target


class RouteCase(ChipCase):
    def setUp(self):
        super().setUp()
        (self.home / "board.yaml").write_text(BOARD)

    def on_rig(self, command, **options):
        options.setdefault("targets", TARGETS)
        return self.ftdi("--board board.yaml " + command, keep=1, **options)

    def addressed(self):
        """Each write as "ADDRESS: DATA"."""
        return [f"{line.split()[1].lower()}: {data}"
                for line, data in zip(self.writes(), self.sent())]


class OnTheRig(RouteCase):
    def test_the_source_is_written_before_the_output(self):
        done = self.on_rig("route monitor=Blu-ray")
        self.assertEqual(self.addressed(), ["4b: 10 00", "49: 16 00 00 00"])
        self.assertEqual(values(done.stdout), {"monitor": "bluray"})
        self.assertIn("bluray through front.out1=video1 main.out1=comp1", done.stdout)

    def test_a_chip_that_cannot_be_read_is_always_written(self):
        self.on_rig("route monitor=bluray")
        self.on_rig("route monitor=bluray")
        self.assertEqual(self.addressed(), ["4b: 10 00", "49: 16 00 00 00"])

    def test_a_route_turns_on_its_outputs_last(self):
        self.on_rig("route tv=camera")
        self.assertEqual(self.addressed(), ["49: 00 00 06 00", "4a: 06 18", "4a: 0d 24"])
        self.on_rig("route tv=none")
        self.assertEqual(self.addressed(), ["4a: 06 1f"])

    def test_a_busy_output_is_disturbed_only_on_request(self):
        self.on_rig("route monitor=bluray")
        done = self.on_rig("route recorder=console", status=2)
        self.assertIn("would disturb monitor (which carries bluray)", done.stderr)
        self.assertEqual(self.writes(), [])
        done = self.on_rig("route recorder=console --force")
        self.assertIn("monitor", done.stderr)
        self.assertEqual(self.addressed(), ["4b: 20 00", "49: 16 16 00 00"])

    def test_naming_both_outputs_goes_ahead(self):
        self.on_rig("route monitor=bluray")
        self.on_rig("route recorder=console monitor=none")
        self.assertEqual(self.addressed(), ["4b: 20 00", "49: 00 16 00 00"])

    def test_looking_and_a_dry_run_write_nothing(self):
        done = self.on_rig("route -n monitor=bluray")
        self.assertEqual(done.stdout, "w2@0x4b 0x10 0x00\nw4@0x49 0x16 0x00 0x00 0x00\n")
        self.assertEqual(self.writes(), [])
        done = self.on_rig("route")
        self.assertEqual(done.stdout, "monitor=none # assumed\nrecorder=none # assumed\n"
                                      "tv=none # TV; read\n")
        self.assertEqual(self.writes(), [])

    def test_a_failed_write_is_not_shown_as_a_route(self):
        done = self.on_rig("route monitor=bluray", status=1,
                           targets="49:wo," + CHIPS["max4397"].target)
        self.assertEqual((done.stdout, self.writes()), ("", []))

    def test_mistakes_send_nothing(self):
        for route, hint in {"monitr=bluray": "Did you mean monitor",
                            "monitor=blueray": "Did you mean bluray",
                            "monitor": "OUTPUT=INPUT",
                            "tv=bluray": "no path from bluray to tv",
                            "tv=camera tv=none": "two inputs, camera and none"}.items():
            with self.subTest(route):
                done = self.on_rig("route " + route, status=2)
                self.assertIn(hint, done.stderr)
                self.assertEqual((done.stdout, self.writes()), ("", []))

    def test_no_board(self):
        self.assertIn("--board FILE", self.ftdi("route").stderr)
        self.assertIn("--board FILE", self.ftdi("route monitor=bluray", status=2).stderr)


class OnTheSimulator(RouteCase):
    def setUp(self):
        super().setUp()
        self.sim("--board board.yaml board")

    def test_json(self):
        result = self.json("route monitor=camera tv=camera")
        self.assertEqual(self.holds("mm1630"), "01 00 06 00")
        self.assertEqual((result["board"], result["sent"], list(result["outputs"])),
                         ("Three chips", True, ["monitor", "tv"]))
        self.assertEqual(self.json("route")["outputs"]["tv"], {
            "value": "camera", "label": "TV", "source": "assumed", "held_by": None,
            "paths": [{"input": "camera", "blocked": False, "through": [
                {"device": "main", "field": "out3", "value": "v1"},
                {"device": "scart", "field": "tv_video", "value": "enc"}]}]})

    def test_none_says_what_is_selected(self):
        self.sim("set main out1=v1 out1_power=save out2=comp1")
        text = self.sim("route").stdout
        self.assertIn("camera is selected but blocked", line_of(text, "monitor"))
        self.assertIn("front.tuner (no board input) through", line_of(text, "recorder"))
        self.assertEqual(set(values(text).values()), {"none"})

    def test_a_chip_with_no_power_is_not_used(self):
        self.sim("route monitor=bluray")
        self.sim("pin power=off")
        self.assertRegex(self.sim("route").stdout,
                         "monitor=none # .*the pin power keeps front without power")
        self.assertIn("the pin power", self.sim("route recorder=console", status=2).stderr)

    def test_the_matrix_names_the_wiring(self):
        self.assertIn("# v1 is fed by camera\n# comp1 is fed by front.out1\n"
                      "# out1 goes to monitor\n# out2 goes to recorder\n"
                      "# out3 goes to scart.video.enc\n", self.sim("matrix main").stdout)
        result = json.loads(self.sim("--json matrix scart").stdout)
        self.assertEqual((result["fed_by"], result["goes_to"]),
                         ({"video.enc": "main.out3"}, {"tv_video": ["tv"]}))

    def test_the_matrix_has_no_wiring_without_a_board_file(self):
        self.sim("board close")
        self.assertNotIn("fed by", self.sim("matrix mm1630").stdout)


if __name__ == "__main__":
    harness.main()
