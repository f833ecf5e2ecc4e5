"""A report for the terminal."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from ..formats.formulas import Math
from ..formats.printers import PlainPrinter
from .parts import (
    Display,
    Fact,
    Inline,
    Link,
    Paragraph,
    Part,
    Report,
    Styled,
    Table,
    Values,
    capitalised,
)


def render_text(report: Report, printer: PlainPrinter) -> str:
    """The printer decides what is shortened, and knows afterwards whether anything was."""
    blocks = []
    for heading, parts, *_ in report.sections:
        lines = list(_lines(parts, printer))
        if heading and lines:
            lines = [inline_text(capitalised(heading), printer), *(f"  {line}" for line in lines)]
        blocks.append("\n".join(lines))
    return "\n\n".join(filter(None, blocks))


def aligned(pairs: Iterable[tuple[str, str]]) -> Iterator[str]:
    """Lines of a label and its value."""
    lines = list(pairs)
    width = max(len(label) for label, _ in lines)
    return (f"{label:<{width}}  {value}".rstrip() for label, value in lines)


def inline_text(content: Inline, printer: PlainPrinter) -> str:
    match content:
        case None | str():
            return content or ""
        case int():
            return printer.integer(content)
        case float() | Math():
            return printer.write(content)
        case Link(inner) | Styled(inner, _):
            return inline_text(inner, printer)
        case Values(pairs):
            return ", ".join(
                " = ".join(inline_text(each, printer) for each in pair) for pair in pairs
            )
    return "".join(inline_text(each, printer) for each in content)


def _lines(parts: Iterable[Part], printer: PlainPrinter) -> Iterator[str]:
    def text(content: Inline) -> str:
        return inline_text(content, printer)

    for _, alike in groupby(parts, type):
        run = list(alike)
        if facts := [
            (text(each.label), text(each.value)) for each in run if isinstance(each, Fact)
        ]:
            yield from aligned(facts)
        for part in run:
            match part:
                case Display(formula, caption, subject=subject):
                    yield text([subject, " = ", formula] if subject else formula)
                    yield from filter(None, [text(caption)])
                case Paragraph(content):
                    yield text(content)
                case Table(columns, rows):
                    yield from _table([list(map(text, row)) for row in (columns, *rows)], part)


def _table(rows: list[list[str]], table: Table) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.ljust(width) if place in table.of_words else cell.rjust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        yield "  ".join(cells).rstrip()
