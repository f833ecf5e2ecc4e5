"""How large a build is, whether it fits its limits, and how it is cut into batches."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from math import isqrt, log10
from typing import Any, NamedTuple

from catalog.errors import InputError
from catalog.store.spans import Gap, Span, gaps

from .request import ADDED, LIMITS, Request, Source, flag

DEFAULT_MAX_ROWS = 50_000_000

# Work is counted in about the time that one stored term takes. A batch is under half a second.
BATCH_WORK = 600_000
_ROW_WORK = 15
_CENSUS_STEPS_A_TERM = 600
_MOST_CENSUS_ROWS = 500_000


class Size(NamedTuple):
    """An estimate, from averages over the default build. Overlaps between sources are ignored."""

    rows: int
    terms: int
    bytes: int
    work: int


def size_of(gap: Gap) -> Size:
    span = gap.span
    if span.source == Source.CENSUS:
        steps = isqrt(span.high) // 8
        work = max(
            span.size * steps // _CENSUS_STEPS_A_TERM, span.size * BATCH_WORK // _MOST_CENSUS_ROWS
        )
        return Size(span.size, 0, 13 * span.size, work)
    families = members = span.size
    term_digits = 1
    if span.source == Source.RANGE:
        families = members = 5 * span.size // 4
        n = min(isqrt(span.high) // 4, 10_000)
    elif span.source == ADDED:
        families, n = 1, len(span.family or "") // 2
    else:
        members *= span.depth - gap.done
        n = span.n or 0
        if span.source == Source.CONSTANT:
            term_digits = len(str(span.high))
    new_families = 0 if gap.done else families
    # A family has 5/3 sleepers, and a member 3/2 expansions with as many units.
    rows = 8 * new_families // 3 + 4 * members
    terms = (n + 1) * (4 * families + 3 * members)
    stored = 20 * rows + terms + 8 * (n + 1) * term_digits * members
    return Size(rows, terms, stored, terms + _ROW_WORK * rows)


def total_size(some: Iterable[Gap]) -> Size:
    sizes = [size_of(gap) for gap in some]
    return Size(*(sum(size[place] for size in sizes) for place in range(len(Size._fields))))


def about(number: int) -> str:
    return f"{number:,}" if number < 10**30 else f"10^{round(log10(number))}"


def require_within_limits(
    request: Request, coverage: list[Span], max_rows: int, max_census_rows: int
) -> None:
    """Refuse a plan past a limit, naming the flags that would make it fit."""
    others = tuple(source for source in request.sources if source != Source.CENSUS)
    _require_within(replace(request, sources=others), coverage, max_rows, "max_rows")
    if Source.CENSUS in request.sources:
        census = replace(request, sources=(Source.CENSUS,))
        _require_within(census, coverage, max_census_rows, "max_census_rows")


def _require_within(request: Request, coverage: list[Span], limit: int, limit_name: str) -> None:
    def rows_with(name: str, value: int) -> int:
        lowered: dict[str, Any] = {name: min(value, request.bounds[name])}
        changed = replace(request, **lowered)
        return total_size(gaps(changed.spans(), coverage)).rows

    rows = total_size(gaps(request.spans(), coverage)).rows
    if rows <= limit:
        return
    ways = []
    for name, value in request.bounds.items():
        least = LIMITS[name][0]
        if least < value and rows_with(name, least) <= limit:
            ways.append(f"{flag(name)} {_largest_within(partial(rows_with, name), least, limit)}")
    way = (
        f"It would fit with {' or '.join(ways)}"
        if ways
        else (f"Lower several of {', '.join(map(flag, request.bounds))}")
    )
    raise InputError(
        f"This plan has about {about(rows)} rows, past the limit of {limit:,}. "
        f"{way}; or raise {flag(limit_name)}."
    )


def _largest_within(rows_at: Callable[[int], int], fitting: int, limit: int) -> int:
    """The search climbs from a bound that fits, as an enormous plan is slow even to count."""
    beyond = fitting + 1
    while rows_at(beyond) <= limit:
        fitting, beyond = beyond, 2 * beyond
    return fitting + bisect_right(range(fitting + 1, beyond), limit, key=rows_at)


def batches(missing: Iterable[Gap]) -> Iterator[list[Gap]]:
    """Lists of gaps of about BATCH_WORK each, in order. A piece of the census goes alone."""
    batch: list[Gap] = []
    work = 0
    for gap in missing:
        for piece in _pieces(gap):
            piece_work = size_of(piece).work
            is_census = Source.CENSUS in (
                piece.span.source,
                *(each.span.source for each in batch[:1]),
            )
            if batch and (is_census or work + piece_work > BATCH_WORK):
                yield batch
                batch, work = [], 0
            batch.append(piece)
            work += piece_work
    if batch:
        yield batch


def _pieces(gap: Gap) -> Iterator[Gap]:
    """Cut by position, and by members where one family alone is more than a batch."""
    span = gap.span
    count = max(1, -(-size_of(gap).work // BATCH_WORK))
    width = -(-span.size // count)
    depth = (
        max(1, (span.depth - gap.done) * span.size // count) if count > span.size else span.depth
    )
    for low in range(span.low, span.high + 1, width):
        for done in range(gap.done, span.depth, depth):
            members = span.members and min(done + depth, span.members)
            yield Gap(
                span._replace(low=low, high=min(low + width - 1, span.high), members=members), done
            )
