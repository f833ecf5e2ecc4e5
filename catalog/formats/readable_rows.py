"""Rows for a person to read, with long values shortened: on a terminal, or in a notebook."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import chain, islice
from typing import TextIO
from unicodedata import combining, east_asian_width

from .cells import Row, is_number, short_text

# Rich would measure every row before printing the first.
ROWS_MEASURED_AT_ONCE = 500
_GAP = "  "
_NARROWEST_VALUE = 20


def _width(text: str) -> int:
    """In the cells of a terminal."""
    if text.isascii():
        return len(text)
    return sum(2 if east_asian_width(sign) in "WF" else not combining(sign) for sign in text)


def _texts(rows: Iterable[Row]) -> list[list[str]]:
    return [list(map(short_text, row)) for row in rows]


def _widths(lines: Iterable[Sequence[str]]) -> list[int]:
    return [max(map(_width, column)) for column in zip(*lines, strict=True)]


def _padded(text: str, width: int, to_the_right: bool = False) -> str:
    padding = " " * (width - _width(text))
    return padding + text if to_the_right else text + padding


def table_width(columns: Sequence[str], rows: Iterable[Row]) -> int:
    return sum(_widths(_texts([columns, *rows]))) + len(_GAP) * (len(columns) - 1)


def write_table(columns: Sequence[str], rows: Iterator[Row], out: TextIO) -> None:
    """Where later rows outgrow a column, it widens and stays so."""
    first = list(islice(rows, ROWS_MEASURED_AT_ONCE))
    are_numbers = [any(is_number(row[place]) for row in first) for place in range(len(columns))]
    lines = _texts([columns, *first])
    widths = _widths(lines)
    lines.insert(1, ["-" * width for width in widths])
    while lines:
        widths = list(map(max, widths, _widths(lines)))
        for line in lines:
            out.write(_GAP.join(map(_padded, line, widths, are_numbers)).rstrip() + "\n")
        lines = _texts(islice(rows, ROWS_MEASURED_AT_ONCE))


def write_records(columns: Sequence[str], rows: Iterable[Row], out: TextIO, screen: int) -> None:
    """One column a line. A value that is still too wide for the screen goes on under itself."""
    names = list(map(short_text, columns))
    margin = max(map(_width, names))
    room = max(screen - margin - len(_GAP), _NARROWEST_VALUE)
    for number, row in enumerate(rows, start=1):
        out.write(f"-- row {number:,} ".ljust(min(screen, margin + len(_GAP) + 40), "-") + "\n")
        for name, value in zip(names, row, strict=True):
            for place, piece in enumerate(_pieces(short_text(value), room)):
                out.write(f"{_padded('' if place else name, margin)}{_GAP}{piece}".rstrip() + "\n")


def _pieces(text: str, room: int) -> Iterator[str]:
    """Cut after a comma where there is one, so that a term stays whole."""
    while len(text) > room:
        end = text.rfind(",", 0, room) + 1 or room
        yield text[:end]
        text = text[end:]
    yield text


def html_table(columns: Sequence[str], rows: Iterable[Row], notes: Iterable[str]) -> str:
    def line(tag: str, row: Row) -> str:
        cells = (f"<{tag}>{escape(short_text(cell))}</{tag}>" for cell in row)
        return f"<tr>{''.join(cells)}</tr>"

    # These classes keep a notebook from reading text between dollar signs as TeX.
    start = '<div class="tex2jax_ignore mathjax_ignore"><table>'
    head = [start, f"<thead>{line('th', columns)}</thead>", "<tbody>"]
    foot = ["</tbody></table>", *(f"<p>{escape(note)}</p>" for note in notes if note), "</div>"]
    return "\n".join(chain(head, (line("td", row) for row in rows), foot))
