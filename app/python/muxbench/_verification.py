"""The result of Bench.verify."""
from __future__ import annotations

from dataclasses import dataclass

from muxbench._connection import Message


@dataclass(frozen=True)
class Check:
    """One line of `muxctl verify`."""

    result: str
    """One of "passed", "failed" and "not_checked"."""
    kind: str
    """One of "answer", "identity", "limit", "alarm" and "setting"."""
    subject: str
    """A device, DEVICE.FIELD or a pin."""
    value: str | None
    """The id of the value that was read."""
    text: str
    """For people: what was found, or why it was not checked."""

    def __str__(self) -> str:
        return f"{self.result.replace('_', ' ')}: {self.subject}: {self.text}"


@dataclass(frozen=True)
class Verification:
    """Pass or fail for a unit. It is true if the unit passed, and prints a line for each check."""

    passed: bool
    checks: list[Check]

    @property
    def failed(self) -> list[Check]:
        return [check for check in self.checks if check.result == "failed"]

    @property
    def not_checked(self) -> list[Check]:
        return [check for check in self.checks if check.result == "not_checked"]

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return "\n".join(str(check) for check in self.checks)


def make_verification(reply: Message) -> Verification:
    checks = [Check(result=item["result"], kind=item["kind"], subject=item["subject"],
                    value=item["value"], text=item["text"]) for item in reply["checks"]]
    return Verification(passed=reply["passed"], checks=checks)
