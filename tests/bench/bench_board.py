"""Usage: bench_board.py BUILD_DIR. Measures the search for routes, and the opening of a board."""
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from bench_scaling import run

DATA = Path(__file__).resolve().parents[2] / "data"
RUNS = 20
CHIPS_PER_STAGE = 4
LANES = 16
MOST_OPENING_MS = 10
# The outputs that are busy, the routes asked, their layout, and the most milliseconds allowed.
SEARCHES = [(0, 1, "spread", 10), (32, 1, "spread", 10), (63, 1, "spread", 10),
            (0, 16, "spread", 200), (0, 16, "packed", 200),
            (32, 16, "spread", 200), (32, 16, "packed", 200),
            (48, 16, "spread", 200), (48, 16, "packed", 200),
            (0, 64, "spread", None)]
METHOD = f"""
Method: twelve ADN4604 in three stages, with four links from each chip to each of the next stage.
Times are processor time, over {RUNS} seeded permutations or runs. A refusal counts like a plan.
The load average was {{load:.1f}}, on {{cores}} cores."""


def make_board():
    """Each stage is on one channel of a bus switch, since the chip has four addresses."""
    chips = range(CHIPS_PER_STAGE)
    links_per_pair = LANES // CHIPS_PER_STAGE
    lines = ["format: 1", "board: Three stages", "devices:",
             "  sw: {chip: pca9548a, address: 0x70}"]
    lines += [f'  {stage}{n}: {{chip: adn4604, address: {0x48 + n:#x}, via: "sw:ch{channel}"}}'
              for channel, stage in enumerate("abc") for n in chips]
    lines += ["inputs:"] + [f"  in{n * LANES + lane}: {{to: a{n}.in{lane}}}"
                            for n in chips for lane in range(LANES)]
    lines += ["outputs:"] + [f"  out{n * LANES + lane}: {{from: c{n}.out{lane}}}"
                             for n in chips for lane in range(LANES)]
    lines += ["links:"] + [f"  - {{from: {first}{n}.out{m * links_per_pair + k}, "
                           f"to: {second}{m}.in{n * links_per_pair + k}}}"
                           for first, second in ("ab", "bc")
                           for n in chips for m in chips for k in range(links_per_pair)]
    return "\n".join(lines) + "\n"


def measure_searches(build, board, env):
    """Prints a table, and returns whether each search kept to its limit."""
    print("| routes | busy outputs | median | slowest | found | refused | gave up |\n"
          "|---|--:|--:|--:|--:|--:|--:|")
    is_quick = True
    for busy, routes, layout, most_ms in SEARCHES:
        words = subprocess.run(
            [build / "tests/bench/time-routes", board, str(busy), str(routes), layout, str(RUNS)],
            env=env, check=True, stdout=subprocess.PIPE, text=True).stdout.split()
        times = [float(word) for word in words[::2]]
        counts = " | ".join(str(words.count(word)) for word in ("found", "refused", "gave-up"))
        title = f"{routes}, all through one chip" if layout == "packed" else routes
        print(f"| {title} | {busy} | {statistics.median(times):.1f} ms | {max(times):.1f} ms | "
              f"{counts} |", flush=True)
        is_quick = is_quick and (most_ms is None or max(times) < most_ms)
    return is_quick


def measure_command(build, folder, arguments):
    """Returns milliseconds. An adapter remembers its board, so each command has its own home."""
    with tempfile.TemporaryDirectory(dir=folder) as home:
        command = [build / "muxctl", "-a", "sim", *arguments]
        return 1000 * statistics.median(run(command, make_env(home)) for _ in range(RUNS))


def measure_opening(build, folder, stages):
    """Prints a table, and returns whether each board kept to the limit."""
    print("\n| board | without it | with it | added |\n|---|--:|--:|--:|")
    is_quick = True
    for title, board, command in [
            ("the example rack", DATA / "boards/rack.yaml", ["get", "pca9548a@0x70"]),
            ("twelve crosspoints", stages, ["get", "pca9548a@0x70"])]:
        without = measure_command(build, folder, command)
        with_board = measure_command(build, folder, ["--board", board, *command])
        print(f"| {title} | {without:.1f} ms | {with_board:.1f} ms | "
              f"{with_board - without:.1f} ms |", flush=True)
        is_quick = is_quick and with_board - without < MOST_OPENING_MS
    return is_quick


def make_env(home):
    env = dict(os.environ, HOME=home, XDG_DATA_HOME=home, XDG_STATE_HOME=home,
               MUXBENCH_DATA_DIR=str(DATA))
    env.pop("MUXBENCH_BOARD", None)
    return env


def main():
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    build = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        board = Path(folder) / "stages.yaml"
        board.write_text(make_board())
        searches_are_quick = measure_searches(build, board, make_env(folder))
        opening_is_quick = measure_opening(build, folder, board)
    print(METHOD.format(load=os.getloadavg()[0], cores=os.cpu_count()))
    if not (searches_are_quick and opening_is_quick):
        sys.exit("a time is over its limit")


if __name__ == "__main__":
    main()
