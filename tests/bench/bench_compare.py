"""Usage: bench_compare.py BUILD_DIR [ROWS]. Measures muxctl log --compare on long logs."""
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RUNS = 3
PLACES = 100
HEADER = ("time,kind,address,chip,wire,outcome,meaning,note,duration,wait,gated,state,via,device,"
          "author,action,title,other_chips,muxbench_format\n")
POLL = "poll,0x4a,max4397,S 4a W A 0e A Sr 4a R A 20 N P,done,Status: no change"
METHOD = """
Method: each is the median of {runs} runs of `muxctl log GOOD --compare BAD --json`, from start to
exit. The logs have {rows:,} rows each for a MAX4397: three register writes to each status poll. A
third of the differences are changed writes, a third extra ones and a third missing ones. The load
average was {load:.1f}, on {cores} cores."""


def write(number: int, value: int) -> str:
    return (f"command,0x4a,max4397,S 4a W A {number:02x} A {value:02x} A P,done,"
            "TV volume: 0 dB → -2 dB")


def make_rows(count: int, make_write: Callable[[int], str]) -> list[str]:
    return [POLL if i % 4 == 3 else make_write(i) for i in range(count)]


def spoil(rows: list[str]) -> list[str]:
    spoilt = list(rows)
    step = len(rows) // PLACES // 4 * 4
    for n in reversed(range(PLACES)):
        at = n * step
        spoilt[at:at + 1] = ([write(0x0d, n)], [write(0x0d, n), rows[at]], [])[n % 3]
    return spoilt


def save(path: Path, rows: list[str]) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.write(HEADER)
        file.writelines(f"2026-01-01 12:{i // 60000 % 60:02}:{i % 60000 / 1000:012.9f} UTC,{row},,"
                        f"0.000290000 s,,,,,,muxctl,#{i + 1},,,1\n" for i, row in enumerate(rows))


def measure(build: Path, folder: Path, good: list[str], bad: list[str]) -> tuple[float, int]:
    save(folder / "good.csv", good)
    save(folder / "bad.csv", bad)
    env = dict(os.environ, MUXBENCH_DATA_DIR=str(ROOT / "data"), XDG_DATA_HOME=str(folder))
    command = [str(build / "muxctl"), "log", "good.csv", "--compare", "bad.csv", "--json"]
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        done = subprocess.run(command, cwd=folder, env=env, stdout=subprocess.PIPE, check=False)
        times.append(time.perf_counter() - start)
        if done.returncode != 3:
            sys.exit(f"muxctl exited with {done.returncode}, and not with 3.")
    return statistics.median(times), json.loads(done.stdout)["count"]


def main() -> None:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    build = Path(sys.argv[1]).resolve()
    count = int(sys.argv[2]) if len(sys.argv) == 3 else 1_000_000
    rand = random.Random(1)
    varied = make_rows(count, lambda _: write(0x00, rand.randrange(64)))
    looping = make_rows(count, lambda i: write(0x00, i % 4))
    cases = {
        "random writes that differ in 100 places": (varied, spoil(varied)),
        "a loop of three writes that differs in 100 places": (looping, spoil(looping)),
        "the same writes in unrelated orders": (varied, rand.sample(varied, count)),
        "no write in common": (varied, make_rows(count, lambda _: write(0x01, rand.randrange(16)))),
    }
    print("| two logs | time | differences found |\n|---|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name, (good, bad) in cases.items():
            seconds, found = measure(build, Path(folder), good, bad)
            print(f"| {name} | {seconds:.1f} s | {found:,} |", flush=True)
    print(METHOD.format(runs=RUNS, rows=count, load=os.getloadavg()[0], cores=os.cpu_count()))


if __name__ == "__main__":
    main()
