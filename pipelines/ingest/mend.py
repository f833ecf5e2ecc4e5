"""Making a catalogue hold what its coverage claims, and each row once."""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from catalog.store import schema
from catalog.store.connections import lift_memory_limit, sql_name, transaction
from catalog.store.coverage import read_coverage
from catalog.store.description import Table
from catalog.store.files import open_for_writing, peek
from catalog.store.loading.loader import Loader
from catalog.store.shortfall import Shortfall
from catalog.store.spans import Gap, Span, merged

from ..workers.pool import Workers
from ..workers.progress import Progress, stages, unreported
from .batches import batches, compute_batch
from .claims import find_shortfall
from .writer import grouped


class Mended(NamedTuple):
    """Rows by table, and what is still amiss."""

    recomputed: Counter[str]
    dropped: Counter[str]
    left: Shortfall


def mend(path: Path, workers: Workers, progress: Progress = unreported) -> Mended:
    """All in one transaction. No row is changed, and only a second copy of one is dropped."""
    # A writer would make a missing file.
    peek(path)
    with open_for_writing(path) as connection, transaction(connection):
        dropped = Counter(
            {table.name: _drop_copies(connection, table) for table in schema.DATA_TABLES}
        )
        recomputed, left = recompute_missing(connection, [], workers, progress)
    return Mended(recomputed, +dropped, left)


def recompute_missing(
    connection: DuckDBPyConnection, lost_claims: list[Span], workers: Workers, progress: Progress
) -> tuple[Counter[str], Shortfall]:
    """The rows that it added, and what they did not cure. `lost_claims` rejoin the coverage."""
    finding, computing = stages(progress, 3, 1)
    loader = Loader(connection)
    if lost_claims:
        loader.record(lost_claims)
        loader.added["coverage"] = len(lost_claims)
    found = find_shortfall(connection, read_coverage(connection), workers, finding)
    if not found.spans:
        return loader.added, found
    lift_memory_limit(connection)
    redone, done = merged(found.spans), 0
    again = list(batches(map(Gap, redone)))
    total = sum(map(len, again))
    with workers.run(compute_batch, again) as computed:
        for group, tables in grouped(computed):
            loader.append_missing(tables)
            done += len(group)
            computing(done, total)
    # A wrong row, such as a member with another d, is beyond the reach of new ones.
    left = find_shortfall(connection, redone, workers)
    left.impossible += found.impossible
    return loader.added, left


def _drop_copies(connection: DuckDBPyConnection, table: Table) -> int:
    """Rows that share a key and differ are kept, even if it is in a column that a user added."""
    key = ", ".join(table.key)
    same_key = " AND ".join(
        f"stored.{name} IS NOT DISTINCT FROM doubled.{name}" for name in table.key
    )
    # Two machines may round a regulator differently.
    rounded = {column.name for column in table.columns if column.type == "DOUBLE"}
    exact = ", ".join(
        f"stored.{sql_name(name)}"
        for name in connection.table(table.name).columns
        if name not in rounded
    )
    deleted = connection.execute(f"""
        DELETE FROM {table.name} WHERE rowid IN (
            SELECT stored.rowid FROM {table.name} AS stored
            JOIN (SELECT {key} FROM {table.name} GROUP BY ALL HAVING count(*) > 1) AS doubled
                ON {same_key}
            QUALIFY row_number() OVER (PARTITION BY {exact} ORDER BY stored.rowid) > 1
        )
    """)
    return int(deleted.fetchall()[0][0])
