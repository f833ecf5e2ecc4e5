"""Formulas and tables for a paper, which need no LaTeX package and stay inside its margins."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TextIO

from .cells import Row, is_number, plain_text

# About the digits that a line of the class `article` holds.
_WIDEST_DISPLAY = 66
_BREAK = "\\allowbreak\n"
_AS_WIDE_AS_THREE = re.compile(r"[-+=]|\\[a-z]+")
_MARKUP = re.compile(r"[{}^ ]")
_LAYOUT = re.compile(r"\}\\allowbreak\s*\\overline\{|\\allowbreak\s*|\\(?:begin|end)\{flushleft\}")
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
# TeX cannot break what is under a root, in a fraction or over a brace.
_PARTS = re.compile(
    rf"\\overline\{{(?P<period>(?:[^{{}}]|{_GROUP})*)\}}"
    r"|(?P<unbroken>\\(?:sqrt|mbox)\{[^{}]*\}|\\frac(?:\{(?:[^{}]|\{[^{}]*\})*\}){2}"
    rf"|\\underbrace{_GROUP})"
    r"|[0-9]{20}(?=[0-9]{10})|,"
)
_PIECE_OF_PERIOD = re.compile(r".{1,20}$|.{1,19},|[0-9]{20}|[^,]+,?")
_TERM_OR_RUN = re.compile(rf"(?:[^{{}},]|{_GROUP})+,?")
_LATEX_ESCAPES = str.maketrans(
    {sign: "\\" + sign for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "\n": " ", "\r": " "}
    | {"<": "$<$", ">": "$>$", "|": "$|$", "√": r"$\surd$", "≤": r"$\le$", "≥": r"$\ge$"}
    | {"−": "$-$", "α": r"$\alpha$", "β": r"$\beta$", "⌊": r"$\lfloor$", "⌋": r"$\rfloor$"}
    | {"⌈": r"$\lceil$", "⌉": r"$\rceil$", "≡": r"$\equiv$", "≠": r"$\ne$", "π": r"$\pi$"}
)
# What pdfLaTeX cannot set without a package is written as its code point.
_NOT_IN_LATEX = re.compile(r"[^\t -~±²³·…–—‘’“”À-ÏÑ-Ýß-ïñ-ýÿ]")


def rejoined(text: str) -> str:
    """A formula without the breaks that `displayed` gave it."""
    return _LAYOUT.sub("", text)


def displayed(formula: str) -> str:
    """Set on a line of its own, or if it is too wide, as a paragraph that TeX may break."""
    if len(_MARKUP.sub("", _AS_WIDE_AS_THREE.sub("000", formula))) <= _WIDEST_DISPLAY:
        return rf"\[ {formula} \]"
    breakable = _PARTS.sub(_with_breaks, formula)
    return f"\\begin{{flushleft}}$\\displaystyle\n{breakable}\n$\\end{{flushleft}}"


def _with_breaks(part: re.Match[str]) -> str:
    if part["period"]:
        has_runs = r"\underbrace" in part["period"]
        pieces = (_TERM_OR_RUN if has_runs else _PIECE_OF_PERIOD).findall(part["period"])
        return _BREAK.join(rf"\overline{{{piece}}}" for piece in pieces)
    return part["unbroken"] or part[0] + _BREAK


def escaped(text: str) -> str:
    """Text that LaTeX sets as it reads."""
    return _NOT_IN_LATEX.sub(lambda sign: f"[U+{ord(sign[0]):04X}]", text.translate(_LATEX_ESCAPES))


def write_latex_table(columns: Sequence[str], rows: Iterator[Row], out: TextIO) -> None:
    lines = (" & ".join(map(_cell, row)) for row in rows)
    out.writelines(tabular(list(map(_cell, columns)), lines))


def tabular(headers: Sequence[str], lines: Iterable[str]) -> Iterator[str]:
    """The text of a `tabular`, from cells and lines that are LaTeX already."""
    yield f"\\begin{{tabular}}{{{'r' * len(headers)}}}\n{' & '.join(headers)} \\\\\n\\hline\n"
    yield from (f"{line} \\\\\n" for line in lines)
    yield "\\end{tabular}\n"


def _cell(value: Any) -> str:
    # The braces keep a leading [ or * from being read as an argument of the \\ before it.
    return f"${value}$" if is_number(value) else f"{{{escaped(plain_text(value))}}}"
