"""Drives the real window as a user would: on Xvfb, found through AT-SPI, clicked by xdotool."""
import atexit
import os
import signal
import subprocess
import tempfile
import time

from harness import BUILD

PATIENCE = 30
pyatspi = None


def _serve(*command):
    """Starts a server that prints its address when it is ready, and returns that."""
    server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                              text=True, start_new_session=True)
    atexit.register(os.killpg, server.pid, signal.SIGTERM)
    return server.stdout.readline().strip()


def start_desktop(size="1366x768"):
    """A screen and a session bus of this process's own. Call it once."""
    global pyatspi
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
    import pyatspi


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


def _walk(node):
    from gi.repository import GLib
    try:
        node.clearCache()
        yield node, node.name
        children = [node[i] for i in range(node.childCount)]
    except (GLib.Error, IndexError):  # it went away while we looked
        return
    for child in children:
        if child is not None:
            yield from _walk(child)


class Window:
    """One run of muxbench in a Bench's home. Keyword arguments are the rig's variables."""

    def __init__(self, bench, *args, env=None, **rig):
        self.output = tempfile.TemporaryFile("w+")
        self.process = subprocess.Popen([BUILD / "muxbench", *map(str, args)], cwd=bench.home,
                                        env={**bench.env(**rig), **(env or {})},
                                        stdout=self.output, stderr=self.output)
        self.known = {}
        self.app = wait_for(self._find_app, "the window")
        self.focus()

    def _find_app(self):
        from gi.repository import GLib
        assert self.process.poll() is None, "muxbench ended early:\n" + self.printed()
        desktop = pyatspi.Registry.getDesktop(0)
        desktop.clearCache()
        for app in desktop:
            try:
                if app and app.get_process_id() == self.process.pid and app.childCount:
                    return app
            except GLib.Error:  # an earlier run, on its way out
                pass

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
        found = xdotool("search", "--all", "--onlyvisible", "--pid", self.process.pid, "--name",
                        f"^{title}$")
        # A tooltip carries the program's name too, and is younger.
        return min(found.split(), key=int, default=None)

    def focus(self, title="muxbench"):
        """There is no window manager to give a window the keyboard."""
        xdotool("windowfocus", "--sync", wait_for(lambda: self._find_x_window(title), title))

    def names(self, within=None):
        return [name for _, name in _walk(self.find(within) if within else self.app) if name]

    def look(self, name, role=None, within=None):
        """The widget on show whose name is `name`, or starts so if that ends with "*"; or None."""
        assert self.process.poll() is None, "muxbench ended early:\n" + self.printed()
        from gi.repository import GLib
        top = self.known.get((name, role)) or (self.find(within) if within else self.app)
        for node, its in _walk(top):
            try:
                if (its == name or name.endswith("*") and its.startswith(name[:-1])) and \
                        role in (None, node.getRoleName()) and self.box(node).width > 0:
                    self.known[name, role] = node
                    return node
            except GLib.Error:
                pass
        return self.known.pop((name, role), None) and self.look(name, role, within)

    def find(self, name, role=None, within=None):
        return wait_for(lambda: self.look(name, role, within), f"“{name}”")

    def wait_gone(self, name):
        wait_for(lambda: not self.look(name), f"“{name}” to go")

    def wait_described(self, name, description):
        wait_for(lambda: self.find(name).description == description,
                 f"“{name}” to be “{description}”, not “{self.find(name).description}”")

    @staticmethod
    def box(node):
        return node.queryComponent().getExtents(pyatspi.WINDOW_COORDS)

    def point(self, name, role=None, within=None, across=0.5):
        """Moves the pointer to a widget, once it has come to rest."""
        node = top = self.find(name, role, within)
        while top.parent.getRoleName() != "application":
            top = top.parent
        last, box = None, self.box(node)
        while last != (last := (box.x, box.y, box.width)):
            time.sleep(0.06)
            box = self.box(node)
        window = wait_for(lambda: self._find_x_window(top.name), top.name)
        size = dict(line.split("=") for line in xdotool("getwindowgeometry", "--shell",
                                                        window).split())
        edge = (int(size["WIDTH"]) - self.box(top).width) // 2
        xdotool("mousemove", "--window", window, edge + box.x + int(box.width * across),
                edge + box.y + box.height // 2)

    def click(self, name, role=None, within=None, across=0.5):
        self.point(name, role, within, across)
        xdotool("click", "--delay", 0, 1)

    def act(self, action):
        """Fires one of the window's actions, as its menu item would."""
        actions = self.app[0].queryAction()
        names = [actions.getName(i) for i in range(actions.nActions)]
        assert actions.doAction(names.index(action)), action

    @staticmethod
    def key(*keys):
        xdotool("key", "--delay", 20, *keys)

    @staticmethod
    def type(text):
        xdotool("type", "--delay", 5, text)

    @staticmethod
    def screenshot(path):
        subprocess.run(["import", "-window", "root", "-depth", "8", "-strip", path], check=True)
