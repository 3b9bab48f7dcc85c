"""Usage: screenshots.py BUILD_DIR [SIZE STYLE]

Makes the manual's pictures, in docs/images. With a SIZE (1920x1080) and a STYLE (light or dark) it
takes every chip and every state instead, into BUILD_DIR/screenshots, for a look at the design.
"""
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

DOCS = Path(__file__).resolve().parent
MANUAL = {"max4397", "lv71081e", "staged", "preview", "doctor", "moment", "placing"}
if len(sys.argv) not in (2, 4):
    sys.exit(__doc__)
os.environ["MUXBENCH_BUILD"] = str(Path(sys.argv[1]).resolve())
sys.path.insert(0, str(DOCS.parent / "tests/e2e"))

from desktop import Window, start_desktop, wait_for, xdotool  # noqa: E402
from harness import BUILD, MAX4397, Bench  # noqa: E402
from signals import levels, write_traffic  # noqa: E402

REVIEW = len(sys.argv) == 4
SIZE, STYLE = sys.argv[2:] if REVIEW else ("1366x768", "light")


def shoot(window, name, pointing=None):
    if not REVIEW and name not in MANUAL:
        return
    if pointing:
        window.point(pointing)
    else:
        xdotool("mousemove", 900, 6)
    time.sleep(1.2)
    review = BUILD / f"screenshots/{SIZE}-{STYLE}-{name}.png"
    path = review if REVIEW else DOCS / f"images/{name}.png"
    path.parent.mkdir(exist_ok=True)
    window.screenshot(path)
    if not REVIEW:
        subprocess.run(["mogrify", "+dither", "-treedepth", "8", "-colors", "255", "-strip",
                        path], check=True)


@contextmanager
def opened(*args, heard=None, **rig):
    bench = Bench()
    width, height = SIZE.split("x")
    for name, text in {
        ".config/gtk-4.0/settings.ini": "[Settings]\ngtk-font-name=Cantarell 11\n"
                                        "gtk-decoration-layout=:close\n",
        "state/muxbench/window.ini": f"[window]\nwidth={width}\nheight={height}\nstyle={STYLE}\n",
    }.items():
        (bench.home / name).parent.mkdir(parents=True)
        (bench.home / name).write_text(text)
    if heard:
        rig["traffic"] = write_traffic(bench.home / "traffic", levels(*heard))
    window = Window(bench, *args, **rig)
    try:
        yield window
    finally:
        status = window.close()
        bench.close()
    assert status == 0 and not window.printed(), window.printed()


def load(window, chip, preset):
    window.click(chip + " at 0x*", "list item")
    window.click(preset + "*", "list item")
    window.click("Load", "push button")
    window.wait_gone("Mode")


def on_the_simulator():
    with opened(fault="absent") as window:
        shoot(window, "first-start")
        load(window, "MAX4397", "Encoder RGB to the TV")
        window.click("VCR audio from TV")
        window.click("VCR video from TV")
        shoot(window, "max4397")
        shoot(window, "hovering", "TV video from Encoder Y/C")
        window.click("VCR loop-through", "list item")
        shoot(window, "preview")
        window.key("Escape")
        window.click("Simulated Thermal: Shutdown")
        window.click("Refuse a Byte")
        window.click("TV video from VCR")
        shoot(window, "fault")
        window.click("Simulated Thermal: OK")
        window.key("Escape")

        load(window, "MM1630", "Component main")
        shoot(window, "mm1630")
        window.click("Place a Signal…", "push button")
        window.click("Simulated D1 plug: Connected")
        shoot(window, "placing")
        window.click("Staged")
        window.click("Out 1 from S2")
        window.click("Out 3 (monitor) from V5")
        window.click("Out 2 low-pass", "check box")
        window.click("Cancel", "push button")
        shoot(window, "staged")
        window.click("Discard", "push button")
        window.click("Live")
        load(window, "MM1519", "720p")
        shoot(window, "mm1519")
        load(window, "LV71081E", "Record from AV3")
        shoot(window, "lv71081e")
        window.key("ctrl+n")
        shoot(window, "add-chip")
        window.click("Add LV7109E at 0x48")
        window.focus()
        load(window, "LV7109E", "Player")
        shoot(window, "lv7109e")


def on_the_rig():
    with opened("-a", "ftdi", fault="absent") as window:
        shoot(window, "no-adapter")
    with opened("-a", "ftdi", "max4397", targets=MAX4397, fault="no-jumper") as window:
        window.key("ctrl+d")
        window.find("Check Again")
        shoot(window, "doctor")
    heard = ["S 4a W A 06 A 1f A P", "S 4a W A 01 A 0f A P", "S 4a W A 06 A 00 A P",
             "S 4a W A 0d A 3e A P", "S 50 W N P"]
    with opened("-a", "ftdi", "max4397", targets=MAX4397, heard=heard) as window:
        window.click("TV video from Encoder")
        window.click("Unblock TV video")
        window.click("TV video from VCR")
        row = wait_for(lambda: [n for n in window.names() if "Encoder → VCR" in n], "the row")[0]
        window.click(row, across=0.3)
        shoot(window, "moment")
        window.key("Escape")
        window.click("Listen")
        window.find("TV video: Encoder (sent)")
        shoot(window, "listening")


start_desktop(SIZE)
# A window manager centres the dialogs.
with subprocess.Popen(["openbox"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as manager:
    try:
        on_the_simulator()
        on_the_rig()
    finally:
        manager.terminate()
