"""muxctl status, place and sim."""
import json
import signal

import harness
from chip_case import PATIENCE, ChipCase, line_of, values

TIME = r"\d\d:\d\d:\d\d\.\d+"


class Status(ChipCase):
    def test_alarms(self):
        for byte, alarms in (("c0", []), ("40", ["thermal"]), ("80", ["supply"])):
            text = self.ftdi("status max4397", targets=harness.MAX4397[:-2] + byte).stdout
            self.assertEqual([f for f in values(text) if "ALARM" in line_of(text, f)], alarms)
            self.assertEqual(self.wire()[-1], f"S 4a W A 0e A Sr 4a R A {byte} N P")
            self.assertEqual(self.writes(), [])

    def test_a_plain_read(self):
        text = self.ftdi("status mm1519", targets="4a:status:914a2905").stdout
        self.assertEqual(self.wire(), ["S 4a R A 91 A 4a A 29 A 05 N P"])
        self.assertEqual(values(text)["out1_lines"], "1080")
        self.assertIn("inferred", line_of(text, "video1_plug"))

    def test_unknown_positions_are_shown_as_bits(self):
        text = self.ftdi("status mm1630", targets="48:status:8100ff0240").stdout
        self.assertEqual(list(values(text).values()), ["0x81", "0x00", "0xff", "0x02", "0x40"])
        self.assertEqual(line_of(text, "byte0"), "byte0=0x81 # 1000 0001")

    def test_a_chip_with_none_says_so(self):
        for chip in ("lv71081e", "lv7109e"):
            self.assertIn("has no status", self.ftdi(f"status {chip}", status=2).stderr)
            self.assertEqual(self.wire(), [])

    def test_a_pin_that_the_chip_drives_is_not_valid(self):
        self.sim("sim set max4397 tv_function_in=16x9")
        self.assertIn("not valid", line_of(self.sim("status max4397").stdout, "tv_function_in"))
        self.sim("set max4397 tv_function=hiz")
        field = self.json("status max4397")["fields"]["tv_function_in"]
        self.assertEqual((field["value"], field["valid"]), ("16x9", True))

    def test_watch_prints_only_changes_with_their_time(self):
        child = self.start("-a sim status max4397 --watch --rate 100")
        self.read_until(child, "vcr_function_in=")
        self.read_until(child, "\n")
        self.sim("sim set max4397 thermal=shutdown")
        self.assertRegex(self.read_until(child, "\n"),
                         f"^thermal=shutdown # .*ALARM; changed from ok at {TIME}$")
        child.send_signal(signal.SIGINT)
        self.assertEqual((child.wait(PATIENCE), child.stdout.read()), (0, b""))

    def test_watch_names_the_bits_that_moved(self):
        child = self.start("-a sim status mm1630 --watch --rate 100")
        self.read_until(child, "on your board.\n")
        self.sim("sim set mm1630 d1_plug=connected")
        self.assertRegex(self.read_until(child, "\n"),
                         f"^byte0=0x80 # 1000 0000; moved 0.7 at {TIME}$")

    def test_watch_in_json(self):
        child = self.start("-a sim --json status mm1519 --watch --rate 100")
        self.assertEqual(json.loads(self.read_until(child, "\n"))["changed"], [])
        self.sim("sim set mm1519 video2_plug=connected")
        reading = json.loads(self.read_until(child, "\n"))
        self.assertEqual((reading["changed"], reading["bytes"][3]), (["video2_plug"], 0x0b))

    def test_the_rate_limits_the_polls(self):
        self.ftdi("status mm1519 --watch --rate 2 --seconds 0.2")
        self.assertEqual(len(self.wire()), 1)
        for options in ("--rate 2", "-w --rate 0", "-w --rate nan", "-w --rate 0,5",
                        "-w --seconds -1"):
            self.ftdi("status mm1519 " + options, status=2)

    def test_watch_ends_when_the_chip_falls_silent(self):
        child = self.start("-a sim status mm1519 --watch --rate 100")
        self.read_until(child, "monitor_plug=")
        self.sim("sim remove mm1519")
        self.read_until(child, "No answer")
        self.assertEqual(child.wait(PATIENCE), 1)


class Place(ChipCase):
    def guide(self, command, steps):
        """Answers each prompt after turning the knobs of that step."""
        child = self.start("-a sim place " + command)
        for prompt, knobs in steps:
            self.read_until(child, f'"{prompt}", then press Enter: ')
            if knobs:
                self.sim(f"sim set {command.split()[0]} {knobs}")
            child.stdin.write(b"\n")
        return child

    def test_plug_the_cable_and_confirm(self):
        for answer, status in ((b"\n", 2), (b"y\n", 0)):
            self.assertIn("s1_plug", self.json("status mm1630")["unplaced"])
            child = self.guide("mm1630 s1_plug", [("Open", "s1_plug=open"),
                                                  ("Connected", "s1_plug=connected")])
            self.read_until(child, "[y/N] ")
            child.stdin.write(answer)
            self.assertEqual(child.wait(PATIENCE), status)
        self.assertEqual(line_of(self.sim("status mm1630").stdout, "s1_plug"),
                         "s1_plug=connected # S1 plug: Connected; simulated")
        self.assertTrue((self.home / "data/muxbench/placements/mm1630.yaml").exists())

    def test_a_signal_of_two_bits(self):
        child = self.guide("mm1630 d2_lines", [("480", ""), ("720", "d2_lines=720"),
                                               ("1080", "d2_lines=1080")])
        child.stdin.write(b"yes\n")
        self.assertEqual(child.wait(PATIENCE), 0)
        for lines in ("480", "720", "1080"):
            self.sim(f"sim set mm1630 d2_lines={lines}")
            self.assertEqual(values(self.sim("status mm1630").stdout)["d2_lines"], lines)

    def test_nothing_is_guessed(self):
        for knobs, said in (("", "no status bit changed"),
                            ("s1_plug=connected s2_plug=connected", "do not identify")):
            child = self.guide("mm1630 s1_plug", [("Open", ""), ("Connected", knobs)])
            self.read_until(child, said)
            self.assertEqual(child.wait(PATIENCE), 1)
        for rest in ("s1_plug", "s1_plug 5.0", "s1_plug 0.8", "s1_plug 3", "s1_plug 0.1 0.2",
                     "s1_aspect 0.1 0.1", "s1_plog 0.1", "out1_lpf 3.0", "out4_gain",
                     "out4_gain 4.0", "s1_plug 0.1 --forget"):
            self.sim("place mm1630 " + rest, status=2)
        self.assertFalse((self.home / "data").exists())

    def test_typed_positions_on_a_real_board(self):
        self.ftdi("place mm1630 s1_aspect 1.0 2.7", fault="absent")
        text = self.ftdi("status mm1630", targets="48:status:0001000000").stdout
        self.assertRegex(line_of(text, "s1_aspect"), "^s1_aspect=16x9 # .*; placed$")
        self.sim("place mm1630 s1_aspect 0.1 0.0", status=2)
        self.ftdi("place mm1630 s1_aspect --forget")
        self.assertNotIn("s1_aspect", values(self.ftdi("status mm1630").stdout))

    def test_inferred_positions_are_corrected(self):
        self.ftdi("place mm1630 out4_gain 3.0")
        self.ftdi("set mm1630 out4_gain=6db")
        self.assertEqual(self.sent(), ["00 00 00 01"])
        done = self.ftdi("place mm1519 monitor_plug 3.1")
        self.assertIn("video3_plug, was guessed to use the same bits", done.stderr)
        found = values(self.sim("decode mm1519 --status 29 29 29 01").stdout)
        self.assertEqual(found["monitor_plug"], "connected")
        self.assertNotIn("video3_plug", found)


class Simulator(ChipCase):
    def board(self):
        return {d["address"]: d["chip"] for d in self.json("sim show")["devices"]}

    def test_the_demo_board(self):
        demo = {0x48: "lv71081e", 0x49: "mm1630", 0x4a: "max4397", 0x4b: "mm1519"}
        self.assertEqual(self.board(), demo)
        for address, chip in demo.items():
            self.assertEqual(self.json(f"get {chip}")["address"], address)
        self.assertIn("LV7109E at 0x48, in place of the LV71081E", self.sim("get lv7109e").stderr)
        self.assertEqual(self.board(), {**demo, 0x48: "lv7109e"})
        self.sim("set mm1630 out1=v1")
        self.muxctl("sim", "reset")
        self.assertEqual(self.board(), demo)
        self.assertEqual(values(self.sim("get mm1630 out1").stdout), {"out1": "mute"})

    def test_it_refuses_what_the_chips_do(self):
        self.sim("transfer r1@0x48", status=1)
        self.sim("set mm1630@0x50 out1=v1", status=1)
        self.sim("sim remove mm1630")
        self.sim("transfer w0@0x49", status=1)
        self.sim("sim remove mm1630", status=2)
        self.sim("sim fit mm1630@0x50")
        self.sim("set mm1630 out1=v1")
        self.assertIn("mm1630@0x50 # holds 01 00 00 00", self.sim("sim show").stdout)

    def test_status_follows_the_routing(self):
        self.sim("sim set mm1519 video2_lines=1080 video2_scan=60p video3_lines=720")
        for source, byte in (("video2", 0x91), ("video3", 0x49)):
            self.sim(f"set mm1519 out2={source}")
            status = self.json("status mm1519")
            self.assertEqual(status["bytes"][1], byte)
            self.assertEqual([status["fields"][f"out{n}_lines"]["valid"] for n in (1, 2)],
                             [False, True])

    def test_a_mistyped_knob_turns_none(self):
        done = self.sim("sim set max4397 supply=low termal=shutdown", status=2)
        self.assertIn("Did you mean thermal", done.stderr)
        self.assertEqual(values(self.sim("sim show max4397").stdout)["supply"], "ok")

    def test_a_refused_byte(self):
        self.assertEqual(self.json("sim refuse 2")["refuse"], 2)
        self.sim("set mm1630 out1=v1 out2=v2", status=1)
        self.assertEqual(self.holds("mm1630"), "01 00 00 00")
        self.sim("set mm1630 out1=v1 out2=v2")
        self.assertEqual(self.holds("mm1630"), "01 02 00 00")

    def test_a_power_cycle(self):
        self.sim("set mm1630 out1=v1")
        self.sim("set max4397 tv_video=enc")
        self.sim("sim power-cycle")
        self.assertEqual(self.holds("mm1630"), "00 00 00 00")
        self.assertEqual(values(self.sim("get max4397 tv_video").stdout), {"tv_video": "mute"})
        self.sim("resend")
        self.assertEqual((self.holds("mm1630"), self.holds("max4397")),
                         ("01 00 00 00", "47 0f 18 20 07 00 00"))


if __name__ == "__main__":
    harness.main()
