"""`catalog search`."""

import sys
from contextlib import closing
from typing import Annotated

import typer

from catalog.errors import InputError
from catalog.notation.formats import Format, digits

from ..request import MAX_BOUND
from .console import chosen_format, note, print_rows
from .options import Jobs, Limit, Output, RowFormat, Scheduler, integer_option
from .progress import progress_bar


def search(
    max_d: Annotated[int, integer_option("The largest d.", least=1, most=MAX_BOUND)],
    period: Annotated[
        int | None, integer_option("List every d with this period length.", least=1, most=MAX_BOUND)
    ] = None,
    least: Annotated[
        bool, typer.Option("--least", help="List the least d of each length.")
    ] = False,
    min_d: Annotated[int, integer_option("The smallest d.", most=MAX_BOUND)] = 1,
    format: RowFormat = None,
    output: Output = None,
    limit: Limit = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Search every d in an interval by period length, storing nothing.

    Example: catalog search --period 7 --max-d 1e8
    """
    from ..search import least_by_period, with_period
    from ..workers import Workers

    if (period is None) != least:
        raise InputError("Give either --period L or --least.")
    if min_d > max_d:
        raise InputError("--min-d is above --max-d, so there is nothing to search.")
    format, workers = chosen_format(format, output), Workers(jobs, scheduler)
    # A bar would be torn by rows streaming to the same terminal.
    with progress_bar(
        "Searching", bar=least or bool(output) or not sys.stdout.isatty()
    ) as progress:

        def report(done: int, total: int) -> None:
            sys.stdout.flush()
            progress(done, total)

        if period is not None:
            columns = ("d",) if format is Format.BFILE else ("d", "period_length")
            with closing(with_period(period, min_d, max_d, workers, report)) as found:
                rows = ((digits(d), length)[: len(columns)] for d, length in found)
                is_whole = print_rows(columns, rows, format, output, limit)
        else:
            least_found = least_by_period(min_d, max_d, workers, report)
    if period is None:
        by_length = ((length, digits(d)) for d, length in least_found)
        is_whole = print_rows(("period_length", "d"), by_length, format, output, limit)
    if is_whole:
        note(f"complete for {f'{min_d:,} ≤ ' if min_d > 1 else ''}d ≤ {max_d:,}")
