"""Results go to standard output or a file. Notes go to standard error."""

import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from catalog.errors import InputError
from catalog.formats.bfiles import noting_faults
from catalog.formats.cells import Format, Row
from catalog.formats.counts import counted
from catalog.formats.readable_rows import ROWS_MEASURED_AT_ONCE, table_width, write_records
from catalog.formats.writers import write_rows
from catalog.store.drafts import replacing

from .streams import stopping_with_the_reader

if TYPE_CHECKING:
    from catalog.store.sql.results import Result

PLAN_COLUMNS = ("explain_key", "explain_value")
_LINES_ON_A_TERMINAL = ROWS_MEASURED_AT_ONCE
_FORMAT_OF_SUFFIX = {f".{each}": each for each in Format} | {
    ".tex": Format.LATEX,
    # Sage takes quadratic time to load a long .sage file, and no time for the same text as .py.
    ".py": Format.SAGE,
}
_OTHER_FORMATS = {".tsv", ".xls", ".xlsx", ".ods", ".pdf", ".html", ".gz", ".zip"}


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def chosen_format(format: Format | None, output: Path | None) -> Format:
    if format is None and output:
        if output.suffix.lower() in _OTHER_FORMATS:
            raise InputError(
                f"There is no {output.suffix} format. Choose from: {', '.join(Format)}."
            )
        if output.suffix.lower() in _FORMAT_OF_SUFFIX:
            return _FORMAT_OF_SUFFIX[output.suffix.lower()]
        # A table shortens long values, which nobody wants of a file.
        note(
            f"Writing CSV, as the name {output.name} suggests no format. "
            "For the OEIS, pass --format bfile."
        )
        return Format.CSV
    return format or Format.TABLE


def print_result(result: "Result", format: Format, output: Path | None, limit: int | None) -> None:
    """`print_rows`, but DuckDB may do the writing."""
    if format in (Format.TABLE, Format.BFILE):
        print_rows(result.columns, result.rows, format, output, limit)
        return
    with _destination(format, output, is_stream=True) as out:
        is_whole = result.write(out, format, limit)
    if not is_whole:
        _note_the_limit(limit)


def print_rows(
    columns: Sequence[str],
    rows: Iterable[Row],
    format: Format,
    output: Path | None = None,
    limit: int | None = None,
) -> bool:
    """Write rows, and return whether that was all of them. If not, say so."""
    remaining, screen = iter(rows), None
    if format is Format.TABLE and not output and sys.stdout.isatty():
        first = list(islice(remaining, min(limit or _LINES_ON_A_TERMINAL, ROWS_MEASURED_AT_ONCE)))
        remaining = chain(first, remaining)
        screen = _screen_if_too_narrow(columns, first)
        if limit is None:
            limit = max(1, _LINES_ON_A_TERMINAL // (len(columns) + 1 if screen else 1))
    shown: Iterable[Row] = islice(remaining, limit)
    if format is Format.BFILE:
        shown = noting_faults(columns, shown, lambda text: note(f"Warning: {text}"), "--limit ")
    with _destination(format, output, is_stream=not isinstance(rows, Sequence)) as out:
        if screen:
            write_records(columns, shown, out, screen)
        elif format is Format.PARQUET:
            # This loads DuckDB and Arrow, which a table of a few facts should not wait for.
            from catalog.store.sql.exports import export_rows

            export_rows(columns, shown, format, out)
        else:
            write_rows(columns, shown, format, out)
    is_whole = next(remaining, None) is None
    if not is_whole:
        _note_the_limit(limit)
    return is_whole


def _screen_if_too_narrow(columns: Sequence[str], rows: Sequence[Row]) -> int | None:
    screen = shutil.get_terminal_size().columns
    return screen if rows and len(columns) > 1 and table_width(columns, rows) > screen else None


@contextmanager
def _destination(format: Format, output: Path | None, is_stream: bool) -> Iterator[TextIO]:
    """A stream of rows ends the command when its reader leaves. A list of them does not."""
    if output:
        with replacing(output) as draft, draft.open("w", encoding="utf-8", newline="") as file:
            yield file
        return
    if format is Format.PARQUET and sys.stdout.isatty():
        raise InputError("Parquet is not text. Name a file with --output.")
    with stopping_with_the_reader() if is_stream else nullcontext():
        yield sys.stdout
        sys.stdout.flush()


def _note_the_limit(limit: int | None) -> None:
    note(f"The output stops after {counted(limit or 0, 'row')}. Raise --limit for more.")
