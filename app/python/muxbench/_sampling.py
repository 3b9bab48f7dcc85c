"""Live readings. The holder reads them and judges them; this only keeps the pace."""
from __future__ import annotations

import itertools
import math
import numbers
import os
import time
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from muxbench._arguments import check_fields, check_optional_text, check_seconds, wrong_type
from muxbench._connection import Message
from muxbench._device import Call
from muxbench._errors import InputError

_LEAST_HZ = 0.001
_MOST_HZ = 1000  # MUX_SAMPLE_MOST_HZ
# At the highest rate, the pause after a burst that gave no number. It is also the longest wait for
# the times of the samples to pass.
_IDLE_SECONDS = 0.01
_ROUNDING_SECONDS = 1e-8  # so that ten periods of 0.1 s are not less than 1 s


class Sample(NamedTuple):
    """One reading of one status field."""

    time: float
    """In seconds since the first round, or by the clock of a recording."""
    amount: float | None
    """A field of named values gives its code. None where no true number is known."""
    unit: str


def _check_rate(rate: object) -> float:
    """"max" gives infinity."""
    remedy = f'Give a number from {_LEAST_HZ} to {_MOST_HZ}, or "max".'
    if rate == "max":
        return math.inf
    if isinstance(rate, bool) or not isinstance(rate, numbers.Real):
        raise wrong_type("rate", rate, remedy)
    if not _LEAST_HZ <= float(rate) <= _MOST_HZ:
        raise InputError(f"rate cannot be {rate}", remedy, "input")
    return float(rate)


def _find_column(call: Call, name: str, via: str | None) -> Message:
    device_name, _, field = name.rpartition(".")
    if not device_name or not field:
        raise InputError(f'"{name}" is not DEVICE.FIELD',
                         'Join them with a dot, as in "supply.current".', "input")
    item = call("resolve", text=device_name, via_text=via, folder=os.getcwd())["devices"][0]
    device = {key: item[key] for key in ("chip", "path")}
    found = call("find-reading", device=device, field=field)
    return {"device": device, "field": found["field"], "unit": found["unit"]}


def _follow(call: Call, columns: dict[str, Message], hz: float,
            seconds: float) -> Iterator[dict[str, Sample]]:
    is_burst = math.isinf(hz)
    changes = [{"device": column["device"]} for column in columns.values()]
    fields = [column["field"] for column in columns.values()]
    units = [column["unit"] for column in columns.values()]
    due = time.monotonic()
    end = due + seconds
    first_ns = None
    while True:
        time.sleep(max(due - time.monotonic(), 0))
        words = call("sample", changes=changes, fields=fields, is_burst=is_burst)["samples"].split()
        times_ns = [int(word) for word in words[0::2]]
        amounts = [None if word.endswith("nan") else float(word) for word in words[1::2]]
        if first_ns is None:
            first_ns = min(times_ns)
        samples = [Sample((time_ns - first_ns) / 1e9, amount, unit)
                   for time_ns, amount, unit in zip(times_ns, amounts, itertools.cycle(units))]
        for start in range(0, len(samples), len(columns)):
            yield dict(zip(columns, samples[start:start + len(columns)]))

        now = time.monotonic()
        if not is_burst:
            due = max(due + 1 / hz + _ROUNDING_SECONDS, now)
        elif all(amount is None for amount in amounts):
            due = now + _IDLE_SECONDS
        else:
            # A simulated bus answers before the time of its last sample has come.
            due = now + min(max((times_ns[-1] - time.time_ns()) / 1e9, 0), _IDLE_SECONDS)
        if due >= end:
            return


def start_sampling(call: Call, names: Iterable[object], rate: object, seconds: object,
                   via: object) -> Iterator[dict[str, Sample]]:
    """Checks all arguments at once. Nothing is read until the result is iterated."""
    hz = _check_rate(rate)
    duration = math.inf if seconds is None else check_seconds("seconds", seconds)
    segment = check_optional_text("via", via)
    columns = {name: _find_column(call, name, segment) for name in check_fields(names)}
    if not columns:
        raise InputError("No reading was named", 'Name one or more, as in "supply.current".',
                         "input")
    return _follow(call, columns, hz, duration)
