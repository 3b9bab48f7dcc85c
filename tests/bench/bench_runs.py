"""Usage: bench_runs.py BUILD_DIR. Times whole programs, from start to exit, against pyftdi."""
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from bench_python import make_env

RUNS = 21
PYFTDI = """
import sys
from pyftdi.i2c import I2cController
bus = I2cController()
bus.configure("ftdi://ftdi:232h:RIG00001/1", frequency=400e3, latency=1, rdoptim=False)
{work}
bus.terminate()
"""
PYFTDI_SCAN = "print([hex(n) for n in range(0x08, 0x78) if bus.poll(n, write=True)])"
PYFTDI_WRITE = "bus.write(0x4a, [6, int(sys.argv[1], 16)])"
PACKAGE = """
import sys
import muxbench
with muxbench.open("ftdi", speed="400k") as bench:
    bench.device("max4397").set(sys.argv[1])
"""
# Two settings, taken in turn so that each run has a change to make, and the byte of each.
CHANGES = (("tv_video=vcr", "1a"), ("tv_video=enc", "18"))
METHOD = """
Measured on the rig, a model of an FT232H, and not on hardware. Each time is the median of {runs}
whole runs from start to exit, at 400 kHz, with the two programs in turn and no holder running.
muxbench reads the MAX4397 before the change, reads it back and stores its state; the pyftdi script
makes one raw write. pyftdi runs with `latency=1` and `rdoptim=False`. The load average was
{load:.1f} on {cores} cores."""


@dataclass(frozen=True)
class Run:
    command: list[str]
    transaction: str  # which the run must leave on the wire


def run_script(script: str, *arguments: str) -> list[str]:
    return [sys.executable, "-c", script, *arguments]


def list_work(build: Path, turn: int) -> dict[str, tuple[Run, Run]]:
    """Each row's run of pyftdi, and its run of muxbench."""
    setting, byte = CHANGES[turn % len(CHANGES)]
    muxctl = [str(build / "muxctl"), "-a", "ftdi", "--speed", "400k"]
    probe, write = "S 4a W A P", f"S 4a W A 06 A {byte} A P"
    their_write = Run(run_script(PYFTDI.format(work=PYFTDI_WRITE), byte), write)
    return {
        "`muxctl scan`": (Run(run_script(PYFTDI.format(work=PYFTDI_SCAN)), probe),
                          Run([*muxctl, "scan"], probe)),
        "`muxctl set`, one field": (their_write, Run([*muxctl, "set", "max4397", setting], write)),
        "a Python script that sets one field": (their_write,
                                                Run(run_script(PACKAGE, setting), write)),
    }


def time_run(build: Path, home: Path, run: Run) -> float:
    home.mkdir(exist_ok=True)
    # An installed package has its compiled files, as pyftdi does.
    env = make_env(build, str(home)) | {"RIG_KEEP": "1", "PYTHONDONTWRITEBYTECODE": "",
                                        "PYTHONPYCACHEPREFIX": str(home.parent / "compiled")}
    began = time.perf_counter()
    done = subprocess.run(run.command, cwd=home, env=env, text=True, capture_output=True,
                          check=False)
    seconds = time.perf_counter() - began
    if done.returncode:
        sys.exit(done.stderr)
    if run.transaction not in (home / "wire.txt").read_text().splitlines():
        sys.exit(f"{run.command} did not put {run.transaction} on the wire.")
    return seconds


def compare(build: Path, name: str) -> str:
    theirs, ours = [], []
    with tempfile.TemporaryDirectory() as folder:
        for turn in range(1 + RUNS):
            their_run, our_run = list_work(build, turn)[name]
            theirs.append(time_run(build, Path(folder, "theirs"), their_run))
            ours.append(time_run(build, Path(folder, "ours"), our_run))
    # The first turn compiles the Python files.
    they, we = statistics.median(theirs[1:]), statistics.median(ours[1:])
    return f"| {name} | {they * 1e3:.0f} ms | {we * 1e3:.0f} ms | {they / we:.1f} |"


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    build = Path(sys.argv[1]).resolve()
    print("| a whole run | a pyftdi script | muxbench | times faster |\n|---|--:|--:|--:|")
    for name in list_work(build, 0):
        print(compare(build, name), flush=True)
    print(METHOD.format(runs=RUNS, load=os.getloadavg()[0], cores=os.cpu_count()))


if __name__ == "__main__":
    main()
