"""A caller's values as Python's own, whichever library made them."""

from collections.abc import Set
from contextlib import suppress
from operator import index
from typing import Any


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
