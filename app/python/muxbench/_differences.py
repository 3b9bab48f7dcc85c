"""The result of Bench.diff."""
from __future__ import annotations

from dataclasses import dataclass

from muxbench._connection import Message


@dataclass(frozen=True)
class Difference:
    """A field that is not known to have the preset's value."""

    device: str
    field: str
    value: str | None
    """The id of the chip's value; None if that is unknown or prohibited."""
    wanted: str
    source: str
    """How `value` is known: "read", "sent", "assumed" or "unknown"."""

    def __str__(self) -> str:
        return (f"{self.device}.{self.field}: {self.value or 'no known value'} ({self.source}); "
                f"the preset has {self.wanted}")


@dataclass(frozen=True)
class Comparison:
    """The chips held against a preset. It prints a line for each difference."""

    same: bool
    """True where `muxctl preset diff` exits with 0."""
    differences: list[Difference]
    not_read: list[str]
    """Each DEVICE.FIELD whose value the chip itself did not give."""

    def __bool__(self) -> bool:
        raise TypeError("A comparison is neither true nor false. Use its `same` or `differences`.")

    def __str__(self) -> str:
        return "\n".join(str(difference) for difference in self.differences)


def make_comparison(reply: Message) -> Comparison:
    fields = reply["fields"]
    differences = [Difference(device=item["device"], field=item["field"], value=item["value"],
                              wanted=item["wanted"], source=item["source"])
                   for item in fields if item["differs"]]
    not_read = [f"{item['device']}.{item['field']}" for item in fields if item["source"] != "read"]
    return Comparison(same=reply["same"], differences=differences, not_read=not_read)
