"""Each test has a home of its own, the built muxctl on PATH, and the rig in place of USB."""
import os
import subprocess
import time
from pathlib import Path

import pytest

import muxbench

ROOT = Path(__file__).resolve().parents[3]
BUILD = Path(os.environ.get("MUXBENCH_BUILD", ROOT / "build")).resolve()
USERS_CHOICES = ("MUXBENCH_ADAPTER", "MUXBENCH_BOARD")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    for name in list(os.environ):
        if name.startswith(("RIG_", "XDG_", "DBUS_")) or name in USERS_CHOICES:
            monkeypatch.delenv(name)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PATH", f"{BUILD}:{os.environ['PATH']}")
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "app/python"))
    monkeypatch.setenv("LD_LIBRARY_PATH", str(BUILD / "tests/rig"))
    monkeypatch.setenv("RIG_OUT", str(tmp_path))
    # The MAX4397's power-on registers, and a status with no alarm.
    monkeypatch.setenv("RIG_TARGETS", "4a:regfixed:470f000000001f20070000000000c0,48:wo")
    monkeypatch.chdir(tmp_path)
    yield tmp_path
    # A holder stays for as long as it holds a pin.
    if (tmp_path / "pins.txt").exists():
        subprocess.run(["muxctl", "pin", "--release"], capture_output=True, check=False)


@pytest.fixture
def bench():
    with muxbench.open("sim") as bench:
        yield bench


@pytest.fixture
def tv(bench):
    return bench.device("max4397")


@pytest.fixture
def wait_until():
    def wait(condition):
        deadline = time.monotonic() + 30
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.01)
    return wait


@pytest.fixture
def serve():
    """Starts a holder. One that the test leaves running must end cleanly."""
    holders = []

    def start(adapter):
        holders.append(subprocess.Popen(["muxctl", "-a", adapter, "serve"], cwd="/",
                                        stdout=subprocess.PIPE, text=True))
        assert holders[-1].stdout.readline().startswith("Sharing")
        return holders[-1]

    yield start
    for holder in holders:
        with holder:
            if holder.poll() is None:
                holder.terminate()
                assert holder.wait(30) == 0
