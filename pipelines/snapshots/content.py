"""A table's rows as a snapshot holds them, and the digest of their exact columns."""

import hashlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from duckdb import DuckDBPyConnection

from catalog.errors import CatalogError, require_copied
from catalog.parsing.integers import quoted
from catalog.store.description import TYPES
from catalog.store.snapshot.manifest import Columns

TEXT = pa.large_string()
TEXTS = pa.large_list(TEXT)
INEXACT_TYPE = "DOUBLE"
ROW_GROUP_ROWS = 16384


def _stored_type(sql_type: str) -> pa.DataType:
    kind = pa.type_for_alias(TYPES[sql_type].arrow)
    kind = TEXT if kind == pa.string() else kind
    return pa.large_list(kind) if sql_type.endswith("[]") else kind


def stored_schema(columns: Columns) -> pa.Schema:
    return pa.schema([(name, _stored_type(sql_type)) for name, sql_type in columns.items()])


def coded_schema(columns: Columns) -> pa.Schema:
    """`stored_schema`, with a BIGNUM[]'s terms as places in a dictionary, as in Parquet."""
    coded = pa.large_list(pa.dictionary(pa.int32(), TEXT))
    fields = stored_schema(columns)
    return pa.schema(each.with_type(coded) if each.type == TEXTS else each for each in fields)


def converted_terms(cursor: DuckDBPyConnection, lists: pa.Array, sql_type: str) -> pa.Array:
    """Lists of BIGNUMs as lists of text, or the reverse, with the terms coded in a dictionary.

    Nearly all terms are a few small numbers, and DuckDB would convert each occurrence anew.
    """
    terms = lists.flatten()
    is_bignum = isinstance(terms, pa.ExtensionArray)
    coded = (terms.storage if is_bignum else terms).dictionary_encode()
    distinct = terms.type.wrap_array(coded.dictionary) if is_bignum else coded.dictionary
    cursor.register("terms", pa.table({"term": distinct, "place": np.arange(len(distinct))}))
    converted = cursor.sql(
        f"SELECT term::{sql_type} AS term FROM terms ORDER BY place"
    ).to_arrow_table()
    require_copied("distinct terms", len(distinct), len(converted))
    values = pa.DictionaryArray.from_arrays(coded.indices, converted["term"].combine_chunks())
    offsets = pc.subtract(lists.offsets, lists.offsets[0])
    return pa.LargeListArray.from_arrays(offsets, values, mask=lists.is_null())


def decoded(lists: pa.Array) -> pa.Array:
    """What `converted_terms` gives, without the dictionary."""
    terms = lists.values.dictionary.take(lists.values.indices)
    return pa.LargeListArray.from_arrays(lists.offsets, terms, mask=lists.is_null())


def exact_columns(columns: Columns) -> list[str]:
    return [name for name, sql_type in columns.items() if sql_type != INEXACT_TYPE]


def row_texts(rows: pa.RecordBatch, names: list[str], separator: str = "\t") -> pa.Array:
    """Each row's values in these columns as one text. This is the digest's canonical form."""
    texts = [
        _joined(rows[name]) if pa.types.is_large_list(rows[name].type) else rows[name].cast(TEXT)
        for name in names
    ]
    return pc.binary_join_element_wise(
        *texts, pa.scalar(separator, TEXT), null_handling="replace", null_replacement="\\N"
    )


def _joined(lists: pa.Array) -> pa.Array:
    is_coded = pa.types.is_dictionary(lists.type.value_type)
    return pc.binary_join(decoded(lists) if is_coded else lists.cast(TEXTS), pa.scalar(",", TEXT))


class ContentDigest:
    """SHA-256 of a table's exact columns: a line for each row, in key order, each key once."""

    def __init__(self, table: str, columns: Columns, key: tuple[str, ...]) -> None:
        self._table, self._key, self._names = table, list(key), exact_columns(columns)
        self._last_key = pa.array([None], TEXT)
        self._hash = hashlib.sha256()
        self.rows = 0

    def update(self, rows: pa.RecordBatch) -> None:
        if rows.num_rows:
            self._require_new_keys(row_texts(rows, self._key))
            lines = pa.LargeListArray.from_arrays([0, rows.num_rows], row_texts(rows, self._names))
            self._hash.update(pc.binary_join(lines, pa.scalar("\n", TEXT))[0].as_buffer())
            self._hash.update(b"\n")
            self.rows += rows.num_rows

    def _require_new_keys(self, keys: pa.Array) -> None:
        repeated = keys.filter(pc.equal(keys, pa.concat_arrays([self._last_key, keys[:-1]])))
        if len(repeated):
            raise CatalogError(
                f"The table {self._table} has the key {quoted(repeated[0].as_py())} twice, so the "
                "catalogue is damaged. `catalog mend`, with the same --db, drops a second copy; if "
                "the two rows differ, build it anew."
            )
        self._last_key = keys[-1:]

    @property
    def text(self) -> str:
        return f"sha256:{self._hash.hexdigest()}"


def read_part(path: Path, columns: Columns) -> Iterator[pa.RecordBatch]:
    """The rows of one Parquet file, which must have these columns and well-formed integers."""
    try:
        with path.open("rb") as file:
            parquet = pq.ParquetFile(file)
            if parquet.schema_arrow.names != list(columns):
                raise CatalogError(f"{path} has other columns than datapackage.json lists.")
            for batch in parquet.iter_batches(ROW_GROUP_ROWS):
                rows = batch.cast(stored_schema(columns))
                _require_integers(path, rows, columns)
                yield rows
    except pa.ArrowException as error:
        raise CatalogError(f"{path} cannot be read as its table: {error}") from error


def _require_integers(path: Path, rows: pa.RecordBatch, columns: Columns) -> None:
    """DuckDB would round a text like 1.5 on its way to a BIGNUM."""
    for name, sql_type in columns.items():
        if sql_type.startswith("BIGNUM"):
            is_list = sql_type.endswith("[]")
            texts = rows[name].flatten().unique() if is_list else rows[name]
            is_negative = pc.starts_with(texts, "-")
            size = pc.if_else(is_negative, pc.binary_replace_slice(texts, 0, 1, ""), texts)
            has_zero_in_front = pc.and_(pc.starts_with(size, "0"), pc.not_equal(texts, "0"))
            is_sound = pc.and_not(pc.ascii_is_decimal(size), has_zero_in_front)
            if not pc.all(is_sound, min_count=0).as_py() or (is_list and texts.null_count):
                raise CatalogError(f"{path} has a value in {name} that is not a decimal integer.")
