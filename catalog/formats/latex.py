"""Text and tables in LaTeX that needs no package, and the marks that only lay a formula out."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TextIO

from .cells import Row, is_number, plain_text

BREAK = "\\allowbreak\n"
HANGING = (
    r"\par\nopagebreak\smallskip{\raggedright\leftskip=2em \parindent=-1em \openup\jot",
    r"\par}\smallskip",
)
"""What encloses paragraphs whose later lines are indented. No page ends just before them."""
STRUTS = r"\mathstrut ", r"\vphantom{b^b}"
"""As high as a bracket, and as high as a power."""
# Release 0.3.0 enclosed a long formula in `flushleft`.
_LAYOUT = re.compile(
    r"(?:\\,)?\}\\allowbreak\s*\\overline\{|\\allowbreak\s*|\\(?:begin|end)\{flushleft\}|"
    + "|".join(re.escape(mark.strip()) + " ?" for mark in (*HANGING, *STRUTS))
)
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
    """A formula without the breaks that `latex_lines` gave it."""
    return _LAYOUT.sub("", text)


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
