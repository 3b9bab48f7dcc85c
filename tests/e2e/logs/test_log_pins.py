"""Pin changes in a log and its exports, and a capture explained by a board."""
import json

from harness import Case, main

BOARD = """\
format: 1
board: Logged
devices:
  tv: {chip: max4397, address: 0x4a, labels: {enc: Console}}
  sw: {chip: pca9548a, address: 0x70}
  rail: {chip: ina226, address: 0x40, via: "sw:ch0", parameters: {shunt: 0.1}}
  io: {chip: tca9555, address: 0x20}
pins:
  reset: {pin: C6, active: low, resets: [tv]}
  power: {pin: io.p00, powers: [tv]}
  alert: {pin: C5, input: true, active: low, alarm: true}
sequences:
  start:
    - set: reset=on
    - wait: 2 ms
    - set: reset=off
    - set: tv.tv_video=enc
    - until: alert=on
"""
WITHOUT_BOARD = """\
time,kind,address,chip,wire,state,device,muxbench_format
0.001 s,raw,0x4a,max4397,S 4a W A 06 A 19 A P,,,1
0.002 s,pin,,,,low low sent held at C6,C6,1
0.003 s,pin,,,,high high sent held at C6,C6,1
0.004 s,raw,0x4a,max4397,S 4a W A 06 A 18 A P,,,1
"""
FROM_POWER_ON = [{"field": "tv_video", "from": "mute", "to": "enc"}]


class PinRows(Case):
    def setUp(self):
        super().setUp()
        (self.home / "board.yaml").write_text(BOARD)

    def record(self, name="bus.csv"):
        self.muxctl("--board", "board.yaml", "sim", "set", "alert=on")
        self.muxctl("-a", "sim", "sequence", "start", "--log", name)

    def rows(self, *args):
        lines = self.muxctl("--json", "log", *args).stdout.splitlines()
        return [json.loads(line) for line in lines]

    def export(self, name):
        done = self.muxctl("log", "bus.csv", "-o", name)
        return (self.home / name).read_bytes(), done.stderr

    def test_they_are_rows_as_text_and_json(self):
        self.record()
        self.assertRegex(self.muxctl("log", "bus.csv").stdout, r"-- pin -- +reset: on \(C6 low\)")
        pins = [row for row in self.rows("bus.csv") if row["kind"] == "pin"]
        self.assertEqual([row["meaning"] for row in pins if row["pin"]["place"][0] == "C"],
                         ["reset: on (C6 low)", "reset: off (C6 high)",
                          "Alarm: alert: on (C5 low)"])
        self.assertEqual(pins[-1]["pin"], {"name": "alert", "place": "C5", "value": "on",
                                           "level": "low", "source": "read", "input": True,
                                           "alarm": True})

    def test_csv_is_read_back_whole(self):
        self.record()

        def pin_lines(text):
            return [line for line in text.splitlines() if b",pin," in line]

        original = pin_lines((self.home / "bus.csv").read_bytes())
        self.assertGreaterEqual(len(original), 3)
        self.assertEqual(pin_lines(self.export("again.csv")[0]), original)

    def test_the_other_formats(self):
        self.record()
        self.assertIn(b"pin: reset: on (C6 low)", self.export("bus.pcapng")[0])
        self.assertEqual(self.export("bus.txt")[0].splitlines()[0], b"# pin reset: on (C6 low)")
        script, warning = self.export("bus.i2c")
        self.assertIn(b"# pin  # reset: off (C6 high)\n", script)
        self.assertIn("a script cannot drive pins", warning)
        self.muxctl("-a", "sim", "run", "bus.i2c")

    def test_a_vcd_has_a_signal_for_each_pin(self):
        self.record()
        text = self.export("bus.vcd")[0].decode()
        self.assertRegex(text, r"(?s)\$var wire 1 p0 reset \$end.* alert \$end")
        low, high = (int(line.split()[0][1:]) for line in text.splitlines()
                     if line.endswith((" 0p0", " 1p0")))
        self.assertGreaterEqual(high - low, 20000)
        wire = self.muxctl("log", "bus.csv", "--format", "wire").stdout.splitlines()
        self.assertEqual(self.muxctl("log", "bus.vcd", "--format", "wire").stdout.splitlines(),
                         [line for line in wire if not line.startswith("#")])

    def test_a_vcd_that_is_recorded_has_them_too(self):
        self.record("live.vcd")
        self.assertRegex((self.home / "live.vcd").read_text(), r"(?s)p2 alert .* 0p2\n")

    def test_a_damaged_row_is_refused_with_its_line(self):
        for old, new in [("high high", "high up"), (" at C6,C6", ",C6"), ("C6,C6", "C6,")]:
            (self.home / "bad.csv").write_text(WITHOUT_BOARD.replace(old, new))
            self.assertRegex(self.muxctl("log", "bad.csv", status=2).stderr, r"bad.csv:[34]: ")

    def test_a_board_names_the_pins_and_follows_a_reset(self):
        (self.home / "bus.csv").write_text(WITHOUT_BOARD)
        self.assertEqual(self.rows("bus.csv")[1]["meaning"], "C6: low")
        rows = self.rows("bus.csv", "--board", "board.yaml")
        self.assertEqual(rows[1]["meaning"], "reset: on (C6 low)")
        self.assertEqual((rows[3]["device"], rows[3]["meaning"]), ("tv", "TV video: Console"))
        self.assertEqual(rows[3]["changes"], FROM_POWER_ON)

    def test_a_board_explains_a_capture_and_is_not_remembered(self):
        (self.home / "capture.txt").write_text(
            "S 70 W A 01 A P\nS 40 W A 01 A Sr 40 R A 0f A a0 N P\n"
            "S 4a W A 06 A 19 A P\nS 20 W A 02 A 00 A P\nS 20 W A 06 A fe A P\n"
            "S 20 W A 02 A 01 A P\nS 4a W A 06 A 18 A P\n")
        rows = self.rows("capture.txt", "--board", "board.yaml", "-a", "sim")
        self.assertEqual(rows[1]["device"], "rail")
        self.assertEqual(rows[-1]["changes"], FROM_POWER_ON)
        self.muxctl("-a", "sim", "get", "mm1519")
        self.muxctl("log", "capture.txt", "--board", "board.yaml", fault="absent")


if __name__ == "__main__":
    main()
