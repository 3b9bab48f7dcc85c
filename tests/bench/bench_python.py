"""Usage: bench_python.py BUILD_DIR. Times Python against pyftdi, and clicks beside a script."""
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ROUNDS, REPEATS = 3, 300
TARGETS = "4a:regfixed:470f000000001f20070000000000c0,48:wo"
# A field of each chip, and two of its values.
CHANGES = {"max4397": ("tv_video", "enc", "vcr"), "mm1630": ("out1", "v2", "v3")}


def repeat(work):
    for n in range(-2, REPEATS):
        began = time.perf_counter()
        work(n % 2)
        if n >= 0:
            print(time.perf_counter() - began)


def time_pyftdi():
    from pyftdi.i2c import I2cController
    bus = I2cController()
    bus.configure("ftdi://ftdi:232h:RIG00001/1", frequency=400e3, latency=1, rdoptim=False)
    repeat(lambda n: bus.write(0x4a, [6, 0x18 + n]))
    bus.terminate()


def time_muxbench(chip):
    import muxbench
    field, *values = CHANGES[chip]
    with muxbench.open("ftdi", speed="400k") as bench, bench.record("log.csv"):
        device = bench.device(chip)
        device.route(**{field: values[0]})
        repeat(lambda n: device.set(**{field: values[n]}))


def make_env(build, home):
    env = {key: value for key, value in os.environ.items()
           if not key.startswith(("RIG_", "XDG_"))}
    return dict(env, HOME=home, RIG_OUT=home, RIG_TARGETS=TARGETS,
                LD_LIBRARY_PATH=str(build / "tests/rig"), PYTHONPATH=str(ROOT / "app/python"),
                PATH=f"{build}:{os.environ['PATH']}")


def on_rig(build, *args):
    """The times of one round, and the transactions on the wire for each."""
    with tempfile.TemporaryDirectory() as home:
        done = subprocess.run([sys.executable, Path(__file__).resolve(), *args], cwd=home,
                              env=make_env(build, home), text=True, capture_output=True)
        if done.returncode:
            sys.exit(done.stderr)
        wire = Path(home, "wire.txt").read_text().splitlines()
    return [float(line) for line in done.stdout.split()], len(wire) // REPEATS


def compare(build):
    times = {name: [] for name in ["pyftdi", *CHANGES]}
    counts = {}
    for _ in range(ROUNDS):
        for name in times:
            more, counts[name] = on_rig(build, "--time", name)
            times[name] += more
    theirs = statistics.median(times["pyftdi"])
    print("| work | transactions | median | times faster |\n|---|--:|--:|--:|")
    for name in times:
        what = f"one field of the {name.upper()}" if name in CHANGES else "pyftdi, one raw write"
        median = statistics.median(times[name])
        print(f"| {what} | {counts[name]} | {median * 1e3:.2f} ms | {theirs / median:.1f} |")


def time_clicks():
    import bench_window
    bench_window.start_desktop()
    waits = bench_window.sample("beside", "ftdi", "max4397", script=True)["wire"]
    print(f"\nWith a script running flat out, a click in the window reached the wire in "
          f"{statistics.median(waits):.1f} ms (median of {len(waits)}); the 95th percentile was "
          f"{statistics.quantiles(waits, n=20)[-1]:.1f} ms, and the worst {max(waits):.1f} ms.")


def main():
    if sys.argv[1:2] == ["--time"]:
        return time_pyftdi() if sys.argv[2] == "pyftdi" else time_muxbench(sys.argv[2])
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    build = Path(sys.argv[1]).resolve()
    compare(build)
    if (build / "tests/bench/time-window").exists():
        time_clicks()
    print(f"""
Measured on the rig, a model of an FT232H, and not on hardware. Each time is the median of one call,
over {ROUNDS} alternating rounds of {REPEATS}, with the adapter already open. A change goes through
`muxctl serve`, with its rule checks, its rows in a CSV log and its stored state. The MAX4397 runs
at 400 kHz and is read back; the MM1630 takes all its bytes in each write, at its limit of 100 kHz.
After a pause of over 3 ms, a change of the MAX4397 also reads first, which is one more round trip.
pyftdi runs at 400 kHz with `latency=1` and `rdoptim=False`. The load average was
{os.getloadavg()[0]:.1f} on {os.cpu_count()} cores.""")


if __name__ == "__main__":
    main()
