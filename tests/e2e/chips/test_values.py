"""Values as users give them and see them: labels, fine ranges, expressions and small amounts."""
import harness
from chip_case import ChipCase, line_of, values

HEAD = "format: 2\nid: mine\naddress: 0x30\nwrite: register\n"
SUPPLY = HEAD + """fields:
  supply: {register: 1, bits: 7:0, range: {from: 0, step: $(20 / 255), unit: V}}
"""


class Values(ChipCase):
    def save(self, name, text):
        (self.home / name).write_text(text)
        return str(self.home / name)

    def encode(self, description, *settings, status=0):
        return self.muxctl("encode", self.save("mine.yaml", description), *settings, status=status)

    def test_a_devices_labels_are_values_and_routes(self):
        self.sim("devices add tv max4397")
        self.muxctl("-a", "sim", "devices", "label", "tv", "enc=Player", "tv_video=Main screen")
        for chip in ("tv", "max4397"):
            done = self.muxctl("-a", "sim", "set", chip, "Main screen=player")
            self.assertEqual(values(done.stdout)["tv_video"], "enc")
        done = self.sim("set tv -", stdin="Main screen=Player\n")
        self.assertEqual(values(done.stdout)["tv_video"], "enc")
        self.assertEqual(self.sim("encode tv tv_video=Player").stdout,
                         self.sim("encode tv tv_video=enc").stdout)

    def test_a_mistyped_field_needs_no_adapter(self):
        done = self.muxctl("-a", "ftdi:MISSING", "set", "max4397", "tv_vidoe=enc", status=2)
        self.assertIn("Did you mean tv_video", done.stderr)

    def test_a_fine_range_takes_the_nearest_value(self):
        # 13.2 V is 168.3 steps.
        done = self.encode(SUPPLY, "supply=13.2V")
        self.assertEqual(done.stdout, "w2@0x30 0x01 0xa8\n")
        self.assertEqual(done.stderr.count("the nearest value is used: 13.176471 V"), 1)

    def test_a_preset_takes_its_labels_and_the_nearest_value(self):
        self.save("mine.yaml", SUPPLY)
        preset = self.save("board.yaml", """format: 2
devices:
  - chip: ./mine.yaml
    fields: {supply: 13.2 V}
  - chip: ltc1380
    labels: {s5: Cell 6, out: ADC}
    fields: {ADC: Cell 6}
""")
        done = self.muxctl("preset", "export", preset, "--to", "sh")
        self.assertIn("w2@0x30 0x01 0xa8", done.stdout)
        self.assertIn("w1@0x48 0x0d", done.stdout)
        self.assertIn("board.yaml:4: supply cannot be exactly 13.2 V", done.stderr)

    def test_an_export_warns_of_guessed_bits(self):
        self.save("mine.yaml", HEAD + "fields: {power: {register: 1, bits: 0}}\n")
        preset = self.save("board.yaml", "format: 2\ndevices: [{chip: ./mine.yaml}]\n")
        done = self.muxctl("preset", "export", preset, "--to", "sh")
        for text in (done.stdout, done.stderr):
            self.assertIn("bits 7:1 of register 0x01", text)

    def test_a_computed_register_is_not_ambiguous(self):
        description = HEAD + """registers:
  $(7 + n): {repeat: 0-5, power_on: $(8 * n), unused: 0xfe, label: Channel $(7 + n)}
fields:
  f$(7 + n): {repeat: 0-5, register: $(7 + n), bits: 0}
"""
        self.assertEqual(self.encode(description, "f12=on").stdout, "w2@0x30 0x0c 0x29\n")
        doubtful = description.replace("$(7 + n)", "$(10 + n)")
        self.assertIn("10 is ambiguous", self.encode(doubtful, status=2).stderr)

    def test_a_run_of_a_billion_is_refused(self):
        for field in ("f: {register: 0, bits: 7:0, values: [in0..in1000000000]}",
                      "f: {register: 0, bits: 7:0, values: [in99999999999999999999999..in0]}",
                      "f$n: {repeat: 0-1000000000, register: 0, bits: 0}"):
            done = self.encode(f"{HEAD}fields:\n  {field}\n", status=2)
            self.assertRegex(done.stderr, r"mine.yaml:6: the range \S+ goes above 65535")

    def test_a_small_divided_amount_is_not_zero(self):
        chip = self.save("mine.yaml", HEAD + """readable: true
fields:
  scale: {register: 0, bits: 7:0}
status:
  fields:
    current: {register: 1, bits: 7:0, range: {step: 0.0001, unit: A, divided_by: scale}}
""")
        self.sim(f"sim fit {chip}")
        self.sim(f"set {chip} scale=250")
        for amount in ("0.0000004a", "0.0000008a", "0a", "0.000102a"):
            self.sim(f"sim set {chip} current={amount}")
            self.assertEqual(values(self.sim(f"status {chip}").stdout)["current"], amount)

    def test_the_wm8960_has_fields_for_its_power_and_dac_registers(self):
        for settings, write in (
                ("hp_left_power=on speaker_left_power=on pll_power=on", "0x34 0x51"),
                ("speaker_right_power=on", "0x34 0x08"),
                ("mic_bias_power=on master_clock=off", "0x32 0x03"),
                ("dac_attenuation=-6db dac_deemphasis=44.1kHz", "0x0a 0x8c"),
                ("adc_invert=left adc_high_pass=off", "0x0a 0x29")):
            self.assertEqual(self.sim("encode wm8960 " + settings).stdout, f"w2@0x1a {write}\n")

    def test_a_headphone_output_is_not_called_muted_at_its_lowest_gain(self):
        for out in ("hpl", "hpr"):
            self.sim(f"set tlv320aic3204 {out}=mar mar_power=on {out}_power=on {out}_mute=on")
            for gain, muted in (("-6db", False), ("-5db", True)):
                self.sim(f"set tlv320aic3204 {out}_gain={gain}")
                line = line_of(self.sim(f"get tlv320aic3204 {out}").stdout, out)
                self.assertEqual("muted" in line, muted, line)


if __name__ == "__main__":
    harness.main()
