"""Runs the built programs as a user would, in a home of their own and on the rig."""
import contextlib
import json
import os
import select
import shutil
import signal
import socket
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[3]
BUILD = Path(os.environ.get("MUXBENCH_BUILD", ROOT / "build"))
# The datasheet's power-on registers 0x00 to 0x0d, and a status with no alarm.
MAX4397 = "4a:regfixed:470f000000001f20070000000000c0"


class Traced(NamedTuple):
    """A transaction, and the places of the rig's targets that answered it."""
    start_ns: int
    stop_ns: int
    targets: list[str]
    wire: str


class Edge(NamedTuple):
    """A change of a spare pin: `drive` is "low", "high" or "input"."""
    time_ns: int
    pin: str
    drive: str


def find_holders(state):
    """The process ids of the holders that muxctl or Python left running in this state folder."""
    holders = []
    for path in Path(state, "muxbench/sockets").glob("*.sock"):
        folder = os.open(path.parent, os.O_RDONLY)
        with contextlib.suppress(OSError), socket.socket(socket.AF_UNIX) as client:
            client.setblocking(False)
            client.connect(f"/proc/self/fd/{folder}/{path.name}")
            peer = client.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12)
            pid = struct.unpack("iII", peer)[0]
            if pid not in holders and b"--while-used" in Path(f"/proc/{pid}/cmdline").read_bytes():
                holders.append(pid)
        os.close(folder)
    return holders


def wait_for_end(pid, send=None):
    """Waits until a process that is not our child has ended, after sending it any signal."""
    with contextlib.suppress(ProcessLookupError):
        process = os.pidfd_open(pid)
        try:
            if send:
                signal.pidfd_send_signal(process, send)
            if not select.select([process], [], [], 30)[0]:
                raise AssertionError(f"process {pid} did not end")
        finally:
            os.close(process)


class Bench:
    """A scratch home, and a rig that every program started from it finds in place of USB."""

    def __init__(self):
        self.home = Path(tempfile.mkdtemp(prefix="muxbench-test-"))
        self.rig = self.home / "rig"
        self.rig.mkdir()

    def holders(self):
        return find_holders(self.home / "state")

    def close(self):
        for pid in self.holders():
            wait_for_end(pid, send=signal.SIGTERM)
        shutil.rmtree(self.home, ignore_errors=True)

    def env(self, **rig):
        """Keyword arguments become the rig's variables: fault="busy" is RIG_FAULT=busy."""
        env = {k: v for k, v in os.environ.items()
               if not k.startswith(("RIG_", "XDG_"))
               and k not in ("MUXBENCH_ADAPTER", "MUXBENCH_BOARD")}
        env.update(HOME=str(self.home), XDG_DATA_HOME=str(self.home / "data"),
                   XDG_STATE_HOME=str(self.home / "state"), RIG_OUT=str(self.rig),
                   LD_LIBRARY_PATH=str(BUILD / "tests/rig"), LC_ALL="C.UTF-8")
        env.update({"RIG_" + key.upper(): str(value) for key, value in rig.items()})
        return env

    def wire(self):
        """The transactions of the latest run, in wire notation."""
        path = self.rig / "wire.txt"
        return path.read_text().splitlines() if path.exists() else []

    def writes(self):
        """Those that wrote data and read nothing."""
        return [line for line in self.wire() if " R " not in line and len(line.split()) > 5]

    def trace(self):
        """The transactions of every run so far, each a Traced."""
        path = self.rig / "trace.txt"
        rows = [line.split("\t") for line in path.read_text().splitlines()] if path.exists() else []
        return [Traced(int(start), int(stop), targets.split(",") if targets else [], wire)
                for start, stop, targets, wire in rows]

    def edges(self):
        """Every change of a spare pin in every run so far, each an Edge."""
        path = self.rig / "pins.txt"
        rows = [line.split("\t") for line in path.read_text().splitlines()] if path.exists() else []
        return [Edge(int(time_ns), pin, drive) for time_ns, pin, drive in rows]

    def set_inputs(self, **levels):
        """Gives the levels of pins that the adapter does not drive: D6="low"."""
        draft = self.rig / "inputs.new"
        draft.write_text(" ".join(f"{pin}={level}" for pin, level in levels.items()))
        draft.replace(self.rig / "inputs")

    def power_cycle(self):
        """The rig's targets are at their power-on values when the next transaction starts."""
        (self.rig / "power-cycle").touch()

    def report(self):
        return json.loads((self.rig / "report.json").read_text())


class Case(unittest.TestCase, Bench):
    def setUp(self):
        Bench.__init__(self)
        self.addCleanup(self.close)

    def muxctl(self, *args, status=0, stdin=None, **rig):
        """Runs muxctl in the scratch home and checks its exit status, unless that is None."""
        for name in ("wire.txt", "report.json"):
            (self.rig / name).unlink(missing_ok=True)
        done = subprocess.run([BUILD / "muxctl", *map(str, args)], env=self.env(**rig),
                              cwd=self.home, input=stdin or "", capture_output=True, text=True,
                              timeout=60)
        if status is not None:
            self.assertEqual(done.returncode, status, f"muxctl {args}\n{done.stdout}{done.stderr}")
        return done


def main():
    unittest.main(verbosity=2)
