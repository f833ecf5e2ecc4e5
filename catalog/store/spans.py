"""Stretches of a source, and the arithmetic of what is finished and what is missing."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

Series = tuple[str, int | None, str | None]


class Span(NamedTuple):
    """A row of `coverage`: positions low to high of one series, both included."""

    source: str
    n: int | None
    family: str | None
    low: int
    high: int
    members: int | None = None

    @property
    def series(self) -> Series:
        return self.source, self.n, self.family

    @property
    def size(self) -> int:
        return self.high - self.low + 1

    @property
    def depth(self) -> int:
        """How much of each position is covered. Without `members` it is all or nothing."""
        return self.members or 1


class Gap(NamedTuple):
    """A span to build, and the depth to which it is built already."""

    span: Span
    done: int = 0


def merged(spans: Iterable[Span]) -> list[Span]:
    """The fewest disjoint spans that claim the same, so that history leaves no trace."""
    return [span for group in _by_series(spans).values() for span in _merged_series(group)]


def gaps(wanted: Iterable[Span], finished: Iterable[Span]) -> list[Gap]:
    """The parts of `wanted` that `finished` lacks, or has to a lesser depth."""
    have = _by_series(merged(finished))
    return [gap for span in wanted for gap in _gaps_in(span, have[span.series])]


def complete_to(coverage: Iterable[Span], *sources: str) -> int:
    """The bound up to which one of these sources has every position."""
    return max(
        (span.high for span in coverage if span.source in sources and span.low == 1), default=0
    )


def _by_series(spans: Iterable[Span]) -> defaultdict[Series, list[Span]]:
    groups = defaultdict(list)
    for span in spans:
        groups[span.series].append(span)
    return groups


def _merged_series(spans: list[Span]) -> list[Span]:
    changes: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for span in spans:
        changes[span.low][span.depth] += 1
        changes[span.high + 1][span.depth] -= 1
    result: list[Span] = []
    depths: Counter[int] = Counter()
    for low, beyond in pairwise(sorted(changes)):
        depths += changes[low]
        if not depths:
            continue
        members = max(depths) if spans[0].members else None
        if result and (result[-1].high + 1, result[-1].members) == (low, members):
            low = result.pop().low
        result.append(spans[0]._replace(low=low, high=beyond - 1, members=members))
    return result


def _gaps_in(wanted: Span, finished: list[Span]) -> Iterator[Gap]:
    low = wanted.low
    for place in range(bisect_left(finished, low, key=lambda span: span.high), len(finished)):
        span = finished[place]
        if span.low > wanted.high:
            break
        if low < span.low:
            yield Gap(wanted._replace(low=low, high=span.low - 1))
        high = min(span.high, wanted.high)
        if span.depth < wanted.depth:
            yield Gap(wanted._replace(low=max(low, span.low), high=high), span.depth)
        low = high + 1
    if low <= wanted.high:
        yield Gap(wanted._replace(low=low))
