"""Sources that fill one table of their own, whose key is the position."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from catalog.store.schema import INTERVALS, TABLES
from catalog.store.spans import Gap, Span

from .source import Source, Tables


class IntervalSource(Source):
    """It has the name of its table, and is the `SOURCE` of the module `NAME_source`."""

    shares_batches = False

    def __init__(self, name: str) -> None:
        self.name = self.tally = name
        self.interval = INTERVALS[name]
        self.bounds, self.row_limit = (self.interval.bound,), self.interval.row_limit

    @cached_property
    def first_query(self) -> str:  # type: ignore[override]
        """A look at its table, unless it names a saved query that needs no other source."""
        return f'sql "FROM {self.name} LIMIT 10"'

    @abstractmethod
    def columns(self, low: int, high: int) -> Mapping[str, Any]:
        """The rows of these positions, as the values of each column by its name."""

    def spans(self, bounds: Mapping[str, int]) -> Iterable[Span]:
        return [Span(self.name, None, None, 1, bounds[self.interval.bound.name])]

    def tables(self, batch: list[Gap]) -> Tables:
        from catalog.store.loading.arrow import arrow_table

        ((span, _),) = batch
        return {self.name: arrow_table(TABLES[self.name], self.columns(span.low, span.high))}
