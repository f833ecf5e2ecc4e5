"""A statement's rows: to iterate, to write in a format, or to hand to pandas or Arrow."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import IO, Any

import duckdb

from ...errors import CatalogError, InputError
from ...formats.cells import Digits, Format, require_distinct
from ...formats.readable_rows import html_table
from ...maths.big import from_decimal
from ..drafts import replacing
from .exact.messages import in_plain_words, unpacked
from .exports import export
from .interrupts import keyboard_interrupts
from .pending import Convert, Pending

_ROWS_IN_A_NOTEBOOK = 20


class _Rows(Iterator[tuple[Any, ...]]):
    def __init__(self, pending: Pending, bignum: Convert) -> None:
        def rows() -> Iterator[tuple[Any, ...]]:
            with _reading(pending):
                yield from pending.take(bignum)

        self.pending, self._rows = pending, rows()

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        _require_uninterrupted(self.pending)
        return self._rows

    def __next__(self) -> tuple[Any, ...]:
        _require_uninterrupted(self.pending)
        return next(self._rows)


@dataclass(frozen=True)
class Result:
    """Rows that are read once, as they are iterated, and how complete they are."""

    columns: tuple[str, ...]
    rows: Iterator[tuple[Any, ...]]
    completeness: str = ""
    _pending: Pending = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if not isinstance(rows := self.rows, _Rows):
            rows = _Rows(Pending(self.columns, iter(rows)), from_decimal)
        object.__setattr__(self, "rows", rows)
        object.__setattr__(self, "_pending", rows.pending)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        require_distinct(self.columns)
        return (dict(zip(self.columns, row, strict=True)) for row in self.rows)

    def write(
        self, out: IO[Any] | str | PathLike[str], format: str, limit: int | None = None
    ) -> bool:
        """Write to a stream of text or bytes, or to a path. Returns whether no row was left out."""
        if format not in list(Format):
            raise InputError(f"There is no format {format!r}. Choose from: {', '.join(Format)}.")
        if limit is not None and limit < 0:
            raise InputError("A limit cannot be negative.")
        if isinstance(out, str | PathLike):
            with replacing(Path(out)) as draft, draft.open("wb") as file:
                return self.write(file, format, limit)
        with _reading(self._pending):
            return export(self._unread(), Format(format), out, limit, self.completeness)

    def to_pandas(self) -> Any:
        """A DataFrame. Unbounded integers are Python's own, and the others are nullable."""
        from .columnar import data_frame

        pending = self._unread()
        with _reading(self._pending):
            frame = data_frame(self.columns, pending.types, pending.take(from_decimal))
        frame.attrs["completeness"] = self.completeness
        return frame

    def to_arrow(self) -> Any:
        """A pyarrow Table. Integers of over 64 bits are decimal text, as in a snapshot."""
        from .columnar import batches_of_query, batches_of_rows

        pending = self._unread()
        with _reading(self._pending):
            if (query := pending.take_query()) is not None:
                reader = batches_of_query(pending, query)
            else:
                reader = batches_of_rows(pending.take(Digits), self.columns, pending.types)
            return reader.read_all().replace_schema_metadata({"completeness": self.completeness})

    def _repr_html_(self) -> str:
        with _reading(self._pending):
            rows = self._pending.peek(_ROWS_IN_A_NOTEBOOK + 1, Digits)
        notes = [
            "" if self._pending.is_whole else "Rows that have been read already are not shown.",
            f"Only {_ROWS_IN_A_NOTEBOOK} rows are shown." if rows[_ROWS_IN_A_NOTEBOOK:] else "",
            self.completeness,
        ]
        return html_table(self.columns, rows[:_ROWS_IN_A_NOTEBOOK], notes)

    def _unread(self) -> Pending:
        """What is left of a result must not pass for all of it."""
        _require_uninterrupted(self._pending)
        if not self._pending.is_whole:
            raise CatalogError("Rows of this result have been read already. Run its query again.")
        return self._pending


def _require_uninterrupted(pending: Pending) -> None:
    if pending.is_interrupted:
        raise CatalogError("This result was interrupted. Run its query again.")


@contextmanager
def _reading(pending: Pending) -> Iterator[None]:
    _require_uninterrupted(pending)
    try:
        with explained(pending.if_wrong):
            yield
    except KeyboardInterrupt:
        pending.abandon()
        raise


@contextmanager
def explained(if_wrong: type[CatalogError] = InputError) -> Iterator[None]:
    """DuckDB's errors as ours. `if_wrong` is for those that the statement itself causes."""
    try:
        with keyboard_interrupts():
            yield
    except (duckdb.ProgrammingError, duckdb.DataError, duckdb.NotSupportedError) as error:
        message = str(error)
        raise unpacked(message, if_wrong) or if_wrong(in_plain_words(message)) from error
    except duckdb.Error as error:
        raise CatalogError(str(error).strip()) from error


def stream(pending: Pending, bignum: Convert, completeness: str = "") -> Result:
    """With `bignum` applied to the text of each BIGNUM."""
    return Result(pending.columns, _Rows(pending, bignum), completeness)


def arrange(result: Result, sort: int, most_rows: int | None = None) -> bool:
    """Sort a result that has not begun, and keep its first rows. False if it is of no query.

    `sort` is a column's place, from 1, with a minus sign for descending order. 0 keeps the order.
    """
    return result._pending.arrange(abs(sort), sort < 0, most_rows)


def page_of(
    result: Result, rows: range, seconds_to_count: float
) -> tuple[list[tuple[Any, ...]], int | None]:
    """Some rows of an arranged result, and its count of rows if that is quick to tell."""
    found = list(islice(result.rows, rows.start, rows.stop))
    if len(found) < len(rows) and (found or not rows.start):
        return found, rows.start + len(found)
    return found, result._pending.count(seconds_to_count)
