"""What each chip does with the bytes of a write. Nothing here comes from data/chips.

A framing is a generator that lays a write over the chip's registers, and yields each time that the
chip acts on a byte. So the states inside a burst are seen too.
"""
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

import datasheets
from parity.tables import FIELDS, PAGE_1

PAGE = "page"
ADN4604_REVERSED = bytes.fromhex("efcdab8967452301")
ADN4604_STRAIGHT = bytes.fromhex("1032547698badcfe")


def store(registers, numbers, data):
    for number, byte in zip(numbers, data):
        registers[number] = byte
        yield


def unnumbered(registers, data):
    yield from store(registers, range(256), data)


def one_byte(registers, data):
    yield from store(registers, [0] * len(data), data)


def counting(registers, data):
    yield from store(registers, range(data[0], 256), data[1:])


def not_counting(registers, data):
    yield from store(registers, [data[0]] * len(data), data[1:])


def pairs(registers, data):
    yield from store(registers, [data[0], data[0] ^ 1] * len(data), data[1:])


def paged(registers, data):
    for number, byte in enumerate(data[1:], data[0]):
        registers[registers[PAGE] * PAGE_1 + number if number else PAGE] = byte
        yield


def words(registers, data):
    if len(data) > 1:
        yield from store(registers, [data[0]], [int.from_bytes(data[1:], "big")])


def wide_words(registers, data):
    values = [data[at] << 8 | data[at + 1] for at in range(2, len(data), 2)]
    yield from store(registers, range(data[0] << 8 | data[1], 0x10000, 2), values)


def tda7439(registers, data):
    framing = counting if data[0] & 0x10 else not_counting
    yield from framing(registers, [data[0] & 0x0f, *data[1:]])


def pt2314(registers, data):
    for byte in data:
        prefix_mask = 0xc0 if byte < 0x40 else 0xf0 if 0x60 <= byte < 0x80 else 0xe0
        registers[byte & prefix_mask] = byte
        yield


def wm8960(registers, data):
    first, second = data
    number, value = first >> 1, (first & 1) << 8 | second
    if number in (2, 3):
        registers["waiting", number] = value & 0xff
        if value & 0x100:
            registers.update({side: registers["waiting", side] for side in (2, 3)})
    else:
        registers[number] = value
    yield


def adg792a(registers, data):
    command, flags = data
    assert flags == 0x03, "only a write that loads, and does not reset, is modelled"
    if command >= 0xc0:
        multiplexer, choice = (command >> 2 & 3) - 1, 1 + (command & 3)
    else:
        multiplexer, choice = -1 if command == 0x5f else command - 0x50, 0
    registers.update({n: choice for n in range(3) if multiplexer in (n, -1)})
    yield


def max14661(registers, data):
    for number, _ in enumerate(counting(registers, data), data[0]):
        if number == 0x15:
            for low, command in ((0, registers[0x14]), (2, registers[0x15])):
                if command <= 0x10:
                    registers[low], registers[low + 1] = (1 << command).to_bytes(3, "little")[:2]
                elif command == 0x11:
                    registers.update({n: registers[0x10 + n] for n in (low, low + 1)})
        yield


def adn4600(registers, data):
    for _ in not_counting(registers, data):
        if data[0] == 0x40:
            registers["staged", registers[0x40] & 7] = registers[0x40] >> 4 & 7
        elif data[0] == 0x41 and registers[0x41] & 1:
            for output in range(8):
                registers[0x50 + output] = registers.pop(("staged", output),
                                                         registers[0x50 + output])
        yield


def adn4604(registers, data):
    for _ in counting(registers, data):
        if registers.pop(0x80, 0) & 1:
            chosen = 0x98 if registers[0x81] & 1 else 0x90
            registers.update({0xb0 + n: registers[chosen + n] for n in range(8)})
        yield


@dataclass
class Chip:
    address: int  # its first
    framing: Callable
    power_on: dict
    rig_kind: str = ""  # empty if no target of the rig reads back as this chip does
    fields: dict = field(default_factory=dict)
    is_power_on_known: bool = True

    def make_registers(self):
        return defaultdict(int, self.power_on)

    def decode(self, registers):
        return {name: each.by_code[each.get(registers)] for name, each in self.fields.items()}

    def pick_code(self, name, random):
        each = self.fields[name]
        while True:
            code = random.getrandbits(len(each.bits))
            if each.by_code[code] != "prohibited":
                return code

    def pick_value(self, name, random):
        return self.fields[name].by_code[self.pick_code(name, random)]

    def describe_for_rig(self):
        """KIND:HEX, with the power-on registers."""
        if ":" in self.rig_kind:
            return self.rig_kind
        width, step = {"words": (2, 1), "wide": (2, 2)}.get(self.rig_kind, (1, 1))
        numbers = range(0, max(self.power_on, default=0) + 1, step)
        return self.rig_kind + ":" + "".join(f"{self.power_on.get(number, 0):0{2 * width}x}"
                                             for number in numbers)


def from_datasheet(name, framing):
    sheet = datasheets.CHIPS[name]
    address, rig_kind = sheet.target.split(":", 1)
    return Chip(int(address, 16), framing, sheet.power_on, rig_kind, sheet.fields)


CHIPS = {
    "mm1630": from_datasheet("mm1630", unnumbered),
    "mm1519": from_datasheet("mm1519", unnumbered),
    "max4397": from_datasheet("max4397", not_counting),
    "lv71081e": from_datasheet("lv71081e", counting),
    "lv7109e": from_datasheet("lv7109e", counting),
    "pca9548a": Chip(0x70, one_byte, {}, "switch"),
    "pca9544a": Chip(0x70, one_byte, {}, "mux"),
    "pca9543a": Chip(0x70, one_byte, {}, "switch"),
    "pca9545a": Chip(0x70, one_byte, {}, "switch"),
    "pca9546a": Chip(0x70, one_byte, {}, "switch"),
    "pca9547": Chip(0x70, one_byte, {0: 0x08}, "switch"),
    "ltc4306": Chip(0x44, not_counting, {0: 0x7c, 1: 0x33, 2: 0x04}, "regswitch"),
    "adg728": Chip(0x4c, one_byte, {}, "switch"),
    "adg729": Chip(0x44, one_byte, {}, "switch"),
    "ltc1380": Chip(0x48, one_byte, {}, "wo"),
    "adg792a": Chip(0x50, adg792a, {}, "wo"),
    "max14661": Chip(0x4c, max14661, {}),
    "adn4600": Chip(0x48, adn4600, {}, is_power_on_known=False),
    "adn4604": Chip(0x48, adn4604, {**dict(enumerate(ADN4604_REVERSED + ADN4604_STRAIGHT, 0x90)),
                                    **dict(enumerate(ADN4604_REVERSED, 0xb0))},
                    "maps", is_power_on_known=False),
    "ina226": Chip(0x40, words, {0: 0x4127, 0xfe: 0x5449, 0xff: 0x2260}, "words"),
    "tca9555": Chip(0x20, pairs, {2: 0xff, 3: 0xff, 6: 0xff, 7: 0xff}, "pairs"),
    "pt2314": Chip(0x44, pt2314, {}, "wo", is_power_on_known=False),
    "tda7439": Chip(0x44, tda7439, dict(enumerate(bytes.fromhex("020e38070e0e7878"))), "wo"),
    "sgtl5000": Chip(0x0a, wide_words, {0x00: 0xa011, 0x0a: 0x0010, 0x0e: 0x020c, 0x10: 0x3c3c,
                                        0x22: 0x1818, 0x24: 0x0111, 0x30: 0x7060}, "wide"),
    "tlv320aic3204": Chip(0x18, paged, {0x3f: 0x14, 0x40: 0x0c,
                                        **{PAGE_1 + n: 0x40 for n in range(0x10, 0x14)}}, "paged"),
    "wm8960": Chip(0x1a, wm8960, {0x05: 0x008, 0x0a: 0x0ff, 0x0b: 0x0ff, 0x20: 0x100, 0x21: 0x100,
                                  0x22: 0x050, 0x25: 0x050, 0x2d: 0x050, 0x2e: 0x050}, "wo"),
}
for chip_id, table in FIELDS.items():
    CHIPS[chip_id].fields = table
