"""The five chips' control tables, written out apart from data/chips so that each checks the other.

A row is a field, its register and bits, and its values by code; "-" and the codes past the end are
prohibited.
"""
from dataclasses import dataclass


def series(pattern, last):
    return " ".join(pattern % n for n in range(1, last + 1))


V, S, COMP = series("v%d", 8), series("s%d", 5), series("comp%d", 4)
VOLUMES = " ".join(f"{6 - 2 * code}db" for code in range(32))
LEVELS = f"0db {'- ' * 11} -12db {'- ' * 50} mute"

MM1630 = f"""
out1_lpf 0 7 off on
out1_power 0 6 active save
out1_gain 0 5 0db 6db
out1 0 4:0 mute {V} {series("v%d_grs", 8)} {S} {COMP} {"mute " * 6}
out2_lpf 1 7 off on
out2_power 1 6 active save
out2_gain 1 5 0db 6db
out2 1 4:0 mute {V} {"mute " * 8} {S} {COMP} {"mute " * 6}
out4 2 7:4 mute {S} {V} cy4_pb4 mute
out3 2 3:0 mute {S} {V} cy4_pb4 mute
o4 3 7 low open
o3 3 6 low open
o2 3 5 low open
o1 3 4 low open
dc_out 3 3:2 0v 2.2v 5v 5v
out4_gain 3 1 0db 6db
"""

MM1519 = """
out2_power 0 7 active save
out3_power 0 6 active save
out1 0 5:4 tuner video1 video2 video3
out2 0 3:2 tuner video1 video2 video3
out3 0 1:0 tuner video1 video2 video3
line1 1 7:5 none 480 720 none 1080 none none none
line2 1 4:3 none 60i 60p none
line3 1 2:0 none 4x3 letterbox none 16x9 none none none
"""

MAX4397 = f"""
tv_volume_bypass 0 7 off on
zcd 0 6 off on
tv_volume 0 5:1 {VOLUMES}
tv_mute 0 0 off on
vcr_volume 1 7:6 0db 6db -6db 0db
vcr_audio 1 3:2 enc vcr tv mute
tv_audio 1 1:0 enc vcr tv mute
tv_rc_input 6 7 clamp bias
rgb_gain 6 6:5 6db 7db 5db 5db
tv_gb 6 4:3 enc vcr mute mute
tv_video 6 2:0 enc enc_yc vcr tv - mute mute mute
rf_source 7 6 mixer direct
tv_cvbs_source 7 5 mixer direct
fast_blank 7 4:3 low enc vcr high
tv_rc_ground 7 2 off on
tv_function 7 1:0 internal 16x9 hiz 4x3
vcr_rc_input 8 7 clamp bias
enc_rc_input 8 3 clamp bias
vcr_video 8 2:0 enc enc_yc vcr tv - mute mute mute
vcr_rc_ground 9 2 off on
vcr_function 9 1:0 internal 16x9 hiz 4x3
en_vcr_cvbs 13 7 off on
en_vcr_rc 13 6 off on
en_tv_rc 13 5 off on
en_tv_g 13 4 off on
en_tv_b 13 3 off on
en_tv_cvbs 13 2 off on
en_tv_fs 13 1 off on
en_rf 13 0 off on
"""

BOTH_LV = """
sv3 1 7:6 0 1 2 3
sv7 2 6:5 y cv mute mute
sv16 3,2 7 through clamp bias
lpf 3 0 12mhz 27mhz
rgb_external 3 1 off on
sv14 3 5 cv mute
fast_blank 4 3:2 low high through through
audio_mute 4 7 off on
ext_ctl1 7 6 low high
enc_input 7 7 component rgb
"""

LV71081E = BOTH_LV + f"""
sv1 1 2:0 av2 enc_mix enc_y vcr_y vcr_cv mute
sv2 1 5:3 av1 tuner enc_mix vcr_cv mute
sv4 2 1:0 av3 av4 sv3 yc_mix
sv5_6 2 4:2 av3 av4 av2 vcr mute
rgb 3 4:2 enc mute enc_c vcr_c mute av2
sv17 4 0 enc vcr
sv18 4 1 tuner1 tuner2
function 4 5:4 low mid high
slicer_gain 4 6 0db 6db
sa1 5 2:0 av2 dac dac vcr mute
sa2 5 5:3 av1 tuner dac vcr mute
sa4 5 7:6 av3 av4 sa3 mute
sa3 6 2:0 av1 av2 tuner dac vcr
adc_gain 6 7:6 6db 5.5db 5db
evr_l 7 5:0 {LEVELS}
evr_r 8 5:0 {LEVELS}
ext_ctl3 8 6 low high
ext_ctl4 8 7 low high
"""

LV7109E = BOTH_LV + """
sv1 1 2:0 av2 enc_mix enc_y - - mute
sv2 1 5:3 av1 - enc_mix - mute
sv4 2 1:0 av3 - sv3 yc_mix
sv5_6 2 4:2 - - av2 - mute
rgb 3 4:2 enc mute enc_c - mute av2
function 4 5:4 low mid high high
sa1 5 2:0 av2 dac dac mute mute
sa2 5 5:3 av1 mute dac mute mute
"""


@dataclass
class Field:
    bits: list  # of (register, bit), the most significant first
    by_code: list

    @property
    def values(self):
        return [value for value in dict.fromkeys(self.by_code) if value != "prohibited"]

    def get(self, registers):
        return int("".join(str(registers[at] >> bit & 1) for at, bit in self.bits), 2)

    def put(self, registers, code):
        for shift, (at, bit) in enumerate(reversed(self.bits)):
            registers[at] = registers[at] & ~(1 << bit) | (code >> shift & 1) << bit


class Chip:
    def __init__(self, target, numbered, numbers, power_on, table):
        self.target = target  # as the rig takes it
        self.numbered = numbered  # a write starts with a register number
        self.power_on = dict(zip(numbers, bytes.fromhex(power_on)))
        self.fields = {}
        for name, registers, bits, *values in map(str.split, filter(None, table.splitlines())):
            ends = [int(bit) for bit in bits.split(":")]
            places = [(int(at), bit) for at in registers.split(",")
                      for bit in range(ends[0], ends[-1] - 1, -1)]
            values += ["-"] * (2 ** len(places) - len(values))
            self.fields[name] = Field(places, ["prohibited" if v == "-" else v for v in values])

    def encode(self, settings):
        """Of codes that mean the same, the power-on one is written, else the lowest."""
        registers = dict(self.power_on)
        for name, value in settings.items():
            field = self.fields[name]
            if field.by_code[field.get(self.power_on)] != value:
                field.put(registers, field.by_code.index(value))
        return registers

    def rounds(self):
        """Whole states that between them hold every value of every field. Neighbours are out of
        step, so that two fields with their places swapped would show."""
        for n in range(max(len(field.values) for field in self.fields.values())):
            yield {name: field.values[(n + k) % len(field.values)]
                   for k, (name, field) in enumerate(self.fields.items())}

    def follow(self, writes, registers):
        """Lays writes, each a list of bytes, over the registers."""
        for data in writes:
            registers.update(enumerate(data[1:], data[0]) if self.numbered else enumerate(data))
        return registers


CHIPS = {
    "mm1630": Chip("48:status:0000000000", False, range(4), "00000000", MM1630),
    "mm1519": Chip("4a:status:00000000", False, range(2), "0000", MM1519),
    "max4397": Chip("4a:regfixed:470f000000001f20070000000000c0", True, (0, 1, 6, 7, 8, 9, 13),
                    "470f1f20070000", MAX4397),
    "lv71081e": Chip("48:wo", True, range(1, 9), "0052e2888051ff3f", LV71081E),
    "lv7109e": Chip("48:wo", True, range(1, 9), "0052e2888058bf3f", LV7109E),
}
