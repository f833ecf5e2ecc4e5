"""Rows as Arrow, Parquet and pandas hold them, with every integer exact."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from importlib import import_module
from itertools import chain, islice
from typing import Any

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyRelation

from ...errors import CatalogError
from ...formats.cells import Row, plain_text, require_distinct
from ..connections import scratch_connection
from .lines import SHORT_INTEGERS
from .pending import Pending, arrow_batches

ROWS_A_BATCH = 16384
# Any other type becomes text. DuckDB would give a BIGNUM as opaque bytes, and a HUGEINT as a
# decimal of 38 digits, which is one too few.
_KEPT = SHORT_INTEGERS | {"bigint", "ubigint", "boolean", "float", "double", "decimal"}
_KEPT |= {"blob", "date", "time", "timestamp"}


def _stored_type(sql_type: Any) -> Any:
    match sql_type.id:
        case "list" | "array":
            return duckdb.list_type(_stored_type(sql_type.children[0][1]))
        case "map":
            return duckdb.map_type(*(_stored_type(child) for _, child in sql_type.children))
        case "struct" | "tuple":
            fields = enumerate(sql_type.children, start=1)
            return duckdb.struct_type(
                {name or f"v{place}": _stored_type(child) for place, (name, child) in fields}
            )
    return sql_type if sql_type.id in _KEPT else duckdb.sqltype("VARCHAR")


def batches_of_query(pending: Pending, query: DuckDBPyRelation) -> pa.RecordBatchReader:
    columns = pending.columns
    require_distinct(columns)
    casts = (f"#{place}::{_stored_type(each)}" for place, each in enumerate(query.types, start=1))
    reader = pending.run(lambda: query.project(", ".join(casts)).to_arrow_reader(ROWS_A_BATCH))
    schema = pa.schema(zip(columns, reader.schema.types, strict=True))
    return pa.RecordBatchReader.from_batches(
        schema, (batch.rename_columns(list(columns)) for batch in arrow_batches(pending, reader))
    )


def batches_of_rows(
    rows: Iterable[Row], columns: Sequence[str], types: Sequence[Any] | None
) -> pa.RecordBatchReader:
    """Without DuckDB's types, the first rows decide them."""
    require_distinct(columns)
    remaining = iter(rows)
    first = list(islice(remaining, ROWS_A_BATCH))
    if types is None:
        kinds = [_type_of([row[place] for row in first]) for place in range(len(columns))]
    else:
        kinds = _arrow_types(types)
    schema = pa.schema(zip(columns, kinds, strict=True))

    def batches() -> Iterator[pa.RecordBatch]:
        for group in chain([first], iter(lambda: list(islice(remaining, ROWS_A_BATCH)), [])):
            arrays = [
                pa.array([_fitted(row[place], kind) for row in group], kind)
                for place, kind in enumerate(kinds)
            ]
            yield pa.record_batch(arrays, schema=schema)

    return pa.RecordBatchReader.from_batches(schema, batches())


def _type_of(values: Sequence[Any]) -> pa.DataType:
    try:
        kind = pa.array(values).type
    except (OverflowError, pa.ArrowException):
        return pa.string()
    return pa.string() if pa.types.is_null(kind) else kind


def _arrow_types(types: Sequence[Any]) -> list[pa.DataType]:
    with closing(scratch_connection()) as connection:
        connection.execute("SET arrow_large_buffer_size = true")
        nulls = ", ".join(f"NULL::{_stored_type(each)}" for each in types)
        return list(connection.sql(f"SELECT {nulls}").to_arrow_table().schema.types)


def _fitted(value: Any, kind: pa.DataType) -> Any:
    if value is None:
        return None
    if pa.types.is_large_string(kind) or pa.types.is_string(kind):
        return plain_text(value)
    if pa.types.is_map(kind):
        return [(_fitted(k, kind.key_type), _fitted(v, kind.item_type)) for k, v in value.items()]
    if pa.types.is_struct(kind):
        parts = value.values() if isinstance(value, dict) else value
        return tuple(_fitted(part, field.type) for part, field in zip(parts, kind, strict=True))
    if isinstance(value, list | tuple):
        return [_fitted(item, kind.value_type) for item in value]
    return value


def write_parquet(
    schema: pa.Schema, batches: Iterable[pa.RecordBatch], out: Any, completeness: str
) -> None:
    import pyarrow.parquet as pq

    sink = _Sink(out)
    # Without Arrow's own schema in the file, every reader sees plain strings and lists.
    with pq.ParquetWriter(sink, schema, compression="zstd", store_schema=False) as writer:
        try:
            for batch in batches:
                writer.write_batch(batch)
            if completeness:
                writer.add_key_value_metadata({"completeness": completeness})
        except BaseException:
            sink.is_abandoned = True
            raise


class _Sink:
    """Arrow ends a file properly even after a failure, and part would then pass for the whole."""

    closed = False

    def __init__(self, out: Any) -> None:
        self._out = out
        self.is_abandoned = False

    def write(self, content: bytes) -> None:
        if not self.is_abandoned:
            self._out.write(content)


# NumPy's own integers have no NULL, so pandas would make doubles of a column with one.
_DTYPES = dict.fromkeys([*SHORT_INTEGERS, "bigint"], "Int64")
_DTYPES |= {"ubigint": "UInt64", "boolean": "boolean", "float": "float64", "double": "float64"}


def data_frame(columns: Sequence[str], types: Sequence[Any] | None, rows: Iterable[Row]) -> Any:
    try:
        pandas = import_module("pandas")
    except ImportError as error:
        raise CatalogError("to_pandas() needs pandas. Run `pip install pandas`.") from error
    require_distinct(columns)
    held = list(rows)
    series = {}
    for place, name in enumerate(columns):
        values = [row[place] for row in held]
        dtype = _DTYPES.get(types[place].id, object) if types else _dtype_of(values)
        series[name] = pandas.Series(values, dtype=dtype)
    return pandas.DataFrame(series)


def _dtype_of(values: Sequence[Any]) -> Any:
    are_short = all(type(value) is int and value.bit_length() < 64 for value in values)
    return "Int64" if are_short else object
