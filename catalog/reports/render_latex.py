"""A report for a paper. It needs no LaTeX package, and shortens nothing."""

from collections.abc import Iterator
from itertools import islice

from ..formats.formulas import Math
from ..formats.latex import displayed, escaped, tabular
from ..formats.printers import latex
from .parts import (
    Display,
    Fact,
    Inline,
    Link,
    Links,
    Paragraph,
    Part,
    Report,
    Styled,
    Table,
    Values,
)

_LINES_A_PAGE = 40


def render_latex(report: Report) -> str:
    parts = (part for section in report.sections for part in section.parts)
    return "\n".join(block for part in parts for block in _blocks(part))


def _blocks(part: Part) -> Iterator[str]:
    if isinstance(part, Links):
        return
    if part.statements is not None:
        yield from (displayed(latex(statement)) for statement in part.statements)
        if isinstance(part, Display) and part.caption:
            yield _inline(part.caption)
        return
    match part:
        case Fact(label, value):
            yield rf"\par\noindent {_inline(label)}: {_inline(value)}.\par"
        case Display(formula, caption):
            yield from filter(None, (displayed(latex(formula)), _inline(caption)))
        case Paragraph(content):
            yield rf"\par\noindent {_inline(content)}\par"
        case Table(columns, rows):
            lines = (" & ".join(map(_inline, row)) for row in rows)
            # A tabular cannot break across pages.
            while page := list(islice(lines, _LINES_A_PAGE)):
                yield "".join(tabular(list(map(_inline, columns)), page))


def _inline(content: Inline) -> str:
    match content:
        case None | str():
            return escaped(content or "")
        case int() | float() | Math():
            return f"${latex(content)}$"
        case Link(inner) | Styled(inner, _):
            return _inline(inner)
        case Values(pairs):
            return ", ".join(f"${name} = {latex(value)}$" for name, value in pairs)
    return "".join(map(_inline, content))
