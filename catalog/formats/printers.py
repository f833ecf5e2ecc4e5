"""A formula as plain text, which we can read back, and as LaTeX."""

from collections.abc import Sequence
from operator import itemgetter
from typing import Any

from ..maths.big import brief, shorten_digits, to_decimal
from .formulas import (
    Bracket,
    Expansion,
    Math,
    Node,
    Quotient,
    Repeat,
    Root,
    Script,
    Terms,
    Words,
    term_count,
    without_brackets,
)
from .latex import escaped
from .shortening import Room

# Nearly all terms are small, and looking one up is several times quicker than `str`.
_SMALL_TERMS: dict[Any, str] = {term: str(term) for term in range(2048)}
_PLAIN_SIGNS = {"ℚ": "Q", "ℤ": "Z", "~": "", "␣": " "}
_LATEX_SIGNS = {
    **{"ℚ": r"\mathbf{Q}", "ℤ": r"\mathbf{Z}", "Cl": r"\mathrm{Cl}", "α": r"\alpha"},
    **{"ε": r"\varepsilon", "≥": r"\ge", "≤": r"\le", "≈": r"\approx", "≅": r"\cong"},
    **{"≡": r"\equiv", "×": r"\times", "·": r"\cdot", "±": r"\pm", "->": r"\mapsto"},
    **{"…": r"\ldots", "~": r"\quad", "␣": "\\ ", "*": r"\cdot", ":": "{:}"},
}


def write_terms(terms: Sequence[int]) -> list[str]:
    """Each term in decimal."""
    if len(terms) > 1:
        try:
            return list(itemgetter(*terms)(_SMALL_TERMS))
        except KeyError:
            pass
    return [_SMALL_TERMS.get(term) or to_decimal(term) for term in terms]


def count_text(count: int) -> str:
    """With its thousands marked, unless it is too long to read, as the length of a run may be."""
    return f"{count:,}" if count < 10**18 else brief(count)


def write_regulator(regulator: float) -> str:
    """Twelve digits, or two decimals if that is more and a double holds them.

    >>> write_regulator(0.48121182505960347), write_regulator(19652990481.1143)
    ('0.48121182506', '19652990481.11')
    """
    return f"{regulator:.2f}" if 1e10 <= regulator < 1e13 else f"{regulator:.12g}"


class PlainPrinter:
    """With a `room`, it cuts what is longer, and remembers that it did."""

    def __init__(self, room: Room | None = None) -> None:
        self._room, self.has_cut = room, False

    def write(self, node: Node) -> str:
        match node:
            case Math(items):
                return "".join(map(self.write, items))
            case str():
                return self._sign(node)
            case int():
                return self._factor(node)
            case Bracket(inner):
                return f"({self.write(inner)})"
            case Terms(terms):
                return f"[{','.join(self.terms(terms))}]"
            case Repeat():
                return self._repeat(node)
            case Expansion():
                return self._expansion(node)
        return self._layout(node)

    def integer(self, number: int) -> str:
        text = to_decimal(number)
        if self._room and self._room.cut_digits(text):
            self.has_cut = True
            return self._shortened(text)
        return text

    def terms(self, terms: Sequence[int | Math]) -> list[str]:
        if self._room and (cut := self._room.cut_terms(terms)):
            self.has_cut = True
            return [*self.terms(cut.start), self._gap(term_count(terms)), *self.terms(cut.end)]
        return [
            self.write(term)
            if isinstance(term, Math)
            else _SMALL_TERMS.get(term) or self.integer(term)
            for term in terms
        ]

    def _repeat(self, repeat: Repeat) -> str:
        return self.write(repeat.in_brackets())

    def _expansion(self, expansion: Expansion) -> str:
        words, period = self.terms(expansion.preperiod), ",".join(self.terms(expansion.period))
        if not period:
            return f"[{words[0]}; {','.join(words[1:])}]"
        first, *rest = *words, self._repeating(period)
        return f"[{first}; {', '.join(rest)}]" if rest else f"[{first}]"

    def _layout(self, node: float | Root | Quotient | Script | Words) -> str:
        match node:
            case Root(radicand):
                return f"√{self.write(radicand)}"
            case Quotient(top, bottom, _):
                return f"{self.write(top)}/{self.write(bottom)}"
            case Script(base, sign, script):
                return f"{self.write(base)}{sign}{self.write(script)}"
            case Words(text):
                return text
        return write_regulator(node)

    def _factor(self, number: int) -> str:
        """Brackets part a shortened number from what stands next to it."""
        text = self.integer(number)
        return f"[{text}]" if "…" in text else text

    def _sign(self, sign: str) -> str:
        return _PLAIN_SIGNS.get(sign, sign)

    def _shortened(self, digits: str) -> str:
        return shorten_digits(digits)

    def _gap(self, count: int) -> str:
        return f"…({count_text(count)} terms in all)…"

    def _repeating(self, period: str) -> str:
        return f"({period})"


class LatexPrinter(PlainPrinter):
    """Without a `room`, what it writes needs no LaTeX package."""

    def _layout(self, node: float | Root | Quotient | Script | Words) -> str:
        match node:
            case Root(radicand):
                return rf"\sqrt{self._group(radicand)}"
            case Quotient(top, bottom, True):
                return rf"\frac{self._group(top)}{self._group(bottom)}"
            case Script(base, sign, Words(text)):
                return rf"{self.write(base)}{sign}{{\mathrm{{{escaped(text)}}}}}"
            case Script(base, sign, script):
                group = self._group(script)
                return (
                    self.write(base) + sign + (group[1] if sign == "^" and not group[3:] else group)
                )
            case Words(text):
                return rf"\mbox{{{escaped(text)}}}"
            case float():
                mantissa, _, exponent = write_regulator(node).partition("e+")
                return rf"{mantissa} \cdot 10^{{{exponent}}}" if exponent else mantissa
        return super()._layout(node)

    def _repeat(self, repeat: Repeat) -> str:
        """The brace has the number of terms under a single one, and of times under a block."""
        block, times = ",".join(self.terms(repeat.terms)), self.write(repeat.times)
        if repeat.index_letter:
            return rf"\underbrace{{{block}}}_{{0 \le {repeat.index_letter} < {times}}}"
        if len(repeat.terms) == 1:
            return rf"\underbrace{{{block},\ldots,{block}}}_{{{times}}}"
        return rf"\underbrace{{{block}}}_{{{times}\ \mathrm{{times}}}}"

    def _group(self, node: Node) -> str:
        return f"{{{self.write(without_brackets(node))}}}"

    def _sign(self, sign: str) -> str:
        return _LATEX_SIGNS.get(sign, sign)

    def _shortened(self, digits: str) -> str:
        sign, size = "-" if digits.startswith("-") else "", digits.lstrip("-")
        ends = rf"{size[:10]}\ldots{size[-10:]}"
        return rf"{sign}\underbrace{{{ends}}}_{{\text{{{len(size):,} digits}}}}"

    def _gap(self, count: int) -> str:
        return rf"\ldots\text{{({count_text(count)} terms in all)}}\ldots"

    def _repeating(self, period: str) -> str:
        return rf"\overline{{{period}}}"


def plain(node: Node, room: Room | None = None) -> str:
    return PlainPrinter(room).write(node)


def latex(node: Node, room: Room | None = None) -> str:
    return LatexPrinter(room).write(node)
