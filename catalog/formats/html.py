"""Numbers, formulas and expansions as HTML.

What is folded stays in the page at no size, and the style sheet draws the dots. So a selection
copies every digit, and nothing else.
"""

from collections.abc import Sequence
from itertools import groupby

from markupsafe import Markup, escape

from ..maths.big import to_decimal
from .formulas import Expansion, Math, Node, Terms, flattened, term_count
from .mathml import write_mathml
from .printers import count_text, plain
from .shortening import ON_A_PAGE

_MOST_CHARACTERS, _CHARACTERS_AT_AN_END = 64, 20


def integer(value: int | str) -> Markup:
    """Its minus sign is the keyboard's, so that other programs can read a copy."""
    text = value if isinstance(value, str) else to_decimal(value)
    count = len(text.lstrip("-"))
    if cut := ON_A_PAGE.cut_digits(text):
        return _folded(*cut, f"{count:,} digits")
    if count <= ON_A_PAGE.digits // 2:
        return escape(text)
    return Markup('<span class="lengthy">{}</span>').format(text)


def long_text(text: str, size: str | None = None) -> Markup:
    if len(text) <= _MOST_CHARACTERS:
        return escape(text)
    start, stop = _CHARACTERS_AT_AN_END, len(text) - _CHARACTERS_AT_AN_END
    # Half a term would read as a whole one.
    start = text.rfind(",", 0, start) + 1 or start
    stop = max(stop, text.find(",", stop))
    return _folded(text[:start], text[start:stop], text[stop:], size or f"{len(text):,} characters")


def formula(node: Node) -> Markup:
    """MathML, but for lists of terms. Those are text, as they must break across lines."""
    pieces = []
    for is_list, run in groupby(flattened(node), lambda item: isinstance(item, Terms | Expansion)):
        for item in run if is_list else [Math(tuple(run))]:
            if isinstance(item, Terms):
                pieces.append(long_text(plain(item), f"{len(item.terms):,} terms"))
            elif isinstance(item, Expansion):
                pieces.append(_expansion(*item))
            else:
                pieces.append(Markup(write_mathml(item, integer)))
    return Markup("").join(pieces)


def _folded(start: str, hidden: str, end: str, size: str) -> Markup:
    return Markup(
        '<span class="long" tabindex="0" data-size="{}">{}<span class="fold">{}</span>{}</span>'
    ).format(size, start, hidden, end)


def _expansion(
    preperiod: Sequence[int | Math], period: Sequence[int | Math], is_mirrored: bool
) -> Markup:
    """A copy of it reads as `catalog show` takes it."""
    parts = [_term(preperiod[0]), _run(preperiod[1:])] if preperiod else []
    if period:
        terms = _mirrored(period) if is_mirrored else _run(period)
        bar = '<span class="unseen">(</span><span class="period">{}</span>'
        parts.append(Markup(bar + '<span class="unseen">)</span>').format(terms))
    first, *rest = filter(None, parts)
    inner = first + "; " + Markup(", ").join(rest) if rest else first
    return Markup('<span class="expansion">[{}]</span>').format(inner)


def _term(term: int | Math) -> Markup:
    return (
        formula(term) if isinstance(term, Math) else ("−" if term < 0 else "") + integer(abs(term))
    )


def _run(terms: Sequence[int | Math], share: int = 1) -> Markup:
    """It has one part in `share` of the room for a period."""
    if not (cut := ON_A_PAGE._replace(terms=ON_A_PAGE.terms // share).cut_terms(terms)):
        return Markup(", ").join(map(_term, terms))
    # A long period has few distinct terms.
    written = {each: plain(each) for each in set(cut.hidden)}
    hidden = ", ".join(map(written.__getitem__, cut.hidden))
    return Markup(
        '{}, <span class="run" tabindex="0"><span class="fold" data-size="{} terms">{}</span>'
        "</span>, {}"
    ).format(_run(cut.start), count_text(term_count(cut.hidden)), hidden, _run(cut.end))


def _mirrored(period: Sequence[int | Math]) -> Markup:
    """The centre is one term, or two equal ones."""
    *palindrome, last = period
    if not palindrome:
        return _term(last)
    side = (len(palindrome) - 1) // 2
    beyond = len(palindrome) - side
    parts = (
        _run(palindrome[:side], share=2),
        Markup('<mark class="centre">{}</mark>').format(_run(palindrome[side:beyond])),
        _run(palindrome[beyond:], share=2),
    )
    inner = Markup(", ").join(filter(None, parts))
    return Markup('<span class="palindrome">{}</span>, {}').format(inner, _term(last))
