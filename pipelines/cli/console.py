"""Results go to standard output or a file. Notes go to standard error."""

import sys
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

from catalog.errors import InputError
from catalog.notation.bfiles import noting_a_gap
from catalog.notation.counts import counted
from catalog.notation.formats import Format, Row, write_rows
from catalog.store.drafts import replacing

_ROWS_ON_A_TERMINAL = 500
_FORMAT_OF_SUFFIX = {f".{each}": each for each in Format} | {".tex": Format.LATEX}
_OTHER_FORMATS = {".parquet", ".tsv", ".xls", ".xlsx", ".ods", ".pdf", ".html", ".gz", ".zip"}


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def aligned(pairs: Iterable[tuple[str, str]]) -> str:
    """Lines of a label and its value."""
    lines = list(pairs)
    width = max(len(label) for label, _ in lines)
    return "\n".join(f"{label:<{width}}  {value}".rstrip() for label, value in lines)


def read_bytes(source: Path) -> bytes:
    """A file's content, or standard input's for `-`."""
    if str(source) == "-":
        return sys.stdin.buffer.read()
    try:
        return source.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {source}: {error.strerror}.") from error


def chosen_format(format: Format | None, output: Path | None) -> Format:
    if format is None and output:
        if output.suffix.lower() in _OTHER_FORMATS:
            raise InputError(
                f"There is no {output.suffix} format. Choose from: {', '.join(Format)}. "
                "For Parquet, make a snapshot."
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


def print_rows(
    columns: Sequence[str],
    rows: Iterable[Row],
    format: Format,
    output: Path | None = None,
    limit: int | None = None,
) -> bool:
    """Write rows, and return whether that was all of them. If not, say so."""
    if limit is None and format is Format.TABLE and not output and sys.stdout.isatty():
        limit = _ROWS_ON_A_TERMINAL
    remaining = iter(rows)
    shown: Iterable[Row] = islice(remaining, limit)
    if format is Format.BFILE and len(columns) == 2:
        shown = noting_a_gap(shown, note)
    if output:
        with replacing(output) as draft, draft.open("w", encoding="utf-8", newline="") as file:
            write_rows(columns, shown, format, file)
    else:
        write_rows(columns, shown, format, sys.stdout)
        sys.stdout.flush()
    is_whole = next(remaining, None) is None
    if not is_whole:
        note(f"The output stops after {counted(limit or 0, 'row')}. Raise --limit for more.")
    return is_whole
