"""A chip on the bench, and the values of its fields."""
from __future__ import annotations

import time
from collections.abc import Callable, Iterable

from muxbench._arguments import (
    Setting,
    check_bytes,
    check_count,
    check_fields,
    check_flag,
    check_optional_function,
    check_seconds,
    check_text,
    format_settings,
)
from muxbench._connection import Message, Progress
from muxbench._errors import InputError, WaitTimeout
from muxbench._memory import Dump, Programming, make_dump, make_programming

Call = Callable[..., Message]

_UNBLOCK = 4  # MUX_APPLY_UNBLOCK


class Value(str):
    """A field's value. It is its id, and also says how that is known."""

    label: str
    source: str | None
    """"read", "sent", "assumed" or "unknown"; None for one of Device.values."""
    certainty: str
    """Of the field's description, such as "documented" or "inferred"."""
    alarm: bool
    valid: bool
    """False for a status field that means nothing with the present settings."""
    amount: float | None
    """The number that it stands for, in the field's unit."""
    unit: str
    """The field's unit, such as "V" or "dB"; empty if it has none."""


def _make_value(item: Message) -> Value:
    value = Value(item["value"])
    value.label = item["label"]
    value.source = item.get("source")
    value.certainty = item["certainty"]
    value.alarm = item.get("alarm", False)
    value.valid = not item.get("invalid")
    value.amount = item.get("amount")
    value.unit = item.get("unit", "")
    return value


def _make_fields(reply: Message) -> dict[str, Value]:
    return {item["field"]: _make_value(item) for item in reply["values"]}


class Device:
    """A chip on the bench. Bench.device gives one."""

    def __init__(self, call: Call, item: Message) -> None:
        self._call = call
        self._reference = {key: item[key] for key in ("chip", "path")}
        self.name: str = item["name"]
        self.chip: str = item["chip"]
        """Its id, or the path of your own description."""
        self.path: str = item["path"]
        """Its address, after any switch channels: "0x4a" or "0x70:ch2:0x49"."""

    def __repr__(self) -> str:
        return f"<muxbench.Device {self.name}>"

    def _change(self, call: str, settings: Iterable[str] = (), **members: object) -> None:
        self._call(call, changes=[{"device": self._reference, "settings": [*settings]}],
                   no_results=True, **members)

    def set(self, /, *settings: str, **fields: Setting) -> None:
        """Changes fields in one step: set(tv_video="enc", en_tv_cvbs=True), set("bus+=ch2")."""
        self._change("apply", format_settings(settings, fields))

    def route(self, /, *settings: str, **fields: Setting) -> None:
        """As set, and also turns on whatever would keep these routes from their outputs."""
        self._change("apply", format_settings(settings, fields), flags=_UNBLOCK)

    def get(self, *fields: str) -> dict[str, Value]:
        """These fields, or all. The chip is read if it can be; see each value's `source`."""
        reply = self._call("get", device=self._reference, fields=check_fields(fields))
        return _make_fields(reply)

    def status(self, *fields: str, clear: bool = True) -> dict[str, Value]:
        """Reads these status fields, or all.

        Reading clears the flags of some chips. With clear=False such a flag is read only if you
        name it.
        """
        reply = self._call("status", device=self._reference, fields=check_fields(fields),
                           keep_flags=not check_flag("clear", clear))
        return _make_fields(reply)

    def values(self, field: str) -> list[Value]:
        """What a field or a status field can be."""
        reply = self._call("values", device=self._reference, field=check_text("field", field))
        return [_make_value(item) for item in reply["values"]]

    def wait_for(self, /, *settings: str, timeout: float = 10, interval: float = 0.02,
                 **fields: Setting) -> dict[str, Value]:
        """Reads these status fields until all have the given values, and returns them.

        Raises WaitTimeout after `timeout` seconds.
        """
        wanted = format_settings(settings, fields)
        timeout = check_seconds("timeout", timeout)
        interval = check_seconds("interval", interval)
        deadline = time.monotonic() + timeout
        while True:
            reply = self._call("check", device=self._reference, settings=wanted)
            found = _make_fields(reply)
            left = deadline - time.monotonic()
            if reply.get("holds"):
                return found
            if left <= 0:
                raise WaitTimeout(
                    f"{self.name} did not reach {' '.join(wanted)} in {timeout:g} s; it has "
                    + " ".join(format_settings((), found)),
                    "Check the signal, or give a longer timeout.", "timeout")
            time.sleep(min(interval, left))

    def act(self, action: str) -> None:
        """Runs one of the chip's actions."""
        self._change("act", text=check_text("action", action))

    def reset(self) -> None:
        """Writes the power-on values."""
        self._call("reset", device=self._reference)

    def resend(self) -> None:
        """Writes again what it was last sent, as after a power cycle."""
        self._change("resend", title="Send again")

    def dump(self, first: int = 0, count: int | None = None, *, bursts: bool = False,
             progress: Progress | None = None) -> Dump:
        """Reads `count` cells from `first` on, or else all: a memory's bytes, or registers.

        With bursts=True, plain registers are read several at a time.
        """
        if count == 0 or (count is None and first != 0):
            raise InputError("The range has no cells",
                             "Give a count of 1 or more, or no range for all cells.", "input")
        reply = self._call("dump", changes=[{"device": self._reference}],
                           first=check_count("first", first),
                           count=0 if count is None else check_count("count", count),
                           in_bursts=check_flag("bursts", bursts),
                           on_progress=check_optional_function("progress", progress))
        return make_dump(reply["dump"])

    def program(self, data: bytes, offset: int = 0, *, dry_run: bool = False,
                progress: Progress | None = None) -> Programming:
        """Makes a memory hold `data` from the cell `offset` on, and reads it back.

        It first keeps the old contents in a file, and writes only the pages that differ.
        """
        reply = self._call("program", changes=[{"device": self._reference}],
                           data=check_bytes("data", data).hex(),
                           offset=check_count("offset", offset),
                           is_dry_run=check_flag("dry_run", dry_run),
                           on_progress=check_optional_function("progress", progress))
        return make_programming(reply["programming"])
