"""Reading recordings: captures against sigrok-cli, and long text exports.

Usage: bench_capture.py BUILD_DIR. MUXBENCH_CAPTURES names a folder of public .sr files.
"""
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests/e2e/support"))
from signals import levels, samples, write_sr  # noqa: E402

PUBLIC = Path(os.environ.get("MUXBENCH_CAPTURES", ROOT.parent / "shared/captures"))
LARGE = 5_000_000  # samples
RUNS = 5
ROWS = 1_000_000
# The head of each text format, and the lines of one write. Each takes a time, a number and a byte.
EXPORTS = {
    "Saleae analyser export": (
        "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n",
        "{0:.15f},{1},0x4B,0x06,Write,ACK\n{0:.15f},{1},0x4B,0x{2:02X},Write,ACK\n"),
    "Saleae Logic 1 list": (
        "Time [s], Analyzer Name, Decoded Protocol Result\n",
        "{0:.15f},I2C,Setup Write to [0x96] + ACK\n{0:.15f},I2C,0x06 + ACK\n"
        "{0:.15f},I2C,0x{2:02X} + ACK\n"),
    "Saleae Logic 2 table": (
        'name,type,start_time,duration,"ack","address","read","data"\n',
        '"I2C","start",{0:.9f},2e-08,,,,\n"I2C","address",{0:.9f},8.5e-05,true,0x4B,false,\n'
        '"I2C","data",{0:.9f},8.5e-05,true,,,0x06\n"I2C","data",{0:.9f},8.5e-05,true,,,0x{2:02X}\n'
        '"I2C","stop",{0:.9f},2e-08,,,,\n'),
    "Linux ftrace": (
        "",
        " bench-412 [001] ..... {0:.6f}: i2c_write: i2c-1 #0 a=04b f=0000 l=2 [06-{2:02x}]\n"
        " bench-412 [001] ..... {0:.6f}: i2c_result: i2c-1 n=1 ret=1\n"),
}


def count_samples(path):
    with zipfile.ZipFile(path) as archive:
        unit = int(archive.read("metadata").split(b"unitsize")[1].split(b"=")[1].split()[0])
        return sum(member.file_size for member in archive.infolist()
                   if member.filename.startswith("logic")) // unit


def name_channels(path):
    """sigrok-cli does not look for them itself."""
    with zipfile.ZipFile(path) as archive:
        names = re.findall(r"(?im)^probe\d+ ?= ?(scl|sda)$", archive.read("metadata").decode())
    return "".join(f":{name.lower()}={name}" for name in names)


def peak_megabytes(command):
    """The program's own peak, polled: what wait4 reports includes this process's."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
        peak = 0
        while child.poll() is None:
            for row in Path(f"/proc/{child.pid}/status").read_text().splitlines():
                peak = int(row.split()[1]) if row.startswith("VmHWM") else peak
            time.sleep(0.001)
    return peak * 1024 / 1e6


def measure(command):
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        done = subprocess.run(command, check=True, capture_output=True, text=True)
        times.append(time.perf_counter() - start)
    return statistics.median(times), done.stdout


def make_capture(path, chunks):
    """400 kHz traffic at 16 MS/s, with the bus busy a twentieth of the time."""
    pick = random.Random(1).randrange
    wave = levels(*(f"S 4a W A {pick(16):02x} A {pick(256):02x} A P" for _ in range(160)))
    chunk = samples([level for level in wave for _ in range(10)]).ljust(4_000_000, b"\3")
    return write_sr(path, [chunk] * chunks, rate="16 MHz")


def print_row(muxctl, path, compare):
    command = [muxctl, "log", path, "--format", "wire"]
    ours, text = measure(command)
    peer = "not run | -"
    if compare:
        theirs, notes = measure(["sigrok-cli", "-i", path, "-P", "i2c" + name_channels(path),
                                 "-A", "i2c=addr-data"])
        if notes.count(": Start\n") != len(text.splitlines()):
            sys.exit(f"{path}: the two decoders count different numbers of transactions")
        peer = f"{theirs:.2f} s | {theirs / ours:.0f}"
    print(f"| {path.stem} | {count_samples(path) / 1e6:.0f} million | {len(text.splitlines())} "
          f"| {ours:.3f} s | {peak_megabytes(command):.0f} MB | {peer} |", flush=True)


def print_export_row(muxctl, path, name):
    head, write = EXPORTS[name]
    count = ROWS // write.count("\n")
    with open(path, "w") as out:
        out.write(head)
        out.writelines(write.format(n / 1000, n, n & 0xff) for n in range(count))
    command = [muxctl, "log", path]
    wire, text = measure(command + ["--format", "wire"])
    if len(text.splitlines()) != count:
        sys.exit(f"{name}: muxctl did not find all {count} transactions")
    print(f"| {name} | {path.stat().st_size / 1e6:.0f} MB | {count} | {wire:.2f} s "
          f"| {measure(command)[0]:.2f} s | {peak_megabytes(command):.0f} MB |", flush=True)


def main():
    muxctl = Path(sys.argv[1]) / "muxctl"
    public = [path for path in sorted(PUBLIC.glob("*.sr"))
              if name_channels(path) and count_samples(path) > LARGE]
    print("| capture | samples | transactions | muxctl | its peak memory | sigrok-cli "
          "| times faster |\n|---|---|---|---|---|---|---|")
    for path in public:
        print_row(muxctl, path, compare=True)
    with tempfile.TemporaryDirectory() as folder:
        print_row(muxctl, make_capture(Path(folder) / "generated.sr", 5), compare=True)
        print_row(muxctl, make_capture(Path(folder) / "generated-long.sr", 125), compare=False)
    peer = subprocess.check_output(["sigrok-cli", "--version"], text=True).splitlines()[0]
    print(f"\nMethod: the median wall time of {RUNS} runs, start-up included, of `muxctl log FILE "
          f"--format wire` and of `sigrok-cli -i FILE -P i2c -A i2c=addr-data` ({peer}), each "
          "into a pipe. Both must find as many transactions. The generated captures hold 400 kHz "
          "traffic at 16 MS/s. muxctl's spike filter is on.")
    if not public:
        print("No public captures were measured: set MUXBENCH_CAPTURES to a folder of .sr files.")

    print("\n| a million rows of | size | transactions | as wire notation | as text | peak memory |"
          "\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in EXPORTS:
            print_export_row(muxctl, Path(folder) / "export.txt", name)
    print(f"\nMethod: the median wall time of {RUNS} runs of `muxctl log FILE`, with and without "
          "`--format wire`, into a pipe. The files are generated, and hold writes of two bytes.")


if __name__ == "__main__":
    main()
