"""Searching an interval of d by period length, storing nothing."""

from collections.abc import Generator, Iterator
from math import isqrt
from typing import NamedTuple

from catalog.errors import InputError

from .workers.pool import Workers
from .workers.progress import Progress, unreported

_STEPS_A_TASK = 1_000_000_000
_STEPS_TO_START_A_D = 50
_D_A_TASK = (2048, 4_000_000)


class Search(NamedTuple):
    """Look for one period length, or with None for the least d of each."""

    low: int
    high: int
    period_length: int | None

    @classmethod
    def of(cls, min_d: int, max_d: int, period: int | None, least: bool) -> "Search":
        if (period is None) != bool(least):
            raise InputError(
                "A search asks one thing.", advice="Give either {period} or {least:True}."
            )
        if min_d > max_d:
            raise InputError("There is nothing to search.", advice="{min_d} is above {max_d}.")
        return cls(min_d, max_d, period)

    @property
    def query(self) -> str:
        """The saved query that asks the same of a catalogue."""
        return "d_with_period" if self.period_length else "least_d_by_period"

    @property
    def columns(self) -> tuple[str, str]:
        return ("d", "period_length") if self.period_length else ("period_length", "d")

    @property
    def completeness(self) -> str:
        return f"complete for {f'{self.low:,} ≤ ' if self.low > 1 else ''}d ≤ {self.high:,}"

    def rows(
        self, workers: Workers, progress: Progress = unreported
    ) -> Generator[tuple[int, int], None, None]:
        """In order of the first column. Those of one period length come as they are found."""
        if self.period_length:
            yield from _search(self, workers, progress)
            return
        least: dict[int, int] = {}
        for d, length in _search(self, workers, progress):
            least.setdefault(length, d)
        yield from sorted(least.items())


def _search(whole: Search, workers: Workers, progress: Progress) -> Iterator[tuple[int, int]]:
    with workers.run(_scan, _cut(whole)) as scanned:
        for interval, found in scanned:
            yield from found
            progress(interval.high - whole.low + 1, whole.high - whole.low + 1)


def _cut(whole: Search) -> Iterator[Search]:
    low = whole.low
    while low <= whole.high:
        steps = isqrt(low) // 8
        if whole.period_length is not None:
            steps = min(steps, whole.period_length // 2)
        fewest, most = _D_A_TASK
        size = min(max(_STEPS_A_TASK // (steps + _STEPS_TO_START_A_D), fewest), most)
        yield whole._replace(low=low, high=min(low + size - 1, whole.high))
        low += size


def _scan(interval: Search) -> list[tuple[int, int]]:
    # Only a process that scans pays for importing Numba.
    import numpy as np

    from catalog.kernels.periods import period_lengths

    lengths = period_lengths(*interval)
    if interval.period_length is None:
        places = np.unique(lengths, return_index=True)[1]
        places = places[lengths[places] > 0]
    else:
        places = np.flatnonzero(lengths == interval.period_length)
    return list(zip((places + interval.low).tolist(), lengths[places].tolist(), strict=True))
