"""The long jobs as functions, which the commands and Python both call.

Each imports its pipeline only when it is called, so that a quick command loads nothing heavy.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import islice
from operator import index
from pathlib import Path
from typing import TYPE_CHECKING, Any, SupportsIndex, TypedDict, Unpack

from catalog.errors import CatalogError, InputError, describe_os_error
from catalog.limits import (
    DEFAULT_MAX_CENSUS_ROWS,
    DEFAULT_MAX_ROWS,
    DEFAULT_MAX_STORED_PERIOD,
    MAX_BOUND,
    MAX_JOBS,
)
from catalog.options import File, catalogue_path, whole_option
from catalog.reports.outcomes import Added, Built, Verification

from .workers.progress import Progress, stages, unreported

if TYPE_CHECKING:
    from collections import Counter

    from catalog.store.shortfall import Shortfall
    from catalog.store.snapshot.manifest import Manifest
    from catalog.store.sql.results import Result

    from .ingest.mend import Mended
    from .ingest.plan import Plan
    from .search import Search
    from .snapshots.manifest import Release
    from .workers.pool import Workers

Note = Callable[[str], None]


class Bounds(TypedDict, total=False):
    """For type checkers. The sources define each bound, with its default and its limits."""

    max_n: int
    max_term: int
    members: int
    max_m: int
    max_d: int
    census: int
    orders: int


def build(
    path: File | None = None,
    *,
    only: str | Iterable[str] | None = None,
    keep: bool = False,
    abandon: bool = False,
    dry_run: bool = False,
    max_rows: int = DEFAULT_MAX_ROWS,
    max_census_rows: int = DEFAULT_MAX_CENSUS_ROWS,
    ignore_free_space: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    on_plan: Callable[["Plan"], None] = lambda _: None,
    **bounds: Unpack[Bounds],
) -> Built:
    """Build a catalogue, or add what it lacks. After an interruption, the same call resumes.

    The bounds are those of `catalog build`, with its defaults: `max_n=20` is `--max-n 20`. With
    `keep`, those not given stay as the catalogue has them. `abandon` first forgets the unfinished
    builds, and by itself builds nothing. `on_plan` sees the plan before it is held to the limits.
    """
    from .ingest.plan import Plan
    from .ingest.request import Request

    chosen = {name: whole_option(name, value) for name, value in bounds.items()}
    request = Request.of([only] if isinstance(only, str) else only, **chosen)
    path, workers = catalogue_path(path), _workers(jobs, scheduler)
    with _our_errors():
        plan = Plan.of(path, request)
        if keep or (abandon and not (chosen or only)):
            plan = plan.keeping(chosen)
        on_plan(plan)
        plan.require_feasible(
            ignore_free_space,
            max_rows=whole_option("max_rows", max_rows),
            max_census_rows=whole_option("max_census_rows", max_census_rows),
        )
        if dry_run:
            return Built(path, {}, plan.estimates())
        from .ingest import run

        if abandon:
            run.abandon_unfinished(path)
        return Built(path, dict(run.build(plan, workers, progress or unreported)), plan.estimates())


def add_d(
    path: File | None = None,
    values: SupportsIndex | str | Iterable[SupportsIndex | str] = (),
    *,
    from_file: File | None = None,
    column: str | None = None,
    formula: str | None = None,
    ns: range | None = None,
    max_period: int = DEFAULT_MAX_STORED_PERIOD,
    ignore_free_space: bool = False,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Added:
    """Add each √d, with its members, families and units: all of them, or after an error none.

    The d are `values`, those in `from_file`, and those of `formula` for each n in `ns`.
    """
    from catalog.reports.formula_ranges import FormulaRange

    from .ingest.user_values import gather_radicands

    path, workers = catalogue_path(path), _workers(jobs)
    max_period = whole_option("max_period", max_period, least=1)
    is_one = isinstance(values, str | bytes)
    several: Any = values if isinstance(values, Iterable) and not is_one else [values]
    typed = [value if isinstance(value, str) else index(value) for value in several]
    if (formula is None) != (ns is None):
        raise InputError("A formula needs a range.", advice="Give {formula} and {ns} together.")
    if formula is not None and ns is not None:
        typed += FormulaRange(formula, ns).values
    radicands = gather_radicands(typed, None if from_file is None else Path(from_file), column)
    from .ingest.add import add, checked_radicands

    checking, adding = stages(progress or unreported, 1, 9)
    with _our_errors():
        addition = checked_radicands(path, radicands, max_period, ignore_free_space, checking)
        return add(path, addition, workers, adding)


def add_palindromes(
    path: Path,
    palindromes: list[tuple[int, ...]],
    members: int,
    ks: tuple[int, int] | None,
    ignore_free_space: bool,
    jobs: int | None,
    progress: Progress,
) -> Added:
    """Add each family, with its members from ks[0] to ks[1], or else its first `members`."""
    from .ingest.add import add, members_to_add, require_addable

    addition = members_to_add(palindromes, members, ks)
    require_addable(path, addition.spans, ignore_free_space)
    return add(path, addition, _workers(jobs), progress)


def add_constant(
    path: Path,
    palindromes: Iterable[tuple[int, ...]],
    ks: tuple[int, int],
    ignore_free_space: bool,
    jobs: int | None,
    progress: Progress,
) -> tuple[Added, int]:
    """Add each family's members from ks[0] to ks[1], and count the k there that are no members."""
    from .ingest.add import add, members_within, require_addable

    addition = members_within(palindromes, ks)
    require_addable(path, addition.spans, ignore_free_space)
    return add(path, addition, _workers(jobs), progress), addition.non_members


def search(
    *,
    max_d: int,
    period: int | None = None,
    least: bool = False,
    min_d: int = 1,
    limit: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> "Result":
    """Every d with this period length, or with `least` the least d of each. Nothing is stored."""
    from catalog.store.sql.results import Result

    if limit is not None:
        limit = whole_option("limit", limit, most=MAX_BOUND)
    report = progress or unreported
    with searching(min_d, max_d, period, least, jobs, scheduler, report) as (question, found):
        rows = list(islice(found, None if limit is None else limit + 1))
    is_whole = limit is None or len(rows) <= limit
    completeness = question.completeness if is_whole else f"cut at limit={limit}: there are more"
    return Result(question.columns, iter(rows[:limit]), completeness)


@contextmanager
def searching(
    min_d: int,
    max_d: int,
    period: int | None,
    least: bool,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress,
) -> Iterator[tuple["Search", Iterator[tuple[int, int]]]]:
    """The question of `search`, and its rows as they are found. The block's end stops it."""
    from .search import Search

    question = Search.of(
        whole_option("min_d", min_d, most=MAX_BOUND),
        whole_option("max_d", max_d, 1, MAX_BOUND),
        None if period is None else whole_option("period", period, 1, MAX_BOUND),
        least,
    )
    with closing(question.rows(_workers(jobs, scheduler), progress)) as found:
        yield question, found


def verify(
    path: File | None = None,
    *,
    full: bool = False,
    seed: int = 0,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Verification:
    """Recheck a sample of a catalogue, or with `full` every row. The answer is false on damage."""
    from .verify.run import verify as run_checks

    sample = None if full else whole_option("seed", seed)
    with _our_errors():
        return run_checks(catalogue_path(path), sample, _workers(jobs), progress or unreported)


def mend(path: Path, jobs: int | None, progress: Progress) -> "Mended":
    """Recompute the rows that a catalogue claims and lacks, and drop doubled ones."""
    from .ingest.mend import mend as run_mend

    return run_mend(path, _workers(jobs), progress)


def create_snapshot(
    db: Path, out: Path, release: "Release", as_zip: bool, jobs: int | None, progress: Progress
) -> Path:
    """Write a snapshot into the folder `out`, and return its path."""
    from .snapshots.create import create

    return create(db, out, release, _workers(jobs), progress, as_zip)


def verify_snapshot(path: Path, jobs: int | None, note: Note, progress: Progress) -> "Manifest":
    """Check a snapshot's files and rows, and if its schema is known, its coverage."""
    from catalog.store.revisions import known_revisions

    from .snapshots.archive import unpacked
    from .snapshots.check import check_claims, check_contents, check_files

    reading, comparing = stages(progress, 2, 1)
    with unpacked(path, note) as folder:
        manifest = check_files(folder, note)
        check_contents(folder, manifest, reading)
        if manifest.revision in known_revisions():
            check_claims(folder, manifest, _workers(jobs), comparing)
    return manifest


def restore_snapshot(
    path: Path, db: Path, jobs: int | None, note: Note, progress: Progress
) -> tuple["Counter[str]", "Shortfall"]:
    """Make a catalogue of a snapshot. Returns the rows recomputed, and what is still amiss."""
    from .snapshots.archive import unpacked
    from .snapshots.restore import restore

    with unpacked(path, note) as folder:
        return restore(folder, db, _workers(jobs), note, progress)


def _workers(jobs: int | None, scheduler: str | None = None) -> "Workers":
    from .workers.pool import Workers

    return Workers(None if jobs is None else whole_option("jobs", jobs, 1, MAX_JOBS), scheduler)


@contextmanager
def _our_errors() -> Iterator[None]:
    import duckdb

    from catalog.store.sql.interrupts import keyboard_interrupts

    try:
        with keyboard_interrupts():
            yield
    except duckdb.Error as error:
        raise CatalogError(str(error).strip()) from error
    except BrokenPipeError:
        raise
    except OSError as error:
        raise CatalogError(describe_os_error(error)) from error
