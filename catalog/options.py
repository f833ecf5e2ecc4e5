"""The defaults and limits of options that the commands and Python share, and reading Python's."""

from collections.abc import Set
from contextlib import suppress
from operator import index
from os import PathLike, environ
from pathlib import Path
from typing import Any

from .errors import InputError
from .maths.big import is_exact_float
from .parsing.integers import parse_integer
from .parsing.locations import read_location

DB_VARIABLE = "CATALOG_DB"
DEFAULT_DB = "catalog.duckdb"

File = str | PathLike[str]


def catalogue_path(path: File | None) -> Path:
    if not isinstance(path, str | PathLike | None):
        raise TypeError(f"The catalogue's path comes first, not {type(path).__name__}.")
    return read_location(path or environ.get(DB_VARIABLE) or DEFAULT_DB)


def whole_option(name: str, value: Any, least: int = 0, most: int | None = None) -> int:
    """An integer of any library. As in a command, 1e6 and "10^6" are a million."""
    if isinstance(value, str):
        value = parse_integer(value)
    elif is_exact_float(value):
        value = int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an exact integer, like 10**18, not {value!r}.")
    number = index(value)
    if number < least:
        raise InputError(f"{name} must be at least {least}.")
    if most is not None and number > most:
        raise InputError(f"{name} passes the limit of {most:,}.")
    return number


def plain_value(value: Any) -> Any:
    """Integers of NumPy, SymPy and gmpy2 as `int`s; arrays, series, ranges and sets as lists."""
    if value is None or isinstance(value, bool | str | bytes):
        return value
    if isinstance(value, dict):
        return {plain_value(key): plain_value(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return tuple(map(plain_value, value))
    if isinstance(value, list | range | Set):
        return list(map(plain_value, value))
    with suppress(TypeError):
        return index(value)
    # NumPy would turn its dates into counts of nanoseconds.
    if hasattr(value, "tolist") and getattr(getattr(value, "dtype", None), "kind", "") != "M":
        return plain_value(value.tolist())
    return value
