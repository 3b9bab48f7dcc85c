"""Drives the chips on a muxbench adapter, beside the window and muxctl.

    with muxbench.open("sim") as bench:
        bench.device("max4397").set(tv_video="enc")

It holds no rule about chips: the program that holds the adapter does all the work.
"""
from muxbench._bench import Bench, Simulator, open
from muxbench._board import Pin, Route
from muxbench._device import Device, Value
from muxbench._differences import Comparison, Difference
from muxbench._errors import (
    AdapterError,
    BusError,
    Error,
    FileError,
    GoneError,
    InputError,
    WaitTimeout,
)
from muxbench._memory import Dump, Programming
from muxbench._recording import load_readings
from muxbench._sampling import Sample
from muxbench._verification import Check, Verification

__all__ = ["AdapterError", "Bench", "BusError", "Check", "Comparison", "Device", "Difference",
           "Dump", "Error", "FileError", "GoneError", "InputError", "Pin", "Programming", "Route",
           "Sample", "Simulator", "Value", "Verification", "WaitTimeout", "load_readings", "open"]
__version__ = "0.1.0"
