"""The rows of a report, for the writers of CSV, b-files and the other formats of rows."""

from collections.abc import Iterator

from ..formats.bfiles import COLUMNS
from ..formats.cells import Format, digits, whole_digits
from .parts import Report

_FITS_A_TABLE = 10**100


def render_rows(
    report: Report, format: Format, full: bool
) -> tuple[tuple[str, ...], Iterator[tuple[int | str, ...]]]:
    """The columns and the cells. A b-file has the first column alone, and its numbering."""
    assert report.rows
    columns, values, first = report.rows
    if format is Format.BFILE:
        return tuple(COLUMNS), enumerate((digits(row[0]) for row in values), start=first)

    def cell(number: int) -> str:
        is_whole = format is Format.TABLE and (full or number < _FITS_A_TABLE)
        return whole_digits(number) if is_whole else digits(number)

    return columns, (tuple(map(cell, row)) for row in values)
