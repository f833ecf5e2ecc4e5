"""A report for a page. All text is escaped."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from markupsafe import Markup, escape

from ..formats.formulas import Expansion, Math, Terms, math
from ..formats.html import formula, integer
from ..formats.printers import plain
from .addresses import is_within_limits
from .parts import (
    Display,
    Fact,
    Inline,
    Link,
    Links,
    Paragraph,
    Part,
    Section,
    Styled,
    Table,
    Values,
    capitalised,
)

_TAGS = {"assumed": "em", "strong": "b", "centre": "mark"}


def render_html(sections: Iterable[Section]) -> Markup:
    blocks = []
    for heading, parts, anchor, _ in sections:
        body = Markup("\n").join(_blocks(parts))
        if heading:
            body = _element(
                "section", _element("h2", inline_html(capitalised(heading))) + body, id=anchor
            )
        blocks.append(body)
    return Markup("\n").join(blocks)


def inline_html(content: Inline) -> Markup:
    match content:
        case None | str():
            return escape(content or "")
        case int():
            return integer(content)
        case float():
            return escape(plain(content))
        case Math():
            return formula(content)
        case Link(inner, address) if not is_within_limits(address):
            return inline_html(inner)
        case Link(inner, address, relation):
            is_formula = isinstance(inner, Math) and not isinstance(inner.items[0], Terms)
            rel = "noreferrer" if address.startswith("https:") else relation
            return _element(
                "a", inline_html(inner), "formula" if is_formula else None, href=address, rel=rel
            )
        case Styled(inner, style):
            return _element(_TAGS.get(style, "span"), inline_html(inner), style)
        case Values(pairs):
            return Markup(" ").join(
                _element(
                    "span",
                    formula(math("# =", name))
                    + inline_html(value)
                    + ("," if place < len(pairs) else ""),
                    "pair",
                )
                for place, (name, value) in enumerate(pairs, start=1)
            )
    return Markup("").join(map(inline_html, content))


def _element(tag: str, inner: Markup, style: str | None = None, **attributes: str | None) -> Markup:
    given = ((name, value) for name, value in {"class": style, **attributes}.items() if value)
    listed = Markup("").join(Markup(' {}="{}"').format(*pair) for pair in given)
    return Markup("<{0}{1}>{2}</{0}>").format(tag, listed, inner)


def _blocks(parts: Iterable[Part]) -> Iterator[Markup]:
    for kind, run in groupby(parts, type):
        blocks = Markup("\n").join(map(_block, run))
        yield _element("dl", blocks) if kind is Fact else blocks


def _block(part: Part) -> Markup:
    match part:
        case Fact(label, value, anchor=anchor):
            return _element("dt", inline_html(capitalised(label))) + _element(
                "dd", inline_html(value), id=anchor
            )
        case Display(shown, caption, _, anchor):
            below = _element("p", inline_html(caption), "caption") if caption else ""
            return _element("p", _label(part) + formula(shown), "display", id=anchor) + below
        case Paragraph(content, _, style):
            return _element("p", inline_html(content), style)
        case Links(links):
            return _element("p", Markup(" ").join(map(inline_html, links)), "onward")
    return _table(part)


def _label(display: Display) -> Markup:
    """A finite expansion is copied with its value, as alone it may look like an unmarked period."""
    match display.formula.items:
        case [Expansion(preperiod=[_, _, *_], period=[])] if display.subject:
            return _element("span", escape(f"{plain(display.subject)} = "), "unseen")
    return Markup()


def _table(table: Table) -> Markup:
    def row(tag: str, cells: Iterable[Inline]) -> Markup:
        written = (
            _element(tag, inline_html(cell), None if place in table.of_words else "number")
            for place, cell in enumerate(cells)
        )
        return _element("tr", Markup("").join(written))

    head = _element("thead", row("th", table.columns))
    body = _element("tbody", Markup("\n").join(row("td", cells) for cells in table.rows))
    return _element("div", _element("table", head + body, id=table.anchor), "scroll", tabindex="0")
