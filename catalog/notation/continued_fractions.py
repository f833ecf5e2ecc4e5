"""Periodic continued fractions as other systems write them, and as we do."""

import re

from ..errors import InputError
from ..maths.periodic import ContinuedFraction, continued_fraction
from .integers import quoted, with_ascii_minus
from .palindromes import parse_terms, write_terms

_LATEX_DRESSING = re.compile(r"\$|\\left|\\right|\\[bB]igg?[lr]?|\\[,;:! ]|~")
_OVERLINE = re.compile(r"\\(?:overline|bar)\s*(?:\{([^{}]*)\}|([0-9]))")
# Project Euler prints a line like √13=[3;(1,1,1,1,6)], period=5.
_LABELS = re.compile(r"^[^\[=]*=\s*(?=\[)|,\s*period\s*=\s*[0-9]+\s*$")
_ONE_BRACKET = str.maketrans("{(})", "[[]]")
_TERMS = r"([^\[\]]*)"
_MAPLE = re.compile(rf"\[\s*\[{_TERMS}\]\s*,\s*\[{_TERMS}\]\s*\]")
_PERIOD_LAST = re.compile(rf"\[{_TERMS}\[{_TERMS}\]\s*(?:\*\s*)?\]")
_UNMARKED = re.compile(rf"\[{_TERMS}\]")


def looks_like_continued_fraction(text: str) -> bool:
    return _undressed(text).startswith(("[", "{"))


def _undressed(text: str) -> str:
    return _LABELS.sub("", _LATEX_DRESSING.sub("", with_ascii_minus(text))).strip()


def parse_continued_fraction(text: str) -> ContinuedFraction:
    r"""The notation of Sage, SymPy, Mathematica, Maple, Project Euler or LaTeX.

    >>> parse_continued_fraction(r"[3; \overline{1, 1, 1, 1, 6}]")
    ContinuedFraction(preperiod=(3,), period=(1, 1, 1, 1, 6))
    """
    plain = _OVERLINE.sub(lambda match: f"[{match[1] or match[2] or ''}]", _undressed(text))
    plain = plain.translate(_ONE_BRACKET).strip()
    if match := _MAPLE.fullmatch(plain) or _PERIOD_LAST.fullmatch(plain):
        preperiod = match[1].strip().removesuffix(",").removesuffix(";")
        return continued_fraction(parse_terms(preperiod), parse_terms(match[2]))
    if match := _UNMARKED.fullmatch(plain):
        words = re.findall(r"-?[0-9]+", match[1])
        if not 1 < len(words) < 30:
            words = ["3", "1", "1", "1", "1", "6"]
        raise InputError(
            f"{quoted(text)} marks no period. Put the repeating terms in parentheses, "
            f"as in [{words[0]}; ({','.join(words[1:])})]."
        )
    raise InputError(
        f"{quoted(text)} is not a periodic continued fraction. "
        "Write one like [3; (1,1,1,1,6)], with the period last."
    )


def join_expansion(preperiod: list[str], period: str, latex: bool = False) -> str:
    """Lay out terms that are text already."""
    repeated = rf"\overline{{{period}}}" if latex else f"({period})"
    if not preperiod:
        return f"[{repeated}]"
    return f"[{preperiod[0]}; {', '.join([*preperiod[1:], repeated])}]"


def write_continued_fraction(expansion: ContinuedFraction, latex: bool = False) -> str:
    """The expansion, whole, in a form that `parse_continued_fraction` reads.

    >>> write_continued_fraction(ContinuedFraction((-1, 1, 21), (9, 4, 9, 23)))
    '[-1; 1, 21, (9,4,9,23)]'
    """
    period = ",".join(write_terms(expansion.period))
    return join_expansion(write_terms(expansion.preperiod), period, latex)
