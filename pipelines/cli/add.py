"""`catalog add`."""

from pathlib import Path
from typing import Annotated

import typer

from catalog.errors import InputError
from catalog.formats.counts import counted, counted_rows
from catalog.limits import DEFAULT_MAX_STORED_PERIOD
from catalog.maths.big import brief
from catalog.parsing.integers import parse_range, read_range
from catalog.reports.outcomes import Added

from .. import api
from ..ingest.user_values import constant_palindromes, gather_palindromes
from ..sources.of_members import MEMBERS
from .console import note
from .options import (
    DEFAULT_PATH,
    SIGNED_ARGUMENTS,
    Db,
    IgnoreFreeSpace,
    Jobs,
    MaxPeriod,
    Range,
    integer_option,
)
from .progress import progress_bar

app = typer.Typer(help="Add your own numbers to a catalogue.", no_args_is_help=True)

Source = Annotated[
    Path | None,
    typer.Option("--from", metavar="FILE", help="Read a file, or - for standard input."),
]
Column = Annotated[str | None, typer.Option(metavar="NAME", help="The file's column to read.")]


@app.command("d", context_settings=SIGNED_ARGUMENTS)
def add_d(
    values: Annotated[list[str] | None, typer.Argument(metavar="[D]...", help="Radicands.")] = None,
    source: Source = None,
    column: Column = None,
    formula: Annotated[
        str | None, typer.Option(metavar="F", help="With --range: add this formula's values.")
    ] = None,
    ns: Range = None,
    max_period: MaxPeriod = DEFAULT_MAX_STORED_PERIOD,
    ignore_free_space: IgnoreFreeSpace = False,
    jobs: Jobs = None,
    db: Db = DEFAULT_PATH,
) -> None:
    """Add each √d, with its members, families and units.

    Example: catalog add d 61 1000099
    """
    with progress_bar("Adding") as progress:
        added = api.add_d(
            db,
            values or [],
            from_file=source,
            column=column,
            formula=formula,
            ns=None if ns is None else read_range(ns),
            max_period=max_period,
            ignore_free_space=ignore_free_space,
            jobs=jobs,
            progress=progress,
        )
    _report(added)


@app.command("palindromes", context_settings=SIGNED_ARGUMENTS)
def add_palindromes(
    values: Annotated[
        list[str] | None, typer.Argument(metavar="[PALINDROME]...", help="Each like 2,5,5,2.")
    ] = None,
    members: Annotated[
        int | None, integer_option(f"Members from k_min; by default {MEMBERS.default}.", least=1)
    ] = None,
    k: Annotated[str | None, typer.Option("--k", metavar="FROM..TO", help="These members.")] = None,
    source: Source = None,
    column: Column = None,
    ignore_free_space: IgnoreFreeSpace = False,
    jobs: Jobs = None,
    db: Db = DEFAULT_PATH,
) -> None:
    """Add each family, with some of its members.

    Example: catalog add palindromes 2,5,5,2 --k -11..0
    """
    if members and k:
        raise InputError("Give --members or --k, not both.")
    if values and values[1:] and values == values[::-1] and all(map(str.isdecimal, values)):
        raise InputError(
            f"Is that one palindrome, or several of one term? Write {','.join(values)} for one, "
            f"or put each in brackets, as in '[{values[0]}]'."
        )
    palindromes = gather_palindromes(values or [], source, column)
    count, ks = members or MEMBERS.default, parse_range(k) if k else None
    with progress_bar("Adding") as progress:
        added = api.add_palindromes(db, palindromes, count, ks, ignore_free_space, jobs, progress)
    _report(added)


@app.command("constant")
def add_constant(
    n: Annotated[str, typer.Option("--n", metavar="FROM..TO", help="The lengths.")],
    m: Annotated[str, typer.Option("--m", metavar="FROM..TO", help="The repeated terms.")],
    k: Annotated[str, typer.Option("--k", metavar="FROM..TO", help="The members.")],
    ignore_free_space: IgnoreFreeSpace = False,
    jobs: Jobs = None,
    db: Db = DEFAULT_PATH,
) -> None:
    """Add members of (m, …, m) by the paper's n, m and k.

    A k below the least of its family is no member, and is counted.

    Example: catalog add constant --n 1..20 --m 4 --k 2
    """
    palindromes, ks = constant_palindromes(parse_range(n), parse_range(m)), parse_range(k)
    with progress_bar("Adding") as progress:
        added, non_members = api.add_constant(
            db, palindromes, ks, ignore_free_space, jobs, progress
        )
    _report(added, non_members)


def _report(added: Added, non_members: int = 0) -> None:
    note(f"Added to {added.path}: {counted_rows(added.rows) or 'no new rows'}.")
    # A range of k may be of any length, as only its members count towards the limits.
    many = f"{non_members:,}" if non_members < 10**18 else brief(non_members)
    are_none = "is no member" if non_members == 1 else "are no members"
    kinds = (
        (non_members, f"{many} k that {are_none} (below k_min)"),
        (added.squares, counted(added.squares, "square")),
        (added.repeats, counted(added.repeats, "repeat")),
        (added.known, f"{added.known:,} already catalogued"),
    )
    if skipped := [words for count, words in kinds if count]:
        note(f"Skipped: {', '.join(skipped)}.")
