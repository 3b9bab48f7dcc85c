"""Usage: screenshots.py BUILD_DIR [SIZE STYLE]

Makes the manual's pictures, in docs/images. With a SIZE (1920x1080) and a STYLE (light or dark) it
takes more states and every chip instead, into BUILD_DIR/screenshots, for a look at the design.
"""
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

DOCS = Path(__file__).resolve().parent
MANUAL = {"board", "max4397", "lv71081e", "registers", "preview", "bus", "doctor"}
if len(sys.argv) not in (2, 4):
    sys.exit(__doc__)
os.environ["MUXBENCH_BUILD"] = str(Path(sys.argv[1]).resolve())
sys.path.insert(0, str(DOCS.parent / "tests/e2e/support"))

from desktop import Window, start_desktop, xdotool  # noqa: E402
from harness import BUILD, MAX4397, Bench  # noqa: E402

REVIEW = len(sys.argv) == 4
SIZE, STYLE = sys.argv[2:] if REVIEW else ("1366x768", "light")


def shoot(window: Window, name: str, pointing: str | None = None) -> None:
    if not REVIEW and name not in MANUAL:
        return
    if pointing:
        window.point(pointing)
    else:
        xdotool("mousemove", 1000, 6)
    time.sleep(1)
    review = BUILD / f"screenshots/{SIZE}-{STYLE}-{name}.png"
    path = review if REVIEW else DOCS / f"images/{name}.png"
    path.parent.mkdir(exist_ok=True)
    window.screenshot(path)
    if not REVIEW:
        subprocess.run(["mogrify", "+dither", "-treedepth", "8", "-colors", "255", "-strip",
                        path], check=True)


@contextmanager
def opened(*args: str | Path, **rig: str) -> Iterator[Window]:
    bench = Bench()
    width, height = SIZE.split("x")
    for name, text in {
        ".config/gtk-4.0/settings.ini": "[Settings]\ngtk-font-name=Cantarell 11\n"
                                        "gtk-decoration-layout=:close\n",
        "state/muxbench/window.ini": f"[window]\nwidth={width}\nheight={height}\nstyle={STYLE}\n",
    }.items():
        (bench.home / name).parent.mkdir(parents=True)
        (bench.home / name).write_text(text)
    window = Window(bench, *args, **rig)
    try:
        yield window
    finally:
        status = window.close()
        bench.close()
    assert status == 0 and not window.printed(), window.printed()


def load(window: Window, chip: str, preset: str) -> None:
    window.click(chip + " at 0x*", "list item")
    window.click(preset + "*", "list item")
    window.click("Load", "push button")
    window.wait_gone("Changes")


def take_the_demo_board() -> None:
    with opened("-a", "sim") as window:
        load(window, "LV71081E", "Record from AV3")
        shoot(window, "lv71081e")
        load(window, "MAX4397", "Encoder RGB to the TV")
        window.click("VCR audio from TV")
        window.click("VCR video from TV")
        shoot(window, "max4397", "TV video from VCR")
        window.act("win.show-registers")
        shoot(window, "registers")
        window.act("win.show-bus")
        window.click("*VCR audio: Mute → TV*", "list item", across=0.4)
        window.key("Right")
        shoot(window, "bus")
        window.act("win.show-routes")
        shoot(window, "past")
        window.key("Escape")
        window.click("Demo board", "list item")
        shoot(window, "preview")
        window.key("Escape")
        window.click("Simulated Thermal: Shutdown")
        window.act("win.refuse-byte")
        window.click("TV video from VCR")
        shoot(window, "fault")
        window.key("Escape")

        window.click("MM1630 at 0x*", "list item")
        window.click("Place a Signal…", "push button")
        window.click("Simulated D1 plug: Connected")
        window.click("Staged")
        window.click("Out 1 from S2")
        window.click("Out 2 low-pass", "check box")
        shoot(window, "staged-and-placing")


def take_the_board_page() -> None:
    with opened("-a", "sim") as window:
        window.click("Monitor from Blu-ray")
        window.click("TV from Camera")
        shoot(window, "board", "Projector from Console")
        shoot(window, "board-disturbing", "Recorder from Tuner")


def take_the_wiring_check() -> None:
    with opened("-a", "ftdi", "max4397", targets=MAX4397, fault="no-jumper") as window:
        window.key("ctrl+d")
        window.find("Check Again")
        shoot(window, "doctor")


def take_every_chip() -> None:
    """Each with one of its example presets."""
    data = DOCS.parent / "data"
    for chip in sorted(path.stem for path in data.glob("chips/*.yaml")):
        with opened("-a", "sim", chip, min(data.glob(f"presets/{chip}-*.yaml"))) as window:
            window.click("Load", "push button")
            window.wait_gone("Changes")
            shoot(window, f"routes-{chip}")
            window.act("win.show-registers")
            shoot(window, f"registers-{chip}")


start_desktop(SIZE)
# A window manager centres the dialogs.
with subprocess.Popen(["openbox"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as manager:
    try:
        take_the_board_page()
        take_the_demo_board()
        take_the_wiring_check()
        if REVIEW:
            take_every_chip()
    finally:
        manager.terminate()
