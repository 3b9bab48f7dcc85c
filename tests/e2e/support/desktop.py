"""Drives the real window as a user would: on Xvfb, found through AT-SPI, clicked by xdotool."""
import atexit
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from accessible import Bus, Gone
from harness import BUILD

# Seconds to wait for the window, which is many times slower under the sanitizers.
PATIENCE = int(os.environ.get("MUXBENCH_PATIENCE", 60))
# Seconds to wait for a widget while the window has nothing to do. A slow or loaded machine does
# not use them up, because a program that waits for the processor is not idle.
IDLE_PATIENCE = PATIENCE / 10
_bus = None


def _stop(server):
    with server:
        os.killpg(server.pid, signal.SIGTERM)


def _serve(*command):
    """Starts a server that prints its address when it is ready, and returns that."""
    server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                              text=True, start_new_session=True)
    atexit.register(_stop, server)
    return server.stdout.readline().strip()


def start_desktop(size="1366x768"):
    """A screen and a session bus of this process's own. Only the first call counts."""
    global _bus
    if _bus:
        return
    # So that the servers are stopped even when a test is.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("terminated"))
    runtime = tempfile.TemporaryDirectory(prefix="muxbench-desktop-", ignore_cleanup_errors=True)
    atexit.register(runtime.cleanup)
    for name in ("WAYLAND_DISPLAY", "AT_SPI_BUS_ADDRESS", "GTK_A11Y", "GTK_THEME", "NO_AT_BRIDGE"):
        os.environ.pop(name, None)
    os.environ.update(XDG_RUNTIME_DIR=runtime.name, GDK_BACKEND="x11", GSETTINGS_BACKEND="memory",
                      GTK_USE_PORTAL="0", ADW_DISABLE_PORTAL="1", GIO_USE_VFS="local")
    # Without a graphics card, OpenGL is emulated and slower than plain drawing.
    os.environ.setdefault("GSK_RENDERER", "cairo")
    os.environ["DISPLAY"] = ":" + _serve("Xvfb", "-displayfd", "1", "-screen", "0", size + "x24",
                                         "-dpi", "96", "-nolisten", "tcp", "-noreset")
    os.environ["DBUS_SESSION_BUS_ADDRESS"] = _serve("dbus-daemon", "--session", "--nofork",
                                                    "--print-address")
    _bus = Bus()


def xdotool(*args):
    return subprocess.run(["xdotool", *map(str, args)], capture_output=True, text=True).stdout


def wait_for(probe, what):
    """The first true result of `probe`."""
    deadline = time.monotonic() + PATIENCE
    while not (result := probe()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.03)
    return result


def _is_running(task):
    """Whether this process or thread of /proc works, or waits for the processor or a disk."""
    return (task / "stat").read_text().rpartition(")")[2].split()[0] in "RD"


def _has_busy_child(pid):
    """Whether any thread runs in a program that `pid` started, or that those started."""
    try:
        children = [child for listing in Path(f"/proc/{pid}/task").glob("*/children")
                    for child in listing.read_text().split()]
        return any(any(map(_is_running, Path(f"/proc/{child}/task").iterdir()))
                   or _has_busy_child(child) for child in children)
    except (FileNotFoundError, ProcessLookupError):  # one has just ended, so it was at work
        return True


def wait_for_widget(probe, what):
    """The first true result of `probe`. Gives up early if the window, the screen and the test's
    other programs are all idle, because then nothing is on its way."""
    step, idle = 0.02, 0

    def probe_then_watch():
        nonlocal idle
        if result := probe():
            return result
        if idle > IDLE_PATIENCE:
            raise AssertionError(f"gave up waiting for {what}: the program is idle")
        # A probe makes the window work, so only the time between probes can count.
        for _ in range(1 + int(min(idle / 2, 1) / step)):
            time.sleep(step)
            idle += 0 if _has_busy_child(os.getpid()) else step
        return None
    return wait_for(probe_then_watch, what)


def _matches(text, pattern):
    return re.fullmatch(".*".join(map(re.escape, pattern.split("*"))), text, re.DOTALL)


class Window:
    """One run of muxbench in a Bench's home. Keyword arguments are the rig's variables.

    A widget is picked by its accessible name, in which "*" stands for any text; by its role; and
    by the name of one that it is `within`.
    """

    def __init__(self, bench, *args, env=None, **rig):
        self.output = tempfile.TemporaryFile("a+")
        # The module is newer-gtk.c.
        env = {**bench.env(**rig), "GIO_EXTRA_MODULES": str(BUILD / "tests/e2e"), **(env or {})}
        self.process = subprocess.Popen([BUILD / "muxbench", *map(str, args)], cwd=bench.home,
                                        env=env, stdout=self.output, stderr=self.output)
        try:
            self.program = wait_for(self._find_program, "the program")
            self.focus()
        except BaseException:
            self.process.kill()
            raise

    def _check_running(self):
        assert self.process.poll() is None, "muxbench ended early:\n" + self.printed()

    def _find_program(self):
        self._check_running()
        return _bus.find_program(self.process.pid)

    def printed(self):
        self.output.seek(0)
        return self.output.read()

    def close(self, how=signal.SIGTERM):
        """Ends it, and returns its exit status."""
        if self.process.poll() is None:
            self.process.send_signal(how)
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.process.kill()

    def _find_x_window(self, title):
        self._check_running()
        found = xdotool("search", "--all", "--onlyvisible", "--pid", self.process.pid, "--name",
                        f"^{title}$")
        # A tooltip carries the program's name too, and is younger.
        return min(found.split(), key=int, default=None)

    def is_open(self, title):
        return self._find_x_window(title) is not None

    def wait_idle(self):
        """Until it has drawn all that it knows. GTK answers AT-SPI before it lays widgets out, so
        on a slow machine a widget can be reported at a place that it is about to leave."""
        def sleeps():
            self._check_running()
            return not _is_running(Path(f"/proc/{self.process.pid}"))

        def sleeps_for_a_frame():
            for _ in range(4):
                time.sleep(0.008)
                if not sleeps():
                    return False
            return True
        wait_for(sleeps_for_a_frame, "the program to be idle")

    def focus(self, title="muxbench"):
        """There is no window manager to give a window the keyboard."""
        def give():
            window = self._find_x_window(title)
            return window and window in xdotool("windowfocus", window, "getwindowfocus", "-f")
        wait_for_widget(give, f"{title} to take the keyboard")

    def _look_at_all(self):
        self._check_running()
        with suppress(Gone):  # it is still starting
            return self.program.look()
        return None

    def widgets(self, within=None):
        every = list(wait_for(self._look_at_all, "the widgets").walk())
        if not within:
            return every
        return [widget for top in every if _matches(top.name, within)
                for child in top.children for widget in child.walk()]

    def names(self, within=None):
        return [widget.name for widget in self.widgets(within) if widget.name]

    def look(self, name, role=None, within=None):
        """The widget on show, or None."""
        for widget in self.widgets(within):
            with suppress(Gone):
                if _matches(widget.name, name) and role in (None, widget.role) and \
                        widget.box().width > 0:
                    return widget
        return None

    def find(self, name, role=None, within=None):
        return wait_for_widget(lambda: self.look(name, role, within), f"“{name}”")

    def wait_gone(self, name, role=None, within=None):
        wait_for(lambda: not self.look(name, role, within), f"“{name}” to go")

    def wait_described(self, name, description):
        wait_for_widget(lambda: _matches(self.find(name).description, description),
                        f"“{name}” to be “{description}”")

    def wait_state(self, name, state, role=None, on=True):
        wait_for_widget(lambda: self.find(name, role).has(state) == on,
                        f"“{name}” to be {state}: {on}")

    def _locate(self, name, role, within):
        """Its window and its place in that, once it has come to rest."""
        widget = self.find(name, role, within)
        with suppress(Gone):
            box = widget.box()
            self.wait_idle()
            if box == widget.box():
                return widget.window().name, widget.window().box().width, box
        return None

    def point(self, name, role=None, within=None, across=0.5):
        title, width, box = wait_for(lambda: self._locate(name, role, within), f"“{name}” to rest")
        window = wait_for(lambda: self._find_x_window(title), title)
        size = dict(line.split("=") for line in xdotool("getwindowgeometry", "--shell",
                                                        window).split())
        edge = (int(size["WIDTH"]) - width) // 2
        xdotool("mousemove", "--window", window, edge + box.x + int(box.width * across),
                edge + box.y + box.height // 2)

    def click(self, name, role=None, within=None, across=0.5):
        self.point(name, role, within, across)
        # Held for a moment, as by a hand.
        xdotool("mousedown", 1, "sleep", 0.05, "mouseup", 1, "getmouselocation")

    def press(self, name, role=None, within=None):
        """As a screen reader would, with no pointer."""
        assert self.find(name, role, within).do(), name

    def act(self, action):
        """Fires one of the window's actions, as its menu item would."""
        window = self.find("muxbench", "frame")
        wait_for(lambda: action in window.actions(), action)
        assert window.do(window.actions().index(action)), action

    def ask_to_close(self):
        """Fires the action of the close button. The program may end before it answers."""
        with suppress(Gone):
            self.act("window.close")

    def key(self, *keys):
        self.wait_idle()
        xdotool("key", "--delay", 20, *keys)

    def type(self, text):
        self.wait_idle()
        xdotool("type", "--delay", 5, "--", text)

    @staticmethod
    def screenshot(path):
        subprocess.run(["import", "-window", "root", "-depth", "8", "-strip", path], check=True)
