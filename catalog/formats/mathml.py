"""A formula as MathML.

A browser copies only the text of a formula, and no root sign, bar or raising. So those signs, and
the brackets that they save, are there as text of no size. A copy then reads as `plain` writes it.
"""

from collections.abc import Callable, Iterator
from html import escape

from .formulas import (
    Bracket,
    Math,
    Node,
    Quotient,
    Repeat,
    Root,
    Script,
    Words,
    flattened,
    without_brackets,
)
from .printers import plain

_SIGNS = {"-": "−", "->": "↦", "*": "⋅"}
_SPACES = {" ", "~"}
_BREAKS_BEFORE = {"+", "-", "=", "->", "≅", "×"}
_FITS_A_PHONE = 26
# Exponents are set smaller, and their signs not at all, so this is more.
_TOO_WIDE_FOR_A_BAR = 48
_TOO_LONG_TO_STACK = 10**15


def write_mathml(formula: Node, number: Callable[[int], str] = str) -> str:
    """`number` gives the markup inside each <mn>.

    Browsers break no line within a <math>, so a long formula is several of them, parted at its
    signs and commas. With a long number in it, it has no stacked fraction. Nor does a line
    break under a bar, so a wide fraction or root has brackets instead.

    >>> from .formulas import math
    >>> write_mathml(math("√5"))
    '<math><msqrt><mtext class="unseen" aria-hidden="true">√</mtext><mn>5</mn></msqrt></math>'
    """
    is_flat = _has_a_long_number(formula)
    is_long = is_flat or len(plain(formula)) > _FITS_A_PHONE
    between = "</math><wbr><math>" if is_long else ""
    return f"<math>{between.join(_Printer(number, is_long, is_flat).pieces(formula))}</math>"


def _has_a_long_number(node: object) -> bool:
    if isinstance(node, Math | tuple):
        return any(map(_has_a_long_number, node.items if isinstance(node, Math) else node))
    return isinstance(node, int) and abs(node) >= _TOO_LONG_TO_STACK


def _is_too_wide(node: Root | Quotient) -> bool:
    """A long number is folded, so it takes little room."""
    return not _has_a_long_number(node) and len(plain(node)) > _TOO_WIDE_FOR_A_BAR


def _sign(token: str, follows_a_value: bool = False) -> str:
    if token == "␣":
        return '<mspace width="0.3em"></mspace>'
    if token in "()[]/":
        return f'<mo stretchy="false" lspace="0" rspace="0">{token}</mo>'
    # Otherwise the sign that opens a piece would be spaced as a unary one.
    form = "infix" if follows_a_value else "prefix"
    return f'<mo form="{form}">{escape(_SIGNS.get(token, token))}</mo>'


class _Printer:
    def __init__(self, number: Callable[[int], str], is_long: bool, is_flat: bool) -> None:
        self._number, self._is_long, self._is_flat = number, is_long, is_flat

    def pieces(self, formula: Node) -> list[str]:
        """A line may break between two pieces."""
        pieces: list[list[str]] = [[]]
        previous: Node | None = None
        for item in self._in_a_line(formula):
            follows_a_value = previous is not None and (
                not _is_sign(previous) or previous in (")", "]")
            )
            is_after_a_letter = len(pieces[-1]) == 1 and isinstance(previous, str)
            if isinstance(item, str) and _is_sign(item):
                breaks = item in _BREAKS_BEFORE and not is_after_a_letter
                written = _sign(item, follows_a_value)
            else:
                breaks, written = self._is_flat and isinstance(item, Root), self._item(item)
            if (breaks and follows_a_value) or (previous == "," and self._is_long):
                pieces.append([])
            pieces[-1].append(written)
            previous = item
        return list(map("".join, pieces))

    def _in_a_line(self, formula: Node) -> Iterator[Node]:
        for item in flattened(formula):
            if isinstance(item, int) and item < 0:
                yield from ("-", -item)
            elif isinstance(item, Repeat):
                yield from self._in_a_line(item.in_brackets())
            elif self._is_long and isinstance(item, Bracket):
                yield from ("(", *self._in_a_line(item.inner), ")")
            elif isinstance(item, Root) and _is_too_wide(item):
                yield from ("√", "(", *self._in_a_line(without_brackets(item.radicand)), ")")
            elif isinstance(item, Quotient) and (self._is_flat or _is_too_wide(item)):
                yield from (*self._in_a_line(item.top), "/", *self._in_a_line(item.bottom))
            elif not (isinstance(item, str) and item in _SPACES):
                yield item

    def _item(self, node: Node) -> str:
        match node:
            case int() if node >= 0:
                return f"<mn>{self._number(node)}</mn>"
            case float():
                return f"<mn>{plain(node)}</mn>"
            case str():
                return _sign(node) if _is_sign(node) else f"<mi>{node}</mi>"
            case Words(text):
                return f"<mtext>{escape(text).replace(' ', '&nbsp;')}</mtext>"
            case Bracket(inner):
                return f"<mrow>{_sign('(')}{self._item(inner)}{_sign(')')}</mrow>"
            case Root(radicand):
                return f"<msqrt>{_unseen('√')}{self._bare(radicand)}</msqrt>"
            case Quotient(top, bottom, _):
                below = f"<mrow>{_unseen('/')}{self._bare(bottom)}</mrow>"
                return f"<mfrac>{self._bare(top)}{below}</mfrac>"
            case Script(base, sign, script):
                tag = "msup" if sign == "^" else "msub"
                beside = f"<mrow>{_unseen(sign)}{self._bare(script)}</mrow>"
                return f"<{tag}>{self._item(base)}{beside}</{tag}>"
            case int() | Math():
                return f"<mrow>{''.join(self.pieces(node))}</mrow>"
        raise TypeError("A list of terms must break across lines, which MathML cannot.")

    def _bare(self, node: Node) -> str:
        """An operand that its place on the page holds together."""
        written = self._item(without_brackets(node))
        if isinstance(node, Bracket) or len(list(self._in_a_line(node))) > 1:
            return f"<mrow>{_unseen('(')}{written}{_unseen(')')}</mrow>"
        return written


def _unseen(sign: str) -> str:
    return f'<mtext class="unseen" aria-hidden="true">{sign}</mtext>'


def _is_sign(node: Node) -> bool:
    return isinstance(node, str) and not node.isalpha()
