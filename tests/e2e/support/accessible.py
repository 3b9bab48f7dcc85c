"""A program's widgets as a screen reader finds them, over AT-SPI.

pyatspi takes a round trip for each property of each widget, which comes to seconds for a look at
the whole window. This asks the same interfaces for all of it at once.
"""
from collections import namedtuple
from contextlib import suppress

import gi

gi.require_version("Atspi", "2.0")
from gi.repository import Atspi, Gio, GLib  # noqa: E402

ROOT = "/org/a11y/atspi/accessible/root"
TIMEOUT_MS = 60_000
Box = namedtuple("Box", "x y width height")
Gone = GLib.Error  # what a call raises when its widget or program is no longer there
# The tests use the roles of Debian 12. Newer versions of GTK and AT-SPI give these for them.
OLD_ROLES = {"button": "push button", "toggle button": "push button", "switch": "check box",
             "grouping": "panel"}


class Bus:
    """The accessibility bus of the session."""

    def __init__(self):
        address, = Gio.bus_get_sync(Gio.BusType.SESSION).call_sync(
            "org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus", "GetAddress", None, None, 0,
            TIMEOUT_MS)
        self.connection = Gio.DBusConnection.new_for_address_sync(
            address, Gio.DBusConnectionFlags.AUTHENTICATION_CLIENT
            | Gio.DBusConnectionFlags.MESSAGE_BUS_CONNECTION)

    def _ask(self, method, args=None):
        return self.connection.call_sync("org.freedesktop.DBus", "/", "org.freedesktop.DBus",
                                         method, args, None, 0, TIMEOUT_MS)[0]

    def find_program(self, pid):
        for name in self._ask("ListNames"):
            with suppress(Gone):
                if self._ask("GetConnectionUnixProcessID", GLib.Variant("(s)", [name])) == pid:
                    return Program(self.connection, name)
        return None


class Program:
    def __init__(self, connection, name):
        self.connection, self.name, self.children = connection, name, {}

    def call(self, path, method, args=None):
        interface, method = f"org.a11y.atspi.{method}".rsplit(".", 1)
        return self.connection.call_sync(self.name, path, interface, method, args, None, 0,
                                         TIMEOUT_MS).unpack()

    def _ask_children(self, paths, known):
        """Also of the children that are not yet `known`. Returns whether there were any."""
        waiting, new = set(), set()

        def ask(path):
            waiting.add(path)
            self.connection.call(self.name, path, "org.a11y.atspi.Accessible", "GetChildren", None,
                                 None, 0, TIMEOUT_MS, None, answered, path)

        def answered(connection, result, path):
            waiting.discard(path)
            with suppress(Gone):
                self.children[path] = [child for _, child in connection.call_finish(result)[0]]
                for child in set(self.children[path]) - known.keys():
                    new.add(child)
                    ask(child)

        for path in paths:
            ask(path)
        while waiting:
            GLib.MainContext.default().iteration(True)
        return bool(new)

    def _list(self):
        items, = self.call("/org/a11y/atspi/cache", "Cache.GetItems")
        return {item[0][1]: Widget(self, item) for item in items}

    def look(self):
        """The root of the widgets as they are now. Its children are the windows.

        GTK lists a widget only once it has been asked for as a child, and goes on listing it when
        it is hidden: only its parent knows.
        """
        widgets = self._list()
        unsure = [path for path, widget in widgets.items()
                  if path == ROOT
                  or widget.child_count != len(widgets.keys() & self.children.get(path, []))
                  or widget.child_count and widget.role not in ("push button", "label")]
        if self._ask_children(unsure, widgets):
            widgets = self._list()
        for path, widget in widgets.items():
            widget.children = [widgets[child] for child in self.children.get(path, [])
                               if child in widgets]
            for child in widget.children:
                child.parent = widget
        return widgets[ROOT]


class Widget:
    """Its attributes are as they were when it was listed; its methods ask afresh."""

    def __init__(self, program, item):
        self.program, self.parent, self.children = program, None, []
        self.path, self.child_count = item[0][1], item[4]
        self.name, self._role, self.description, self._states = item[6:]

    @property
    def role(self):
        role = Atspi.role_get_name(Atspi.Role(self._role))
        return OLD_ROLES.get(role, role)

    def has(self, state):
        """`state` is "focused", "sensitive", "checked" or the like."""
        bit = int(getattr(Atspi.StateType, state.upper()))
        return bool(self._states[bit // 32] >> bit % 32 & 1)

    def walk(self):
        yield self
        for child in self.children:
            yield from child.walk()

    def window(self):
        return self if self.parent.path == ROOT else self.parent.window()

    def box(self):
        where = GLib.Variant("(u)", [Atspi.CoordType.WINDOW])
        return Box(*self.program.call(self.path, "Component.GetExtents", where)[0])

    def actions(self):
        return [name for name, _, _ in self.program.call(self.path, "Action.GetActions")[0]]

    def do(self, index=0):
        return self.program.call(self.path, "Action.DoAction", GLib.Variant("(i)", [index]))[0]
