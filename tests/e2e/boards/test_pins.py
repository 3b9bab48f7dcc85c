"""The adapter's pins from one muxctl command to the next, edge by edge on the rig."""
import json
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor

from harness import BUILD, MAX4397, Case, main, wait_for_end
from linux_case import LinuxCase

BOARD = """\
format: 1
board: Pins
devices:
  tv: {chip: max4397, address: 0x4a}
  main: {chip: mm1630, address: 0x49}
  io: {chip: tca9555, address: 0x20}
pins:
  power: {pin: D5, powers: [main]}
  reset: {pin: C6, active: low, resets: [tv]}
  wake: {pin: D7, active: low, open_drain: true}
  alert: {pin: C5, input: true, active: low, alarm: true}
  load_a: {pin: D3}
  load_b: {pin: D6}
  lamp: {pin: io.p00}
exclusive:
  - {pins: [load_a, load_b], wait: 50 ms}
"""
# A TCA9555 starts with its outputs at 1, no inversion, and every pin an input.
RIG = {"targets": f"{MAX4397},49:wo,20:pairs:ffffffff0000ffff", "keep": 1,
       "holds": "49:D5=low,4a:C6=low"}


class PinCase(Case):
    def setUp(self):
        super().setUp()
        (self.home / "board.yaml").write_text(BOARD)

    def run_on_rig(self, *args, **options):
        return self.muxctl(*args, **RIG, **options)

    def open_board(self):
        self.run_on_rig("--board", "board.yaml", "board")

    def changes(self):
        return [f"{edge.pin}={edge.drive}" for edge in self.edges()]

    def pins(self):
        pins = json.loads(self.run_on_rig("--json", "pin").stdout)["pins"]
        return {name: pin["value"] for name, pin in pins.items()}

    def source(self, device, field):
        result = json.loads(self.run_on_rig("--json", "get", device, field).stdout)
        return result["fields"][field]["source"]

    def the_holder(self):
        (pid,) = self.holders()
        return pid


class WithNoBoard(PinCase):
    def test_a_level_lasts_from_one_command_to_the_next(self):
        done = self.run_on_rig("pin", "C5=low", "d5=high")
        self.assertEqual([line.split(" #")[0] for line in done.stdout.splitlines()],
                         ["D5=high", "C5=low"])
        self.assertIn(f"(process {self.the_holder()}) stays", done.stderr)
        self.assertIn("pin --release", done.stderr)

        self.run_on_rig("set", "max4397", "tv_video=enc")
        self.run_on_rig("--speed", "400k", "get", "max4397")
        self.run_on_rig("scan")
        self.run_on_rig("transfer", "w1@0x11", "0", status=1)
        self.assertEqual(self.run_on_rig("pin", "C5=low").stderr, "")
        self.assertLessEqual({"C5": "low", "D5": "high", "D6": "input"}.items(),
                             self.pins().items())
        self.assertGreater(len(self.trace()), 100)
        self.assertEqual(self.changes(), ["C5=low", "D5=high"])

    def test_release_lets_go_and_ends_the_holder(self):
        self.run_on_rig("pin", "D5=high")
        holder = self.the_holder()
        self.assertIn("has released", self.run_on_rig("pin", "--release").stderr)
        wait_for_end(holder)
        self.assertEqual(self.changes(), ["D5=high", "D5=input"])

    def test_the_holder_ends_with_the_last_pin(self):
        self.run_on_rig("pin", "D5=high", "C6=low")
        holder = self.the_holder()
        self.run_on_rig("pin", "D5=input")
        self.assertEqual(self.holders(), [holder])
        self.run_on_rig("pin", "C6=input")
        wait_for_end(holder)
        self.assertEqual(self.changes(), ["D5=high", "C6=low", "D5=input", "C6=input"])

    def test_commands_at_once_start_one_holder(self):
        settings = ["D5=low", "D6=low", "C5=high", "C6=high"]
        with ThreadPoolExecutor(len(settings)) as pool:
            runs = list(pool.map(lambda setting: self.run_on_rig("pin", setting), settings))
        self.assertEqual(sum("stays" in run.stderr for run in runs), 1)
        self.assertCountEqual(self.changes(), settings)

    def test_bad_input_drives_nothing(self):
        for settings in (["D5=high", "D1=low"], ["D5=high", "C5=on"], ["D5"], ["C9=low"],
                         ["D5=high", "D5=low"], ["--release", "D5=low"]):
            done = self.run_on_rig("pin", *settings, status=2)
            self.assertNotIn("stays", done.stderr)
        self.assertEqual(self.changes(), [])

    def test_listen_is_refused(self):
        self.run_on_rig("pin", "C5=low")
        self.assertIn("pin --release",
                      self.run_on_rig("listen", "--seconds", "0.1", status=2).stderr)
        self.assertEqual(self.changes(), ["C5=low"])

    def test_doctor_keeps_the_pins_and_says_what_it_skips(self):
        self.run_on_rig("pin", "C5=low", "D5=high", "D6=low")
        self.run_on_rig("--speed", "400k", "transfer", "w0@0x4a")
        checks = {check["id"]: check
                  for check in json.loads(self.run_on_rig("doctor", "--json").stdout)["checks"]}
        self.assertEqual([name for name in checks if checks[name]["verdict"] == "skipped"],
                         ["listening"])
        self.assertIn("would let go of the pins", checks["listening"]["finding"])
        self.assertEqual(set(checks["clock"]["measured"]), {"standard_hz", "fast_hz"})
        self.run_on_rig("--speed", "400k", "transfer", "w0@0x4a")
        self.assertEqual(self.changes(), ["C5=low", "D5=high", "D6=low"])

    def test_a_busy_adapter_is_reported(self):
        done = self.run_on_rig("pin", "C5=low", fault="busy", status=1)
        self.assertRegex(done.stderr, "^muxctl: The FT232H .* in use by another program\n  Close")

    def test_a_pin_that_the_chip_also_drives_gets_a_warning(self):
        self.assertIn("may drive D4 by itself", self.run_on_rig("pin", "D4=low").stderr)

    def test_an_ft4232h_has_no_c_pins(self):
        options = {"model": "ft4232h"}
        listed = self.run_on_rig("-a", "ftdi:RIG00001", "pin", **options).stdout
        self.assertEqual([line[:2] for line in listed.splitlines()], ["D3", "D4", "D5", "D6", "D7"])
        done = self.run_on_rig("-a", "ftdi:RIG00001", "pin", "C5=low", status=2, **options)
        self.assertIn("C5", done.stderr)

    def test_ctrl_c_of_serve_says_that_it_lets_go(self):
        with subprocess.Popen([BUILD / "muxctl", "serve"], env=self.env(**RIG), text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as serve:
            try:
                serve.stdout.readline()
                self.assertEqual(self.run_on_rig("pin", "D5=high").stderr, "")
            finally:
                serve.send_signal(signal.SIGINT)
            self.assertIn("releasing the pins", serve.communicate(timeout=30)[1])
        self.assertEqual(serve.returncode, 0)
        self.assertEqual(self.changes(), ["D5=high", "D5=input"])


class WithABoard(PinCase):
    def test_opening_drives_nothing_and_leaves_no_holder(self):
        self.open_board()
        self.assertEqual((self.changes(), self.trace(), self.holders()), ([], [], []))

    def test_on_and_off_follow_the_polarity(self):
        self.open_board()
        self.run_on_rig("pin", "power=on", "reset=on", "wake=on")
        self.run_on_rig("pin", "reset=off", "wake=off", "power=off")
        self.assertEqual(self.changes(),
                         ["D5=high", "C6=low", "D7=low", "C6=high", "D7=input", "D5=low"])

    def test_an_input_is_read(self):
        self.open_board()
        self.assertEqual(self.pins()["alert"], "off")
        self.set_inputs(C5="low")
        self.assertIn("alert=on # C5 is low; read; ALARM\n", self.run_on_rig("pin").stdout)
        self.run_on_rig("pin", "alert=off", status=2)
        self.assertEqual(self.changes(), [])

    def test_an_expanders_pin_needs_no_holder(self):
        self.open_board()
        self.assertEqual(self.run_on_rig("pin", "lamp=off").stderr, "")
        self.assertEqual(self.holders(), [])
        self.assertEqual(self.pins()["lamp"], "off")

    def test_a_held_chip_is_shown_and_left_alone(self):
        self.open_board()
        self.run_on_rig("set", "main", "out1=v2")
        self.run_on_rig("pin", "power=off", "reset=on")
        before = self.trace()
        listed = self.run_on_rig("devices").stdout
        self.assertRegex(listed, "main .* # held off by the pin power")
        self.assertRegex(listed, "tv .* # held in reset by the pin reset")
        devices = json.loads(self.run_on_rig("--json", "devices").stdout)["devices"]
        self.assertEqual({device["name"]: device.get("held") for device in devices},
                         {"io": None, "main": "off", "tv": "reset"})
        self.assertIn("tv is held in reset by the pin reset", self.run_on_rig("get", "tv").stderr)
        for command in (["status", "tv"], ["set", "tv", "tv_video=enc"]):
            self.assertIn("reset", self.run_on_rig(*command, status=2).stderr)
        self.assertEqual(self.trace(), before)

        self.run_on_rig("pin", "power=on")
        self.assertRegex(self.run_on_rig("get", "main", "out1").stdout, "^out1=mute .*assumed")

    def test_exclusive_pins_break_before_they_make(self):
        self.open_board()
        self.run_on_rig("pin", "load_a=on", "load_b=off")
        self.assertIn("load_a", self.run_on_rig("pin", "load_b=on", status=2).stderr)
        self.run_on_rig("pin", "load_b=on", "load_a=off")
        self.run_on_rig("pin", "load_b=off")
        self.run_on_rig("pin", "load_a=on")
        self.assertEqual(self.changes()[2:], ["D3=low", "D6=high", "D6=low", "D3=high"])
        times = [edge.time_ns for edge in self.edges()[2:]]
        self.assertGreaterEqual(times[1] - times[0], 50_000_000)
        self.assertGreaterEqual(times[3] - times[2], 50_000_000)

    def power_and_write(self):
        self.open_board()
        self.run_on_rig("pin", "power=on")
        self.run_on_rig("set", "main", "out1=v2")
        self.assertEqual(self.source("main", "out1"), "sent")

    def test_after_a_kill_the_pins_and_their_chips_are_unknown(self):
        self.power_and_write()
        wait_for_end(self.the_holder(), send=signal.SIGKILL)
        self.assertEqual(self.changes(), ["D5=high"])
        self.assertEqual(self.pins()["power"], "unknown")
        self.assertEqual(self.source("main", "out1"), "unknown")
        self.assertEqual(self.changes(), ["D5=high", "D5=input"])

    def test_an_unplug_ends_the_idle_holder(self):
        self.power_and_write()
        holder = self.the_holder()
        (self.rig / "unplugged").touch()
        wait_for_end(holder)
        (self.rig / "unplugged").unlink()
        self.assertEqual(self.changes(), ["D5=high", "D5=input"])
        self.assertEqual(self.pins()["power"], "unknown")
        self.assertEqual(self.source("main", "out1"), "unknown")

    def test_a_supply_can_be_turned_off_while_the_file_is_faulty(self):
        self.run_on_rig("--board", "board.yaml", "pin", "power=on")
        (self.home / "board.yaml").write_text(BOARD + "slip: 1\n")
        self.assertIn("board.yaml:17", self.run_on_rig("set", "main", "out1=v1", status=2).stderr)
        self.run_on_rig("pin", "power=off")
        self.assertEqual(self.changes(), ["D5=high", "D5=low"])

    def test_an_export_that_would_ignore_a_pins_rules_is_refused(self):
        (self.home / "io.yaml").write_text(
            "format: 2\ndevices: [{chip: tca9555, fields: {outputs0: p00}}]\n")
        self.open_board()
        self.run_on_rig("preset", "export", "io.yaml", "--to", "sh")
        (self.home / "board.yaml").write_text(BOARD.replace("io.p00}", "io.p00, active: low}"))
        for board in ((), ("--board", "board.yaml")):
            done = self.run_on_rig(*board, "preset", "export", "io.yaml", "--to", "c", status=2)
            self.assertIn("the pin lamp", done.stderr)
        self.run_on_rig("preset", "export", "io.yaml", "--to", "muxctl")

    def test_release_works_with_a_faulty_file(self):
        self.power_and_write()
        holder = self.the_holder()
        (self.home / "board.yaml").write_text("board: [")
        self.run_on_rig("--board", "board.yaml", "pin", "--release")
        wait_for_end(holder)
        self.assertEqual(self.changes(), ["D5=high", "D5=input"])

    def test_another_board_than_the_holders_is_refused(self):
        self.power_and_write()
        (self.home / "other.yaml").write_text(BOARD.replace("Pins", "Other"))
        self.run_on_rig("--board", "other.yaml", "pin", "power=off", status=2)
        self.assertIn("another board", self.run_on_rig("--board", "other.yaml", "doctor",
                                                       status=2).stderr)
        self.assertEqual(self.changes(), ["D5=high"])


class OnALinuxBus(LinuxCase):
    def test_it_says_that_it_has_no_pins(self):
        self.assertIn("has no spare pins", self.send("pin").stderr)
        done = self.send("pin", "C5=low", status=2)
        self.assertIn("has no spare pins", done.stderr)
        self.assertNotIn("stays", done.stderr)


if __name__ == "__main__":
    main()
