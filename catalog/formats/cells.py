"""The output formats, and one value as they write it."""

import json
import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from enum import StrEnum
from typing import Any, TextIO

from ..errors import InputError
from ..maths.big import shorten_digits, to_decimal
from .shortening import IN_A_CELL

Row = Sequence[Any]

EXACT_IN_A_DOUBLE = 2**53
_CELL_WIDTH = 72
VISIBLE_CONTROLS = {code: repr(chr(code))[1:-1] for code in (*range(32), 127)}


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"
    JSONL = "jsonl"
    BFILE = "bfile"
    GP = "gp"
    LATEX = "latex"
    PARQUET = "parquet"
    SAGE = "sage"
    MAGMA = "magma"


class Digits(str):
    """An unbounded integer in decimal: a string in JSON, and a number everywhere else."""

    __slots__ = ()


class WholeDigits(Digits):
    """An integer that not even a table shortens."""

    __slots__ = ()


def digits(number: int) -> Digits:
    return Digits(to_decimal(number))


def whole_digits(number: int) -> WholeDigits:
    return WholeDigits(to_decimal(number))


def plain_text(value: Any) -> str:
    """A value, whole, as a cell of CSV."""
    match value:
        case str():
            return value
        case None:
            return ""
        case bool():
            return "true" if value else "false"
        case list() | tuple():
            items = ("NULL" if item is None else plain_text(item) for item in value)
            return f"[{','.join(items)}]"
        case dict():
            return json_text(value)
    return str(value)


def json_text(value: Any) -> str:
    return json.dumps(_json_value(value), ensure_ascii=False)


def _json_value(value: Any) -> Any:
    match value:
        case str() | bool() | None:
            return value
        case int():
            # Most readers of JSON hold every number in a double.
            return value if abs(value) <= EXACT_IN_A_DOUBLE else to_decimal(value)
        case float() if math.isfinite(value):
            return value
        case list() | tuple():
            return [_json_value(item) for item in value]
        case dict():
            return {str(key): _json_value(item) for key, item in value.items()}
    return str(value)


def _short_terms(words: Sequence[str]) -> str:
    if cut := IN_A_CELL.cut_terms(words):
        start, end = _short_terms(cut.start), _short_terms(cut.end[-4:])
        return f"{start},…({len(words):,} terms in all)…,{end}"
    return ",".join(shorten_digits(word, IN_A_CELL.digits) for word in words)


def short_text(value: Any) -> str:
    if isinstance(value, WholeDigits):
        return value
    if isinstance(value, Digits):
        return shorten_digits(value, IN_A_CELL.digits)
    if isinstance(value, list | tuple):
        return f"[{_short_terms(['NULL' if item is None else plain_text(item) for item in value])}]"
    text = plain_text(value).translate(VISIBLE_CONTROLS)
    if len(text) <= _CELL_WIDTH + 30:
        return text
    return f"{text[: _CELL_WIDTH - 12]}…{text[-12:]} ({len(text):,} characters)"


def is_number(value: Any) -> bool:
    return isinstance(value, Digits | int | float | Decimal) and not isinstance(value, bool)


def require_distinct(columns: Sequence[str]) -> None:
    """For rows whose values go by name."""
    if repeated := [name for name in columns if columns.count(name) > 1]:
        raise InputError(
            f"Two columns are named {repeated[0]!r}, and only one would be kept. "
            "Rename one with AS."
        )


def write_separated(start: str, items: Iterable[str], end: str, out: TextIO) -> None:
    out.write(start)
    for place, item in enumerate(items):
        out.write((",\n" if place else "\n") + item)
    out.write(f"\n{end}\n")
