"""Where the fields of the library's chips are, written out apart from data/chips.

The first five chips' tables are in datasheets.py. These hold the routes, and the settings that the
example presets name.
"""
from datasheets import Field


class Subsets:
    """The values by code of a field whose bits are inputs. `names` starts at the lowest bit."""

    def __init__(self, names, inverted=False):
        self.names = names
        self.inverted = inverted

    def __getitem__(self, code):
        return join(name for bit, name in enumerate(self.names)
                    if bool(code >> bit & 1) != self.inverted)


def join(inputs):
    return ",".join(sorted(inputs)) or "none"


def split(value):
    return set(value.split(",")) - {"none"}


def field(register, high, low, by_code):
    """Codes past the end of a list are prohibited."""
    if isinstance(by_code, str):
        by_code = by_code.split()
    if isinstance(by_code, list):
        by_code = by_code + ["prohibited"] * (2 ** (high - low + 1) - len(by_code))
    return Field([(register, bit) for bit in range(high, low - 1, -1)], by_code)


def flag(register, bit):
    return field(register, bit, bit, "off on")


def names(pattern, first, last):
    return [pattern % n for n in range(first, last + 1)]


def decibels(first, step, count):
    return [f"{first + step * n + 0:g}db" for n in range(count)]


def sides(pattern, left, right):
    return {pattern % "left": left, pattern % "right": right}


def max14661_bank(low_register):
    bits = [(low_register + bit // 8, bit % 8) for bit in range(15, -1, -1)]
    return Field(bits, Subsets(names("ab%02d", 1, 16)))


TONE = decibels(-14, 2, 8) + decibels(14, -2, 8)
PT2314_LEVEL = decibels(0, -1.25, 31) + ["mute"]
TDA7439_LEVEL = decibels(0, -1, 80) + ["prohibited"] * 40 + ["mute"] * 8
WM8960_VOLUME = ["mute"] * 0x30 + decibels(-73, 1, 80)
SGTL5000_VOLUME = decibels(12, -0.5, 128)
PAGE_1 = 0x80

FIELDS = {
    "pca9548a": {"bus": field(0, 7, 0, Subsets(names("ch%d", 0, 7)))},
    "pca9544a": {"bus": field(0, 2, 0, ["none"] * 4 + names("ch%d", 0, 3))},
    "pca9543a": {"bus": field(0, 1, 0, Subsets(names("ch%d", 0, 1)))},
    "pca9545a": {"bus": field(0, 3, 0, Subsets(names("ch%d", 0, 3)))},
    "pca9546a": {"bus": field(0, 3, 0, Subsets(names("ch%d", 0, 3)))},
    "pca9547": {"bus": field(0, 3, 0, ["none"] * 8 + names("ch%d", 0, 7))},
    "ltc4306": {"bus": field(3, 7, 4, Subsets(["ch4", "ch3", "ch2", "ch1"])),
                "timeout": field(2, 1, 0, "off 30ms 15ms 7.5ms")},
    "adg728": {"d": field(0, 7, 0, Subsets(names("s%d", 1, 8)))},
    "adg729": {"da": field(0, 3, 0, Subsets(names("s%d", 1, 4))),
               "db": field(0, 7, 4, Subsets(names("s%d", 1, 4)))},
    "ltc1380": {"out": field(0, 3, 0, ["none"] * 8 + names("s%d", 0, 7))},
    # The chip has no registers. The model keeps each multiplexer's input in one of its own.
    "adg792a": {f"d{n + 1}": field(n, 2, 0, "none a b c d") for n in range(3)},
    "max14661": {"coma": max14661_bank(0), "comb": max14661_bank(2)},
    "adn4600": {**{f"out{n}": field(0x50 + n, 2, 0, names("in%d", 0, 7)) for n in range(8)},
                **{f"out{n}_driver": flag(0xc0 + 8 * n, 5) for n in range(4)}},
    "adn4604": {**{f"out{n}": field(0xb0 + n // 2, n % 2 * 4 + 3, n % 2 * 4, names("in%d", 0, 15))
                   for n in range(16)},
                **{f"out{n}_driver": field(0x20 + n, 5, 4, "off standby squelched on")
                   for n in range(16)}},
    "ina226": {"averages": field(0, 11, 9, "1 4 16 64 128 256 512 1024"),
               "calibration": field(5, 14, 0, names("%d", 0, 0x7fff))},
    "tca9555": {**{f"port{n}": field(2 + n, 7, 0, Subsets(names(f"p{n}%d", 0, 7))) for n in (0, 1)},
                **{f"outputs{n}": field(6 + n, 7, 0, Subsets(names(f"p{n}%d", 0, 7), inverted=True))
                   for n in (0, 1)}},
    # Each register is known by the top bits of its bytes.
    "pt2314": {"volume": field(0x00, 5, 0, decibels(0, -1.25, 64)),
               "input": field(0x40, 1, 0, names("in%d", 1, 4)),
               "loudness": field(0x40, 2, 2, "on off"),
               "gain": field(0x40, 4, 3, decibels(11.25, -3.75, 4)),
               "bass": field(0x60, 3, 0, TONE), "treble": field(0x70, 3, 0, TONE),
               **sides("%s_level", field(0xc0, 4, 0, PT2314_LEVEL),
                       field(0xe0, 4, 0, PT2314_LEVEL))},
    "tda7439": {"input": field(0, 1, 0, "in4 in3 in2 in1"),
                "gain": field(1, 3, 0, decibels(0, 2, 16)),
                "volume": field(2, 5, 0, decibels(0, -1, 48) + ["prohibited"] * 8 + ["mute"] * 8),
                "bass": field(3, 3, 0, TONE), "middle": field(4, 3, 0, TONE),
                "treble": field(5, 3, 0, TONE),
                **sides("%s_level", field(7, 6, 0, TDA7439_LEVEL), field(6, 6, 0, TDA7439_LEVEL))},
    "sgtl5000": {"dac_source": field(0x0a, 5, 4, "adc i2s_in prohibited dap"),
                 **sides("hp_%s_volume", field(0x22, 6, 0, SGTL5000_VOLUME),
                         field(0x22, 14, 8, SGTL5000_VOLUME)),
                 "hp_source": field(0x24, 6, 6, "dac line_in"), "hp_mute": flag(0x24, 4),
                 "vag_power": flag(0x30, 7), "hp_power": flag(0x30, 4)},
    "tlv320aic3204": {**sides("dac_%s_power", flag(0x3f, 7), flag(0x3f, 6)),
                      **sides("dac_%s_mute", flag(0x40, 3), flag(0x40, 2)),
                      "hpl_power": flag(PAGE_1 + 0x09, 5), "hpr_power": flag(PAGE_1 + 0x09, 4),
                      "hpl": field(PAGE_1 + 0x0c, 3, 2, Subsets(["in1l", "left_dac"])),
                      "hpr": field(PAGE_1 + 0x0d, 3, 2, Subsets(["in1r", "right_dac"])),
                      "hpl_mute": flag(PAGE_1 + 0x10, 6), "hpr_mute": flag(PAGE_1 + 0x11, 6)},
    "wm8960": {**sides("hp_%s_volume", field(0x02, 6, 0, WM8960_VOLUME),
                       field(0x03, 6, 0, WM8960_VOLUME)),
               "dac_mute": flag(0x05, 3), "vmid": field(0x19, 8, 7, "off 50k 250k 5k"),
               "vref_power": flag(0x19, 6),
               **sides("dac_%s_power", flag(0x1a, 8), flag(0x1a, 7)),
               **sides("hp_%s_power", flag(0x1a, 6), flag(0x1a, 5)),
               **sides("%s_mixer", field(0x22, 8, 7, Subsets(["linput3", "left_dac"])),
                       field(0x25, 8, 7, Subsets(["rinput3", "right_dac"]))),
               **sides("%s_mixer_power", flag(0x2f, 3), flag(0x2f, 2))},
}
