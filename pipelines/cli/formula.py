"""`catalog formula`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from catalog.errors import InputError
from catalog.formats.cells import Format
from catalog.limits import DEFAULT_COUNTED_PERIOD
from catalog.parsing.integers import read_range
from catalog.reports.formula_ranges import FormulaRange, range_rows
from catalog.reports.formulas import formula_report, judge_with_claims
from catalog.reports.render_rows import render_rows

from .console import chosen_format, note, print_rows
from .options import Limit, Output, Range, RowFormat, integer_option
from .progress import progress_bar
from .reporting import Full, ReportFormat, print_report


def formula(
    text: Annotated[
        str,
        typer.Argument(
            metavar="F",
            help="A formula, like n^2+4, 4^n+2 or a^2b^2+2a, or a claim about its root.",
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
    """Prove the expansion of √F for every n, or list its periods over a range.

    Examples: catalog formula "(2^n+3)^2-8"; catalog formula "n!+1" --range 1..12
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
        columns, rows = render_rows(range_rows(found, note), format, full)
        if format is Format.TABLE:
            list(found)
        else:
            print_rows(columns, rows, format, output, limit)
    if format is Format.TABLE:
        print_rows(columns, rows, format, output, limit)
    for sentence in found.sentences(full or format is not Format.TABLE):
        note(sentence)
    if found.has_uncounted:
        note("Raise --max-period to count further.")
