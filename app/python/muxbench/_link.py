"""A bench's way to its adapter, which outlasts an unplug.

An unplug ends the connection to the holder. The next call makes a new one to the same adapter, with
the same author and speed. A call that failed is never sent again. If the holder ends for another
reason, the user may want the adapter for another tool, so the link does not take it back.
"""
from __future__ import annotations

import itertools
import logging
import os
import threading
import time

from muxbench._connection import Message
from muxbench._errors import AdapterError, FileError, GoneError, make_error
from muxbench._holder import Holder

_RETRY_SECONDS = 1
_RETRY_PAUSE_SECONDS = 0.1

_log = logging.getLogger("muxbench")


class Link:
    """Any thread may call it; the calls take turns."""

    def __init__(self, adapter: str, author: str, speed: str | None, stretch: bool,
                 board: str | None) -> None:
        self._author = author
        self._speed = speed
        self._stretch = stretch
        self._lock = threading.Lock()
        self._is_closed = False
        self._recording: str | None = None
        self._may_have_set_pins = False
        self._holder = self._connect(adapter, board)
        self.adapter: str = self._holder.hello["adapter"]

    @property
    def holder_name(self) -> str:
        return str(self._holder.hello["holder"])

    def close(self) -> None:
        is_idle = not self._is_closed and not self._lock.locked()
        self._is_closed = True
        leaves_pins = is_idle and self._may_have_set_pins and self._holder.holds_pins()
        if leaves_pins:
            _log.warning("Warning: %s goes on holding the pins of %s. To release them, call "
                         "release_pins(), or run muxctl -a %s pin --release.",
                         self.holder_name, self.adapter, self.adapter)
        self._holder.close(stays=leaves_pins)

    def call(self, call: str, /, **members: object) -> Message:
        with self._lock:
            return self._call(call, **members)

    def call_with_pins(self, call: str, /, **members: object) -> Message:
        """Makes a call that may drive pins. Closing then warns if any are still held."""
        self._may_have_set_pins = True
        return self.call(call, **members)

    def start_recording(self, path: str, replace: bool) -> None:
        with self._lock:
            self._call("record", text=path, replace=replace)
            self._recording = path

    def stop_recording(self) -> None:
        with self._lock:
            self._recording = None
            # After an unplug the holder ends the recording itself.
            if not self._holder.connection.check_for_unplug():
                self._holder.connection.call("stop-recording")

    def _call(self, call: str, /, **members: object) -> Message:
        unplug = None if self._is_closed else self._holder.connection.check_for_unplug()
        if unplug:
            self._reconnect(unplug)
        return self._holder.connection.call(call, **members)

    def _connect(self, adapter: str, board: str | None = None) -> Holder:
        """The adapter remembers its board, so only the first connection names one."""
        holder = Holder(adapter, self._author)
        try:
            if board:
                holder.connection.call("open-board", path=board, replace=holder.is_our_own)
            if self._speed is None and not self._stretch:
                holder.connection.call("configure")  # an older holder's set-speed needs a speed
            else:
                holder.connection.call("set-speed", speed=self._speed, stretch=self._stretch)
        except BaseException:
            holder.close()
            raise
        return holder

    def _connect_to_new_holder(self) -> Holder:
        """The holder that lost the adapter may answer for a moment longer."""
        deadline = time.monotonic() + _RETRY_SECONDS
        while True:
            try:
                return self._connect(self.adapter)
            except GoneError:
                if time.monotonic() > deadline:
                    raise
            time.sleep(_RETRY_PAUSE_SECONDS)

    def _reconnect(self, unplug: Message) -> None:
        self._holder.close()
        try:
            self._holder = self._connect_to_new_holder()
        except AdapterError as error:
            if error.code in ("no-adapter", "gone"):
                raise make_error("gone", unplug["message"]) from error
            raise
        if self._is_closed:  # by another thread, meanwhile
            self._holder.close()
            return
        _log.warning("Warning: %s was unplugged, and is back. The board may have lost power.",
                     self.adapter)
        if self._recording:
            self._continue_recording(self._recording)

    def _continue_recording(self, first_path: str) -> None:
        """The first file is complete, so the rest goes into one beside it: bus-2.csv."""
        stem, extension = os.path.splitext(first_path)
        paths = (f"{stem}-{number}{extension}" for number in itertools.count(2))
        path = next(path for path in paths if not os.path.lexists(path))
        try:
            self._holder.connection.call("record", text=path)
        except FileError as error:
            _log.warning("Warning: the recording ended at the unplug: %s", error.cause)
        else:
            _log.warning("The recording goes on in %s", path)
