"""An expansion whose terms are formulas, as on the right of √(k² + k) = [k; (2,2k)]."""

from collections.abc import Sequence
from typing import NamedTuple

from ..errors import InputError
from ..limits import MAX_FORMULA_STEPS, MAX_QUADRATIC_STEPS
from ..maths.letters import Term
from .formulas import read_polynomial
from .integers import quoted
from .tokens import Token, depths, inside_brackets, joined, tokenise

# No proof gives a longer expansion.
_MOST_TERMS = max(MAX_FORMULA_STEPS, MAX_QUADRATIC_STEPS) + 1


class Claim(NamedTuple):
    """The preperiod includes a_0. Neither it nor the period need be the shortest."""

    preperiod: tuple[Term, ...]
    period: tuple[Term, ...]

    def term(self, place: int) -> Term:
        beyond = place - len(self.preperiod)
        return self.preperiod[place] if beyond < 0 else self.period[beyond % len(self.period)]

    def first_difference(self, other: "Claim") -> int | None:
        """The first place at which the two differ as formulas. None if they never do."""
        # Two periodic sequences that agree for as long as both periods agree for ever (Fine, Wilf).
        start = max(len(self.preperiod), len(other.preperiod))
        places = range(start + len(self.period) + len(other.period))
        return next((at for at in places if self.term(at) != other.term(at)), None)


def read_claim(plain: str) -> Claim:
    r"""The expansion in text that `untypeset` has been through, with its period marked and last.

    >>> read_claim(r"[k; \overline{2, 2k}]")
    Claim(preperiod=(k,), period=(2, 2k))
    """
    *before, last = _items(inside_brackets(tokenise(plain)) or [])
    if last and last[0].word == "\\overline":
        last = last[1:]
    elif last and last[-1].word == "*":
        last = last[:-1]
    period = _items(inside_brackets(last) or [])
    if len(before) == 1 and (listed := inside_brackets(before[0])):
        before = _items(listed)
    if not (before and all(before) and all(period)):
        raise InputError(
            f"{quoted(plain)} is not a periodic continued fraction. Write one like [k; (2,2k)], "
            "with the period last, and nothing after it."
        )
    if len(before) + len(period) > _MOST_TERMS:
        raise InputError(f"A claim has a limit of {_MOST_TERMS:,} terms.")
    return Claim(_terms(before), _terms(period))


def _terms(items: list[list[Token]]) -> tuple[Term, ...]:
    return tuple(read_polynomial(joined(item)) for item in items)


def _items(tokens: Sequence[Token]) -> list[list[Token]]:
    """The tokens between the commas and semicolons that are in no bracket."""
    items: list[list[Token]] = [[]]
    for token, depth in zip(tokens, depths(tokens), strict=True):
        if token.word in (",", ";") and not depth:
            items.append([])
        else:
            items[-1].append(token)
    # A separator may end the list, as in Python's (2,).
    return items if items[-1] or len(items) == 1 else items[:-1]
