"""`catalog formula`."""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated

import typer

from catalog.errors import InputError
from catalog.formats import bfiles
from catalog.formats.cells import Format, Row, digits, whole_digits
from catalog.limits import DEFAULT_COUNTED_PERIOD
from catalog.parsing.integers import read_range
from catalog.reports.formula_ranges import FormulaRange, FormulaRow
from catalog.reports.formulas import formula_report, judge_with_claims

from .console import chosen_format, note, print_rows
from .options import Limit, Output, Range, RowFormat, integer_option
from .progress import progress_bar
from .reporting import Full, ReportFormat, print_report


def formula(
    text: Annotated[
        str,
        typer.Argument(
            metavar="F", help="A formula in one letter, like n^2+4, or a claim about its root."
        ),
    ],
    ns: Range = None,
    max_period: Annotated[
        int, integer_option("With --range: count no longer period.", least=1, most=10**15)
    ] = DEFAULT_COUNTED_PERIOD,
    full: Full = False,
    format: RowFormat = None,
    output: Output = None,
    limit: Limit = None,
) -> None:
    """Prove where √F has a bounded period, or list its periods over a range.

    Examples: catalog formula "n^2+4"; catalog formula "(2^n+3)^2-8" --range 1..20
    """
    format = chosen_format(format, output)
    if ns is not None:
        _print_range(text, read_range(ns), max_period, full, format, output, limit)
    elif output or limit is not None or format.value not in list(ReportFormat):
        raise InputError(
            "A verdict comes as table, json or latex, on standard output. Rows need --range."
        )
    else:
        print_report(formula_report(*judge_with_claims(text)), ReportFormat(format.value), full)


def _print_range(
    text: str,
    ns: range,
    max_period: int,
    full: bool,
    format: Format,
    output: Path | None,
    limit: int | None,
) -> None:
    # A table is printed at the end. Rows of other formats would tear a bar on the same terminal.
    has_bar = format is Format.TABLE or bool(output) or not sys.stdout.isatty()
    with progress_bar("Counting", bar=has_bar) as progress:
        found = FormulaRange(text, ns if limit is None else ns[: limit + 1], max_period, progress)
        if format is Format.TABLE:
            list(found)
        elif format is Format.BFILE:
            print_rows(bfiles.COLUMNS, _terms(found), format, output, limit)
        else:
            print_rows(FormulaRow._fields, _cells(found, full), format, output, limit)
    if format is Format.TABLE:
        print_rows(FormulaRow._fields, _cells(found, full), format, output, limit)
    for sentence in found.sentences(full or format is not Format.TABLE):
        note(sentence)


def _cells(rows: Iterable[FormulaRow], full: bool) -> Iterator[Row]:
    written = whole_digits if full else digits
    for row in rows:
        # A short n stays a number in JSON and Parquet.
        n = row.n if -(2**63) <= row.n < 2**63 else written(row.n)
        yield n, written(row.d), *row[2:]


def _terms(rows: Iterable[FormulaRow]) -> Iterator[Row]:
    """The period lengths, as far as none is missing."""
    for row in rows:
        if row.period_length is None:
            note(f"The b-file ends before {digits(row.n)}, whose period is not known.")
            return
        yield digits(row.n), row.period_length
