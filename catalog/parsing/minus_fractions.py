"""Reading a minus continued fraction as we write it, like [[11; ([2]^19,22)]], in text or LaTeX."""

import re
from fractions import Fraction

from ..errors import InputError
from ..maths.big import brief
from ..maths.continuants import continuants
from ..maths.minus_fractions import ordinary_fraction, ordinary_terms
from ..maths.periodic import ContinuedFraction
from .integers import plain_integer, quoted

_BRACED_TWOS = re.compile(r"\\underbrace ?\{ ?2 ?, ?\.\.\. ?, ?2 ?\} ?_ ?\{([0-9]+)\}")
_OVERLINE = re.compile(r"\\overline ?\{(.*)\}")
_TWOS = re.compile(r"\[2\] ?\^ ?(?:([0-9]+)|\(([0-9]+)\)|\{([0-9]+)\})")
# Maple's [[3; 1], [2]] is two lists, and [[(2^4)]] is arithmetic.
_WITH_HEAD = re.compile(r"(?!.*\] ?, ?\[)\[ ?\[ ?(-?[0-9]+ ?;.*)\] ?\]")
_PERIOD_ALONE = re.compile(r"\[ ?\[ ?(\((?:[0-9 ]+|[^,]*,.*)\)) ?\] ?\]")


def is_minus_fraction(plain: str) -> bool:
    return _inside(plain) is not None


def read_minus_fraction(plain: str) -> ContinuedFraction:
    """The ordinary expansion of a periodic one.

    >>> read_minus_fraction("[[5; (5,10)]]")
    ContinuedFraction(preperiod=(4,), period=(1, 3, 1, 8))
    """
    head, period = _counted_terms(plain)
    if all(term == 2 for term, _ in period):
        raise InputError(
            f"{quoted(plain)} is a minus continued fraction that is rational, as it repeats no "
            "term above 2. Write a period in parentheses, as in [[5; (5,10)]]."
        )
    return ordinary_fraction(head, period)


def finite_minus_value(plain: str, is_labelled: bool) -> Fraction | None:
    """The value of one with no period. Only a label tells [[3; 6,2]] from SymPy's [[3, 6, 2]].

    >>> finite_minus_value("[[1; [2]^9]]", is_labelled=False)
    Fraction(1, 10)
    """
    head, period = _counted_terms(plain)
    if period:
        return None
    p, _, q, _ = continuants(ordinary_terms(head))
    if not is_labelled and head[0][0] > 0 and plain.count("[") == 2 and "\\" not in plain:
        listed = ",".join(brief(term) for term, _ in head)
        raise InputError(
            f"{quoted(plain)} is ambiguous: it may be a finite minus continued fraction, or a list "
            f"that holds one period. Write {brief(p)}/{brief(q)}, or [({listed})]."
        )
    return Fraction(p, q)


def _inside(plain: str) -> str | None:
    """What the double brackets hold, in the notation of the terminal."""
    text = _OVERLINE.sub(r"(\1)", _BRACED_TWOS.sub(r"[2]^\1", plain))
    match = _WITH_HEAD.fullmatch(text) or _PERIOD_ALONE.fullmatch(text)
    return match[1] if match else None


def _counted_terms(plain: str) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
    """The preperiod and the period, as each term with how often it stands."""
    inside = _TWOS.sub(r"[2]^\1\2\3", _inside(plain) or "").strip()
    before, opening, repeated = inside.partition("(")
    words = re.split("[,;]", before)
    if opening and (words.pop().strip() or not repeated.endswith(")")):
        raise InputError(
            f"{quoted(plain)} is no minus continued fraction. "
            "Write one like [[5; (5,10)]], with the period last."
        )
    head = [_counted(word, plain) for word in words]
    period = [_counted(word, plain) for word in repeated[:-1].split(",")] if opening else []
    if any(term < 2 for term, _ in head[1:] + period):
        raise InputError(
            f"{quoted(plain)} has the double brackets of a minus continued fraction, in which "
            "only a first term outside the period may be below 2."
        )
    return head, period


def _counted(word: str, plain: str) -> tuple[int, int]:
    word = word.strip()
    if (run := _TWOS.fullmatch(word)) and (count := plain_integer(run[1])):
        return 2, count
    if (term := plain_integer(word)) is None:
        raise InputError(
            f"The minus continued fraction {quoted(plain)} has {quoted(word)}, where a whole "
            "number or a run like [2]^5 should be."
        )
    return term, 1
