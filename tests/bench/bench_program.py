"""Usage: bench_program.py BUILD_DIR. Times programming 4 KiB on the rig, against its limit."""
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROUNDS = 5
ALLOWED = 1.25
SIZE, PAGE = 4096, 32  # a 24C32
CASES = [(100_000, 5000), (400_000, 5000), (400_000, 3000)]  # the clock in Hz, a write cycle in µs


def find_limit(hz, cycle_us):
    """In seconds: the write cycles, and nine clocks for each byte that must be on the wire."""
    pages = SIZE // PAGE
    read = 4 + SIZE  # the address twice, a cell number and the data
    written = pages * (3 + PAGE)
    return pages * cycle_us / 1e6 + (2 * read + written) * 9 / hz


def time_once(build, hz, cycle_us):
    """The seconds that the whole command takes on a blank part, and SCL's rate on the wire."""
    data = random.Random(hz).randbytes(SIZE)
    with tempfile.TemporaryDirectory() as home:
        env = {key: value for key, value in os.environ.items()
               if not key.startswith(("RIG_", "XDG_", "MUXBENCH_"))}
        env.update(HOME=home, LD_LIBRARY_PATH=str(build / "tests/rig"), RIG_OUT=home, RIG_KEEP="1",
                   RIG_TARGETS="50:24c32", RIG_FAULT=f"write-cycle={cycle_us}")

        def muxctl(*args):
            subprocess.run([build / "muxctl", "-a", "ftdi", "--speed", f"{hz // 1000}k", *args],
                           env=env, cwd=home, check=True, capture_output=True)

        Path(home, "new.bin").write_bytes(data)
        began = time.perf_counter()
        muxctl("program", "24c32", "new.bin")
        seconds = time.perf_counter() - began
        muxctl("dump", "24c32", "-o", "back.bin")
        if Path(home, "back.bin").read_bytes() != data:
            sys.exit("the part does not hold what was programmed")
        report = json.loads(Path(home, "report.json").read_text())
        return seconds, 1e9 / report["least_ns"]["period"]


def main():
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    build = Path(sys.argv[1]).resolve()
    print("| speed | SCL on the wire | write cycle | limit | `muxctl program` | over the limit "
          "| over a limit by the speed |")
    print("|--:|--:|--:|--:|--:|--:|--:|")
    worst = 0.0
    for hz, cycle_us in CASES:
        times, rates = zip(*(time_once(build, hz, cycle_us) for _ in range(ROUNDS)))
        limit, median = find_limit(max(rates), cycle_us), statistics.median(times)
        worst = max(worst, median / limit)
        print(f"| {hz // 1000} kHz | {max(rates) / 1000:.0f} kHz | {cycle_us / 1000:g} ms "
              f"| {limit:.3f} s | {median:.3f} s | {median / limit:.2f} "
              f"| {median / find_limit(hz, cycle_us):.2f} |", flush=True)
    print(f"\nMeasured on the rig, and not on hardware. Each time is the median of {ROUNDS} runs. "
          f"The load average was {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores.")
    if worst > ALLOWED:
        sys.exit(f"programming took more than {ALLOWED} times its limit")


if __name__ == "__main__":
    main()
