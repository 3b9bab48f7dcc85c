"""The connection to an adapter's holder. transport/share/messages.h describes the protocol."""
from __future__ import annotations

import contextlib
import json
import logging
import os
import select
import socket
import struct
import threading
from collections.abc import Callable
from typing import Any, cast

from muxbench._errors import make_error

PROTOCOL = 1
LONGEST_REQUEST = 8 << 20

Message = dict[str, Any]
Progress = Callable[[str, int, int], object]
"""Takes the stage, the cells that are done, and the cells of the whole stage."""

_log = logging.getLogger("muxbench")
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=(",", ":")).encode
_decode = json.JSONDecoder().decode
_GONE = {"code": "gone",
         "message": "The program that held the adapter has gone\n"
                    "The last request may or may not have been sent. Open the bench again."}
_CLOSED = {"code": "input", "message": "The bench is closed\nOpen it again."}


class Connection:
    """Any thread may call it; the calls take turns."""

    def __init__(self, path: str) -> None:
        """Raises OSError unless a program of this user listens at `path`."""
        self._socket = socket.socket(socket.AF_UNIX, socket.SOCK_STREAM)
        self._lock = threading.Lock()
        self._received = bytearray()
        self._last_id = 0
        self._progress: Progress | None = None
        self._closed: Message | None = None
        self._unplug: Message | None = None
        try:
            self._socket.setblocking(False)
            self._socket.connect(path)
            peer = self._socket.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12)
            if struct.unpack("iII", peer)[1] != os.geteuid():
                raise PermissionError(path)
        except OSError:
            self._socket.close()
            raise
        self._poller = select.poll()
        self._poller.register(self._socket, select.POLLIN)

    def set_timeout(self, seconds: float | None) -> None:
        """A call that takes longer finds the holder gone."""
        self._socket.settimeout(seconds)

    def close(self) -> None:
        self._closed = _CLOSED
        self._socket.close()

    def check_for_unplug(self) -> Message | None:
        """Returns the holder's error if it has said that the adapter has gone. It does not wait."""
        with self._lock:
            if self._has_input():
                self._read_waiting_events()
            return self._unplug

    def call(self, call: str, /, **members: object) -> Message:
        with self._lock:
            self._last_id += 1
            # This member is for the events that come before the reply, and is not sent.
            self._progress = cast("Progress | None", members.pop("on_progress", None))
            line = _encode({"call": call, "id": self._last_id, **members}).encode(errors="replace")
            if len(line) >= LONGEST_REQUEST or b"\\u0000" in line.replace(b"\\\\", b""):
                raise make_error("input", "The request is over 8 MiB, or holds a NUL character\n"
                                          "Send it in smaller parts, as plain text.")
            try:
                reply = {"error": self._closed} if self._closed else self._exchange(line + b"\n")
            finally:
                self._progress = None
        if "error" in reply:
            raise make_error(reply["error"]["code"], reply["error"]["message"])
        return reply

    def _exchange(self, line: bytes) -> Message:
        try:
            self._socket.sendall(line, socket.MSG_NOSIGNAL)
            reply = self._read_reply()
            # A holder that ends because of an unplug cuts other calls short.
            return {"error": self._unplug} if self._unplug and "error" in reply else reply
        except (OSError, EOFError):
            self._read_waiting_events()
            self._closed = self._closed or _GONE
            return {"error": self._closed}
        except BaseException:
            # Ctrl-C. The next call skips this one's reply.
            with contextlib.suppress(OSError):
                self._socket.sendall(b'{"call":"cancel"}\n', socket.MSG_NOSIGNAL)
            raise

    def _read_reply(self) -> Message:
        while True:
            line = self._read_line()
            # Most changes get this reply, which needs no parser.
            if line == b'{"reply":%d}' % self._last_id:
                return {"reply": self._last_id}
            message: Message = _decode(line.decode())
            if message.get("reply") == self._last_id:
                return message
            self._take_event(message)

    def _read_waiting_events(self) -> None:
        """A holder says why it ends, and that can be read after it has gone."""
        with contextlib.suppress(OSError, EOFError):
            while not self._closed and self._has_input():
                self._take_event(_decode(self._read_line().decode()))

    def _has_input(self) -> bool:
        return bool(self._received or self._poller.poll(0))

    def _take_event(self, message: Message) -> None:
        if message.get("event") == "notice":
            _log.warning("%s", message["text"])
        elif message.get("event") == "progress" and self._progress:
            self._progress(message["stage"], message["done"], message["total"])
        elif message.get("event") == "closed":
            self._closed = message["error"]
            if message["error"]["code"] in ("gone", "no-adapter"):
                self._unplug = message["error"]

    def _read_line(self) -> bytearray:
        searched = 0
        while (end := self._received.find(b"\n", searched)) < 0:
            searched = len(self._received)
            chunk = self._socket.recv(65536)
            if not chunk:
                raise EOFError
            self._received += chunk
        line = self._received[:end]
        del self._received[:end + 1]
        return line
