"""What changed between two snapshots, and how their version should rise."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection

from catalog.errors import require_copied
from catalog.formats.cells import short_text
from catalog.store.connections import count_rows, scratch_connection
from catalog.store.snapshot.ignored_files import Warn
from catalog.store.snapshot.manifest import TableEntry

from .archive import unpacked
from .check import check_files
from .content import INEXACT_TYPE, exact_columns, read_part, row_texts
from .conversion import TEXT

_EXAMPLES = 3
_KINDS = ("added", "removed", "changed")
# A regulator is only promised to this relative error, so a smaller difference is no change.
_TOLERANCE = 1e-9


@dataclass
class TableChanges:
    name: str
    counts: dict[str, int] = field(default_factory=lambda: dict.fromkeys(_KINDS, 0))
    column_changes: list[str] = field(default_factory=list)
    examples: list[str] = field(default_factory=list)


class _Side(NamedTuple):
    """One table of one snapshot."""

    folder: Path
    table: TableEntry

    def keyed_rows(self) -> Iterator[tuple[pa.Array, pa.RecordBatch]]:
        for part in self.table.parts:
            for rows in read_part(self.folder / part.path, self.table.columns):
                yield row_texts(rows, list(self.table.key)), rows

    def rows_at(self, keys: list[str]) -> dict[str, dict[str, Any]]:
        found: dict[str, dict[str, Any]] = {}
        for texts, rows in self.keyed_rows() if keys else ():
            wanted = pc.is_in(texts, pa.array(keys, TEXT))
            found.update(
                zip(texts.filter(wanted).to_pylist(), rows.filter(wanted).to_pylist(), strict=True)
            )
            if len(found) == len(keys):
                break
        return found


def compare(old: Path, new: Path, warn: Warn) -> list[TableChanges]:
    """Both snapshots are verified first. Each is a folder, a zip or an address."""
    with unpacked(old, warn) as old_folder, unpacked(new, warn) as new_folder:
        return _compare_folders(old_folder, new_folder, warn)


def _compare_folders(old: Path, new: Path, warn: Warn) -> list[TableChanges]:
    old_tables, new_tables = check_files(old, warn).tables, check_files(new, warn).tables
    changes = []
    for name in new_tables | old_tables:
        table = TableChanges(name)
        if name not in old_tables:
            table.counts["added"], table.column_changes = new_tables[name].rows, ["new table"]
        elif name not in new_tables:
            table.counts["removed"], table.column_changes = old_tables[name].rows, ["table dropped"]
        elif old_tables[name].parts != new_tables[name].parts:
            _compare_table(table, _Side(old, old_tables[name]), _Side(new, new_tables[name]))
        changes.append(table)
    return changes


def advice(changes: list[TableChanges]) -> str:
    # Rows of coverage merge as it grows, so only the data can show a loss or a correction.
    data = [table for table in changes if table.name != "coverage"]
    if any(table.column_changes for table in changes):
        return "Raise the major version: the tables or their columns differ."
    if any(table.counts["removed"] for table in data):
        return "Raise the major version: rows that users may rely on are gone."
    if any(table.counts["added"] for table in data):
        return "Raise the minor version: there are new rows."
    if any(any(table.counts.values()) for table in changes):
        return "Raise the patch version: rows were corrected."
    return "The two hold the same data, so no new version is needed."


def _compare_table(changes: TableChanges, old: _Side, new: _Side) -> None:
    before, after = old.table.columns.items(), new.table.columns.items()
    changes.column_changes += [
        f"new column: {name} {kind}" for name, kind in after if (name, kind) not in before
    ]
    changes.column_changes += [
        f"column dropped: {name} {kind}" for name, kind in before if (name, kind) not in after
    ]
    shared = dict(each for each in after if each in before)
    inexact = [name for name, kind in shared.items() if kind == INEXACT_TYPE]
    with closing(scratch_connection("1GB")) as connection:
        for relation, side in (("before", old), ("after", new)):
            _summarise(connection, relation, side, exact_columns(shared), inexact)
            require_copied(changes.name, side.table.rows, count_rows(connection, relation))
        moved = "".join(
            f" OR NOT abs(a.inexact_{at} - b.inexact_{at}) <= {_TOLERANCE} * abs(b.inexact_{at})"
            for at in range(len(inexact))
        )
        found = connection.execute(
            "SELECT CASE WHEN b.key IS NULL THEN 'added' WHEN a.key IS NULL THEN 'removed' "
            f"ELSE 'changed' END, count(*), min((length(key), key), {_EXAMPLES}) "
            "FROM before AS b FULL JOIN after AS a USING (key) "
            f"WHERE a.digest IS DISTINCT FROM b.digest{moved} GROUP BY 1 ORDER BY 1"
        ).fetchall()
    for kind, count, firsts in found:
        changes.counts[kind] = count
        keys = [key for _, key in firsts]
        old_rows, new_rows = (
            side.rows_at(keys if kind == "changed" else []) for side in (old, new)
        )
        for key in keys:
            values = zip(new.table.key, key.split("\t"), strict=False)
            named = ", ".join(
                f"{name} = {short_text(value)}" for name, value in values if value != "\\N"
            )
            differences = "".join(
                f"; {name}: {short_text(old_rows[key][name])} → {short_text(new_rows[key][name])}"
                for name in (shared if kind == "changed" else ())
                if old_rows[key][name] != new_rows[key][name]
            )
            changes.examples.append(f"{kind} {named}{differences}")


def _summarise(
    connection: DuckDBPyConnection, relation: str, side: _Side, exact: list[str], inexact: list[str]
) -> None:
    """Each row's key, a digest of its exact values, and its inexact ones, under names of ours."""
    floats = "".join(f", inexact_{at} DOUBLE" for at in range(len(inexact)))
    connection.execute(f"CREATE TABLE {relation} (key VARCHAR, digest UHUGEINT{floats})")
    for keys, rows in side.keyed_rows():
        columns = {"key": keys, "line": row_texts(rows, exact) if exact else keys}
        columns |= {f"inexact_{at}": rows[name] for at, name in enumerate(inexact)}
        connection.register("incoming", pa.table(columns))
        connection.execute(
            f"INSERT INTO {relation} SELECT * REPLACE (md5_number(line) AS line) FROM incoming"
        )
