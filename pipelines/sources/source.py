"""What every source tells the build. Nothing heavy is imported until rows are computed."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from catalog.store.description import Bound
from catalog.store.spans import Gap, Span, complete_to

if TYPE_CHECKING:
    import pyarrow as pa

Tables = dict[str, "pa.Table"]

# Work is counted in about the time that one stored term takes. A batch is under half a second.
BATCH_WORK = 600_000


class Size(NamedTuple):
    """An estimate, from averages over the default build. Overlaps between sources are ignored."""

    rows: int
    bytes: int
    work: int


class Source(ABC):
    """Numbered positions, in an order that never changes, and the rows that each one brings."""

    # As `coverage` stores it.
    name: str
    bounds: tuple[Bound, ...] = ()
    # The option whose limit its rows count against.
    row_limit: str
    # Sources that share this name are counted together.
    tally: str
    # Whether one batch may hold several of its gaps.
    shares_batches: bool
    # A source whose rows it must compute on the way. A batch may then hold a gap of each.
    computed_from: str | None = None
    # What to type after `catalog` for a first look at its rows.
    first_query: str = "query d_with_period -p length=7 --limit 10"

    def spans(self, bounds: Mapping[str, int]) -> Iterable[Span]:
        """What a build with these bounds asks for."""
        return ()

    def reached(self, coverage: list[Span]) -> dict[str, int]:
        """The largest bounds with which a build would add nothing. Empty if it has built none."""
        high = complete_to(coverage, self.name)
        return {bound.name: high for bound in self.bounds if high}

    def is_possible(self, span: Span) -> bool:
        """Whether some command could have recorded this row of `coverage`."""
        return span.low >= 1 and span.members is None

    @abstractmethod
    def size(self, gap: Gap) -> Size: ...

    @abstractmethod
    def tables(self, batch: list[Gap]) -> Tables:
        """The rows that close these gaps. A worker runs this."""
