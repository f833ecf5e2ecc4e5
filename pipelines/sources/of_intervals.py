"""Sources that fill one table of their own, whose key is the position."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from catalog.store.spans import Gap, Span, complete_to

from .source import Source, Tables

if TYPE_CHECKING:
    import pyarrow as pa


class IntervalSource(Source):
    """Its table, its one bound and its module in `verify/` all have its name."""

    row_limit = "max_census_rows"
    shares_batches = False
    # The table's key, and in words which numbers have a row.
    key: str
    numbers: str

    @abstractmethod
    def rows_up_to(self, bound: int) -> int:
        """Exactly."""

    @abstractmethod
    def table(self, low: int, high: int) -> "pa.Table": ...

    def rows_in(self, low: int, high: int) -> int:
        return self.rows_up_to(high) - self.rows_up_to(low - 1)

    def spans(self, bounds: Mapping[str, int]) -> Iterable[Span]:
        return [Span(self.name, None, None, 1, bounds[self.name])]

    def is_possible(self, span: Span) -> bool:
        return span.low >= 1 and span.members is None

    def tables(self, batch: list[Gap]) -> Tables:
        (gap,) = batch
        return {self.name: self.table(gap.span.low, gap.span.high)}

    def describe(self, coverage: list[Span]) -> str:
        return describe_interval(coverage, self.numbers, f"{self.key} beyond")


def describe_interval(coverage: list[Span], numbers: str, strays: str) -> str:
    """For one source's spans. `strays` follows the count of positions past the first gap."""
    bound = complete_to(coverage, coverage[0].source)
    beyond = sum(span.size for span in coverage if span.low > 1)
    parts = [f"every {numbers} ≤ {bound:,}"] * (bound > 0) + [f"{beyond:,} {strays}"] * (beyond > 0)
    return ", and ".join(parts)
