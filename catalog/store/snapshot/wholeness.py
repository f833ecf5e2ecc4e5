"""A quick test that a snapshot holds what it claims. Version 0.1.0 could leave out a table's end.

`snapshot verify` lists every member that the coverage claims, which takes too long before a query.
Here census and orders are counted, and the tables of members are held against each other.
"""

from collections.abc import Callable, Iterator
from pathlib import Path

from duckdb import DuckDBPyConnection

from ...errors import CatalogError
from ...maths.square_roots import discriminants_up_to, nonsquares_up_to
from ..coverage import read_coverage
from ..spans import Span
from .layout import damaged, restore_command
from .manifest import Manifest

# Later versions count the rows in and out, and refuse a catalogue that is short.
_COULD_CUT = "0.1.0"
# It stopped only when a table's last part had at least so many row groups.
_GROUPS_OF_A_FULL_PART = 64

# The key of each table of an interval, and how many rows it has up to a bound.
_INTERVALS: dict[str, tuple[str, Callable[[int], int]]] = {
    "census": ("d", nonsquares_up_to),
    "orders": ("discriminant", discriminants_up_to),
}

# Each of these tables has a row for just the keys that the members name.
_KEYS_NAMED = {
    "families": ("family", "family"),
    "sleepers": ("family", "family"),
    "expansions": ("d", "unnest([d, coalesce(radicand, d)])"),
    "units": ("d", "unnest([d, coalesce(radicand, d)])"),
}


def lost_claims(connection: DuckDBPyConnection, manifest: Manifest) -> list[Span]:
    """The table `coverage` can be short like any other, but the manifest repeats it whole."""
    stored = set(read_coverage(connection))
    return [span for span in manifest.coverage if span not in stored]


def require_whole(connection: DuckDBPyConnection, folder: Path, manifest: Manifest) -> None:
    """`connection` has the typed views of the snapshot."""
    for name, table in manifest.tables.items():
        if _number(connection, f"SELECT count(*) FROM {name}") != table.rows:
            raise damaged(folder, "Fetch it again", {name: "another number of rows"})
    if sign := next(_signs_of_loss(connection, folder, manifest), None):
        raise CatalogError(
            f"The snapshot {folder} cannot be trusted to hold all that its coverage claims: "
            f"{sign}. {restore_command(folder)} recomputes what is missing."
        )


def _signs_of_loss(
    connection: DuckDBPyConnection, folder: Path, manifest: Manifest
) -> Iterator[str]:
    if lost_claims(connection, manifest):
        yield "coverage is short of rows"
    for span in read_coverage(connection):
        if span.source in _INTERVALS and _interval_lacks(connection, span):
            yield f"{span.source} is short of rows"
    if manifest.software != _COULD_CUT:
        return
    members = manifest.tables["members"].scan(folder)
    for name, (key, named) in _KEYS_NAMED.items():
        # On the stored text, which saves converting every d.
        stored = manifest.tables[name].scan(folder)
        if _keys_digest(connection, key, stored) != _keys_digest(connection, named, members):
            yield f"members or {name} is short of rows"
    # A family has a sleeper for each parity of s, or one for both.
    if _number(
        connection,
        "SELECT count(*) FROM (SELECT family FROM sleepers GROUP BY family "
        "HAVING max(k_step) > 1 AND min(s_is_even) = max(s_is_even))",
    ):
        yield "sleepers is short of rows"
    last = manifest.tables["members"].parts[-1].location(folder)
    groups = _number(connection, f"SELECT num_row_groups FROM parquet_file_metadata({last})")
    if groups >= _GROUPS_OF_A_FULL_PART:
        yield f"members ends just where version {_COULD_CUT} would have cut it"


def _interval_lacks(connection: DuckDBPyConnection, span: Span) -> bool:
    if not 1 <= span.low <= span.high < 2**63:
        return True
    key, rows_up_to = _INTERVALS[span.source]
    held = f"SELECT count(*) FROM {span.source} WHERE {key} BETWEEN {span.low:d} AND {span.high:d}"
    return _number(connection, held) < rows_up_to(span.high) - rows_up_to(span.low - 1)


def _keys_digest(connection: DuckDBPyConnection, key: str, rows: str) -> int:
    """Equal for equal sets of keys."""
    hashes = f"SELECT DISTINCT hash({key}) AS hashed FROM {rows}"
    return _number(connection, f"SELECT coalesce(sum(hashed), 0) FROM ({hashes})")


def _number(connection: DuckDBPyConnection, select: str) -> int:
    return int(connection.execute(select).fetchall()[0][0])
