"""What a worker does with one batch: from gaps in coverage to Arrow tables."""

import pyarrow as pa

from catalog.store import schema
from catalog.store.arrow import arrow_table
from catalog.store.spans import Gap

from .request import Source
from .rows import Rows
from .sources import named_members


def compute_batch(batch: list[Gap]) -> dict[str, pa.Table]:
    """The rows of a batch, by table. A batch of the census is one gap."""
    span = batch[0].span
    if span.source == Source.CENSUS:
        from .census.rows import census_table

        return {"census": census_table(span.low, span.high)}
    rows = Rows()
    for gap in batch:
        for family, ks in named_members(gap):
            rows.add(family, ks)
    tables = {
        table.name: arrow_table(table, getattr(rows, table.name)) for table in schema.MEMBER_TABLES
    }
    counts = pa.array(rows.sleeper_counts, pa.int8())
    tables["families"] = tables["families"].append_column("sleeper_count", counts)
    return tables
