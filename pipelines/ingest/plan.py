"""How large a build is, and whether it fits its limits."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from math import log10
from pathlib import Path

from catalog.errors import InputError, option
from catalog.limits import DEFAULT_MAX_CENSUS_ROWS, DEFAULT_MAX_ROWS
from catalog.reports.outcomes import Estimate
from catalog.store.description import flag
from catalog.store.paths import require_room
from catalog.store.spans import Gap, Span, gaps

from ..sources import BOUNDS, SOURCES
from ..sources.source import Size
from .request import Request

_DEFAULT_ROW_LIMITS = {"max_rows": DEFAULT_MAX_ROWS, "max_census_rows": DEFAULT_MAX_CENSUS_ROWS}


@dataclass(frozen=True)
class Plan:
    """What a file lacks of a request, by its coverage as last read."""

    path: Path
    request: Request
    coverage: list[Span]
    missing: list[Gap]

    @classmethod
    def of(cls, path: Path, request: Request) -> "Plan":
        from catalog.store.files import peek

        coverage = peek(path, counting=True)[1] if path.exists() else []
        return cls(path, request, coverage, gaps(request.spans(), coverage))

    def keeping(self, chosen: Mapping[str, int]) -> "Plan":
        """The plan in which only the `chosen` bounds move."""
        request = self.request.keeping(self.coverage, chosen)
        return replace(self, request=request, missing=gaps(request.spans(), self.coverage))

    def unasked(self, chosen: Mapping[str, int]) -> str | None:
        """A warning of the rows that are added only because other bounds return to defaults."""
        if not (chosen and self.coverage):
            return None
        rows = total_size(self.missing).rows - total_size(self.keeping(chosen).missing).rows
        if rows <= 0:
            return None
        return (
            f"The bounds that you did not give take their defaults, which adds about {about(rows)} "
            f"more rows to {self.path}. To leave them as they are, stop this and pass --keep "
            "--abandon."
        )

    def estimates(self) -> dict[str, Estimate]:
        """For each source asked for."""
        sizes = {
            source.name: total_size(gap for gap in self.missing if gap.span.source == source.name)
            for source in self.request.sources
        }
        return {name: Estimate(size.rows, size.bytes) for name, size in sizes.items()}

    @property
    def command(self) -> str:
        """What finishes it, once --db is added. It raises each limit that the plan passes."""
        words = f"catalog build {self.request.flags}"
        for name, default in _DEFAULT_ROW_LIMITS.items():
            tallies = Counter[str]()
            for gap in self.missing:
                if (source := SOURCES[gap.span.source]).row_limit == name:
                    tallies[source.tally] += size_of(gap).rows
            if (rows := max(tallies.values(), default=0)) > default:
                # What is left after a break is counted anew, and rounded otherwise.
                words += f" {flag(name)} {2 * rows}"
        return words

    def require_feasible(self, ignore_free_space: bool, **row_limits: int) -> None:
        require_within_limits(self.request, self.coverage, **row_limits)
        if not ignore_free_space:
            require_room(self.path, total_size(self.missing).bytes)


def size_of(gap: Gap) -> Size:
    return SOURCES[gap.span.source].size(gap)


def total_size(some: Iterable[Gap]) -> Size:
    return Size(*map(sum, zip(Size(0, 0, 0), *map(size_of, some), strict=True)))


def about(number: int) -> str:
    return f"{number:,}" if number < 10**30 else f"10^{round(log10(number))}"


def require_within_limits(request: Request, coverage: list[Span], **row_limits: int) -> None:
    """Refuse a plan past a limit, naming the options that would make it fit."""
    for (_, name), sources in groupby(request.sources, lambda each: (each.tally, each.row_limit)):
        _require_within(request.narrowed(sources), coverage, row_limits[name], name)


def _require_within(request: Request, coverage: list[Span], limit: int, limit_name: str) -> None:
    def rows_with(name: str, value: int) -> int:
        lowered = {**request.bounds, name: min(value, request.bounds[name])}
        return total_size(gaps(replace(request, bounds=lowered).spans(), coverage)).rows

    rows = total_size(gaps(request.spans(), coverage)).rows
    if rows <= limit:
        return
    ways = []
    for name, value in request.bounds.items():
        least = BOUNDS[name].least
        if least < value and rows_with(name, least) <= limit:
            ways.append(option(name, _largest_within(partial(rows_with, name), least, limit)))
    way = (
        f"It would fit with {' or '.join(ways)}"
        if ways
        else (f"Lower several of {', '.join(map(option, request.bounds))}")
    )
    raise InputError(
        f"This plan has about {about(rows)} rows, past the limit of {limit:,}.",
        advice=f"{way}; or raise {option(limit_name)}.",
    )


def _largest_within(rows_at: Callable[[int], int], fitting: int, limit: int) -> int:
    """The search climbs from a bound that fits, as an enormous plan is slow even to count."""
    beyond = fitting + 1
    while rows_at(beyond) <= limit:
        fitting, beyond = beyond, 2 * beyond
    return fitting + bisect_right(range(fitting + 1, beyond), limit, key=rows_at)
