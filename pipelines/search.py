"""Searching an interval of d by period length, storing nothing."""

from collections.abc import Generator, Iterator
from math import isqrt
from typing import NamedTuple

from .workers.pool import Workers
from .workers.progress import Progress, unreported

_STEPS_A_TASK = 1_000_000_000
_STEPS_TO_START_A_D = 50
_D_A_TASK = (2048, 4_000_000)


class Found(NamedTuple):
    d: int
    period_length: int


class _Interval(NamedTuple):
    """Look for one period length, or with None for the least d of each."""

    low: int
    high: int
    period_length: int | None


def with_period(
    length: int, low: int, high: int, workers: Workers, progress: Progress = unreported
) -> Generator[Found, None, None]:
    """Every d from low to high whose period has this length, in order, as they are found."""
    return _search(_Interval(low, high, length), workers, progress)


def least_by_period(
    low: int, high: int, workers: Workers, progress: Progress = unreported
) -> list[Found]:
    """The least d from low to high of each period length, in order of length."""
    least: dict[int, Found] = {}
    for found in _search(_Interval(low, high, None), workers, progress):
        least.setdefault(found.period_length, found)
    return [least[length] for length in sorted(least)]


def _search(whole: _Interval, workers: Workers, progress: Progress) -> Generator[Found, None, None]:
    with workers.run(_scan, _cut(whole)) as scanned:
        for interval, found in scanned:
            yield from map(Found._make, found)
            progress(interval.high - whole.low + 1, whole.high - whole.low + 1)


def _cut(whole: _Interval) -> Iterator[_Interval]:
    low = whole.low
    while low <= whole.high:
        steps = isqrt(low) // 8
        if whole.period_length is not None:
            steps = min(steps, whole.period_length // 2)
        fewest, most = _D_A_TASK
        size = min(max(_STEPS_A_TASK // (steps + _STEPS_TO_START_A_D), fewest), most)
        yield whole._replace(low=low, high=min(low + size - 1, whole.high))
        low += size


def _scan(interval: _Interval) -> list[tuple[int, int]]:
    # Only a process that scans pays for importing Numba.
    import numpy as np

    from .kernels.periods import period_lengths

    lengths = period_lengths(*interval)
    if interval.period_length is None:
        places = np.unique(lengths, return_index=True)[1]
        places = places[lengths[places] > 0]
    else:
        places = np.flatnonzero(lengths == interval.period_length)
    return list(zip((places + interval.low).tolist(), lengths[places].tolist(), strict=True))
