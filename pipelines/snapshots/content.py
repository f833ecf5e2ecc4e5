"""A table's rows as a snapshot holds them, and the digest of their exact columns."""

import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.typing import NDArray

from catalog.errors import CatalogError
from catalog.parsing.integers import quoted
from catalog.store.description import TYPES
from catalog.store.snapshot.manifest import Columns

from .conversion import TEXT, Converter

INEXACT_TYPE = "DOUBLE"
ROW_GROUP_ROWS = 16384


def _stored_type(sql_type: str) -> pa.DataType:
    if sql_type == "BIGNUM[]":
        return pa.large_list(pa.dictionary(pa.int32(), TEXT))
    kind = pa.type_for_alias(TYPES[sql_type].arrow)
    kind = TEXT if kind == pa.string() else kind
    return pa.large_list(kind) if sql_type.endswith("[]") else kind


def stored_schema(columns: Columns) -> pa.Schema:
    """A BIGNUM[]'s terms are places in a dictionary, as they are in Parquet."""
    return pa.schema([(name, _stored_type(sql_type)) for name, sql_type in columns.items()])


def exact_columns(columns: Columns) -> list[str]:
    return [name for name, sql_type in columns.items() if sql_type != INEXACT_TYPE]


def row_texts(rows: pa.RecordBatch, names: list[str]) -> pa.Array:
    """Each row's values in these columns as one text. This is the digest's canonical form."""
    texts = _texts(rows, names, Converter())
    return texts[0] if len(texts) == 1 and not texts[0].null_count else _with_tabs(texts)


def _texts(rows: pa.RecordBatch, names: list[str], converter: Converter) -> list[pa.Array]:
    return [
        converter.joined(column) if pa.types.is_large_list(column.type) else column.cast(TEXT)
        for column in map(rows.column, names)
    ]


def _with_tabs(texts: list[pa.Array]) -> pa.Array:
    return pc.binary_join_element_wise(
        *texts, pa.scalar("\t", TEXT), null_handling="replace", null_replacement="\\N"
    )


def _lines(texts: list[pa.Array]) -> NDArray[np.uint8]:
    """The rows' texts, each with a line feed. That replaces a last tab, which saves a copy."""
    rows = _with_tabs([*texts, pa.scalar("", TEXT)])
    _, offsets, content = rows.buffers()
    ends = np.frombuffer(offsets, np.int64, len(rows) + 1)[1:]
    lines = np.frombuffer(content, np.uint8, ends[-1])
    lines[ends - 1] = ord("\n")
    return lines


class ContentDigest:
    """SHA-256 of a table's exact columns: a line for each row, in key order, each key once."""

    def __init__(
        self, table: str, columns: Columns, key: tuple[str, ...], converter: Converter
    ) -> None:
        self._converter = converter
        self._table, self._key, self._names = table, list(key), exact_columns(columns)
        self._last_key = pa.array([None], TEXT)
        self._hash = hashlib.sha256()
        self.rows = 0

    def update(self, rows: pa.RecordBatch) -> None:
        if rows.num_rows:
            self._require_new_keys(row_texts(rows, self._key))
            self._hash.update(_lines(_texts(rows, self._names, self._converter)).data)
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
            for batch in _coded_batches(file, parquet):
                rows = batch.cast(stored_schema(columns))
                _require_integers(path, rows, columns)
                yield rows
    except pa.ArrowException as error:
        raise CatalogError(f"{path} cannot be read as its table: {error}") from error


def _coded_batches(file: BinaryIO, parquet: pq.ParquetFile) -> Iterator[pa.RecordBatch]:
    """The rows, with the terms of lists of text left in their dictionary."""
    terms = [column.path for column in parquet.schema if column.max_repetition_level]
    coded = pq.ParquetFile(file, metadata=parquet.metadata, read_dictionary=terms)
    # Each row group has its own dictionary, and a batch can have only one.
    for group in range(coded.num_row_groups):
        yield from coded.iter_batches(ROW_GROUP_ROWS, [group], use_threads=False)


def _require_integers(path: Path, rows: pa.RecordBatch, columns: Columns) -> None:
    """The kernels trust their text, and the codes of its terms."""
    for name, sql_type in columns.items():
        if sql_type.startswith("BIGNUM"):
            texts, lacks_a_term = rows[name], False
            if sql_type.endswith("[]"):
                terms = texts.flatten()
                terms.validate(full=True)
                texts, lacks_a_term = terms.dictionary, terms.null_count > 0
            is_negative = pc.starts_with(texts, "-")
            size = texts
            if pc.any(is_negative).as_py():
                size = pc.if_else(is_negative, pc.binary_replace_slice(texts, 0, 1, ""), texts)
            has_zero_in_front = pc.and_(pc.starts_with(size, "0"), pc.not_equal(texts, "0"))
            is_sound = pc.and_not(pc.ascii_is_decimal(size), has_zero_in_front)
            if not pc.all(is_sound, min_count=0).as_py() or lacks_a_term:
                raise CatalogError(f"{path} has a value in {name} that is not a decimal integer.")
