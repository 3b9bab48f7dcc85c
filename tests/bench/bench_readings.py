"""Usage: bench_readings.py BUILD_DIR. Times muxctl readings --rate max against pyftdi's loop."""
import contextlib
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT / "tests/e2e/support"), str(ROOT / "app/python")]

ROUNDS, SECONDS, N_CHANGES, MEMORY_SECONDS = 3, 2, 200, 20
LEAST_RATIO, LONGEST_WAIT_MS, MOST_GROWTH_KB = 8, 10, 512
MUXCTL = ["muxctl", "-a", "ftdi", "--speed", "400k"]
READINGS = [*MUXCTL, "readings", "ina226.current", "--rate", "max"]


def loop_pyftdi():
    """Prints the samples a second of the usual loop, which sends the number with each read."""
    from pyftdi.i2c import I2cController
    bus = I2cController()
    bus.configure("ftdi://ftdi:232h:RIG00001/1", frequency=400e3, latency=1, rdoptim=False)
    monitor = bus.get_port(0x40)
    count, start = 0, time.monotonic()
    while time.monotonic() - start < SECONDS:
        assert monitor.read_from(0x04, 2) == b"\x13\x88"
        count += 1
    print(count / (time.monotonic() - start))
    bus.terminate()


def prepare_environment(build, home):
    from harness import MAX4397
    from monitor_case import ina226
    for name in list(os.environ):
        if name.startswith(("RIG_", "XDG_", "MUXBENCH_ADAPTER", "MUXBENCH_BOARD")):
            del os.environ[name]
    os.environ.update(HOME=home, RIG_TARGETS=f"40:{ina226()},{MAX4397}",
                      LD_LIBRARY_PATH=str(build / "tests/rig"),
                      PATH=f"{build}:{os.environ['PATH']}")


@contextlib.contextmanager
def running(command, **options):
    with subprocess.Popen(command, text=True, **options) as child:
        try:
            yield child
            assert child.poll() is None, f"{command} ended early"
        finally:
            child.terminate()


@contextlib.contextmanager
def holder(**variables):
    with running([*MUXCTL, "serve"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                 env={**os.environ, **variables}) as child:
        child.stdout.readline()
        yield child


def rate_of_pyftdi():
    return float(subprocess.check_output([sys.executable, __file__, "--pyftdi"]))


def rate_of_muxctl():
    text = subprocess.check_output([*READINGS, "--seconds", str(SECONDS)], text=True)
    rows = [line.split(",") for line in text.splitlines()[1:]]
    times = [float(row[0]) for row in rows]
    assert {row[1] for row in rows} == {"25"} and times == sorted(set(times))
    return (len(rows) - 1) / times[-1]


def rate_through_holder():
    with holder():
        return rate_of_muxctl()


def compare_rates():
    """Returns whether muxctl is fast enough."""
    ways = {"pyftdi's loop": rate_of_pyftdi, "muxctl": rate_of_muxctl,
            "muxctl, through a holder": rate_through_holder}
    rounds = [{name: measure() for name, measure in ways.items()} for _ in range(ROUNDS)]
    rates = {name: statistics.median(found[name] for found in rounds) for name in ways}
    theirs = rates["pyftdi's loop"]
    print("| reader | samples a second | times faster |\n|---|--:|--:|")
    for name, rate in rates.items():
        print(f"| {name} | {rate:,.0f} | {rate / theirs:.1f} |")
    return rates["muxctl"] >= LEAST_RATIO * theirs


def time_changes(home):
    """From another client's call to the STOP of its write. Returns whether that is soon enough."""
    import muxbench
    asked_ns = []
    with holder(RIG_OUT=home), muxbench.open("ftdi", speed="400k") as bench:
        switch = bench.device("max4397")
        switch.route(tv_video="vcr")
        with running(READINGS, stdout=subprocess.DEVNULL):
            time.sleep(0.5)
            for n in range(N_CHANGES):
                time.sleep(0.005 + n % 7 / 1000)
                asked_ns.append(time.monotonic_ns())
                switch.set(tv_video=("enc", "vcr")[n % 2])
    trace = [line.split("\t") for line in Path(home, "trace.txt").read_text().splitlines()]
    written_ns = [int(stop) for _, stop, targets, wire in trace
                  if targets == "4a" and " R " not in wire]
    waits = [(next(stop for stop in written_ns if stop > asked) - asked) / 1e6
             for asked in asked_ns]
    slow = statistics.quantiles(waits, n=20)[-1]
    print(f"\nMeanwhile, another client's change was on the wire after "
          f"{statistics.median(waits):.1f} ms (median of {len(waits)}); the 95th percentile was "
          f"{slow:.1f} ms, and the worst {max(waits):.1f} ms.")
    return slow <= LONGEST_WAIT_MS


def read_resident_kb(process):
    pages = int(Path(f"/proc/{process.pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") // 1024


def watch_memory():
    """Returns whether it stays flat."""
    with holder() as serve, running(READINGS, stdout=subprocess.DEVNULL) as reader:
        time.sleep(2)
        before = [read_resident_kb(process) for process in (reader, serve)]
        time.sleep(MEMORY_SECONDS)
        growth = [read_resident_kb(process) - old for process, old in zip((reader, serve), before)]
    print(f"In {MEMORY_SECONDS} s, muxctl's memory grew by {growth[0]} kB from {before[0]} kB, and "
          f"the holder's by {growth[1]} kB from {before[1]} kB.")
    return max(growth) <= MOST_GROWTH_KB


def main():
    if sys.argv[1:] == ["--pyftdi"]:
        return loop_pyftdi()
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as home:
        prepare_environment(Path(sys.argv[1]).resolve(), home)
        goals = {f"{LEAST_RATIO} times pyftdi's rate": compare_rates(),
                 f"a change within {LONGEST_WAIT_MS} ms": time_changes(home),
                 "flat memory": watch_memory()}
    print(f"""
Measured on the rig, a model of an FT232H, and not on hardware. The field is an INA226's current, at
400 kHz. A rate is the median of {ROUNDS} alternating runs of {SECONDS} s. pyftdi sends the register
number with each read, with `latency=1` and `rdoptim=False`. A change is one field of a MAX4397,
from a Python call to the STOP of its write. The load average was {os.getloadavg()[0]:.1f} on
{os.cpu_count()} cores.""")
    missed = [goal for goal, is_met in goals.items() if not is_met]
    if missed:
        sys.exit(f"Missed: {', '.join(missed)}")


if __name__ == "__main__":
    main()
