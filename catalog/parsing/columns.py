"""Finding one column in a user's file: its encoding, and its rows as JSON or under a header."""

import codecs
import csv
import json
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import InputError
from ..formats.counts import counted
from .integers import quoted

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    (
        b"PK\x03\x04",
        b"\xd0\xcf\x11\xe0",
    ): "a workbook. Save the sheet as CSV, with the numbers as text",
    (b"\x1f\x8b",): "compressed. Unpack it first",
}
_DELIMITERS = "\t;,|"
_LINES_ABOVE_A_HEADER = 50
_VALUES_ALONE = re.compile(r"[\s\[(\"]*[0-9][0-9\s,;\[\]()\"]*")
_TOTAL = re.compile(r"(?:grand |sub)?(?:totals?|sum):?", re.IGNORECASE)
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:VALUE|REF|NUM|NULL|DIV/0)!)")
_NOT_BLANK = re.compile(r"\S")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\x1a"))


class Cell(NamedTuple):
    """A piece of a file, and where it is: `line 7`."""

    place: str
    text: str

    def refuse(self, cause: str, advice: str = "") -> InputError:
        return InputError(f"{self.place}: {cause}", advice=advice)


def decode(data: bytes, guess_code_page: bool = True) -> str:
    """The file's text, with Unix line ends."""
    for signatures, kind in _NOT_TEXT.items():
        if data.startswith(signatures):
            raise InputError(f"This file is {kind}.")
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or not guess_code_page:
            raise InputError(f"This file is not valid {encoding}. Save it as UTF-8.") from error
        # Digits are the same in every legacy code page, and any other letter in a value is refused.
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError("This file is not text: it has NUL bytes.")
    return re.sub(r"\r+\n|\r", "\n", text.translate(_INVISIBLE))


def _without_comment(text: str) -> str:
    return text.strip() if _SPREADSHEET_ERROR.search(text) else text.partition("#")[0].strip()


def content_lines(text: str) -> list[Cell]:
    """The lines that are neither blank nor comments, with any comment at their end removed."""
    lines = (_without_comment(line) for line in text.split("\n"))
    return [
        Cell(f"line {number}", line)
        for number, line in enumerate(lines, start=1)
        if line.strip(_DELIMITERS + ' "')
    ]


def json_column(text: str, names: tuple[str, ...]) -> list[Cell] | None:
    """The values under the first of `names` that each object has. None unless the text is JSON."""
    if not re.match(r'\s*(\[\s*)?\{\s*"|\s*\[\s*["\[]|\s*\[\n\s*\]\s*$', text):
        return None
    decoder = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str)
    records: list[Any] = []
    end = 0
    while following := _NOT_BLANK.search(text, end):
        try:
            value, end = decoder.raw_decode(text, following.start())
        except json.JSONDecodeError as error:
            raise InputError(
                f"line {error.lineno}: this is not valid JSON ({error.msg})."
            ) from error
        except RecursionError as error:
            raise InputError("This JSON is nested too deeply.") from error
        records += value if isinstance(value, list) else [value]
    return [_json_cell(f"record {at}", each, names) for at, each in enumerate(records, start=1)]


def _json_cell(place: str, value: Any, names: tuple[str, ...]) -> Cell:
    if isinstance(value, dict):
        found = place_of(names, list(value), place)
        if found is None:
            raise InputError(f"{place} has no key {names[0]!r}.", advice="Name one with {column}.")
        value = list(value.values())[found]
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return Cell(place, f"[{','.join(value)}]")
    return Cell(place, value if isinstance(value, str) else json.dumps(value))


def headed_column(text: str, names: tuple[str, ...]) -> list[Cell] | None:
    """The cells under a header that has one of `names`. None if there is no such header."""
    lines = text.split("\n")
    candidates = [at for at, line in enumerate(lines) if line.strip() and not _is_comment(line)]
    with _long_fields():
        for at in candidates[:_LINES_ABOVE_A_HEADER]:
            if _VALUES_ALONE.fullmatch(lines[at]):
                # This is no title, so taking a later line for a header would drop it.
                return None
            splits = {each: _split(lines[at], each) for each in _DELIMITERS}
            for delimiter in sorted(splits, key=lambda each: -len(splits[each])):
                column = place_of(names, splits[delimiter], f"line {at + 1}")
                if column is not None:
                    return list(_cells_below(lines, at, delimiter, column))
    return None


def _is_comment(line: str) -> bool:
    """A first column may be headed `#`."""
    return bool(re.match(r'\s*"?#(?![,;\t]\S)', line))


def _split(line: str, delimiter: str) -> list[str]:
    return [
        cell.strip()
        for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    ]


def place_of(names: tuple[str, ...], header: list[str], place: str) -> int | None:
    for name in names:
        found = [at for at, cell in enumerate(header) if cell.strip().casefold() == name.casefold()]
        if len(found) > 1:
            raise InputError(f"{place}: two columns are named {quoted(name)}. Rename one.")
        if found:
            return found[0]
    return None


def _cells_below(lines: list[str], header_at: int, delimiter: str, column: int) -> Iterator[Cell]:
    header = _split(lines[header_at], delimiter)
    if len(header) == 1:
        # With one column, a comma in a line is part of its value.
        below = content_lines("\n" * (header_at + 1) + "\n".join(lines[header_at + 1 :]))
        yield from (cell for cell in below if cell.text != lines[header_at].strip())
        return
    rest = _blank_comments(lines, header_at + 1, delimiter, column)
    reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for raw in reader:
            row, place = [cell.strip() for cell in raw], f"line {header_at + 1 + reader.line_num}"
            if not any(row) or row == header:
                continue
            if len(row) <= column or any(row[len(header) :]):
                raise InputError(
                    f"{place} has {counted(len(row), 'cell')}, and the header has {len(header)}. "
                    f"Put quotes around any value that has {delimiter!r} in it."
                )
            if any(map(_TOTAL.fullmatch, row)):
                raise InputError(f"{place} is a row of totals. Remove it, or start it with #.")
            yield Cell(place, _without_comment(row[column]))
    except csv.Error as error:
        raise InputError(
            f"line {header_at + 1 + reader.line_num}: bad quoting ({error})."
        ) from error


def _blank_comments(lines: list[str], start: int, delimiter: str, column: int) -> Iterator[str]:
    """A # begins no comment inside a quoted cell, or in a spreadsheet's error such as #N/A."""
    in_quotes = False
    for number, line in enumerate(lines[start:], start=start + 1):
        if in_quotes or not _is_comment(line) or _SPREADSHEET_ERROR.match(line):
            in_quotes ^= line.count('"') % 2 == 1
            yield line + "\n"
            continue
        value = "".join(_split(line, delimiter)[column : column + 1])
        if re.match(r'\s*"?#\S', line) and _VALUES_ALONE.fullmatch(value):
            raise InputError(
                f"line {number} could be a comment, or a row with the value {quoted(value)}. "
                "Remove its #, or for a comment put a space after it."
            )
        yield "\n"


@contextmanager
def _long_fields() -> Iterator[None]:
    """A period in our own CSV passes the csv module's limit, which is a setting of the process."""
    previous = csv.field_size_limit(2**31 - 1)
    try:
        yield
    finally:
        csv.field_size_limit(previous)


def read_bytes(source: Path) -> bytes:
    """A file's content, or standard input's for `-`."""
    if str(source) == "-":
        return sys.stdin.buffer.read()
    try:
        return source.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {source}: {error.strerror}.") from error
