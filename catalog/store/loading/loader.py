"""The single writer: it appends rows that are new, and records their coverage."""

from collections import Counter
from collections.abc import Iterable, Mapping

import duckdb
import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection
from numpy.typing import NDArray

from ...errors import CatalogError, require_copied
from .. import schema
from ..bignums import bignums
from ..coverage import read_coverage
from ..spans import Span, merged
from .arrow import arrow_table
from .fingerprints import KeySet

# Sources overlap, so these tables can be offered a row twice. Any other table follows one of them,
# or has one source, whose spans are disjoint.
_OVERLAPPING = ("families", "members", "expansions")
# The key of a family may be thousands of bytes.
_KEYS_AT_ONCE = 16384


def _require_sound_bignums(connection: DuckDBPyConnection) -> None:
    """We write BIGNUMs in DuckDB's private binary form, so see that it still reads them so."""
    values = [0, 255, -256, 2**64, -(3**99)]
    connection.register("incoming", pa.table({"value": bignums(values)}))
    read = connection.execute("SELECT value::VARCHAR FROM incoming").fetchall()
    if read != [(str(value),) for value in values]:
        raise CatalogError(
            f"DuckDB {duckdb.__version__} misreads the big integers that we write, so none was "
            "stored. Install pell-catalog again, with the DuckDB that it asks for."
        )


class Loader:
    """Call it inside a transaction, and drop it if that fails: it remembers the keys it wrote."""

    def __init__(self, connection: DuckDBPyConnection) -> None:
        _require_sound_bignums(connection)
        self._connection = connection
        self._stored: dict[str, KeySet] = {}
        self._coverage = read_coverage(connection)
        self.added: Counter[str] = Counter()

    def append(self, tables: Mapping[str, pa.Table]) -> None:
        is_new = self._mark_new_members(tables) if "members" in tables else {}
        for name in is_new | dict(tables):
            rows = tables[name]
            self._insert(name, rows, is_new.get(name, np.ones(len(rows), np.bool_)))

    def append_missing(self, tables: Mapping[str, pa.Table]) -> None:
        """Slower than `append`, as it asks each table for its own keys and takes none on trust."""
        for name, rows in tables.items():
            key = schema.TABLES[name].key
            places = pa.array(np.arange(len(rows)))
            self._connection.register("incoming", rows.select(key).append_column("place", places))
            columns = ", ".join(key)
            firsts = self._connection.execute(
                f"SELECT min(place) AS place FROM incoming ANTI JOIN {name} USING ({columns}) "
                f"GROUP BY {columns}"
            ).fetchnumpy()
            is_new = np.zeros(len(rows), np.bool_)
            is_new[np.asarray(firsts["place"])] = True
            self._insert(name, rows, is_new)
        self._stored.clear()

    def _mark_new_members(self, tables: Mapping[str, pa.Table]) -> dict[str, NDArray[np.bool_]]:
        """Units come row for row with expansions, and each family with its `sleeper_count`."""
        is_new = {name: self._mark_new(name, tables[name]) for name in _OVERLAPPING}
        is_new["units"] = is_new["expansions"]
        sleeper_counts = tables["families"]["sleeper_count"].to_numpy()
        is_new["sleepers"] = np.repeat(is_new["families"], sleeper_counts)
        return is_new

    def record(self, spans: Iterable[Span]) -> None:
        self._coverage = merged([*self._coverage, *spans])
        self._connection.execute("DELETE FROM coverage")
        columns = {name: [getattr(span, name) for span in self._coverage] for name in Span._fields}
        self._connection.register("incoming", arrow_table(schema.coverage, columns))
        inserted = self._connection.execute("INSERT INTO coverage BY NAME FROM incoming")
        require_copied("coverage", len(self._coverage), inserted.fetchall()[0][0])

    def _insert(self, name: str, rows: pa.Table, is_new: NDArray[np.bool_]) -> None:
        if count := int(is_new.sum()):
            columns = ", ".join(schema.TABLES[name].types)
            # DuckDB filters without copying, where Arrow would copy every list.
            self._connection.register("incoming", rows.append_column("is_new", pa.array(is_new)))
            # Threads share a load well only if its order is free. An interval keeps its own.
            is_ordered = name in schema.INTERVAL_TABLES
            self._connection.execute(f"SET preserve_insertion_order = {is_ordered}")
            inserted = self._connection.execute(
                f"INSERT INTO {name} ({columns}) SELECT {columns} FROM incoming "
                "WHERE is_new IS DISTINCT FROM false"
            )
            require_copied(name, count, inserted.fetchall()[0][0])
            self.added[name] += count

    def _mark_new(self, name: str, rows: pa.Table) -> NDArray[np.bool_]:
        key = schema.TABLES[name].key
        if name not in self._stored:
            self._stored[name] = KeySet(len(key))
            stored = self._connection.sql(f"SELECT {', '.join(key)} FROM {name}")
            self._stored[name].add(stored.to_arrow_reader(_KEYS_AT_ONCE))
        return self._stored[name].add(rows.select(key).to_batches())
