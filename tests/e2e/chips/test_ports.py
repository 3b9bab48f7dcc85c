"""The levels of an expander's pins, the wait between relays, and a driver behind a commit."""
import itertools
import re

import harness
from chip_case import ChipCase

ALL = "p00,p01,p02,p03,p04,p05,p06,p07"
LEVELS, DIRECTIONS = 0x02, 0x06  # of port 0; a direction bit of 0 makes an output
WAIT = 10000


class PortCase(ChipCase):
    def steps(self, command):
        """The waits in microseconds, and the writes."""
        steps = []
        for write in self.json(command)["writes"]:
            steps += [write["wait_us"]] * bool(write["wait_us"])
            steps.append(bytes(write["messages"][0]["data"]).hex(" "))
        return steps

    def preset(self, fields, chip="tca9555"):
        path = self.home / "pins.yaml"
        path.write_text(
            f"format: 1\nname: Pins\ndevices:\n- chip: {chip}\n  fields: {{{fields}}}\n")
        return str(path)

    def exported(self, preset):
        """The waits and the writes of the shell script."""
        steps = []
        for line in self.muxctl("preset", "export", preset, "--to", "sh").stdout.splitlines():
            if line.startswith("sleep"):
                steps.append(round(float(line.split()[1]) * 1e6))
            elif line.startswith("i2ctransfer"):
                steps.append(" ".join(re.findall(r" 0x(\w\w)", line)))
        return steps


class Levels(PortCase):
    def setUp(self):
        super().setUp()
        self.sim("sim fit tca9555@0x20")

    def set(self, settings):
        return self.steps("set tca9555 " + settings)

    def read(self, register):
        return int(self.sim(f"transfer w1@0x20 {register:#x} r1").stdout.split()[0], 16)

    def assertHigh(self, pins):
        self.assertEqual(self.read(LEVELS) & ~self.read(DIRECTIONS), pins)

    def test_a_new_output_is_low(self):
        self.assertEqual(self.set("outputs0=p00"), ["02 00", "06 fe"])
        self.assertEqual(self.set("outputs1=p17"), ["03 00", "07 7f"])

    def test_given_levels_are_kept(self):
        self.set("port0=" + ALL)
        self.set("outputs0=p00")
        self.assertHigh(0x01)
        self.set("outputs0=none")
        self.set("outputs0=none")
        self.set("outputs0=p01,p02")
        self.assertHigh(0x06)

    def test_a_level_can_be_given_after_a_reset(self):
        self.sim("reset tca9555")
        self.set("port0=" + ALL)
        self.set("outputs0=p07")
        self.assertHigh(0x80)

    def test_a_reset_gives_no_level(self):
        self.set(f"port0={ALL} outputs0=p00")
        self.sim("reset tca9555")
        self.assertEqual((self.read(LEVELS), self.read(DIRECTIONS)), (0xff, 0xff))
        self.sim("resend tca9555")
        self.set("outputs0=none")
        self.set("outputs0=" + ALL)
        self.assertHigh(0)

    def test_a_preset_gives_no_level_that_it_leaves_out(self):
        self.set("port0=p00")
        self.sim("preset apply " + self.preset(f"outputs0: '{ALL}'"))
        self.assertHigh(0)
        self.assertEqual(self.set("outputs1=p10"), ["03 00", "07 fe"])

    def test_a_preset_of_a_fresh_chip_gives_no_level(self):
        self.sim("preset save fresh.yaml tca9555")
        self.sim("preset apply fresh.yaml")
        self.sim("preset diff fresh.yaml")
        self.set("outputs0=" + ALL)
        self.assertHigh(0)

    def test_after_a_loss_of_power_only_given_levels_return(self):
        self.set("port0+=p01 --unblock")
        self.sim("sim power-cycle")
        self.set("outputs0=" + ALL)
        self.assertHigh(0x02)

    def test_a_change_of_relay_by_direction_waits(self):
        self.set("port0=p00,p01 outputs0=p00")
        self.assertEqual(self.set("outputs0=p01"), ["06 ff", WAIT, "06 fd"])

    def test_a_pin_is_an_input_before_its_level_rises(self):
        self.set("outputs0=p00,p01")
        self.assertEqual(self.set("outputs0=p01 port0=p00"), ["06 fd", "02 01"])

    def test_encode_follows_the_rule(self):
        self.assertEqual(self.muxctl("encode", "tca9555", "outputs0=p00").stdout.split("\n")[:2],
                         ["w2@0x20 0x02 0x00", "w2@0x20 0x06 0xfe"])


class Exports(PortCase):
    def check_from(self, registers, steps, levels, directions):
        """Runs the steps on a model of port 0."""
        def closed():
            return registers[LEVELS] & ~registers[DIRECTIONS]

        wanted, kept_outputs = levels & ~directions, ~registers[DIRECTIONS] & ~directions
        is_opening = False
        for step in steps:
            if step == WAIT:
                is_opening = False
                continue
            first, *values = bytes.fromhex(step)
            for offset, value in enumerate(values):
                before = closed()
                registers[first ^ offset] = value
                is_opening = is_opening or bool(before & ~closed() & ~wanted)
                self.assertFalse(closed() & ~before & ~wanted, "a wrong relay closed")
                self.assertFalse(closed() & ~before and is_opening, "no wait")
                self.assertFalse(registers[DIRECTIONS] & kept_outputs, "an output floated")
        self.assertEqual((registers[LEVELS], registers[DIRECTIONS]), (levels, directions))

    def test_two_pins_go_from_any_state_to_any_other(self):
        names = ["none", "p00", "p01", "p00,p01"]
        for high, outputs in itertools.product(range(4), repeat=2):
            fields = f"port0: '{names[high]}', outputs0: '{names[outputs]}'"
            steps = self.exported(self.preset(fields))
            for old_high, old_outputs in itertools.product(range(4), repeat=2):
                with self.subTest(steps=steps, old_high=old_high, old_outputs=old_outputs):
                    self.check_from({LEVELS: old_high, DIRECTIONS: 0xff ^ old_outputs}, steps, high,
                                    0xff ^ outputs)

    def test_the_example_waits_and_says_what_it_may_disturb(self):
        steps = self.exported("tca9555-two-relays")
        self.check_from({LEVELS: 0x82, DIRECTIONS: 0x00}, steps, 0x21, 0x00)
        header = self.muxctl("preset", "export", "tca9555-two-relays", "--to", "c").stdout
        self.assertIn("{ 10000, 0x20,", header)
        self.assertIn("may be disconnected or muted", header)
        self.assertNotIn("safe", header)

    def test_a_description_with_startup_waits_too(self):
        (self.home / "old.yaml").write_text(
            "format: 2\nid: old\naddress: 0x20\nwrite: register\nstartup: [relays=none]\nfields:\n"
            "  relays: {route: k, register: 2, bits: 1:0, any_of: [a, b], break_first: 10 ms}\n")
        self.assertEqual(self.exported(self.preset("relays: b", "./old.yaml")),
                         ["02 00", WAIT, "02 02"])


class Descriptions(PortCase):
    def test_a_port_needs_two_routes_with_the_same_pins(self):
        path = self.home / "bad.yaml"
        path.write_text("format: 2\nid: bad\naddress: 0x20\nwrite: register\nfields:\n"
                        "  high: {route: k, register: 0, bits: 1:0, any_of: [a, b]}\n"
                        "  enable: {register: 1, bits: 0}\n"
                        "ports: [{levels: high, outputs: enable}]\n")
        result = self.muxctl("check", str(path), status=2)
        self.assertRegex(result.stdout + result.stderr, r"bad.yaml:8:.*of one port")


class StagedRoutes(PortCase):
    def test_a_driver_goes_on_after_the_commit_and_off_before_it(self):
        self.sim("sim fit adn4604@0x48")
        self.assertEqual(self.steps("set adn4604@0x48 out5=in2 --unblock"),
                         ["92 2b", "80 01", "25 30"])
        self.assertEqual(self.steps("set adn4604@0x48 out5=in3 out5_driver=off"),
                         ["25 00", "92 3b", "80 01"])

    def test_routes_that_are_set_by_commands_do_so_too(self):
        self.sim("sim fit adn4600@0x48")
        self.sim("set adn4600@0x48 out1=in0 out1_driver=off")
        self.assertEqual(self.steps("set adn4600@0x48 out1=in3 --unblock"),
                         ["40 31", "41 01", "c8 20"])

    def test_an_export_does_so_too(self):
        steps = self.exported(self.preset("out5: in2, out5_driver: 'on'", "adn4604"))
        self.assertEqual(steps[steps.index("80 01"):], ["80 01", "25 30"])


if __name__ == "__main__":
    harness.main()
