"""What a chip must not go through between one state and the next.

Each check takes the moments of one change, from the state before it to the state after it, and
yields a sentence for each fault.
"""
from typing import NamedTuple

from parity.chips import CHIPS
from parity.tables import Subsets, split

MS = 1_000_000
LONG_AGO = -(10 ** 18)

# Values that a field may take on the way, though it has them neither before nor after.
SAFE_VALUES = {"tv_mute": "on", "sv16": "through", "vag_power": "off", "left_level": "mute",
               "right_level": "mute"}
# A source, and the setting that lets it out of the chip.
GATES = {
    "max4397": [("tv_video", "en_tv_cvbs", "on"), ("tv_gb", "en_tv_g", "on"),
                ("vcr_video", "en_vcr_cvbs", "on"), ("rf_source", "en_rf", "on"),
                ("fast_blank", "en_tv_fs", "on"), ("tv_audio", "tv_mute", "off")],
    "adn4600": [(f"out{n}", f"out{n}_driver", "on") for n in range(4)],
    "adn4604": [(f"out{n}", f"out{n}_driver", "on") for n in range(16)],
}


class Moment(NamedTuple):
    """A chip's fields after a byte, and the times of the transaction that the byte was in."""
    start_ns: int
    stop_ns: int
    fields: dict


def changes(moments, read):
    """Yields (moment, old, new) each time that read(fields) changes."""
    for earlier, later in zip(moments, moments[1:]):
        if read(earlier.fields) != read(later.fields):
            yield later, read(earlier.fields), read(later.fields)


def since(moments, index, name):
    """When the field took the value that it has at that moment."""
    found = list(changes(moments[:index + 1], lambda fields: fields[name]))
    return found[-1][0].stop_ns if found else LONG_AGO


def stray_values(chip, moments):
    before, after = moments[0].fields, moments[-1].fields
    for moment in moments[1:]:
        for name, value in moment.fields.items():
            if value == "prohibited":
                yield f"{name} was at a prohibited code"
            elif isinstance(CHIPS[chip].fields[name].by_code, Subsets):
                if split(value) - split(before[name]) - split(after[name]):
                    yield f"{name} went through {value}"
            elif value not in (before[name], after[name], SAFE_VALUES.get(name)):
                yield f"{name} went through {value}"


def old_sources(chip, moments):
    for source, gate, opened in GATES.get(chip, []):
        for moment, _, new in changes(moments, lambda fields: fields[gate]):
            if new == opened and moment.fields[source] != moments[-1].fields[source]:
                yield f"{gate}={opened} let out the old {source}"


def audio_clicks(moments):
    ends = (moments[0].fields, moments[-1].fields)
    if not all(fields["zcd"] == "on" and fields["tv_mute"] == "off" for fields in ends):
        return
    for moment, _, _ in changes(moments, lambda fields: fields["tv_audio"]):
        muted_ns = moment.start_ns - since(moments, moments.index(moment), "tv_mute")
        if moment.fields["tv_mute"] == "off" or muted_ns < 25 * MS:
            yield "tv_audio changed before it had been muted for 25 ms"


def headphone_pops(moments):
    for moment, _, new in changes(moments, lambda fields: fields["hp_power"]):
        quiet_ns = moment.start_ns - since(moments, moments.index(moment), "vag_power")
        if new == "off" and (moment.fields["vag_power"] == "on" or quiet_ns < 400 * MS):
            yield "hp_power went off before vag_power had been off for 400 ms"


def closed_relays(fields, port):
    return split(fields[f"port{port}"]) & split(fields[f"outputs{port}"])


def relay_faults(moments):
    for port in (0, 1):
        before, after = (closed_relays(moments[end].fields, port) for end in (0, -1))
        opened_ns = LONG_AGO
        for moment, old, new in changes(moments, lambda fields: closed_relays(fields, port)):
            if old - new - after:
                opened_ns = moment.stop_ns
            if new - old - after:
                yield f"unwanted relays closed: {sorted(new - old - after)}"
            if new - old - before and (new - after or moment.start_ns - opened_ns < 10 * MS):
                yield f"{sorted(new - old)} closed before the others had been open for 10 ms"
        outputs = [split(moment.fields[f"outputs{port}"]) for moment in moments]
        if any(outputs[0] & outputs[-1] - each for each in outputs):
            yield f"an output of port {port} was an input on the way, and so pulled up"


CHECKS = {"max4397": audio_clicks, "sgtl5000": headphone_pops, "tca9555": relay_faults}


def find(chip, moments):
    # The levels of an expander's inputs reach no pin, so only its relays are judged.
    if chip != "tca9555":
        yield from stray_values(chip, moments)
    yield from old_sources(chip, moments)
    if chip in CHECKS:
        yield from CHECKS[chip](moments)
