"""Usage: bench_window.py BUILD_DIR. Measures the window on the rig."""
import os
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from statistics import median, quantiles

if len(sys.argv) != 2:
    sys.exit(__doc__)
os.environ["MUXBENCH_BUILD"] = str(Path(sys.argv[1]).resolve())
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))

from desktop import start_desktop  # noqa: E402
from harness import BUILD, MAX4397, ROOT, Bench  # noqa: E402

STARTS = 15
IDLE_SECONDS = 10
METHOD = """
Method: a MAX4397 on the rig at standard speed, in a 1366x768 window under Xvfb with GTK's
{renderer} renderer. A click is the crosspoint's own signal, 200 times. It has reached the wire
when the adapter reports the write and its read-back done, which is after the read that precedes
it. A frame at 60 Hz lasts 16.7 ms. A start runs from launch to the first frame with the
connected chip's matrix, {starts} times in turn with an empty window of the same size. The load
average was {load:.1f}, on {cores} cores."""


def launch(bench, program, *args):
    env = bench.env(targets=MAX4397) | {"GTK_A11Y": "none", "MUXBENCH_DATA_DIR": str(ROOT / "data")}
    del env["RIG_OUT"]
    return subprocess.Popen([BUILD / program, *args], env=env, stdout=subprocess.PIPE, text=True)


def sample(bench, mode):
    samples = defaultdict(list)
    with launch(bench, "tests/bench/time-window", mode, "max4397") as child:
        for line in child.stdout:
            name, number = line.split("\t")
            samples[name].append(float(number))
    assert child.returncode == 0, mode
    return samples


def time_start(bench, *command):
    start = time.monotonic()
    with launch(bench, *command) as child:
        assert child.stdout.readline().startswith("painted")
        return (time.monotonic() - start) * 1000


def time_idle(bench):
    """Processor time, in ms, of the real program's threads together."""
    (bench.home / "state/muxbench/window.ini").write_text("[bus]\npolls_paused=true\n")
    with launch(bench, "muxbench", "-a", "ftdi", "max4397") as child:
        def used():
            tasks = Path(f"/proc/{child.pid}/task").glob("*/stat")
            return sum(sum(map(int, task.read_text().rsplit(")")[1].split()[11:13]))
                       for task in tasks) * 1000 / os.sysconf("SC_CLK_TCK")
        time.sleep(4)
        before = used()
        time.sleep(IDLE_SECONDS)
        after = used()
        child.terminate()
    return after - before


def show(name, samples):
    print(f"| {name} | {median(samples):.1f} ms | {quantiles(samples, n=20)[-1]:.1f} ms |")


def main():
    start_desktop()
    bench = Bench()
    load = os.getloadavg()[0]
    print("| the window | median | 95th percentile |\n|---|---:|---:|")
    for mode, when in ("clicks", ""), ("loaded", ", polling at 50 Hz with a full log"):
        samples = sample(bench, mode)
        show(f"click to the wire{when}", samples["wire"])
        show(f"click to the screen{when}", samples["first"])
        show(f"click to the screen as read back{when}", samples["settled"])
    (bench.home / "state/muxbench/window.ini").unlink()
    pairs = [(time_start(bench, "tests/bench/time-window", "start", "max4397"),
              time_start(bench, "tests/bench/empty-window")) for _ in range(STARTS)]
    ours, empty = zip(*pairs)
    show(f"start: {median(ours) / median(empty):.2f} times an empty window's", ours)
    show("start of an empty libadwaita window", empty)
    slider = {name: values[0] for name, values in sample(bench, "slider").items()}
    print(f"\nA slider moved {slider['steps']:,.0f} times made {slider['writes']:,.0f} writes, and "
          f"its last value was on the wire {slider['lag']:.1f} ms after the last move.")
    print(f"With polling paused, the window used {time_idle(bench):.0f} ms of processor time in "
          f"{IDLE_SECONDS} s.")
    print(METHOD.format(renderer=os.environ["GSK_RENDERER"], starts=STARTS, load=load,
                        cores=os.cpu_count()))
    bench.close()


main()
