"""What dumping a chip and programming a memory give."""
from __future__ import annotations

from dataclasses import dataclass

from muxbench._connection import Message


class Dump(bytes):
    """The values of some cells, each with its high byte first. A cell is a byte or a register."""

    first: int
    """The number of the first cell."""
    value_bits: int
    """The width of each cell: 8 in a memory."""
    not_read: list[int]
    """The numbers of the cells whose zeros are not from the chip. A memory has none."""


@dataclass(frozen=True)
class Programming:
    """What Device.program did."""

    pages: int
    """The pages that the data touches."""
    differing: int
    """Those of them that held something else. Only they are written."""
    backup: str | None
    """The file with the old contents; None if nothing was written."""
    backup_offset: int
    """The cell at which that file starts."""


def make_dump(item: Message) -> Dump:
    dump = Dump(bytes.fromhex(item["data"]))
    dump.first = item["first"]
    dump.value_bits = item["value_bits"]
    dump.not_read = [cell for cell, mark in enumerate(item["marks"], dump.first) if mark != "r"]
    return dump


def make_programming(item: Message) -> Programming:
    return Programming(pages=item["pages"], differing=item["differing"], backup=item.get("backup"),
                       backup_offset=item["backup_offset"])
