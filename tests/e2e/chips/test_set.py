"""muxctl set, get, matrix, reset, resend and power-cycled: the rules, and honest state."""
import json

import harness
from chip_case import ChipCase, line_of, values
from datasheets import CHIPS

PLAYING = "4a:regfixed:460c000000001f20070000000000c0"  # TV audio from the encoder, not muted


class BadInput(ChipCase):
    def test_mistakes_send_nothing_and_suggest(self):
        for command, hint in {
            "set max4379 tv_video=enc": "If you mistyped max4397",
            "set max4397 tv_mute=off tv_vidoe=enc": "Did you mean tv_video",
            "set max4397 tv_mute=off tv_video=encc": "Did you mean enc",
            "set max4397 tv_video": "FIELD=VALUE",
            "set max4397 thermal=ok": "can be read, not set",
            "set max4397 tv_video=enc tv_video=vcr": "both enc and vcr",
            "set max4397@48 tv_video=enc": "ambiguous",
            "set max4397 tv_video=enc --dryrun": "--dry-run",
            "set max4397 -": "no settings",
            "transfer w2@4a 06 18": "no 0x",
            "set max4397 tv_video=enc --log -": "cannot write to standard output",
            "set max4397": "Usage: muxctl set",
            "sett max4397 tv_video=enc": "Did you mean set",
            "get max4397 tv_vidoe": "Did you mean tv_video",
            "get max4397 thermal": "muxctl status max4397",
            "matrix max439": "max4397",
            "reset max4397 mm163": "mm1630",
            "encode mm1630 out2=v1_grs": "v1",
            "set lv71081e sv16=3": "never be on together",
            "set max4397 tv_video=4": "prohibited",
        }.items():
            with self.subTest(command):
                done = self.ftdi(command, status=2)
                self.assertIn(hint, done.stderr)
                self.assertEqual((done.stdout, self.wire()), ("", []))

    def test_input_is_checked_before_the_adapter(self):
        self.ftdi("set max4397 tv_video=x", fault="absent", status=2)
        done = self.ftdi("--json set max4397 tv_video=enc", fault="absent", status=1)
        self.assertEqual(json.loads(done.stdout)["error"]["code"], "no-adapter")

    def test_two_chips_at_one_address(self):
        self.assertIn("cannot both be at 0x4a", self.ftdi("reset max4397 mm1519", status=2).stderr)
        self.assertEqual(self.wire(), [])

    def test_addresses(self):
        for typed in ("0x49", "0x92", "92h"):
            self.ftdi(f"set MM1630@{typed} OUT1=V2", targets="49:wo")
            self.assertEqual(self.wire(), ["S 49 W A 02 A 00 A 00 A 00 A P"])
        self.assertIn("not a documented address",
                      self.ftdi("set lv71081e@0x50 sv1=mute", targets="50:wo").stderr)
        self.assertIn("mm1630@0x49", self.ftdi("set mm1630 out1=v1", targets="49:wo",
                                               status=1).stderr)


class StandardInput(ChipCase):
    def test_get_into_set_leaves_optional_registers_alone(self):
        before = self.ftdi("get lv7109e").stdout
        self.assertTrue(self.json("get lv7109e")["fields"]["sv1"]["left_alone"])
        self.ftdi("set lv7109e -", stdin=before)
        self.assertEqual(self.sent(), ["04 88 80 58 bf 3f"])
        self.ftdi("set lv7109e -", stdin=before.replace("sv1=av2", "sv1=enc_mix"))
        self.assertEqual(self.sent(), ["01 01 52 e2 88 80 58 bf 3f"])
        self.assertNotIn("left alone", self.ftdi("get lv7109e").stdout)
        self.ftdi("set lv7109e -", stdin=before)
        self.assertEqual(self.sent(), ["01 00 52 e2 88 80 58 bf 3f"])

    def test_only_unknown_values_ask_for_no_write(self):
        self.ftdi("transfer w4@0x48 2 0 0 0", targets="48:wo")
        self.ftdi("set mm1630 -", stdin=self.ftdi("get mm1630").stdout, status=2)
        self.assertEqual(self.wire(), [])

    def test_get_goes_back_in(self):
        for name, chip in CHIPS.items():
            settings = {k: v for k, v in list(chip.rounds())[1].items() if k != "sv3"}
            self.sim(f"set {name} -", stdin="\n".join(map("=".join, settings.items())))
            held = self.holds(name)
            self.assertEqual(held, bytes(chip.encode(settings).values()).hex(" "))
            saved = self.sim(f"get {name}").stdout
            self.sim("sim reset")
            self.sim(f"set {name} -", stdin=saved)
            self.assertEqual(self.holds(name), held)

    def test_an_unknown_field_is_passed_over(self):
        saved = self.sim("get lv71081e").stdout
        self.assertEqual(values(saved)["sv3"], "unknown")
        self.assertNotIn("sv3", values(self.sim("set lv71081e -", stdin=saved).stdout))

    def test_as_people_type_it(self):
        text = "\ufeff# mine\r\n\r\n TV_Volume = -10 dB\r\ntv_mute=no zcd=ON # two\r\n"
        self.ftdi("set max4397 -", stdin=text)
        self.assertEqual(self.sent(), ["00 50"])

    def test_a_bad_line_is_named(self):
        done = self.ftdi("set max4397 -", stdin="zcd=off\n\ntv_video=x\n", status=2)
        self.assertIn("<stdin>:3: ", done.stderr)
        self.assertEqual(self.wire(), [])


class Rules(ChipCase):
    def test_clamp_waits_for_bias_to_clear(self):
        self.ftdi("set lv71081e sv16=clamp")
        self.assertEqual(self.sent(), ["03 62", "01 00 d2 62 88 80 51 ff 3f"])
        self.ftdi("set lv71081e sv16=bias")
        self.assertEqual(self.sent(), ["01 00 52 e2 88 80 51 ff 3f"])
        self.ftdi("set lv71081e sv16=clamp", fault="nack-at=2", status=1)
        self.assertEqual(self.sent(), ["03 62"])

    def test_raw_bytes_go_through_and_are_flagged(self):
        self.sim("--log raw.csv transfer w2@0x48 0x02 0xd2")
        self.assertEqual(self.holds("lv71081e")[:8], "00 d2 e2")
        self.assertIn("prohibited", (self.home / "raw.csv").read_text().lower())
        self.assertEqual(values(self.sim("get lv71081e sv16").stdout), {"sv16": "prohibited"})
        self.assertIn("prohibited", self.sim("set lv71081e sv1=mute", status=2).stderr)
        self.sim("set lv71081e sv16=bias")
        self.assertEqual(self.holds("lv71081e")[:8], "00 52 e2")

    def test_click_free_audio(self):
        done = self.ftdi("set max4397 tv_audio=vcr --dry-run", targets=PLAYING)
        self.assertEqual(done.stdout.splitlines(), [
            "w2@0x4a 0x00 0x47", "sleep 0.025", "w2@0x4a 0x01 0x0d", "w2@0x4a 0x00 0x46"])
        self.assertEqual(self.sent(), [])
        self.ftdi("set max4397 tv_audio=vcr", targets=PLAYING)
        self.assertEqual(self.sent(), ["00 47", "01 0d", "00 46"])
        self.assertGreaterEqual(self.report()["span_ns"], 25_000_000)

    def test_sources_change_before_enables(self):
        self.ftdi("set max4397 tv_mute=off tv_audio=enc en_tv_cvbs=on tv_video=vcr")
        sent = self.sent()
        self.assertEqual(sorted(sent), ["00 46", "01 0c", "06 1a", "0d 04"])
        self.assertLess(sent.index("01 0c"), sent.index("00 46"))
        self.assertLess(sent.index("06 1a"), sent.index("0d 04"))

    def test_optional_groups_are_left_alone_until_set(self):
        for command, expected in (("set lv7109e sa1=dac", "04 88 81 58 bf 3f"),
                                  ("set lv7109e sv1=mute", "01 05 52 e2 88 81 58 bf 3f"),
                                  ("set lv7109e sa1=av2", "01 05 52 e2 88 80 58 bf 3f"),
                                  ("reset lv7109e", "04 88 80 58 bf 3f")):
            self.ftdi(command)
            self.assertEqual(self.sent(), [expected])

    def test_a_slow_chip_holds_the_bus_back(self):
        self.assertIn("100 kHz", self.ftdi("--speed 400k set mm1630 out1=v1").stderr)
        self.assertGreaterEqual(self.report()["least_ns"]["period"], 10_000)
        self.assertNotIn("held", self.ftdi("--speed 400k set lv71081e sv1=mute").stderr)
        self.assertLess(self.report()["least_ns"]["period"], 2_600)


class Routes(ChipCase):
    def test_blocked_routes_say_why_and_what_to_add(self):
        for chip, route, cause, fixes in (
            ("max4397", "tv_video=enc", "composite output is off", "en_tv_cvbs=on en_tv_rc=on"),
            ("max4397", "tv_audio=vcr", "muted", "tv_mute=off"),
            ("max4397", "vcr_video=tv en_vcr_cvbs=on en_vcr_rc=on vcr_rc_ground=on", "grounded",
             "vcr_rc_ground=off"),
            ("mm1630", "out2=s1 out2_power=save", "power save", "out2_power=active"),
            ("mm1519", "out3=video1 out3_power=save", "power save", "out3_power=active"),
            ("lv71081e", "rgb=enc_c", "overrides", "rgb_external=off"),
            ("lv71081e", "sa4=av3", "mute", "evr_l=0db evr_r=0db"),
            ("lv7109e", "sa1=dac", "muted", "audio_mute=off"),
        ):
            with self.subTest(chip, route=route):
                field = route.split("=")[0]
                for said in (self.sim(f"set {chip} {route} --dry-run").stderr,
                             self.sim(f"set {chip} {route}").stderr,
                             line_of(self.sim(f"matrix {chip}").stdout, field)):
                    self.assertRegex(said, f"(?s)blocked.*{cause}.*[Aa]dd {fixes}")
                blocked = self.json(f"matrix {chip}")["fields"][field]["blocked"]
                self.assertEqual([each["fix"] for each in blocked], fixes.split())
                cleared = self.sim(f"set {chip} {fixes}").stdout
                self.assertNotIn("blocked", line_of(cleared, field))

    def test_chains_show_the_real_input(self):
        for settings, field, real, through in (
            ("sa3=dac", "sa4", "dac", ["sa3"]),
            ("sa3=tuner sv18=tuner2", "sa4", "tuner2", ["sa3", "sv18"]),
            ("sv7=y sv5_6=av4", "sv7", "av4", ["sv5_6"]),
            ("sv7=cv sv4=yc_mix sv5_6=vcr", "sv7", "vcr", ["sv4", "sv5_6"]),
            ("sv4=sv3", "sv7", None, ["sv4", "sv3"]),
            ("rgb=enc", "rgb", "av2", []),
        ):
            self.sim("set lv71081e " + settings)
            route = self.json("matrix lv71081e")["fields"][field]
            self.assertEqual((route["carries"], route["through"]), (real, through))
        text = self.sim("matrix lv71081e").stdout
        self.assertIn("carries Tuner 2 through sa3=tuner sv18=tuner2", line_of(text, "sa4"))
        self.assertIn("carries an unknown input", line_of(text, "sv7"))

    def marked(self, chip, row):
        """The columns in which a row of the grid has more than a dot."""
        marks = {}
        for band in self.sim(f"matrix {chip}").stdout.split("\n\n")[1:-2]:
            head, *rows = band.splitlines()
            self.assertLessEqual(len(head), 80)
            for line in rows:
                for mark in line.split()[1:] if line.split()[0] == row else ():
                    if mark != ".":
                        at = line.index(mark) + 1
                        marks[head[:at + 1].split(" ")[-1] + head[at + 1:].split(" ")[0]] = mark
        return marks

    def test_the_grid(self):
        self.sim("set mm1630 out1=comp3 out2=v7 out2_power=save")
        self.assertEqual(self.marked("mm1630", "out1"), {"comp3": "(X)"})
        self.assertEqual(self.marked("mm1630", "out2"), {"v7": "(!)"})
        self.sim("set max4397 tv_video=enc_yc vcr_audio=tv")
        self.assertEqual(self.marked("max4397", "tv_video"), {"enc_yc": "[!]"})
        self.assertEqual(self.marked("max4397", "vcr_audio"), {"tv": "[X]"})


class State(ChipCase):
    def test_looking_never_writes(self):
        for name in CHIPS:
            for command in ("get", "matrix"):
                self.ftdi(f"{command} {name}")
                self.assertEqual(self.writes(), [])
                self.assertEqual(len(self.wire()), 7 if name == "max4397" else 0)

    def test_a_dry_run_leaves_no_trace(self):
        self.assertEqual(self.ftdi("set mm1630 out1=v2 --dry-run").stdout,
                         "w4@0x48 0x02 0x00 0x00 0x00\n")
        self.assertEqual(self.wire(), [])
        self.assertEqual(values(self.ftdi("get mm1630 out1").stdout), {"out1": "mute"})

    def test_read_modify_write_and_verify(self):
        done = self.ftdi("set max4397 tv_video=vcr", targets="4a:regfixed:470f00000000a7")
        self.assertEqual(self.wire()[-2:], ["S 4a W A 06 A a2 A P",
                                            "S 4a W A 06 A Sr 4a R A a2 N P"])
        self.assertIn("; read", line_of(done.stdout, "tv_video"))
        self.ftdi("set max4397 tv_video=mute")
        self.assertEqual(self.writes(), [])

    def test_a_mismatch_names_the_bits(self):
        done = self.ftdi("set max4397 tv_video=enc", targets="4a:status:1f", status=1)
        self.assertRegex(done.stderr, "(?s)0x06.*bits.*tv_video")
        self.assertEqual(done.stdout, "")

    def test_what_was_sent_is_remembered_as_assumed(self):
        self.assertIn("; sent", line_of(self.ftdi("set mm1630 out1=v2").stdout, "out1"))
        self.ftdi("set mm1630 out2=v3")
        self.assertEqual(self.sent(), ["02 03 00 00"])
        self.assertEqual(self.ftdi("get mm1630 out1").stdout, "out1=v2 # Out 1: V2; assumed\n")
        for elsewhere in (self.ftdi("get mm1630@0x49 out1"), self.sim("get mm1630@0x48 out1")):
            self.assertEqual(values(elsewhere.stdout), {"out1": "mute"})

    def test_a_refused_byte_leaves_what_the_chip_can_have(self):
        done = self.ftdi("set mm1630 out1=v2 out2=v3 out3=v4", fault="nack-at=2", status=1)
        self.assertIn("refused byte 1 (NACK)", done.stderr)
        self.assertEqual(done.stdout, "")
        known = values(self.ftdi("get mm1630").stdout)
        self.assertIn(known["out1"], ("v2", "unknown"))
        self.assertEqual(known["out2"], "unknown")
        self.assertIn(known["out3"], ("mute", "unknown"))
        self.assertRegex(self.ftdi("matrix mm1630").stdout, r"out2 +\? +\?")

    def test_a_silent_chip_changes_nothing(self):
        self.ftdi("set mm1630 out1=v2", targets="50:wo", status=1)
        self.assertEqual(values(self.ftdi("get mm1630 out1").stdout), {"out1": "mute"})

    def test_resend(self):
        board = harness.MAX4397 + ",48:wo"
        self.ftdi("resend", status=2)
        self.ftdi("set mm1630 out1=v2")
        self.ftdi("set max4397 tv_video=enc")
        self.ftdi("resend mm1630")
        self.assertEqual(self.sent(), ["02 00 00 00"])
        self.ftdi("resend", targets=board)
        self.assertEqual(sorted(self.sent()), ["00 47", "01 0f", "02 00 00 00", "06 18", "07 20",
                                               "08 07", "09 00", "0d 00"])

    def test_power_cycled(self):
        self.ftdi("set mm1630 out1=v2")
        self.ftdi("power-cycled")
        self.assertEqual(self.wire(), [])
        self.ftdi("set mm1630 out2=v3")
        self.assertEqual(self.sent(), ["00 03 00 00"])

    def test_reset(self):
        for name, chip in CHIPS.items():
            self.ftdi(f"reset {name}")
            expected = {at: byte for at, byte in chip.power_on.items()
                        if name != "lv7109e" or at >= 4}
            self.assertEqual(chip.follow(map(bytes.fromhex, self.sent()), {}), expected)

    def test_json(self):
        result = self.json("set mm1630 out1=v2")
        self.assertEqual((result["chip"], result["address"], result["adapter"], result["sent"]),
                         ("mm1630", 0x49, "sim", True))
        self.assertEqual([w["messages"][0]["data"] for w in result["writes"]], [[2, 0, 0, 0]])
        field = self.json("get mm1630")["fields"]["out1"]
        self.assertEqual((field["value"], field["code"], field["source"]), ("v2", 2, "assumed"))
        for command in ("set mm1630 out1=v1 -n", "encode mm1630", "resend -n", "reset mm1630 -n"):
            result = self.json(command)
            self.assertEqual((result["sent"], result["writes"][0]["outcome"]), (False, "pending"))
        self.assertEqual(self.json("decode mm1519 30 00")["fields"]["out1"]["value"], "video3")
        self.assertEqual(self.json("power-cycled"), {"adapter": "sim"})


if __name__ == "__main__":
    harness.main()
