"""The rows of a report, for the writers of CSV, b-files and the other formats of rows."""

from collections.abc import Iterator
from typing import Any

from ..formats.bfiles import COLUMNS
from ..formats.cells import Format, digits, whole_digits
from .parts import Rows, Small

_FITS_A_TABLE = 10**100


def render_rows(
    rows: Rows | None, format: Format, full: bool
) -> tuple[tuple[str, ...], Iterator[tuple[Any, ...]]]:
    """The columns and the cells."""
    assert rows
    columns, values, first, terms = rows
    if format is Format.BFILE:
        terms = terms or enumerate((row[0] for row in values), start=first)
        return tuple(COLUMNS), ((digits(index), digits(term)) for index, term in terms)

    def cell(number: float | None) -> float | str | None:
        if isinstance(number, Small):
            return int(number)
        if not isinstance(number, int):
            return number
        is_whole = format is Format.TABLE and (full or abs(number) < _FITS_A_TABLE)
        return whole_digits(number) if is_whole else digits(number)

    return columns, (tuple(map(cell, row)) for row in values)
