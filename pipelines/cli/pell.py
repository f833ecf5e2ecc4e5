"""`catalog pell`."""

from collections.abc import Iterable, Iterator
from typing import Annotated

import typer

from catalog.errors import InputError
from catalog.formats.cells import Format, Row, WholeDigits
from catalog.limits import (
    DEFAULT_MAX_DIGITS,
    DEFAULT_MAX_PERIOD,
    DEFAULT_MAX_ROOTS,
    DEFAULT_MAX_SECONDS,
)
from catalog.reports import equations
from catalog.reports.render_rows import render_rows

from .console import chosen_format, note, print_rows
from .options import Limit, MaxPeriod, Output, RowFormat, integer_option
from .progress import elapsed_clock
from .reporting import Full


def pell(
    d: Annotated[
        str, typer.Argument(help="A positive non-square, or the whole equation as typed.")
    ],
    n: Annotated[
        str | None, typer.Argument(help="The right side, which may be negative; by default 1.")
    ] = None,
    count: Annotated[
        int | None,
        integer_option("List the first K solutions of all classes together.", metavar="K"),
    ] = None,
    nth: Annotated[
        int | None, integer_option("Give the K-th solution alone.", least=1, metavar="K")
    ] = None,
    max_period: MaxPeriod = DEFAULT_MAX_PERIOD,
    max_roots: Annotated[
        int, integer_option("Refuse more square roots of D modulo N.", least=1, most=10**9)
    ] = DEFAULT_MAX_ROOTS,
    max_digits: Annotated[
        int, integer_option("Refuse more digits of x, in all rows.", least=1, most=10**10)
    ] = DEFAULT_MAX_DIGITS,
    max_seconds: Annotated[
        int, integer_option("Refuse an N that takes longer to factor.", least=1, most=10**6)
    ] = int(DEFAULT_MAX_SECONDS),
    full: Full = False,
    format: RowFormat = None,
    output: Output = None,
    limit: Limit = None,
) -> None:
    """Solve x^2 - Dy^2 = N, or any equation that reduces to it: the classes, and their rule.

    Examples: catalog pell 61 -4; catalog pell "x(x+1)/2 = y^2" --count 10
    """
    if count is not None and nth is not None:
        raise InputError("Give --count or --nth, but not both.")
    format = chosen_format(format, output)
    with elapsed_clock("Solving"):
        solved = equations.pell(
            d,
            n,
            max_period=max_period,
            max_roots=max_roots,
            max_digits=max_digits,
            max_seconds=max_seconds,
        )
        report = equations.equation_report(solved, count, nth, max_digits)
        columns, rows = render_rows(report.rows, format, full)
        cut: list[bool] = []
        if format is not Format.TABLE:
            print_rows(columns, rows, format, output, limit)
        elif solved.classes or output:
            print_rows(columns, _noting_cuts(rows, cut), format, output, limit)
        if format is Format.BFILE:
            note("A b-file has x alone. For y, type the equation with x and y exchanged.")
        for sentence in solved.told(full or format is not Format.TABLE, "--full"):
            note(sentence)
    if cut:
        note("Long values in the table are shortened. --full prints them whole.")


def _noting_cuts(rows: Iterable[Row], cut: list[bool]) -> Iterator[Row]:
    for row in rows:
        if not all(isinstance(each, WholeDigits) for each in row):
            cut.append(True)
        yield row
