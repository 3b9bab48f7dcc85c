"""The bench, and the controls of the simulated board."""
from __future__ import annotations

import atexit
import contextlib
import os
import sys
from collections.abc import Iterator

from muxbench._arguments import (
    Setting,
    check_count,
    check_flag,
    check_optional_text,
    check_path,
    check_text,
    format_settings,
    wrong_type,
)
from muxbench._board import Pin, Route, make_pin, make_route
from muxbench._connection import Message
from muxbench._device import Call, Device
from muxbench._differences import Comparison, make_comparison
from muxbench._link import Link
from muxbench._sampling import Sample, start_sampling
from muxbench._verification import Verification, make_verification

_FORCE = 64  # MUX_APPLY_FORCE


class Simulator:
    """What you would do to a real board by hand. On a real adapter each call raises InputError."""

    def __init__(self, call: Call) -> None:
        self._call = call

    def _work(self, action: str, device: Device | str, **members: object) -> Message:
        if not isinstance(device, (Device, str)):
            raise wrong_type("device", device, "Give a Device, or its name.")
        name = f"{device.chip}@{device.path}" if isinstance(device, Device) else device
        return self._call("simulate", action=action, text=name, folder=os.getcwd(), **members)

    def inputs(self, device: Device | str | None = None) -> dict[str, str]:
        """What the chip's status reports on, such as a cable or the heat, as it is now.

        With no device, the board's input pins.
        """
        if device is None:
            return dict(self._call("simulate", action="set")["inputs"])
        return dict(self._work("set", device)["inputs"])

    def set(self, device: Device | str | None = None, /, *settings: str,
            **inputs: Setting) -> None:
        """Changes a chip's inputs, or with no device the board's input pins.

        set(tv, thermal="shutdown"); set(alert="on"); set("alert=on")
        """
        texts = format_settings(settings, inputs)
        if device is None:
            self._call("simulate", action="set", settings=texts)
        elif isinstance(device, str) and "=" in device and os.sep not in device:
            self._call("simulate", action="set", settings=[device, *texts])
        else:
            self._work("set", device, settings=texts)

    def fit(self, device: Device | str) -> None:
        """Puts a chip on the board, in place of any other at its address."""
        self._work("fit", device)

    def remove(self, device: Device | str) -> None:
        self._work("remove", device)

    def refuse(self, nth: int = 1) -> None:
        """Refuses the nth data byte from now, once."""
        self._call("simulate", action="refuse", nth=check_count("nth", nth))

    def power_cycle(self) -> None:
        """As with a real board, the bench is not told."""
        self._call("simulate", action="power-cycle")

    def reset(self) -> None:
        """Goes back to the demo board, as new."""
        self._call("simulate", action="reset")


class Bench:
    """The devices on one adapter. muxbench.open gives one. Any thread may use it."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self._call: Call = link.call
        self.adapter: str = link.adapter
        self.sim = Simulator(self._call)
        atexit.register(self.close)

    def __enter__(self) -> Bench:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<muxbench.Bench on {self.adapter}, held by {self._link.holder_name}>"

    def close(self) -> None:
        """Leaves the chips and the pins as they are."""
        atexit.unregister(self.close)
        self._link.close()

    def device(self, name: str | os.PathLike[str], via: str | None = None) -> Device:
        """A name from `muxctl devices`, or CHIP[@ADDRESS]. `via` is "SWITCH:CHANNEL"."""
        reply = self._call("resolve", text=check_path("name", name),
                           via_text=check_optional_text("via", via), folder=os.getcwd())
        return Device(self._call, reply["devices"][0])

    def devices(self) -> list[Device]:
        """Those that `muxctl devices` lists."""
        return [Device(self._call, item) for item in self._call("list")["devices"]]

    def apply(self, preset: str | os.PathLike[str], *, merge: bool = False) -> None:
        """Loads a preset, from its file or by its name. `merge` keeps the fields it leaves out."""
        self._call("preset", text=check_path("preset", preset), merge=bool(merge),
                   folder=os.getcwd())

    def verify(self, preset: str | os.PathLike[str] | None = None, strict: bool = False, *,
               clear: bool = False, merge: bool = False) -> Verification:
        """Passes or fails the unit, as `muxctl verify` does. A unit that fails raises nothing."""
        text = None if preset is None else check_path("preset", preset)
        return make_verification(self._call(
            "verify", text=text, folder=os.getcwd(), strict=check_flag("strict", strict),
            clear=check_flag("clear", clear), merge=check_flag("merge", merge)))

    def readings(self, *names: str, rate: float | str = 10, seconds: float | None = None,
                 via: str | None = None) -> Iterator[dict[str, Sample]]:
        """Reads these status fields, each "DEVICE.FIELD", `rate` times a second or at "max".

        It gives a dict for each round, by those names, for `seconds` or until you leave the loop.
        """
        return start_sampling(self._call, names, rate, seconds, via)

    def diff(self, preset: str | os.PathLike[str], *, merge: bool = False, strict: bool = False,
             clear: bool = False) -> Comparison:
        """Compares the chips with a preset, as `muxctl preset diff` does. It changes nothing."""
        return make_comparison(self._call(
            "diff", text=check_path("preset", preset), folder=os.getcwd(),
            merge=check_flag("merge", merge), strict=check_flag("strict", strict),
            clear=check_flag("clear", clear)))

    def save(self, path: str | os.PathLike[str], *devices: Device | str, name: str | None = None,
             note: str | None = None, replace: bool = False, clear: bool = False) -> None:
        """Saves the settings of these devices, or of all, as `muxctl preset save` does."""
        found = [item if isinstance(item, Device) else self.device(item) for item in devices]
        self._call("save", path=os.path.abspath(check_path("path", path)),
                   devices=[{"chip": device.chip, "path": device.path} for device in found],
                   name=check_optional_text("name", name), note=check_optional_text("note", note),
                   replace=check_flag("replace", replace), clear=check_flag("clear", clear))

    def transfer(self, messages: str, via: str | None = None) -> bytes:
        """Sends one raw transaction, such as "w1@0x4a 0x0e r1". Returns all the bytes it read."""
        reply = self._call("transfer", text=check_text("messages", messages),
                           via_text=check_optional_text("via", via), folder=os.getcwd())
        return b"".join(bytes.fromhex(message["data"])
                        for message in reply["batch"][0]["messages"] if message.get("read"))

    def run(self, script: str | os.PathLike[str], *, section: str | int | None = None,
            via: str | None = None, keep_going: bool = False,
            chip: Device | str | None = None) -> list[bytes]:
        """Runs a script file, with its pauses. Returns the bytes of each read.

        A list of register writes needs `chip`, which gives its address, framing and pages.
        """
        if not isinstance(section, (str, int, type(None))):
            raise wrong_type("section", section, "Give its title or its number.")
        target: dict[str, dict[str, str]] = {}
        if chip is not None:
            if isinstance(chip, Device) and via is not None:
                raise wrong_type("chip", chip, "A Device has its own channel: leave out via.")
            device = chip if isinstance(chip, Device) else self.device(chip, via)
            target["device"] = {"chip": device.chip, "path": device.path}
        reply = self._call("run", text=check_path("script", script),
                           via_text=check_optional_text("via", via), folder=os.getcwd(),
                           section=None if section is None else str(section),
                           keep_going=check_flag("keep_going", keep_going), **target)
        return [bytes.fromhex(message["data"]) for transaction in reply["batch"]
                for message in transaction["messages"] if message.get("read")]

    def scan(self) -> list[int]:
        """The addresses that answer."""
        results = self._call("scan", changes=[], title="Scan")["scans"][0]["results"]
        return [address for address, result in enumerate(results) if result == "A"]

    def mark(self, note: object) -> None:
        """Puts a marker in the log, with `note` as text."""
        self._call("mark", text=str(note))

    def power_cycled(self, *devices: Device | str) -> None:
        """Says that these devices, or with none the whole board, were turned off and on."""
        if not devices:
            self._call("power-cycled")
            return
        found = [item if isinstance(item, Device) else self.device(item) for item in devices]
        self._call("power-cycled-devices",
                   changes=[{"device": {"chip": device.chip, "path": device.path}}
                            for device in found])

    def route(self, /, *routes: str, force: bool = False, **outputs: str | None) -> None:
        """Makes routes through the board, in one step: route(monitor="bluray", tv=None).

        With `force`, a route may change what another output carries.
        """
        inputs = {output: "none" if name is None else check_text(output, name)
                  for output, name in outputs.items()}
        self._call("route", routes=format_settings(routes, inputs), no_results=True,
                   flags=_FORCE if check_flag("force", force) else 0)

    def routes(self) -> dict[str, Route]:
        """What each output of the board carries. Chips are read if they can be."""
        return {name: make_route(item) for name, item in self._call("routes")["routes"].items()}

    def pins(self) -> dict[str, Pin]:
        """Reads the board's pins, or with no board the adapter's spare pins."""
        return {name: make_pin(item) for name, item in self._call("pins")["pins"].items()}

    def set_pins(self, /, *settings: str, **pins: str | bool) -> None:
        """Sets pins, in order: set_pins(power=True, reset="off"); with no board, C5="low"."""
        words = {name: ("on" if value else "off") if isinstance(value, bool) else value
                 for name, value in pins.items()}
        self._link.call_with_pins("set-pins", settings=format_settings(settings, words))

    def release_pins(self) -> None:
        """Releases the adapter's pins. The chips that they control are then unknown."""
        self._call("release-pins")

    def sequence(self, name: str) -> None:
        """Runs one of the board's sequences. An error names the step that failed."""
        self._link.call_with_pins("run-sequence", name=check_text("name", name), no_results=True)

    def close_board(self) -> None:
        """Goes back to the adapter's own list of devices. Pins keep their levels."""
        self._call("close-board")

    @contextlib.contextmanager
    def record(self, path: str | os.PathLike[str], *, replace: bool = False) -> Iterator[None]:
        """Within a `with`, writes all programs' traffic to a log, in its extension's format."""
        self._link.start_recording(os.path.abspath(check_path("path", path)),
                                   bool(replace))
        try:
            yield
        finally:
            self._link.stop_recording()


def open(adapter: str | None = None, *, board: str | os.PathLike[str] | None = None,
         speed: str | int | None = None, stretch: bool = False,
         author: str | None = None) -> Bench:
    """Joins the program that holds `adapter`, or starts muxctl for it. Nothing is sent.

    The arguments are as for muxctl. `author` names you in the log; it is the script's name by
    default.
    """
    script = os.path.basename(sys.argv[0]) if sys.argv else ""
    if not script or script.startswith(("-", "__")):
        script = "python"
    adapter = check_optional_text("adapter", adapter) or os.environ.get("MUXBENCH_ADAPTER")
    board = os.environ.get("MUXBENCH_BOARD") if board is None else check_path("board", board)
    return Bench(Link(adapter or "ftdi", check_optional_text("author", author) or script,
                      None if speed is None else str(speed), bool(stretch),
                      os.path.abspath(board) if board else None))
