"""The window starts and draws on Wayland, under a Weston that has no screen."""
import os
import re
import subprocess
import tempfile
from pathlib import Path

import harness
from desktop import PATIENCE, wait_for
from window_case import SANITIZERS_BUT_LEAKS

WIDTH, HEIGHT = 1400, 900
# The desktop is one colour, so everything else in a picture of it is the window.
WESTON_INI = """\
[shell]
background-color=0xffff00ff
panel-position=none
startup-animation=none
"""
DESKTOP_COLOUR = b"\xff\x00\xff"


class Wayland(harness.Case):
    def setUp(self):
        super().setUp()
        # A socket's path must be short.
        runtime = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="wayland-")))
        self.session = {name: value for name, value in self.env().items()
                        if name not in ("DISPLAY", "GSK_RENDERER", "GTK_THEME")}
        self.session.update(SANITIZERS_BUT_LEAKS, XDG_RUNTIME_DIR=str(runtime),
                            WAYLAND_DISPLAY="screen", GDK_BACKEND="wayland", GTK_A11Y="none",
                            GSETTINGS_BACKEND="memory", GIO_USE_VFS="local",
                            ADW_DISABLE_PORTAL="1")
        self.session["DBUS_SESSION_BUS_ADDRESS"] = f"unix:path={runtime}/bus"
        self.start("dbus-daemon", "--session", "--nofork", f"--address=unix:path={runtime}/bus")
        (runtime / "weston.ini").write_text(WESTON_INI)
        # --debug lets a client take a picture of the screen.
        self.start("weston", "--backend=headless-backend.so", "--use-pixman", "--debug",
                   "--socket=screen", "--idle-time=0", f"--config={runtime}/weston.ini",
                   f"--width={WIDTH}", f"--height={HEIGHT}")
        wait_for(lambda: (runtime / "screen").exists() and (runtime / "bus").exists(), "Weston")
        wait_for(lambda: set(self.take_pixels()) == {DESKTOP_COLOUR}, "the empty desktop")

    def start(self, *command):
        with open(self.home / f"{os.path.basename(command[0])}.txt", "w") as output:
            process = subprocess.Popen(command, env=self.session, cwd=self.home, stdout=output,
                                       stderr=output)
        self.addCleanup(process.wait, PATIENCE)
        self.addCleanup(process.terminate)
        return process

    def take_pixels(self):
        subprocess.run(["weston-screenshooter"], env=self.session, cwd=self.home, check=True,
                       timeout=PATIENCE)
        picture, = self.home.glob("wayland-screenshot*.png")
        data = subprocess.check_output(["convert", picture, "-sample", "25%", "-depth", "8",
                                        "rgb:-"])
        picture.unlink()
        return re.findall(b"...", data, re.DOTALL)

    def run_until_drawn(self, least_cover):
        """Runs the window until it covers that part of the screen, and shows more than a blank."""
        window = self.start(harness.BUILD / "muxbench", "-a", "sim")
        printed = self.home / "muxbench.txt"

        def is_drawn():
            self.assertIsNone(window.poll(), printed.read_text())
            pixels = self.take_pixels()
            cover = 1 - pixels.count(DESKTOP_COLOUR) / len(pixels)
            # A shadow on the desktop has no green. Text gives many shades of it.
            greens = {pixel[1] for pixel in pixels}
            return cover >= least_cover and len(greens) > 100
        wait_for(is_drawn, "the window to be drawn")
        window.terminate()
        self.assertEqual((window.wait(PATIENCE), printed.read_text()), (0, ""))

    def test_the_first_window_is_drawn(self):
        self.run_until_drawn(least_cover=0.5)

    def test_a_window_that_was_maximized_fills_the_screen_again(self):
        saved = self.home / "state/muxbench/window.ini"
        saved.parent.mkdir(parents=True)
        saved.write_text("[window]\nwidth=1000\nheight=700\nmaximized=true\n")
        self.run_until_drawn(least_cover=1)
        self.assertIn("maximized=true", saved.read_text())


if __name__ == "__main__":
    harness.main()
