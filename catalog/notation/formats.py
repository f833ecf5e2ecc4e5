"""Result rows in each output format. Every writer streams, and all but `table` are exact."""

import csv
import json
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from enum import StrEnum
from itertools import chain, islice
from types import SimpleNamespace
from typing import Any, TextIO

from ..errors import InputError
from ..maths.big import shorten_digits, to_decimal
from .counts import counted

Row = Sequence[Any]

_EXACT_IN_A_DOUBLE = 2**53
_ROWS_THAT_SET_WIDTHS = 200
_CELL_WIDTH = 72
_LATEX_ESCAPES = str.maketrans(
    {sign: "\\" + sign for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "\n": " ", "\r": " "}
    | {"<": "$<$", ">": "$>$", "|": "$|$", "√": r"$\surd$", "≤": r"$\le$", "≥": r"$\ge$"}
    | {"−": "$-$", "α": r"$\alpha$", "β": r"$\beta$", "⌊": r"$\lfloor$", "⌋": r"$\rfloor$"}
    | {"⌈": r"$\lceil$", "⌉": r"$\rceil$", "≡": r"$\equiv$", "≠": r"$\ne$", "π": r"$\pi$"}
)
# What pdfLaTeX cannot set without a package is written as its code point.
_NOT_IN_LATEX = re.compile(r"[^\t -~±²³·…–—‘’“”À-ÏÑ-Ýß-ïñ-ýÿ]")
_GP_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": " "})
_VISIBLE_CONTROLS = {code: repr(chr(code))[1:-1] for code in (*range(32), 127)}


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"
    JSONL = "jsonl"
    BFILE = "bfile"
    GP = "gp"
    LATEX = "latex"


class Digits(str):
    """An unbounded integer in decimal: a string in JSON, and a number everywhere else."""

    __slots__ = ()


def digits(number: int) -> Digits:
    return Digits(to_decimal(number))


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
            return value if abs(value) <= _EXACT_IN_A_DOUBLE else str(value)
        case float() if math.isfinite(value):
            return value
        case list() | tuple():
            return [_json_value(item) for item in value]
        case dict():
            return {str(key): _json_value(item) for key, item in value.items()}
    return str(value)


def shorten_terms(words: Sequence[str], most: int = 24) -> str:
    """Terms between commas, cut to their ends and their count if there are many."""
    if len(words) <= most:
        return ",".join(map(shorten_digits, words))
    start, end = shorten_terms(words[:10]), shorten_terms(words[-4:])
    return f"{start},…({len(words):,} terms in all)…,{end}"


def short_text(value: Any) -> str:
    if isinstance(value, Digits):
        return shorten_digits(value)
    if isinstance(value, list | tuple):
        return (
            f"[{shorten_terms(['NULL' if item is None else plain_text(item) for item in value])}]"
        )
    text = plain_text(value).translate(_VISIBLE_CONTROLS)
    if len(text) <= _CELL_WIDTH + 30:
        return text
    return f"{text[: _CELL_WIDTH - 12]}…{text[-12:]} ({len(text):,} characters)"


def _is_number(value: Any) -> bool:
    return isinstance(value, Digits | int | float | Decimal) and not isinstance(value, bool)


def _write_table(columns: Sequence[str], rows: Iterator[Row], out: TextIO) -> None:
    # Rich would measure every row before printing the first.
    first = list(islice(rows, _ROWS_THAT_SET_WIDTHS))
    layout = []
    for place, name in enumerate(columns):
        cells = [row[place] for row in first]
        width = max(len(short_text(cell)) for cell in [name, *cells])
        layout.append((str.rjust if any(map(_is_number, cells)) else str.ljust, width))
    rule = ["-" * min(width, _CELL_WIDTH) for _, width in layout]
    for row in chain([columns, rule], first, rows):
        padded = (
            pad(short_text(cell), width) for cell, (pad, width) in zip(row, layout, strict=True)
        )
        out.write("  ".join(padded).rstrip() + "\n")


def _write_csv(columns: Sequence[str], rows: Iterator[Row], out: TextIO) -> None:
    # Python 3.11's `csv` quotes only the line breaks that its own line ending has. So it
    # ends each row with both, and the CR is dropped on the way out.
    ending_in_lf = SimpleNamespace(write=lambda line: out.write(line.removesuffix("\r\n") + "\n"))
    writer = csv.writer(ending_in_lf, lineterminator="\r\n")
    writer.writerow(columns)
    writer.writerows(map(plain_text, row) for row in rows)


def require_distinct(columns: Sequence[str]) -> None:
    """For rows whose values go by name."""
    if repeated := [name for name in columns if columns.count(name) > 1]:
        raise InputError(
            f"Two columns are named {repeated[0]!r}, and only one would be kept. "
            "Rename one with AS."
        )


def _json_objects(columns: Sequence[str], rows: Iterator[Row]) -> Iterator[str]:
    require_distinct(columns)
    return (json_text(dict(zip(columns, row, strict=True))) for row in rows)


def _write_separated(start: str, items: Iterable[str], end: str, out: TextIO) -> None:
    out.write(start)
    for place, item in enumerate(items):
        out.write((",\n" if place else "\n") + item)
    out.write(f"\n{end}\n")


def _write_json(columns: Sequence[str], rows: Iterator[Row], out: TextIO) -> None:
    _write_separated("[", _json_objects(columns, rows), "]", out)


def _write_jsonl(columns: Sequence[str], rows: Iterator[Row], out: TextIO) -> None:
    for line in _json_objects(columns, rows):
        out.write(line + "\n")


def _write_bfile(columns: Sequence[str], rows: Iterator[Row], out: TextIO) -> None:
    if len(columns) > 2:
        raise InputError(
            f"A b-file has one value a line, and this result has "
            f"{counted(len(columns), 'column')}. "
            "Select one column, or an index and a value."
        )
    for index, row in enumerate(rows, start=1):
        for name, cell in zip(columns, row, strict=True):
            if not _is_number(cell) or not plain_text(cell).lstrip("-").isdecimal():
                raise InputError(f"A b-file holds integers, and {name} in row {index} is not one.")
        out.write(f"{row[0] if len(row) == 2 else index} {row[-1]}\n")


def _gp_text(value: Any) -> str:
    match value:
        case None:
            return "'null"
        case bool():
            return str(int(value))
        case Digits() | int() | Decimal():
            return str(value)
        case float() if math.isfinite(value):
            return repr(value)
        case list() | tuple():
            return f"[{','.join(map(_gp_text, value))}]"
    return f'"{plain_text(value).translate(_GP_ESCAPES)}"'


def _write_gp(columns: Sequence[str], rows: Iterator[Row], out: TextIO) -> None:
    out.write(f"\\\\ {', '.join(columns).translate(_VISIBLE_CONTROLS)}\n")
    _write_separated("{[", map(_gp_text, rows), "]}", out)


def _latex_cell(value: Any) -> str:
    if _is_number(value):
        return f"${value}$"
    # The braces keep a leading [ or * from being read as an argument of the \\ before it.
    text = plain_text(value).translate(_LATEX_ESCAPES)
    return "{" + _NOT_IN_LATEX.sub(lambda sign: f"[U+{ord(sign[0]):04X}]", text) + "}"


def _write_latex(columns: Sequence[str], rows: Iterator[Row], out: TextIO) -> None:
    out.write(f"\\begin{{tabular}}{{{'r' * len(columns)}}}\n")
    out.write(" & ".join(map(_latex_cell, columns)) + " \\\\\n\\hline\n")
    for row in rows:
        out.write(" & ".join(map(_latex_cell, row)) + " \\\\\n")
    out.write("\\end{tabular}\n")


_WRITERS: dict[Format, Callable[[Sequence[str], Iterator[Row], TextIO], None]] = {
    Format.TABLE: _write_table,
    Format.CSV: _write_csv,
    Format.JSON: _write_json,
    Format.JSONL: _write_jsonl,
    Format.BFILE: _write_bfile,
    Format.GP: _write_gp,
    Format.LATEX: _write_latex,
}


def write_rows(columns: Sequence[str], rows: Iterable[Row], format: Format, out: TextIO) -> None:
    _WRITERS[format](columns, iter(rows), out)
