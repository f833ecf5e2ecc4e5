"""A report for a paper. It needs only amsmath, which `amsart` loads, and shortens nothing."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, islice
from typing import TypeAlias

from ..formats.formulas import Math, Words, joined, math
from ..formats.latex import BREAK, escaped, tabular
from ..formats.latex_lines import LINE, displayed, flush_left, in_a_sentence, width
from ..formats.runs import with_runs
from .parts import (
    Case,
    Display,
    Fact,
    Inline,
    Link,
    Links,
    Paragraph,
    Part,
    Report,
    Section,
    Statement,
    Styled,
    Table,
    Values,
    capitalised,
)

_Block: TypeAlias = "Statement | Table"

_LINES_A_PAGE = 40
_COLUMN_GAP = 12
_MATHEMATICS = re.compile(r"(?<= )(?:[b-z]|-[0-9]+)(?=[ .,:]|$)")
# The sections that are items of one list are numbered, under one heading.
_LISTS: dict[str, Inline] = {
    "members": "members",
    "classes": "expansions of the square root",
    "alpha_classes": ["expansions of ", math("α")],
}


def render_latex(report: Report) -> str:
    # `show` reads its own expansions back, which it could not do with a run under a brace.
    has_runs = report.kind in ("Family", "Formula")
    written: list[str] = []
    for heading, blocks in _sections(report.sections):
        blocks = list(map(_with_runs, blocks)) if has_runs else blocks
        if not written and not heading and isinstance(blocks[0], Math):
            # The opening formula stands bare, to be copied by itself.
            written.append(displayed([blocks[0]]))
            del blocks[0]
        if blocks:
            lead = [rf"\textbf{{{_inline(capitalised(heading))}}}"] if heading else []
            # A justified line could not always end inside the margin.
            written += [r"\par\medskip{\raggedright", *lead, *_set(blocks), r"\par}"]
    return "\n".join(written)


def _sections(sections: Iterable[Section]) -> Iterator[tuple[Inline, list[_Block]]]:
    for among, alike in groupby(sections, lambda section: section.among):
        if among in _LISTS:
            cases = (Case([each.heading, ":"], list(_blocks(each.parts))) for each in alike)
            yield [_LISTS[among], "."], list(cases)
            continue
        for heading, parts, *_ in alike:
            first = parts[0] if parts else None
            if isinstance(first, Fact) and first.label == heading and first.statements is None:
                yield [heading, ":"], [[first.value, "."], *_blocks(parts[1:])]
            elif blocks := list(_blocks(parts)):
                yield heading and [heading, "."], blocks


def _blocks(parts: Iterable[Part]) -> Iterator[_Block]:
    for part in parts:
        match part:
            case Links():
                pass
            case Display(formula, caption, statements):
                yield from [formula] if statements is None else statements
                if caption:
                    yield [caption]
            case _ if part.statements is not None:
                yield from part.statements
            case Fact(label, value):
                yield [capitalised(label), ": ", value, "."]
            case Paragraph(content):
                yield [content]
            case Table():
                yield part


def _with_runs(block: _Block) -> _Block:
    if isinstance(block, Case):
        return block._replace(statements=list(map(_with_runs, block.statements)))
    return with_runs(block) if isinstance(block, Math) else block


def _set(blocks: Iterable[_Block], is_in_a_case: bool = False) -> Iterator[str]:
    """Formulas in a row make one display, and cases in a row make one list."""
    for _, alike in groupby(blocks, type):
        run = list(alike)
        if formulas := [each for each in run if isinstance(each, Math)]:
            *others, last = formulas
            stopped = [*(math("#,", each) for each in others), math("#.", last)]
            yield flush_left(stopped) if is_in_a_case else displayed(stopped)
        elif cases := [each for each in run if isinstance(each, Case)]:
            yield from _cases(cases)
        for each in run:
            if isinstance(each, Table):
                yield from _table(each)
            elif isinstance(each, list):
                yield _inline(each)


def _cases(cases: Sequence[Case]) -> Iterator[str]:
    """The formulas of all cases start at one indent. A case that stands alone has no number."""
    is_a_list = len(cases) > 1
    yield from [r"\begin{enumerate}"] if is_a_list else []
    for lead, statements in cases:
        yield (r"\item " if is_a_list else "") + _inline(capitalised(lead))
        yield from _set(statements, is_in_a_case=True)
    yield from [r"\end{enumerate}"] if is_a_list else []


def _table(table: Table) -> Iterator[str]:
    """A tabular cannot break across pages. Rows too wide for one are written as equations."""
    rows = iter(table.rows)
    while page := list(islice(rows, _LINES_A_PAGE)):
        columns = zip(table.columns, *page, strict=True)
        if sum(max(width(_formula(x)) for x in each) + _COLUMN_GAP for each in columns) > LINE:
            yield flush_left(_equations(table.columns, row) for row in page)
        else:
            lines = (" & ".join(map(_inline, row)) for row in page)
            cells = "".join(tabular(list(map(_inline, table.columns)), lines))
            yield f"\\begin{{center}}\n{cells}\\end{{center}}"


def _equations(columns: Sequence[Inline], row: Sequence[Inline]) -> Math:
    named = [
        math("# = #", _formula(column), _formula(cell)) if column else _formula(cell)
        for column, cell in zip(columns, row, strict=True)
        if width(_formula(cell))
    ]
    # A row that stands for those left out has the same sign in each cell.
    return _formula(row[0]) if all(isinstance(x, str | None) for x in row) else joined(",␣", named)


def _formula(content: Inline) -> Math:
    match content:
        case None | str():
            return math("#", Words(content or ""))
        case int() | float() | Math():
            return math("#", content)
        case Link(inner) | Styled(inner, _):
            return _formula(inner)
        case Values(pairs):
            return joined(",␣", [math("# = #", *pair) for pair in pairs])
    return Math(tuple(map(_formula, content)))


def _inline(content: Inline) -> str:
    match content:
        case None | str():
            return _text(content or "")
        case int() | float() | Math() | Values():
            return in_a_sentence(_formula(content))
        case Link(inner) | Styled(inner, _):
            return _inline(inner)
    written = "".join(map(_inline, content)).replace("$ .", "$.")
    return re.sub("`([^`]*)`", r"\\texttt{\1}", written)


def _text(words: str) -> str:
    """A letter that stands alone is a variable, and a line may end inside a very long word."""
    pieces = re.sub(r"\S{30}(?=\S)", "\\g<0>\0", words).split("\0")
    written = BREAK.join(map(escaped, pieces)).replace("--", "-{}-")
    # pdfLaTeX would take a raised digit from a font of bitmaps.
    written = written.replace("²", "$^2$").replace("³", "$^3$")
    return written if "`" in words else _MATHEMATICS.sub(r"$\g<0>$", written)
