"""The readings in a recording. muxctl reads the file; no adapter is used."""
from __future__ import annotations

import json
import logging
import math
import os
import subprocess
from collections.abc import Iterable

from muxbench._arguments import check_fields, check_optional_text, check_path
from muxbench._connection import Message
from muxbench._errors import make_error
from muxbench._sampling import Sample

_log = logging.getLogger("muxbench")


def _run_muxctl(arguments: list[str]) -> Message:
    try:
        done = subprocess.run(["muxctl", "--json", *arguments], stdin=subprocess.DEVNULL,
                              capture_output=True, check=False)
    except OSError as error:
        raise make_error("failed", f"muxctl cannot be started: {error.strerror}\n"
                                   "Put muxctl on PATH.") from None
    # After a damaged file's sound part comes the error, on a line of its own.
    last_line = done.stdout.rstrip().rpartition(b"\n")[2]
    if not last_line.endswith(b"}"):
        raise make_error("failed", "muxctl log ended with no result\nRun it to see why.")
    reply: Message = json.loads(last_line)
    failure = reply.get("error")
    if failure:
        raise make_error(failure["code"], f"{failure['cause']}\n{failure['remedy'] or ''}")
    return reply


def load_readings(path: str | os.PathLike[str], *fields: str,
                  board: str | os.PathLike[str] | None = None, chips: Iterable[str] | str = (),
                  bus: str | None = None, scl: str | None = None,
                  sda: str | None = None) -> dict[str, list[Sample]]:
    """The readings in a log or a capture, by "DEVICE.FIELD", as `muxctl log --readings` gives them.

    With no `fields`, all that are measured. For another tool's file, give its `chips` or `board`.
    In a file that holds no times, each sample's time is NaN.
    """
    options = [f"--chip={check_path('A chip', chip)}"
               for chip in ([chips] if isinstance(chips, str) else chips)]
    if board is not None:
        options.append(f"--board={check_path('board', board)}")
    for name, text in (("bus", bus), ("scl", scl), ("sda", sda)):
        if check_optional_text(name, text) is not None:
            options.append(f"--{name}={text}")
    file = check_path("path", path)
    reply = _run_muxctl(["log", "--readings", *options, "--",
                         os.path.join(os.curdir, file) if file.startswith("-") else file,
                         *check_fields(fields)])
    for warning in reply["warnings"]:
        _log.warning("Warning: %s", warning)
    return {f"{item['device']}.{item['field']}":
            [Sample(math.nan if time is None else time, amount, item["unit"])
             for time, amount in item["samples"]]
            for item in reply["fields"]}
