"""What a board's outputs carry, and what its pins are."""
from __future__ import annotations

from muxbench._connection import Message


class Route(str):
    """What an output of the board carries: an input's name, "a,b", "none" or "unknown"."""

    inputs: list[str]
    source: str
    """Of the least sure chip on the way: "read", "sent", "assumed" or "unknown"."""


class Pin(str):
    """A board's pin is "on", "off", "unset" or "unknown".

    With no board, a pin of the adapter is "low", "high", "input" or "unknown".
    """

    level: str | None
    """It is "low" or "high", for an input too; or None if that is not known."""
    source: str
    alarm: bool


def make_route(item: Message) -> Route:
    route = Route(item["value"])
    route.inputs = item["inputs"]
    route.source = item["source"]
    return route


def make_pin(item: Message) -> Pin:
    pin = Pin(item["value"])
    pin.level = item.get("level")
    pin.source = item["source"]
    pin.alarm = item["alarm"]
    return pin
