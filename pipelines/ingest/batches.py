"""Cutting gaps in coverage into batches, and what a worker does with one."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from catalog.store.spans import Gap

from ..sources import SOURCES
from ..sources.source import BATCH_WORK, Tables
from .plan import size_of, total_size


def compute_batch(batch: list[Gap]) -> Tables:
    return SOURCES[batch[0].span.source].tables(batch)


def batches(missing: Iterable[Gap]) -> Iterator[list[Gap]]:
    """Lists of gaps of about BATCH_WORK each. The source of the first gap computes the list."""
    apart, pairs = list(missing), []
    for source in SOURCES.values():
        if source.computed_from:
            names = source.name, source.computed_from
            pairs.append([gap for name in names for gap in apart if gap.span.source == name])
            apart = [gap for gap in apart if gap.span.source not in names]
    yield from _of_one_source(apart)
    for pair in pairs:
        yield from _side_by_side(pair)


def _side_by_side(missing: list[Gap]) -> Iterator[list[Gap]]:
    """Batches in the order of their positions, each with a gap of every source that lacks them."""
    cuts = sorted({cut for span, _ in missing for cut in (span.low, span.high + 1)})
    for start, beyond in pairwise(cuts):
        lacking = [gap for gap in missing if gap.span.low <= start <= gap.span.high]
        work = total_size(_between(lacking, start, beyond - 1)).work
        width = -(-(beyond - start) // _batch_count(work))
        for low in range(start, beyond, width) if lacking else ():
            yield _between(lacking, low, min(low + width, beyond) - 1)


def _between(some: list[Gap], low: int, high: int) -> list[Gap]:
    return [Gap(gap.span._replace(low=low, high=high)) for gap in some]


def _batch_count(work: int) -> int:
    return max(1, -(-work // BATCH_WORK))


def _of_one_source(missing: list[Gap]) -> Iterator[list[Gap]]:
    batch: list[Gap] = []
    work = 0
    for gap in missing:
        source = SOURCES[gap.span.source]
        for piece in _pieces(gap):
            piece_work = size_of(piece).work
            may_join = source.shares_batches and work + piece_work <= BATCH_WORK
            if batch and not (may_join and batch[0].span.source == source.name):
                yield batch
                batch, work = [], 0
            batch.append(piece)
            work += piece_work
    if batch:
        yield batch


def _pieces(gap: Gap) -> Iterator[Gap]:
    """Cut by position, and by members where one family alone is more than a batch."""
    span = gap.span
    count = _batch_count(size_of(gap).work)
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
