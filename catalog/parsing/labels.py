"""Taking apart a line like `α = √7 = [2; (1,1,1,4)]`: names, and sides that have values."""

import re
from typing import NamedTuple

from ..errors import InputError
from ..limits import MAX_SIDES
from .continued_fractions import looks_like_continued_fraction
from .integers import quoted

# The prompts of PARI, Mathematica and IPython.
_PROMPT = re.compile(r"^(?:%[0-9]+ ?=|Out\[[0-9]+\](?://\w+)? ?[=:]) ?")
# Project Euler prints a line like √13=[3;(1,1,1,1,6)], period=5.
_STATED_PERIOD = re.compile(r", ?period ?= ?([0-9]{1,18})$")
_EQUALS = re.compile(r" ?(?::=|==?) ?")
_FULL_STOP = re.compile(r"(?<=[0-9\])}]) ?[.,;]$")
# A letter or a word, perhaps with a subscript, a prime or an argument: x, α_1, cf2, f(x).
_NAME = re.compile(
    r"(?!sqrt|golden_?ratio)[^\W\d]\w*(?:(?<=_)\{\w+\})?'?(?:\([^\W\d]\))?", re.IGNORECASE
)
_CALL = re.compile(
    r"(?:(?:from)?continued_?fraction|contfrac|cfrac|cf) ?[\[(](.*)[\])]", re.IGNORECASE
)


class Statement(NamedTuple):
    names: list[str]
    """Labels with no value to check."""
    sides: list[str]
    period_length: int | None


def split_sides(plain: str) -> list[str]:
    """What stands between the signs of equality, without any prompt or full stop."""
    parts = _EQUALS.split(_FULL_STOP.sub("", _PROMPT.sub("", plain)))
    if len(parts) > MAX_SIDES:
        raise InputError(f"{quoted(plain)} passes the limit of {MAX_SIDES} sides of '='.")
    if len(parts) > 1 and not all(parts):
        raise InputError(f"{quoted(plain)} has nothing on one side of its '='.")
    return parts


def split_statement(plain: str) -> Statement:
    """The parts of text that `untypeset` has been through."""
    plain = _FULL_STOP.sub("", plain)
    stated = _STATED_PERIOD.search(plain)
    parts = split_sides(_STATED_PERIOD.sub("", plain))
    *labels, last = (call[1].strip() if (call := _CALL.fullmatch(p)) else p for p in parts)
    if stated and not looks_like_continued_fraction(last):
        raise InputError(f"{quoted(plain)} states a period, but has no continued fraction.")
    names = [label for label in labels if _is_name(label, last)]
    sides = [*(label for label in labels if label not in names), last]
    return Statement(names, sides, int(stated[1]) if stated else None)


def _is_name(label: str, last: str) -> bool:
    if looks_like_continued_fraction(last):
        # No equation is meant here, so a label without digits, such as √d, has no value.
        has_value = re.search(
            r"[0-9]|golden_?ratio", re.sub(r"_\{?[0-9]+", "", label), re.IGNORECASE
        )
        return not has_value or bool(_NAME.fullmatch(label))
    # x = x^2 - 1 is an equation, but the x of Mod(x, x^2 - 3) is its own.
    is_unknown = re.search(rf"(?<![A-Za-z]){re.escape(label)}(?![A-Za-z])", last)
    return bool(_NAME.fullmatch(label)) and (not is_unknown or last.startswith("Mod("))
