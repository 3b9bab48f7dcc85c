"""What the tests of the window share. Every run must end with status 0 and print nothing."""
import os
import sys
import time
from pathlib import Path

import desktop
import harness
from desktop import wait_for

CONTROLS = {"push button", "toggle button", "check box", "radio button", "combo box", "slider",
            "text", "entry", "list item", "menu item"}
# The slow unwinder is the one that sees through the libraries, to whose a leak is.
SANITIZERS = {
    "ASAN_OPTIONS": "fast_unwind_on_malloc=0:malloc_context_size=9:"
                    + os.environ.get("ASAN_OPTIONS", ""),
    "LSAN_OPTIONS": f"suppressions={Path(__file__).with_name('leaks.supp')}:print_suppressions=0",
}
# That unwinder makes the window several times slower, so some tests go without the check for leaks.
SANITIZERS_BUT_LEAKS = {"ASAN_OPTIONS": "detect_leaks=0:" + os.environ.get("ASAN_OPTIONS", "")}


def write(address, data):
    """An acknowledged write, in wire notation."""
    return f"S {address:02x} W A {' A '.join(data.split())} A P"


class WindowCase(harness.Case):
    sanitizers = SANITIZERS

    @classmethod
    def setUpClass(cls):
        desktop.start_desktop()

    def setUp(self):
        super().setUp()
        self.put(".config/gtk-4.0/settings.ini",
                 "[Settings]\ngtk-enable-animations=false\ngtk-cursor-blink=false\n")
        self.seen = 0

    def put(self, name, text):
        (self.home / name).parent.mkdir(parents=True, exist_ok=True)
        (self.home / name).write_text(text)
        return self.home / name

    def open(self, *args, **rig):
        rig.setdefault("targets", harness.MAX4397)
        for name in ("wire.txt", "report.json"):
            (self.rig / name).unlink(missing_ok=True)
        desktop.xdotool("mousemove", 900, 6)
        self.window, self.seen = desktop.Window(self, *args, env=self.sanitizers, **rig), 0
        self.addCleanup(self.finish, self.window)
        return self.window

    def finish(self, window):
        if not window.output.closed:
            with window.output:
                status, printed = window.close(), window.printed()
                self.assertTrue(status == 0 and not printed, f"status {status}\n{printed}")

    def _callTestMethod(self, method):
        try:
            method()
        except AssertionError:
            if hasattr(self, "window") and self.window.process.poll() is None:
                self.window.screenshot(harness.BUILD / f"failed-{method.__name__}.png")
                print("\nOn the wire:", *self.writes(), sep="\n  ", file=sys.stderr)
                (harness.BUILD / f"failed-{method.__name__}.txt").write_text("".join(
                    f"{widget.role}: {widget.name}\n" for widget in self.window.widgets()))
            raise

    def expect_writes(self, *lines):
        """Exactly these reach the wire after those that were last expected."""
        wait_for(lambda: len(self.writes()) >= self.seen + len(lines) and
                 self.writes()[-1].endswith("P"), lines)
        self.assertEqual(self.writes()[self.seen:], list(lines))
        self.seen += len(lines)

    def expect_no_write(self):
        """Reads once, so that whatever was asked for before has reached the wire."""
        before = len(self.wire())
        self.window.act("win.read")
        wait_for(lambda: len(self.wire()) > before, "a read")
        self.assertEqual(self.writes()[self.seen:], [])

    def fill(self, name, text, role=None):
        """Replaces the text of an entry, and presses Enter."""
        self.window.click(name, role or "text")
        self.window.key("ctrl+a")
        self.window.type(text)
        self.window.key("Return")

    def add_device(self, search, chip, address=None, verb="Add"):
        window = self.window
        window.key("ctrl+n")
        window.focus("Add a Device")
        window.type(search)
        window.wait_state(chip, "selected", "list item")
        self.assert_all_named("Add a Device")
        if address:
            self.fill("Address", address)
        else:
            window.click(f"*{verb}", "push button", within="Add a Device")
        window.wait_gone("Add a Device")
        window.focus()

    def choose_file(self, title, path):
        """In the file chooser, once that has opened."""
        window = self.window
        window.focus(title)
        window.key("ctrl+l" if title == "Open" else "ctrl+a")
        # It opens in the home. A whole path would make it list folders that others are changing.
        window.type(os.path.relpath(path, self.home))
        # GTK 4.18 completes the name during fast typing, and leaves that text behind the cursor.
        window.key("shift+End", "Delete")

        def accepted():
            """Enter does nothing while the folder is still being read. A second one must not come
            so soon that it could reach the main window instead."""
            window.key("Return")
            deadline = time.monotonic() + 5
            while window.is_open(title) and time.monotonic() < deadline:
                window.wait_idle()
            return not window.is_open(title)
        wait_for(accepted, f"{title} to close")
        window.focus()

    def assert_all_named(self, within=None):
        """GTK makes do with the name of the class, where a widget has no other."""
        controls = [widget for widget in self.window.widgets(within) if widget.role in CONTROLS]
        self.assertTrue(controls)
        poor = [widget for widget in controls
                if not widget.name or widget.name.startswith(("Gtk", "Adw", "Mux"))
                or widget.name == f"{widget.parent.name} {widget.parent.name}"]
        self.assertEqual([(widget.role, widget.name, widget.parent.name) for widget in poor
                          if widget.box().width > 0], [])
