"""Usage: bench_scaling.py BUILD_DIR. Measures how the cost of a preset grows with its size."""
import contextlib
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 5
GROWTH = 10
MOST_COST = 15
REGISTERS_PER_PAGE = 100
METHOD = f"""
Method: a whole run of `muxctl preset apply` on the simulator: the median processor time of {RUNS}
runs, which load two presets in turn. With a holder, the time of `muxctl serve` is added. {GROWTH}
times the size may cost {MOST_COST} times as much.
The load average was {{load:.1f}}, on {{cores}} cores."""


def list_fields(names, shift):
    """No value is 0, and each value differs between the two presets."""
    return "    fields:\n" + "".join(f"      {name}: {1 + (n + shift) % 255}\n"
                                     for n, name in enumerate(names))


def plain_registers(count, shift):
    return {"preset.yaml": "format: 2\ndevices:\n  - chip: registers-16x8\n    address: 0x50\n"
                           + list_fields((f"{n:#06x}" for n in range(count)), shift)}


def described(count, shift, framing, locate):
    fields = "".join(f"  f{n}: {{{locate(n)}, bits: 7:0, power_on: 0}}\n" for n in range(count))
    return {"big.yaml": f"format: 2\nid: big\naddress: 0x20\nreadable: true\n{framing}"
                        f"fields:\n{fields}",
            "preset.yaml": "format: 2\ndevices:\n  - chip: ./big.yaml\n"
                           + list_fields((f"f{n}" for n in range(count)), shift)}


def single_writes(count, shift):
    return described(count, shift, "write: register\nnumber_bits: 16\n",
                     lambda n: f"register: {n:#06x}")


def bursts(count, shift):
    return described(count, shift, "write: burst\nnumber_bits: 16\nmax_burst: 16\n",
                     lambda n: f"register: {n:#06x}")


def pages(count, shift):
    return described(count, shift, "write: register\npage_register: 0x00\n",
                     lambda n: f"register: {n // REGISTERS_PER_PAGE}."
                               f"{1 + n % REGISTERS_PER_PAGE:#04x}")


def devices(count, shift):
    """Plain registers, all on the adapter's own bus."""
    return {"preset.yaml": "format: 2\ndevices:\n" + "".join(
        f"  - chip: registers\n    address: {0x08 + n:#04x}\n" + list_fields(["0x10"], shift)
        for n in range(count))}


def switched_devices(count, shift):
    """Each switch has two analogue multiplexers on each of its channels."""
    lines = []
    for n in range(count):
        switch, place = divmod(n, 17)
        if place == 0:
            lines.append(f"{{chip: pca9548a, name: sw{switch}, address: {0x70 + switch:#04x}}}")
        else:
            channel, twin = divmod(place - 1, 2)
            lines.append(f'{{chip: adg728, address: {0x4c + twin:#04x}, '
                         f'via: "sw{switch}:ch{channel}", fields: {{d: s{1 + shift}}}}}')
    return {"preset.yaml": "format: 2\ndevices:\n" + "".join(f"  - {line}\n" for line in lines)}


CASES = [("plain registers", plain_registers, 400),
         ("described registers", single_writes, 400),
         ("described registers, in bursts", bursts, 400),
         ("described registers, in pages", pages, 400),
         ("devices", devices, 10),
         ("devices behind switches", switched_devices, 10)]


def run(command, env):
    """Returns the processor time in seconds."""
    with subprocess.Popen(command, env=env, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                          text=True) as process:
        errors = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{command} exited with {process.returncode}\n{errors}")
    return usage.ru_utime + usage.ru_stime


@contextlib.contextmanager
def start_holder(muxctl, env):
    """Gives a function that returns the holder's processor time so far, in seconds."""
    with subprocess.Popen([muxctl, "-a", "sim", "--json", "serve"], env=env,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as holder:
        try:
            if not holder.stdout.readline():
                sys.exit("muxctl serve did not start")
            # Linux's id for the processor clock of another process, as in clock_getcpuclockid.
            clock = ~holder.pid << 3 | 2
            yield lambda: time.clock_gettime(clock)
        finally:
            holder.terminate()


def measure(muxctl, make_files, count, has_holder):
    """Returns milliseconds."""
    with tempfile.TemporaryDirectory() as name, contextlib.ExitStack() as stack:
        home = Path(name)
        env = dict(os.environ, HOME=name, XDG_DATA_HOME=name, XDG_STATE_HOME=name)
        for shift in (0, 1):
            for file, text in make_files(count, shift).items():
                (home / file).write_text(text)
            (home / "preset.yaml").rename(home / f"{shift}.yaml")
        get_holder_time = stack.enter_context(start_holder(muxctl, env)) if has_holder else None
        times = []
        for n in range(RUNS):
            before = get_holder_time() if has_holder else 0
            own = run([muxctl, "-a", "sim", "preset", "apply", home / f"{n % 2}.yaml"], env)
            times.append(own + (get_holder_time() - before if has_holder else 0))
    return 1000 * statistics.median(times)


def main():
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    muxctl = Path(sys.argv[1]).resolve() / "muxctl"
    print("| preset | through | small | large | times the cost |\n|---|---|--:|--:|--:|")
    worst = 0
    for title, make_files, count in CASES:
        for has_holder in (False, True):
            small = measure(muxctl, make_files, count, has_holder)
            large = measure(muxctl, make_files, GROWTH * count, has_holder)
            worst = max(worst, large / small)
            print(f"| {count} and {GROWTH * count:,} {title} | "
                  f"{'a holder' if has_holder else 'no holder'} | {small:.1f} ms | "
                  f"{large:.1f} ms | {large / small:.1f} |", flush=True)
    print(METHOD.format(load=os.getloadavg()[0], cores=os.cpu_count()))
    if worst > MOST_COST:
        sys.exit(f"{GROWTH} times the size cost {worst:.1f} times as much")


if __name__ == "__main__":
    main()
