"""Usage: bench_log.py BUILD_DIR. Measures the Bus view and its strip with a million rows."""
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
METHOD = """
Method: the log is full, with 1,000,000 rows for a MAX4397: three register writes to each status
poll, and about one NACK in a thousand. The plot has a noisy sample for each row, and 20 spikes.
Memory is the growth of the heap. Appending and filtering
are in processor time, over every row. The strip (1366x70) and the Bus view (1366x680) are in
elapsed time, from the change to the end of the next frame, 200 times, under Xvfb with GTK's
software renderer. A frame at 60 Hz lasts 16.7 ms. The load average was {load:.1f}, on
{cores} cores."""


def measure(build: Path) -> str:
    with tempfile.TemporaryDirectory() as home:
        env = dict(os.environ, MUXBENCH_DATA_DIR=str(ROOT / "data"), XDG_DATA_HOME=home,
                   GDK_BACKEND="x11", GSK_RENDERER="cairo", GTK_A11Y="none", LC_ALL="C.UTF-8",
                   ADW_DISABLE_PORTAL="1", GSETTINGS_BACKEND="memory", G_DEBUG="fatal-warnings")
        command = ["xvfb-run", "-a", "-s", "-screen 0 1920x1080x24", build / "tests/bench/time-log"]
        return subprocess.run(command, env=env, check=True, stdout=subprocess.PIPE,
                              encoding="utf-8", timeout=600).stdout


def show(number: float, unit: str) -> str:
    return f"{number:,.{0 if number >= 100 else 1}f} {unit}"


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    lines = measure(Path(sys.argv[1]).resolve()).splitlines()
    print("| with a million rows in the log | median | 95th percentile |\n|---|---:|---:|")
    for line in lines:
        name, unit, *words = line.split("\t")
        samples = [float(word) for word in words]
        tail = show(statistics.quantiles(samples, n=20)[-1], unit) if len(samples) > 1 else ""
        print(f"| {name} | {show(statistics.median(samples), unit)} | {tail} |")
    print(METHOD.format(load=os.getloadavg()[0], cores=os.cpu_count()))


if __name__ == "__main__":
    main()
