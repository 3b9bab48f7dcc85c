"""The exceptions."""
from __future__ import annotations


class Error(Exception):
    """What went wrong, in `cause`, and what to do, in `remedy`. `code` is as in muxctl --json."""

    def __init__(self, cause: str, remedy: str = "", code: str = "failed") -> None:
        super().__init__(cause, remedy, code)
        self.cause = cause
        self.remedy = remedy
        self.code = code

    def __str__(self) -> str:
        return f"{self.cause}\n{self.remedy}".rstrip()


class InputError(Error, ValueError):
    """A wrong name, value or file, or a prohibited state. Nothing was sent."""


class FileError(Error):
    """A file is there already, or could not be written."""


class AdapterError(Error):
    """The adapter is missing or cannot be used."""


class GoneError(AdapterError):
    """The adapter or its holder has gone. After an unplug, the bench works once it is back."""


class BusError(Error):
    """A chip did not answer or take a byte, or the wiring is faulty."""


class WaitTimeout(Error, TimeoutError):
    """The value that was waited for did not come."""


_CLASSES: dict[str, type[Error]] = {
    "input": InputError,
    "exists": FileError,
    "write": FileError,
    "no-adapter": AdapterError,
    "adapter": AdapterError,
    "gone": GoneError,
    **dict.fromkeys(["wiring", "silent", "refused", "mismatch", "stretch"], BusError),
}


def make_error(code: str, message: str) -> Error:
    """The message's first line is the cause, and the rest is the remedy."""
    cause, _, remedy = message.partition("\n")
    return _CLASSES.get(code, Error)(cause, remedy, code)
