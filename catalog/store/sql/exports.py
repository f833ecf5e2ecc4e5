"""Writing rows to a stream, in any format. Each function returns whether it wrote them all."""

import codecs
import warnings
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import IO, Any, TextIO, cast

from duckdb import DuckDBPyRelation

from ...errors import CatalogError, InputError
from ...formats.bfiles import noting_faults
from ...formats.cells import Digits, Format, Row
from ...formats.writers import write_rows
from .lines import line_sql
from .pending import Pending, arrow_batches

_LINES_A_BATCH = 8192


def export_rows(
    columns: Sequence[str],
    rows: Iterable[Row],
    format: Format,
    out: IO[Any],
    limit: int | None = None,
    types: Sequence[Any] | None = None,
    completeness: str = "",
) -> bool:
    remaining = iter(rows)
    shown = islice(remaining, limit)
    if format is Format.BFILE:
        checked = noting_faults(columns, shown, warnings.warn, "limit=")
        write_rows(columns, checked, format, _for_text(out))
    elif format is Format.PARQUET:
        from .columnar import batches_of_rows, write_parquet

        sink, reader = _for_bytes(out), batches_of_rows(shown, columns, types)
        write_parquet(reader.schema, reader, sink, completeness if limit is None else "")
    else:
        write_rows(columns, shown, format, _for_text(out))
    return next(remaining, None) is None


def export(
    pending: Pending, format: Format, out: IO[Any], limit: int | None, completeness: str
) -> bool:
    """Where it can, DuckDB does the work, and Python sees no row."""
    columns = pending.columns
    line = line_sql(columns, pending.types, format) if pending.types else None
    if (line or format is Format.PARQUET) and (query := pending.take_query()) is not None:
        # One row more than the limit shows whether any were left out.
        if limit is not None:
            query = pending.run(partial(query.limit, min(limit + 1, 2**62)))
        if line:
            return _export_lines(
                pending, pending.run(partial(query.project, line)), format, out, limit
            )
        return _export_parquet(pending, query, out, limit, completeness)
    # A query that fails at once should write nothing.
    pending.peek(1, Digits)
    rows = pending.take(Digits)
    return export_rows(columns, rows, format, out, limit, pending.types, completeness)


class _Limited:
    """Arrow's batches, as far as a number of rows."""

    def __init__(self, batches: Iterable[Any], limit: int | None) -> None:
        self._batches, self._room = batches, limit
        self.is_whole = True

    def __iter__(self) -> Iterator[Any]:
        for batch in self._batches:
            kept = batch[: self._room]
            self.is_whole &= len(kept) == len(batch)
            if self._room is not None:
                self._room -= len(kept)
            if len(kept):
                yield kept


def _export_parquet(
    pending: Pending, query: DuckDBPyRelation, out: IO[Any], limit: int | None, completeness: str
) -> bool:
    from .columnar import batches_of_query, write_parquet

    sink, reader = _for_bytes(out), batches_of_query(pending, query)
    batches = _Limited(reader, limit)
    write_parquet(reader.schema, batches, sink, completeness if limit is None else "")
    return batches.is_whole


def _export_lines(
    pending: Pending, lines: DuckDBPyRelation, format: Format, out: IO[Any], limit: int | None
) -> bool:
    reader = pending.run(lambda: lines.to_arrow_reader(_LINES_A_BATCH))
    batches = _Limited(arrow_batches(pending, reader), limit)
    contents = (_joined(batch.column(0)) for batch in batches)
    # A query that fails at once should not write even its header.
    content = next(contents, None)
    write_rows(pending.columns, [], format, _for_text(out))
    while content is not None:
        out.write(str(content, "utf-8") if _is_text(out) else content)
        content = next(contents, None)
    return batches.is_whole


def _joined(lines: Any) -> memoryview:
    """Arrow keeps the strings of a column end to end."""
    if lines.null_count:
        raise CatalogError("A row could not be written, so the output is not whole.")
    _, offsets, content = lines.buffers()
    starts = memoryview(offsets).cast("q")
    return memoryview(content)[starts[lines.offset] : starts[lines.offset + len(lines)]]


def _is_text(out: IO[Any]) -> bool:
    return hasattr(out, "encoding")


def _for_text(out: IO[Any]) -> TextIO:
    return cast(TextIO, out if _is_text(out) else codecs.getwriter("utf-8")(out))


def _for_bytes(out: IO[Any]) -> Any:
    if not _is_text(out):
        return out
    if not hasattr(out, "buffer"):
        raise InputError("Parquet is not text. Write it to a file, or to a stream of bytes.")
    out.flush()
    return out.buffer
