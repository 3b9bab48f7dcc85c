"""Chips behind switches: what transactions do to them, and what the user has asked of them."""
import functools
import unittest
from dataclasses import dataclass
from typing import NamedTuple

from parity import hazards
from parity.chips import CHIPS, PAGE
from parity.tables import join, split

LV7109E_VIDEO = {name for name, field in CHIPS["lv7109e"].fields.items() if field.bits[0][0] <= 3}


class Message(NamedTuple):
    address: int
    is_read: bool
    data: bytes


class Transaction(NamedTuple):
    start_ns: int
    stop_ns: int
    messages: tuple


@dataclass(frozen=True)
class Part:
    name: str
    chip: str
    place: str  # as the rig takes it: "70.2/48"
    is_listed: bool = True

    @property
    def address(self):
        return int(self.place.rpartition("/")[2], 16)

    @property
    def is_switch(self):
        return "bus" in CHIPS[self.chip].fields

    @property
    def upstream(self):
        """The place of the switch that it is behind, or "", and the channel."""
        switch, _, channel = self.place.rpartition("/")[0].rpartition(".")
        return switch, "ch" + channel


def get_power_on_settings(chip):
    """What the user has asked for, until they ask for something."""
    if not CHIPS[chip].is_power_on_known:
        return {}
    settings = CHIPS[chip].decode(CHIPS[chip].make_registers())
    # A pin that becomes an output is low, unless the user gave it a level.
    return {**settings, "port0": "none", "port1": "none"} if chip == "tca9555" else settings


def get_effect(chip, fields):
    """The fields, less what no pin shows."""
    if chip != "tca9555":
        return fields
    return {**fields, **{f"port{n}": join(hazards.closed_relays(fields, n)) for n in (0, 1)}}


@functools.cache
def read_preset(path):
    """Its devices, as dictionaries of plain strings."""
    try:
        import yaml
    except ImportError:
        raise unittest.SkipTest("python3-yaml is not installed") from None
    return yaml.load(path.read_text(), yaml.BaseLoader)["devices"]


class Board:
    def __init__(self, parts):
        self.parts = {part.name: part for part in parts}
        self.power_cycle()
        self.wanted = {}
        self.want_power_on(self.parts)

    def power_cycle(self):
        self.registers = {name: CHIPS[part.chip].make_registers()
                          for name, part in self.parts.items()}

    def scramble(self, random, names):
        """Leaves these chips as an earlier user might have: in any state that is allowed."""
        for name in names:
            chip, registers = CHIPS[self.parts[name].chip], self.registers[name]
            for field_name, field in chip.fields.items():
                field.put(registers, chip.pick_code(field_name, random))
            registers[PAGE] = random.randrange(2)

    def get_switches(self):
        return [name for name, part in self.parts.items() if part.is_switch]

    def get_fields(self, name):
        return CHIPS[self.parts[name].chip].decode(self.registers[name])

    def get_upstream(self, part):
        return next((other for other in self.parts.values() if other.place == part.upstream[0]),
                    None)

    def hears_adapter(self, part):
        switch = self.get_upstream(part)
        return not switch or (self.hears_adapter(switch) and
                              part.upstream[1] in split(self.get_fields(switch.name)["bus"]))

    def find_listeners(self, transaction):
        """For each message, the parts that hear it. A selection takes hold only at the STOP."""
        return [[part for part in self.parts.values()
                 if part.address == message.address and self.hears_adapter(part)]
                for message in transaction.messages]

    def play(self, transactions):
        """Lays the transactions over the chips. Returns the moments of each that was written."""
        moments = {}
        for transaction in transactions:
            for message, parts in zip(transaction.messages, self.find_listeners(transaction)):
                if message.data and not message.is_read:
                    for part in parts:
                        self.write(part, message.data, transaction, moments)
        return moments

    def write(self, part, data, transaction, moments):
        before = hazards.Moment(hazards.LONG_AGO, hazards.LONG_AGO, self.get_fields(part.name))
        for _ in CHIPS[part.chip].framing(self.registers[part.name], data):
            moments.setdefault(part.name, [before]).append(hazards.Moment(
                transaction.start_ns, transaction.stop_ns, self.get_fields(part.name)))

    def find_hazards(self, moments, meant):
        """`meant` names the chips that may be written. The switches always may."""
        for name, history in moments.items():
            if self.parts[name].is_switch:
                continue
            if name not in meant:
                yield f"{name} took a write that was meant for another chip"
            for fault in hazards.find(self.parts[name].chip, history):
                yield f"{name}: {fault}"

    # What the user has asked for

    def find(self, text):
        """The name of the part that a name, or CHIP[@ADDRESS], means."""
        if text in self.parts:
            return text
        chip, _, address = text.partition("@")
        names = [name for name, part in self.parts.items()
                 if part.chip == chip and (not address or part.address == int(address, 16))]
        assert names, f"the board has no {text}"
        return names[0]

    def want_power_on(self, names):
        for name in names:
            self.wanted[name] = get_power_on_settings(self.parts[name].chip)

    def want(self, name, settings):
        """Each setting is FIELD=VALUE, ROW+=INPUT or ROW-=INPUT."""
        wanted = self.wanted[name]
        for field, value in (setting.split("=") for setting in settings):
            if field[-1] == "+":
                field, value = field[:-1], join(split(wanted[field[:-1]]) | split(value))
            elif field[-1] == "-":
                field, value = field[:-1], join(split(wanted[field[:-1]]) - split(value))
            wanted[field] = join(split(value))

    def want_preset(self, path):
        """Returns the names of its chips."""
        names = []
        for device in read_preset(path):
            names.append(self.find(device.get("name")
                                   or f"{device['chip']}@{device.get('address', '')}"))
            self.want_power_on(names[-1:])
            fields = device.get("fields", {})
            # These groups are written only if the preset names one of their fields.
            if device["chip"] == "lv7109e" and LV7109E_VIDEO.isdisjoint(fields):
                for field in LV7109E_VIDEO:
                    del self.wanted[names[-1]][field]
            self.want(names[-1], map("=".join, fields.items()))
        return names

    def find_differences(self, names):
        """Yields a sentence for each field that is not as the user asked."""
        for name in names:
            chip = self.parts[name].chip
            found = get_effect(chip, self.get_fields(name))
            for field, value in get_effect(chip, self.wanted[name]).items():
                if found[field] != value:
                    yield f"{name}: {field} is {found[field]}, and should be {value}"
