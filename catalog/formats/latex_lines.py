"""Formulas for a paper, set so that no line passes the margin.

We estimate only what fits on one line. Anything wider becomes a paragraph that TeX breaks itself,
so it suits any width of page.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from textwrap import wrap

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
    flattened,
    joined,
    math,
    without_brackets,
)
from .latex import BREAK, HANGING, STRUTS
from .printers import LatexPrinter, latex

# Widths are in points, for type of 10 points. A line of `amsart` has 360, even for type of 12.
LINE = 295
# What TeX may not break must also fit in an indented list.
_UNBROKEN = 230
_PIECE = 50
_DIGIT = 5
_WIDTHS = {" ": 0, "~": 10, "…": 14, "Cl": 10, "->": 16, "m": 9, "M": 11, "W": 11}
_WIDTHS |= dict.fromkeys("+-±×·*=<>≥≤≈≅≡", 13) | dict.fromkeys(",;␣[]", 4)


def width(node: Node) -> float:
    """About how wide TeX sets a formula on one line."""
    match node:
        case int():
            return _DIGIT * (node.bit_length() * 0.302 // 1 + 1) + (8 if node < 0 else 0)
        case str():
            return _WIDTHS.get(node, 8 if node.isupper() else 6)
        case Math(items):
            return sum(map(width, items))
        case Bracket(inner) | Root(inner):
            return 9 + width(inner)
        case Quotient(top, bottom, is_stacked):
            return 5 + (max if is_stacked else sum)((width(top), width(bottom)))
        case Script(base, _, script):
            return width(base) + 0.8 * width(script)
        case Words(text):
            return sum(8 if sign.isupper() else 5 for sign in text)
        case Terms(terms):
            return sum(width(term) + 4.5 for term in terms)
        case Expansion(preperiod, period, _):
            return 4 + width(Terms(preperiod)) + width(Terms(period))
        case Repeat(terms, times, _):
            block = width(Terms(terms))
            return max(block if terms[1:] else 2 * block + 18, 0.8 * width(times) + 28)
    return _DIGIT * len(latex(node))


class BreakingPrinter(LatexPrinter):
    """It marks where a line may end, and never does so between braces."""

    def __init__(self, is_under_a_bar: bool = False) -> None:
        super().__init__()
        # TeX breaks after these by itself, but not under the bar of a period.
        self._ends = (",", "␣", "~", *("+-*·" if is_under_a_bar else ""))

    def write(self, node: Node) -> str:
        room = _UNBROKEN if isinstance(node, int | Root | Repeat | Quotient) else 2 * _PIECE
        if width(node) <= room:
            return latex(node)
        match node:
            case int():
                return BREAK.join(re.findall(".{1,20}", self.integer(node)))
            case Math():
                return "".join(map(self._item, flattened(node)))
            case Terms(terms):
                return f"[{BREAK.join(self._pieces(terms))}]"
            case Root(radicand):
                return f"({self.write(without_brackets(radicand))})^{{1/2}}"
            case Quotient(top, bottom, _):
                return f"{self.write(top)}/{BREAK}{self.write(bottom)}"
            case Script(base, sign, script):
                return self.write(base) + latex(Script(Math(()), sign, script))
            case Words(text):
                return BREAK.join(latex(Words(x)) for x in wrap(text, 20, drop_whitespace=False))
        return super().write(node)

    def _item(self, node: Node) -> str:
        if isinstance(node, str) and node in self._ends:
            return latex(node) + BREAK
        # A coefficient may stand before a root.
        return (BREAK if isinstance(node, Root) and width(node) > _PIECE else "") + self.write(node)

    def _repeat(self, repeat: Repeat) -> str:
        """A brace cannot span lines, so the count follows the block in words."""
        terms, times, index = repeat
        count = math('" for "0 ≤ # < #', index, times) if index else math('␣#" times"', times)
        return self.write(math("(##)", Terms(terms), count))

    def _expansion(self, expansion: Expansion) -> str:
        preperiod, period, _ = expansion
        start = f"{self.write(preperiod[0])}; {BREAK}" if preperiod else ""
        rest = [BREAK.join(self._pieces(preperiod[1:])), self._barred(period)]
        return f"[{start}{f',{BREAK}'.join(filter(None, rest))}]"

    def _barred(self, period: Sequence[int | Math]) -> str:
        """Each piece has its own bar. A strut keeps the bars level, so that they look like one."""
        pieces = list(BreakingPrinter(is_under_a_bar=True)._pieces(period))
        strut = ""
        if pieces[1:] and not all(isinstance(term, int) for term in period):
            strut = STRUTS[any("^" in piece for piece in pieces)]
        spaced = (piece + r"\," if piece.endswith(",") else piece for piece in pieces)
        return BREAK.join(rf"\overline{{{strut}{piece}}}" for piece in spaced)

    def _pieces(self, terms: Sequence[int | Math]) -> Iterator[str]:
        """The terms with their commas, a few to a piece."""
        piece, filled = "", 0.0
        for place, term in enumerate(terms, 1):
            wide = width(term) + 4.5
            if piece and filled + wide > _PIECE:
                yield from filter(None, piece.split(BREAK))
                piece, filled = "", 0.0
            piece += latex(term) if wide <= _UNBROKEN else self.write(term)
            piece += "," if place < len(terms) else ""
            filled += wide
        yield from filter(None, piece.split(BREAK))


def in_a_sentence(node: Node) -> str:
    """A formula between dollars. Each of a list of conditions has its own."""
    written = map(BreakingPrinter().write, _split(math("#", node), "␣"))
    parts = (each.removesuffix(BREAK) for each in written if each)
    return " ".join(f"${each[:-1]}$," if each.endswith(",") else f"${each}$" for each in parts)


def displayed(formulas: Sequence[Math]) -> str:
    """Centred, with their equals signs aligned, or `flush_left` if they are too wide for that."""
    sides = [_sides(each) for each in formulas]
    if sum(max(map(width, column)) for column in zip(*sides, strict=True)) > LINE:
        return flush_left(formulas)
    if len(formulas) == 1:
        return rf"\[ {latex(formulas[0])} \]"
    # Lines that do not all have a sign to align are centred one by one.
    name = "align*" if all(left.items for left, _ in sides) else "gather*"
    lines = (("&" if name == "align*" else "").join(map(latex, each)) for each in sides)
    return "\n".join([rf"\begin{{{name}}}", " \\\\\n".join(lines), rf"\end{{{name}}}"])


def flush_left(formulas: Iterable[Math]) -> str:
    """Each formula starts a line, and the lines that continue it are indented."""
    lines = (
        latex(line) if width(line) <= _UNBROKEN else BreakingPrinter().write(line)
        for formula in formulas
        for line in _lines(formula)
    )
    body = "\\par\n".join(rf"$\displaystyle {line}$" for line in lines)
    return "\n".join([HANGING[0], body, HANGING[1]])


def _lines(formula: Math) -> list[Math]:
    """A wide formula is parted at its gaps first. A short remark stays with what it follows."""
    first, *rest = _split(formula, "~")
    lines = [first]
    for clause in rest:
        if width(clause) <= 1.5 * _PIECE or width(lines[-1]) + width(clause) <= LINE:
            lines[-1] = joined("~ ", [lines[-1], clause])
        else:
            lines.append(math("~#", clause))
    return lines


def _split(formula: Math, gap: str) -> list[Math]:
    parts: list[list[Node]] = [[]]
    for item in flattened(formula):
        if item == gap:
            parts.append([])
        else:
            parts[-1].append(item)
    return [Math(tuple(items)) for items in parts]


def _sides(formula: Math) -> tuple[Math, Math]:
    """What stands before the first relation, if that is a short name, and all the rest."""
    items = tuple(flattened(formula))
    place = next((i for i, item in enumerate(items) if item in ("=", "≈", "≅")), 0)
    place = place if width(Math(items[:place])) <= _PIECE else 0
    return Math(items[:place]), Math(items[place:])
