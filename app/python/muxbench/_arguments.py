"""Checks the type of each argument. The holder judges what the arguments say."""
from __future__ import annotations

import math
import numbers
import os
import reprlib
from collections.abc import Iterable, Mapping, Sized
from typing import Union

from muxbench._errors import InputError

Setting = Union[str, bool, int, float, Iterable[str]]

_LARGEST_COUNT = 2**31 - 1


class WrongTypeError(InputError, TypeError):
    """An argument has a type that the call cannot use."""


def wrong_type(name: str, value: object, remedy: str) -> WrongTypeError:
    return WrongTypeError(f"{name} cannot be {reprlib.repr(value)} ({type(value).__name__})",
                          remedy, "input")


def check_text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(name, value, "Give a string.")
    return value


def check_optional_text(name: str, value: object) -> str | None:
    return None if value is None else check_text(name, value)


def check_path(name: str, value: object) -> str:
    path = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(path, str):
        raise wrong_type(name, value, "Give a string or a path.")
    return path


def check_flag(name: str, value: object) -> bool:
    """Refuses a string or a collection, since "no" would count as true."""
    if isinstance(value, Sized):
        raise wrong_type(name, value, "Give True or False.")
    return bool(value)


def check_count(name: str, value: object) -> int:
    remedy = f"Give a whole number from 0 to {_LARGEST_COUNT}."
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise wrong_type(name, value, remedy)
    if not 0 <= int(value) <= _LARGEST_COUNT:
        raise InputError(f"{name} cannot be {value}", remedy, "input")
    return int(value)


def check_bytes(name: str, value: object) -> bytes:
    if not isinstance(value, (bytes, bytearray, memoryview)):
        raise wrong_type(name, value, "Give bytes. For a file, write Path(name).read_bytes().")
    return bytes(value)


def check_optional_function(name: str, value: object) -> object:
    if value is not None and not callable(value):
        raise wrong_type(name, value, "Give a function.")
    return value


def check_seconds(name: str, value: object) -> float:
    """A time that is negative has passed already."""
    if not isinstance(value, numbers.Real) or math.isnan(value):
        raise wrong_type(name, value, "Give a number of seconds.")
    return max(float(value), 0)


def check_fields(fields: Iterable[object]) -> list[str]:
    for field in fields:
        if not isinstance(field, str):
            raise wrong_type("A field's name", field,
                             "Give each name as a string of its own. For a list, write *names.")
    return [str(field) for field in fields]


def _format_value(field: str, value: Setting) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str) or not isinstance(value, Iterable):
        return str(value)
    inputs = list(value)
    if isinstance(value, (Mapping, bytes)) or not all(isinstance(item, str) for item in inputs):
        raise wrong_type(field, value, "Give a string, a number, a bool or a list of strings.")
    return ",".join(inputs) or "none"


def format_settings(texts: Iterable[str], fields: Mapping[str, Setting]) -> list[str]:
    """Returns each setting as "FIELD=VALUE"."""
    for text in texts:
        if not isinstance(text, str):
            raise wrong_type("A setting", text,
                             'Write field=value or "field=value". For a dict, write **settings.')
    return [*texts, *(f"{field}={_format_value(field, value)}" for field, value in fields.items())]
