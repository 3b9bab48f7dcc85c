"""The same steps through the window's models, muxctl and Python, alone and through a holder.

Every way must give the same writes, pauses, warnings and errors, and leave an independent model of
the board as the user asked. parity/__init__.py names the parts.
"""
import shutil

import harness
from parity.board import Part
from parity.case import ParityCase
from parity.front_ends import Window
from parity.session import MUXCTL_ALONE, MUXCTL_HELD, WAYS, WINDOW_OPEN, Session

TV = Part("tv", "max4397", "4a")
SCART = Part("scart", "lv71081e", "48")
VIDEO = Part("video", "mm1630", "49")
RELAYS = Part("relays", "tca9555", "20")
SWITCH = Part("sw", "pca9548a", "70")
LEFT = Part("left", "mm1630", "70.2/48")
ALL_PINS = "p00,p01,p02,p03,p04,p05,p06,p07"
OWN_CHIP = "format: 1\nid: vs21\naddress: 0x30\nwrite: register\nfields:\n"


def preset(*devices):
    return "format: 2\ndevices:\n" + "".join(f"  - {device}\n" for device in devices)


class Routes(ParityCase):
    def test_routes_presets_and_raw_transactions(self):
        board = preset("{chip: max4397, fields: {tv_video: vcr}}",
                       "{chip: mm1630, address: 0x49, fields: {out1: v2}}")
        outcomes = self.compare([TV, VIDEO], "set tv tv_video=enc", "preset apply board.yaml",
                                "set video out2=v3", "transfer w2@0x4a 0x06 0x18", "get tv",
                                "reset video", "reset video", files={"board.yaml": board})
        self.assertEqual(outcomes[0].writes, ["S 4a W A 06 A 18 A P"])
        self.assertIn("tv_video=enc is selected but blocked", outcomes[0].answer.warnings[0])
        self.assertEqual(outcomes[2].writes, ["S 49 W A 02 A 03 A 00 A 00 A P"])
        self.assertEqual(outcomes[6].writes, ["S 49 W A 00 A 00 A 00 A 00 A P"])

    def test_a_chip_that_cannot_be_read_gets_the_same_bytes(self):
        self.compare([SCART], "set scart sv1=enc_mix", "set scart sv16=clamp",
                     "set scart sv16=bias", "set scart sv16=bias")

    def test_audio_is_muted_while_it_is_switched(self):
        outcomes = self.compare([TV], "set tv tv_audio=enc --unblock", "set tv tv_audio=vcr")
        self.assertEqual(outcomes[1].answer.waits, [("S 4a W A 01 A 0d A P", 25_000_000)])

    def test_a_driver_goes_on_after_its_route_is_in_force(self):
        outcomes = self.compare([Part("cross", "adn4604", "48")], "set cross out5=in2 --unblock")
        self.assertEqual(outcomes[0].writes[-2:], ["S 48 W A 80 A 01 A P", "S 48 W A 25 A 30 A P"])

    def test_a_wrong_value_and_a_silent_chip(self):
        outcomes = self.compare([TV], "set tv tv_video=nonsense", "set tv nonsense=on",
                                "transfer w1@0x31 0x00", "set mm1519@0x4b out1=video1")
        self.assertTrue(all(outcome.answer.error for outcome in outcomes))
        self.assertEqual([outcome.writes for outcome in outcomes[:2]], [[], []])

    def test_a_preset_is_not_loaded_into_another_chip(self):
        files = {"other.yaml": preset("{chip: mm1519, address: 0x4a, fields: {out1: video1}}")}
        for way in WAYS:
            with Session(way, [TV], files) as session:
                outcome = session.take("preset apply other.yaml")
            self.assertTrue(outcome.answer.error, way.name)
            self.assertEqual(outcome.writes, [], way.name)

    def test_a_slow_chip_that_is_not_on_show_limits_the_clock(self):
        for way in (MUXCTL_ALONE, WINDOW_OPEN):
            with Session(way, [TV, VIDEO]) as session:
                session.front_ends[0].speed = "400k"
                session.take("set tv tv_video=enc")
                session.front_ends[0].close()
                # Standard mode's shortest SCL high time.
                self.assertGreaterEqual(session.report()["least_ns"]["t_high"], 4000)


class Scripts(ParityCase):
    def test_sleeps_and_the_last_wait_are_kept(self):
        script = ("w2@0x4a 0x06 0x18\nsleep 20 ms\nw2@0x4a 0x08 0x03\nsleep 150 ms\n"
                  "w2@0x4a 0x0d 0x04\nsleep 150 ms\n")
        outcomes = self.compare([TV], "run start.i2c", files={"start.i2c": script})
        self.assertEqual(len(outcomes[0].writes), 3)

    def test_the_window_refuses_a_prohibited_script_and_the_others_warn(self):
        warnings = set()
        for way in WAYS:
            with Session(way, [SCART], {"bad.i2c": "w2@0x48 0x02 0xd2\n"}) as session:
                outcome = session.take("run bad.i2c")
            if outcome.front_end is Window:
                self.assertIn("prohibited", outcome.answer.error.lower(), way.name)
                self.assertEqual(outcome.writes, [], way.name)
            else:
                self.assertEqual(outcome.writes, ["S 48 W A 02 A d2 A P"], way.name)
                warnings.add(tuple(outcome.answer.warnings))
        self.assertEqual(len(warnings), 1, warnings)
        self.assertIn("sv16 is prohibited", warnings.pop()[0])

    def test_no_other_program_moves_a_page_during_a_pause(self):
        codec = Part("codec", "tlv320aic3204", "18", is_listed=False)
        files = {"start.i2c": "w2@0x18 0x00 0x01\nsleep 600 ms\nw2@0x18 0x10 0x00\n"}
        for way in (MUXCTL_ALONE, MUXCTL_HELD):
            with Session(way, [codec], files) as session:
                session.interrupt("run start.i2c", "set tlv320aic3204 dac_left_mute=off")
                fields = session.board.get_fields("codec")
            self.assertEqual(fields["hpl_mute"], "off", way.name)
            self.assertEqual(fields["dac_left_mute"], "off", way.name)


class PowerCycles(ParityCase):
    def test_resend_and_starting_again(self):
        outcomes = self.compare([VIDEO], "set video out1=v2", "power-cycle", "resend",
                                "power-cycle", "power-cycled", "set video out2=v3")
        self.assertEqual(outcomes[2].writes, ["S 49 W A 02 A 00 A 00 A 00 A P"])
        self.assertEqual(outcomes[5].writes, ["S 49 W A 00 A 03 A 00 A 00 A P"])

    def test_a_power_cycle_does_not_change_which_chip_is_where(self):
        scart = Part("scart", "lv71081e", "48", is_listed=False)
        ways = [way for way in WAYS if Window not in way.front_ends]
        outcomes = self.compare([scart], "set lv71081e sv1=enc_mix", "power-cycle", "power-cycled",
                                "set mm1630 out1=v2 out2_lpf=on out4=v3", ways=ways)
        self.assertIn("LV71081E", outcomes[3].answer.error)
        self.assertEqual(outcomes[3].writes, [])


class Relays(ParityCase):
    def test_a_pin_becomes_an_output_at_the_level_that_it_was_given(self):
        self.compare([RELAYS], "set relays port0=p01,p03", "set relays outputs0=p00,p01",
                     f"set relays outputs0={ALL_PINS}", "set relays port0=p02,p03")

    def test_a_preset_that_names_only_outputs_drives_them_low(self):
        files = {"outputs.yaml": preset("{chip: tca9555, fields: {outputs0: 'p00,p01'}}")}
        self.compare([RELAYS], "preset apply outputs.yaml", "reset relays",
                     "set relays outputs0=p02", files=files)

    def test_a_change_of_relay_through_the_directions_waits(self):
        self.compare([RELAYS], "set relays port0=p00,p01 outputs0=p00", "set relays outputs0=p01")

    def test_undo_leaves_no_level_for_a_later_output(self):
        with Session(WINDOW_OPEN, [RELAYS]) as session:
            session.take("set relays port0+=p00 --unblock")
            session.take("undo")
            session.board.want_power_on(["relays"])
            self.assertFalse(session.take(f"set relays outputs0={ALL_PINS}").answer.error)
            self.assertEqual(session.board.get_fields("relays")["port0"], "none")


class Switches(ParityCase):
    def test_each_call_selects_its_own_channel(self):
        parts = [SWITCH, Part("mux", "pca9544a", "71"), LEFT, Part("right", "mm1630", "71.1/48")]
        outcomes = self.compare(parts, "set left out1=v2", "set left out2=v3", "set right out1=v4",
                                "scan", "set left out1=v1")
        self.assertEqual(outcomes[1].writes, ["S 71 W A 00 A P", "S 70 W A 04 A P",
                                              "S 48 W A 02 A 03 A 00 A 00 A P"])

    def test_a_chip_that_is_not_listed_is_cut_off(self):
        stranger = Part("stranger", "lv71081e", "70.3/48", is_listed=False)
        outcomes = self.compare([SWITCH, LEFT, stranger], "set sw bus=ch2,ch3", "set left out1=v2")
        self.assertEqual(outcomes[1].sent[-1].listeners, ("left",))

    def test_a_script_that_reaches_two_chips_is_warned_of(self):
        parts = [SWITCH, LEFT, Part("right", "mm1630", "70.3/48")]
        files = {"both.i2c": "w1@0x70 0x0c\nw4@0x48 0x02 0x00 0x00 0x00\n"}
        ways = [way for way in WAYS if Window not in way.front_ends]
        outcomes = self.compare(parts, "run both.i2c", files=files, ways=ways)
        self.assertRegex("\n".join(outcomes[0].answer.warnings), "left.*right")

    def test_an_exported_log_keeps_its_channel(self):
        parts = [SWITCH, LEFT, Part("right", "mm1630", "70.3/48")]
        with Session(MUXCTL_HELD, parts) as session:
            for step in ("set left out1=v2", "set left out2=v3", "set right out1=v4"):
                session.take(step)
            outcome = session.take("run step2.csv.i2c")
        self.assertEqual(outcome.sent[-1].listeners, ("left",))


class Descriptions(ParityCase):
    def test_a_preset_brings_its_own_description(self):
        board = preset("{chip: ./chip.yaml, name: vid}")
        files = {"a/board.yaml": board, "b/board.yaml": board,
                 "a/chip.yaml": OWN_CHIP + "  gain: {register: 1, bits: 0}\n",
                 "b/chip.yaml": OWN_CHIP + "  gain: {register: 2, bits: 0}\n"}
        for way in WAYS:
            with Session(way, [], files, other_targets=["30:reg"]) as session:
                errors = [session.ask(f"preset apply {folder}/board.yaml").error for folder in "ab"]
                shutil.rmtree(session.home / "a")
                errors.append(session.ask("set vid gain=on").error)
                self.assertEqual(errors, [""] * 3, way.name)
                self.assertEqual(session.trace()[-1].wire, "S 30 W A 02 A 01 A P", way.name)


if __name__ == "__main__":
    harness.main()
