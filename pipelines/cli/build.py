"""`catalog build`."""

import time
from collections import Counter
from enum import StrEnum
from types import SimpleNamespace
from typing import Annotated

import typer

from catalog.errors import InputError
from catalog.formats.cells import Format, digits
from catalog.formats.counts import counted_rows
from catalog.limits import DEFAULT_MAX_CENSUS_ROWS, DEFAULT_MAX_ROWS
from catalog.options import catalogue_path
from catalog.store.paths import db_flag

from .. import api
from ..ingest.plan import Plan
from ..ingest.request import Request
from ..sources import BOUNDS, BUILT_SOURCES
from .console import note, print_rows
from .failures import INTERRUPTED, explain
from .options import DEFAULT_PATH, Db, IgnoreFreeSpace, Jobs, Scheduler, integer_option
from .progress import progress_bar

SourceName = StrEnum("SourceName", list(BUILT_SOURCES))  # type: ignore[misc]
_COUNTED_APART = [name for name, each in BUILT_SOURCES.items() if each.row_limit != "max_rows"]
_DEFAULT = SimpleNamespace(**{name: bound.default for name, bound in BOUNDS.items()})


def build(
    context: typer.Context,
    max_n: Annotated[int, integer_option("The longest palindrome.")] = _DEFAULT.max_n,
    max_term: Annotated[
        int, integer_option("The largest term of a palindrome.")
    ] = _DEFAULT.max_term,
    members: Annotated[
        int, integer_option("Members of each family, from k_min.")
    ] = _DEFAULT.members,
    max_m: Annotated[int, integer_option("The largest m of (m, …, m).")] = _DEFAULT.max_m,
    max_d: Annotated[int, integer_option("Every d up to this gets its members.")] = _DEFAULT.max_d,
    census: Annotated[
        int, integer_option("Every d up to this gets a census row.")
    ] = _DEFAULT.census,
    orders: Annotated[
        int, integer_option("Every discriminant up to this gets its order and class groups.")
    ] = _DEFAULT.orders,
    only: Annotated[
        list[SourceName] | None, typer.Option(help="Run just this source; repeatable.")
    ] = None,
    keep: Annotated[
        bool, typer.Option("--keep", help="Leave the bounds not given as the catalogue has them.")
    ] = False,
    abandon: Annotated[
        bool, typer.Option("--abandon", help="Forget unfinished builds, and keep their rows.")
    ] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show the plan, and stop.")] = False,
    max_rows: Annotated[int, integer_option("Refuse a larger plan.")] = DEFAULT_MAX_ROWS,
    max_census_rows: Annotated[
        int, integer_option(f"The same, for each of {', '.join(_COUNTED_APART)}.")
    ] = DEFAULT_MAX_CENSUS_ROWS,
    ignore_free_space: IgnoreFreeSpace = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    db: Db = DEFAULT_PATH,
) -> None:
    """Build a catalogue, or add what it lacks.

    Example: catalog build --max-n 20 --census 1e7
    """
    started = time.monotonic()
    from ..workers.pool import silencing_dask

    chosen = {
        name: context.params[name]
        for name in BOUNDS
        if getattr(context.get_parameter_source(name), "name", "") != "DEFAULT"
    }
    plans = []

    def announce(plan: Plan) -> None:
        plans.append(plan)
        if dry_run:
            _print_plan(plan)
        elif warning := plan.unasked(chosen):
            note(warning)

    try:
        with silencing_dask(), progress_bar("Building") as progress:
            added = api.build(
                db,
                only=only,
                keep=keep,
                abandon=abandon,
                dry_run=dry_run,
                max_rows=max_rows,
                max_census_rows=max_census_rows,
                ignore_free_space=ignore_free_space,
                jobs=jobs,
                scheduler=scheduler,
                progress=progress,
                on_plan=announce,
                **chosen,
            ).rows
    except BaseException as error:
        failure = explain(error)
        if failure is None or isinstance(error, InputError) or not plans:
            raise
        note(failure.message)
        if db.exists():
            note("Finished batches are kept. Run the same command again to resume.")
        elif failure.status == INTERRUPTED:
            note("Nothing was written yet. Run the same command again to resume.")
        raise typer.Exit(failure.status) from error
    if dry_run:
        return
    if abandon:
        note(f"{db} has no unfinished build now, and keeps the rows of any that it had.")
    if not added:
        if chosen or not abandon:
            note(f"Nothing to add: {db} already holds all of that.")
        return
    note(f"Added to {db} in {time.monotonic() - started:.1f} s: {counted_rows(added)}.")
    where = "" if db == catalogue_path(None) == DEFAULT_PATH else f" {db_flag(db)}"
    note(f"Try: catalog {_first_query(plans[0].request)}{where}")


def _first_query(request: Request) -> str:
    """The one that most of the sources with something to build suggest."""
    asked = [source for source in request.sources if request.narrowed([source]).spans()]
    return Counter(source.first_query for source in asked).most_common(1)[0][0]


def _print_plan(plan: Plan) -> None:
    rows: list[tuple[str, str, int, int]] = []
    estimates = plan.estimates()
    for source in plan.request.sources:
        size, bounds = estimates[source.name], plan.request.narrowed([source]).bound_flags
        rows.append((source.name, bounds, size.rows, -(-size.bytes // 10**6)))
    rows.append(("all", "", sum(row[2] for row in rows), sum(row[3] for row in rows)))
    shown = [(source, bounds, *map(digits, sizes)) for source, bounds, *sizes in rows]
    print_rows(("source", "bounds", "about_rows", "about_mb"), shown, Format.TABLE)
    note("These are estimates of what is missing. Nothing was written.")
