"""Signs that a snapshot lacks the end of a table, which version 0.1.0 could leave out.

Later versions count the rows in and out. `snapshot verify` looks for every claimed member, which
takes too long before a query, so here the tables of members are only held against each other.
"""

from collections.abc import Iterator
from pathlib import Path

from duckdb import DuckDBPyConnection

from ..connections import one_number
from .manifest import Manifest

_COULD_CUT = "0.1.0"
# It stopped only when a table's last part had at least so many row groups.
_GROUPS_OF_A_FULL_PART = 64

# Each of these tables has a row for just the keys that the members name.
_KEYS_NAMED = {
    "families": ("family", "family"),
    "sleepers": ("family", "family"),
    "expansions": ("d", "unnest([d, coalesce(radicand, d)])"),
    "units": ("d", "unnest([d, coalesce(radicand, d)])"),
}


def tables_compared(manifest: Manifest) -> list[str]:
    """The tables that `signs_of_truncation` reads."""
    return ["members", *_KEYS_NAMED] if manifest.software == _COULD_CUT else []


def signs_of_truncation(
    connection: DuckDBPyConnection, folder: Path, manifest: Manifest
) -> Iterator[str]:
    """`connection` has the typed views of the snapshot."""
    if manifest.software != _COULD_CUT:
        return
    members = manifest.tables["members"].scan(folder)
    for name, (key, named) in _KEYS_NAMED.items():
        # On the stored text, which saves converting every d.
        stored = manifest.tables[name].scan(folder)
        if _keys_digest(connection, key, stored) != _keys_digest(connection, named, members):
            yield f"members or {name} is short of rows"
    # A family has a sleeper for each parity of s, or one for both.
    if one_number(
        connection,
        "SELECT count(*) FROM (SELECT family FROM sleepers GROUP BY family "
        "HAVING max(k_step) > 1 AND min(s_is_even) = max(s_is_even))",
    ):
        yield "sleepers is short of rows"
    last = manifest.tables["members"].parts[-1].location(folder)
    groups = one_number(connection, f"SELECT num_row_groups FROM parquet_file_metadata({last})")
    if groups >= _GROUPS_OF_A_FULL_PART:
        yield f"members ends just where version {_COULD_CUT} would have cut it"


def _keys_digest(connection: DuckDBPyConnection, key: str, rows: str) -> int:
    """A number that is equal for equal sets of keys."""
    hashes = f"SELECT DISTINCT hash({key}) AS hashed FROM {rows}"
    return one_number(connection, f"SELECT coalesce(sum(hashed), 0) FROM ({hashes})")
