"""Rows in each format that is text. Every writer streams, and all but `table` are exact."""

import csv
from collections.abc import Callable, Iterable, Iterator, Sequence
from types import SimpleNamespace
from typing import TextIO

from ..errors import InputError
from .cells import Format, Row, is_number, json_text, plain_text, require_distinct, write_separated
from .counts import counted
from .latex import write_latex_table
from .readable_rows import write_table
from .systems import write_gp, write_magma, write_sage


def _write_csv(columns: Sequence[str], rows: Iterator[Row], out: TextIO) -> None:
    # Python 3.11's `csv` quotes only the line breaks that its own line ending has. So it
    # ends each row with both, and the CR is dropped on the way out.
    ending_in_lf = SimpleNamespace(write=lambda line: out.write(line.removesuffix("\r\n") + "\n"))
    writer = csv.writer(ending_in_lf, lineterminator="\r\n")
    writer.writerow(columns)
    writer.writerows(map(plain_text, row) for row in rows)


def _json_objects(columns: Sequence[str], rows: Iterator[Row]) -> Iterator[str]:
    require_distinct(columns)
    return (json_text(dict(zip(columns, row, strict=True))) for row in rows)


def _write_json(columns: Sequence[str], rows: Iterator[Row], out: TextIO) -> None:
    write_separated("[", _json_objects(columns, rows), "]", out)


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
            if not is_number(cell) or not plain_text(cell).lstrip("-").isdecimal():
                raise InputError(f"A b-file holds integers, and {name} in row {index} is not one.")
        out.write(f"{row[0] if len(row) == 2 else index} {row[-1]}\n")


_WRITERS: dict[Format, Callable[[Sequence[str], Iterator[Row], TextIO], None]] = {
    Format.TABLE: write_table,
    Format.CSV: _write_csv,
    Format.JSON: _write_json,
    Format.JSONL: _write_jsonl,
    Format.BFILE: _write_bfile,
    Format.GP: write_gp,
    Format.LATEX: write_latex_table,
    Format.SAGE: write_sage,
    Format.MAGMA: write_magma,
}


def write_rows(columns: Sequence[str], rows: Iterable[Row], format: Format, out: TextIO) -> None:
    _WRITERS[format](columns, iter(rows), out)
