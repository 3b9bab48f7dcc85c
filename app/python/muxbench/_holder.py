"""Finds the program that holds an adapter, or starts one."""
from __future__ import annotations

import contextlib
import json
import os
import subprocess
import threading
import time

from muxbench._connection import PROTOCOL, Connection, Message
from muxbench._errors import Error, make_error

_HELLO_SECONDS = 5
_EXIT_SECONDS = 2
_RETRY_SECONDS = 1


def _find_folder() -> str:
    state = os.environ.get("XDG_STATE_HOME", "")
    if not os.path.isabs(state):
        state = os.path.expanduser("~/.local/state")
    return os.path.join(state, "muxbench", "sockets")


def _ask(path: str, adapter: str, author: str) -> tuple[Connection, Message] | None:
    """Only a holder can tell whether `adapter` is a name for the one that it has."""
    try:
        connection = Connection(path)
    except OSError:
        return None
    with contextlib.ExitStack() as on_failure:
        on_failure.callback(connection.close)
        connection.set_timeout(_HELLO_SECONDS)
        try:
            hello = connection.call("hello", protocol=PROTOCOL, adapter=adapter, author=author,
                                    progress=True)
        except Error as error:
            if error.code in ("no-adapter", "gone"):
                return None
            raise
        connection.set_timeout(None)
        on_failure.pop_all()
    return connection, hello


def _join(adapter: str, author: str) -> tuple[Connection, Message] | None:
    try:
        folder = os.open(_find_folder(), os.O_RDONLY | os.O_DIRECTORY)
    except OSError:
        return None
    try:
        # A socket's path may have only 107 bytes, so it goes through the open folder.
        paths = (f"/proc/self/fd/{folder}/{name}" for name in sorted(os.listdir(folder))
                 if name.endswith(".sock"))
        return next(filter(None, (_ask(path, adapter, author) for path in paths)), None)
    finally:
        os.close(folder)


class Holder:
    """A connection, and the muxctl that was started for it if there was no holder."""

    def __init__(self, adapter: str, author: str) -> None:
        self._waiter: threading.Thread | None = None
        joined = _join(adapter, author)
        failure = make_error("adapter", "muxctl serve started, but cannot be reached\n"
                                        "Use the same version of muxctl and of this package.")
        # Another program may start or end a holder at the same moment.
        deadline = time.monotonic() + _RETRY_SECONDS
        tries = 0
        while not joined and (tries < 2 or time.monotonic() < deadline):
            time.sleep(0.1 * tries)
            tries += 1
            try:
                self._start(adapter)
            except Error as error:
                if error.code != "adapter":
                    raise
                failure = error
            joined = _join(adapter, author)
        if not joined:
            raise failure
        self.connection, self.hello = joined

    @property
    def is_our_own(self) -> bool:
        return self._waiter is not None

    def _start(self, adapter: str) -> None:
        """Starts a muxctl that our Ctrl-C does not reach.

        Unless it holds a pin, it ends with its last client, so also if we are killed.
        """
        environment = {name: value for name, value in os.environ.items()
                       if name != "MUXBENCH_BOARD"}
        try:
            process = subprocess.Popen(
                ["muxctl", "--json", f"--adapter={adapter}", "serve", "--while-used"],
                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                env=environment, start_new_session=True)
        except OSError as error:
            raise make_error("no-adapter", f"No program holds {adapter}, and muxctl cannot be "
                             f"started: {error.strerror}\nPut muxctl on PATH, or connect the "
                             "window to that adapter.") from None
        waiter = threading.Thread(target=process.wait, daemon=True)
        waiter.start()
        assert process.stdout
        with process.stdout:
            line = process.stdout.readline()
        if not line.startswith(b"{"):
            raise make_error("failed", "muxctl serve ended with no result\nRun it to see why.")
        failure = json.loads(line).get("error")
        if failure:
            waiter.join()
            raise make_error(failure["code"], f"{failure['cause']}\n{failure['remedy'] or ''}")
        self._waiter = waiter

    def holds_pins(self) -> bool:
        """Asks just before closing. A holder that has gone, or is too busy to say, holds none."""
        with contextlib.suppress(Error, OSError):
            self.connection.set_timeout(_EXIT_SECONDS)
            return bool(self.connection.call("get-board")["view"].get("holds_pins"))
        return False

    def close(self, *, stays: bool = False) -> None:
        """Waits for our own muxctl to free the adapter, which it does unless others have joined."""
        self.connection.close()
        if self._waiter and not stays:
            self._waiter.join(_EXIT_SECONDS)
        self._waiter = None
