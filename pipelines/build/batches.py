"""What a worker does with one batch: from gaps in coverage to Arrow tables."""

from typing import Any

from catalog.store.spans import Gap

from ..sources import named_members
from .request import Source


def compute_batch(batch: list[Gap]) -> dict[str, Any]:
    """The rows of a batch, by table. A batch of the census is one gap.

    Arrow and Numba are imported here, so that naming this function to a worker costs nothing.
    """
    span = batch[0].span
    if span.source == Source.CENSUS:
        from ..kernels.census import census_table

        return {"census": census_table(span.low, span.high)}
    from ..members.rows import tables_of

    return tables_of(named for gap in batch for named in named_members(gap))
