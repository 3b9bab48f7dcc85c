"""Usage: bench_window.py BUILD_DIR. Measures the window on the rig."""
import os
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from statistics import median, quantiles

if len(sys.argv) != 2:
    sys.exit(__doc__)
os.environ["MUXBENCH_BUILD"] = str(Path(sys.argv[1]).resolve())
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e/support"))

from desktop import start_desktop  # noqa: E402
from harness import BUILD, MAX4397, ROOT, Bench  # noqa: E402

STARTS = 15
IDLE_SECONDS = 10
TIMER = BUILD / "tests/bench/time-window"
SCRIPT = """
import itertools, muxbench
with muxbench.open("ftdi") as bench:
    tv = bench.device("max4397")
    tv.set(en_vcr_cvbs=True, en_vcr_rc=True)  # a blocked route would warn at each change
    for source in itertools.cycle(["enc", "vcr"]):
        tv.set(vcr_video=source)
"""
LONG_CHIP = """\
format: 2
id: long
address: 0x30
write: burst
number_bits: 16
readable: true
fields:
  level$n: {repeat: 0-4095, register: $(0x0 + n), bits: '7:0'}
"""
METHOD = """
Method: a MAX4397 on the rig at standard speed, in a 1366x768 window under Xvfb with GTK's
{renderer} renderer. A click is the crosspoint's own signal, 200 times. It has reached the wire
when the adapter reports the write and its read-back done, which is after the read that precedes
it. A frame at 60 Hz lasts 16.7 ms. A start runs from launch to the first frame with the
connected chip's matrix, {starts} times in turn with an empty window of the same size, which
loads OpenGL as GTK does by default; muxbench does not. Showing a chip runs from choosing it, on
the simulator, to the end of its first frame, 20 times. The board has three stages, 16 inputs,
16 outputs and 16 live routes; its page is built anew each time.
The load average was {load:.1f}, on {cores} cores."""


def launch(bench: Bench, *command: str | Path) -> "subprocess.Popen[str]":
    env = bench.env(targets=MAX4397) | {
        "GTK_A11Y": "none", "MUXBENCH_DATA_DIR": str(ROOT / "data"),
        "PYTHONPATH": str(ROOT / "app/python"), "PATH": f"{BUILD}:{os.environ['PATH']}"}
    del env["RIG_OUT"]
    return subprocess.Popen(command, env=env, cwd=bench.home, stdout=subprocess.PIPE, text=True)


def describe_three_stages() -> str:
    """Twelve 16x16 crosspoints. Each feeds every chip of the next stage by four links."""
    chips = [(stage, n) for stage in range(3) for n in range(4)]
    return "\n".join([
        "format: 1", "board: Three stages", "devices:", "  sw: {chip: pca9548a, address: 0x70}",
        *(f"  x{stage}{n}: {{chip: adn4604, address: {0x48 + n:#x}, via: 'sw:ch{stage}'}}"
          for stage, n in chips),
        "inputs:", *(f"  in{n}: {{to: x0{n // 4}.in{n % 4}}}" for n in range(16)),
        "outputs:", *(f"  out{n}: {{from: x2{n // 4}.out{n % 4}}}" for n in range(16)),
        "links:",
        *(f"  - {{from: x{stage}{n}.out{lane}, to: x{stage + 1}{lane // 4}.in{4 * n + lane % 4}}}"
          for stage, n in chips if stage < 2 for lane in range(16)), ""])


def open_three_stages(bench: Bench) -> None:
    (bench.home / "stages.yaml").write_text(describe_three_stages())
    with launch(bench, BUILD / "muxctl", "-a", "sim", "--board", "stages.yaml", "board") as child:
        child.communicate()
    assert child.returncode == 0


def sample(*args: str, script: bool = False) -> dict[str, list[float]]:
    """One run of time-window in a new home, perhaps with a script running flat out beside it."""
    bench, samples = Bench(), defaultdict(list)
    (bench.home / "long.yaml").write_text(LONG_CHIP)
    if args[0] == "board":
        open_three_stages(bench)
    with launch(bench, TIMER, *args) as child:
        assert child.stdout and child.stdout.readline().startswith("painted")
        other = launch(bench, sys.executable, "-c", SCRIPT) if script else None
        for line in child.stdout:
            name, number = line.split("\t")
            samples[name].append(float(number))
            if other and len(samples["settled"]) == 200:
                assert other.poll() is None, "the script ended early"
                other.kill()
                other.communicate()
                other = None
    assert child.returncode == 0, args
    bench.close()
    return samples


def time_start(bench: Bench, *command: str | Path) -> float:
    start = time.monotonic()
    with launch(bench, *command) as child:
        assert child.stdout and child.stdout.readline().startswith("painted")
        return (time.monotonic() - start) * 1000


def time_idle(bench: Bench) -> float:
    """Processor time, in ms, of the real program's threads together."""
    (bench.home / "state/muxbench/window.ini").write_text("[bus]\npolls_paused=true\n")
    with launch(bench, BUILD / "muxbench", "-a", "ftdi", "max4397") as child:
        def used() -> float:
            tasks = Path(f"/proc/{child.pid}/task").glob("*/stat")
            return sum(sum(map(int, task.read_text().rsplit(")")[1].split()[11:13]))
                       for task in tasks) * 1000 / os.sysconf("SC_CLK_TCK")
        time.sleep(4)
        before = used()
        time.sleep(IDLE_SECONDS)
        after = used()
        child.terminate()
    return after - before


def show(name: str, samples: Sequence[float]) -> None:
    slow = quantiles(samples, n=20, method="inclusive")[-1]
    print(f"| {name} | {median(samples):.1f} ms | {slow:.1f} ms |", flush=True)


def main() -> None:
    start_desktop()
    load = os.getloadavg()[0]
    print("| the window | median | 95th percentile |\n|---|---:|---:|")
    for mode, script, when in (("clicks", False, ""),
                               ("loaded", False, ", polling at 50 Hz with a full log"),
                               ("beside", True, ", with a Python script running flat out")):
        samples = sample(mode, "ftdi", "max4397", script=script)
        show(f"click to the wire{when}", samples["wire"])
        show(f"click to the screen{when}", samples["first"])
        show(f"click to the screen as read back{when}", samples["settled"])
    show("showing a 16x16 matrix", sample("routes", "sim", "max4397", "adn4604")["shown"])
    show("showing 4,096 registers", sample("registers", "sim", "max4397", "long.yaml")["shown"])
    show("showing a board of twelve 16x16 crosspoints", sample("board", "sim", "sw")["shown"])
    bench = Bench()
    pairs = [(time_start(bench, TIMER, "start", "ftdi", "max4397"),
              time_start(bench, BUILD / "tests/bench/empty-window")) for _ in range(STARTS)]
    ours, empty = zip(*pairs)
    show(f"start: {median(ours) / median(empty):.2f} times an empty window's", ours)
    show("start of an empty libadwaita window", empty)
    slider = {name: values[0] for name, values in sample("slider", "ftdi", "max4397").items()}
    print(f"\nA slider moved {slider['steps']:,.0f} times made {slider['writes']:,.0f} writes, and "
          f"its last value was on the wire {slider['lag']:.1f} ms after the last move.")
    print(f"With polling paused, the window used {time_idle(bench):.0f} ms of processor time in "
          f"{IDLE_SECONDS} s.")
    print(METHOD.format(renderer=os.environ["GSK_RENDERER"], starts=STARTS, load=load,
                        cores=os.cpu_count()))
    bench.close()


if __name__ == "__main__":
    main()
