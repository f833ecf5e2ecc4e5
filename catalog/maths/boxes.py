"""Cutting the values of several letters, each at least 1, by where some formulas are positive.

A box is cut into a `positive_region`, `where_a_condition_fails` and the `boxes_below`. These leave
no gap and do not overlap.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from math import floor, gcd

from ..errors import TooHardError
from ..limits import MAX_EARLIER
from .letters import (
    Formula,
    Term,
    constant_term,
    has_no_negative_coefficient,
    leading_term,
    over_common_denominator,
)
from .residues import Case, is_plainly_positive
from .runs import Bounds, Region

Box = tuple[Bounds, ...]
"""Each letter either has one value, or runs through a residue class from its `least` on."""


def whole_box(f: Formula) -> Box:
    return tuple(Bounds(letter, least=1) for letter in f.letters)


def _corner(box: Box) -> dict[str, int]:
    return {each.letter: each.least or 1 for each in box}


def is_positive_in(term: Term, box: Box) -> bool:
    """True only if it is so throughout the box. False says nothing."""
    with suppress(TooHardError):
        return leading_term(term)[0] > 0 and is_plainly_positive(term, _corner(box))
    return False


def narrowed(bounds: Bounds, case: Case) -> Bounds:
    if bounds.most is not None:
        return bounds
    (letter, modulus, residue), least = case.of(bounds.letter), bounds.least or 1
    return Bounds(letter, modulus, residue, least + (residue - least) % modulus)


def positive_region(wanted: Iterable[Term], box: Box) -> Region:
    """Where in the box these are positive: higher bounds, and what no near bounds make sure of."""
    doubtful = [term for term in dict.fromkeys(wanted) if not is_positive_in(term, box)]

    def raised(lifts: Sequence[int]) -> Box:
        return tuple(
            each._replace(least=(each.least or 1) + lift * each.modulus)
            if each.most is None
            else each
            for each, lift in zip(box, lifts, strict=True)
        )

    far = raised([MAX_EARLIER] * len(box))
    bounded = [term for term in doubtful if is_positive_in(term, far)]

    def is_enough(lifts: Sequence[int]) -> bool:
        return all(is_positive_in(term, raised(lifts)) for term in bounded)

    alike = ([lift] * len(box) for lift in range(MAX_EARLIER + 1))
    lifts = next(filter(is_enough, alike))
    for place in range(len(box)):
        lower = ([*lifts[:place], lift, *lifts[place + 1 :]] for lift in range(lifts[place] + 1))
        lifts = next(filter(is_enough, lower))
    return Region(raised(lifts), _strongest([term for term in doubtful if term not in bounded]))


def _strongest(conditions: list[Term]) -> tuple[Term, ...]:
    """Those left once each that is plainly positive wherever another is has been dropped."""

    def implies(one: Term, other: Term) -> bool:
        ratio = leading_term(other)[0] / leading_term(one)[0]
        return any(has_no_negative_coefficient(other - one * each) for each in (1, abs(ratio)))

    kept: list[Term] = []
    for term in map(_in_lowest_terms, conditions):
        if not any(implies(each, term) for each in kept):
            kept = [*(each for each in kept if not implies(term, each)), term]
    return tuple(kept)


def _in_lowest_terms(term: Formula) -> Term:
    """A formula that is at least 1 at the same integers, as a − b is for 2a − 2b − 1."""
    constant = constant_term(term)
    monomials, denominator = over_common_denominator(term - constant)
    content = Fraction(gcd(*(coefficient for coefficient, _ in monomials)), denominator)
    return (term - constant) * (1 / content) - floor(-constant / content)


def where_a_condition_fails(region: Region) -> Iterator[Region]:
    for place, term in enumerate(region.positive):
        yield Region(region.where, (*region.positive[:place], 1 - term))


def boxes_below(raised: Box, box: Box) -> Iterator[Box]:
    """The rest of the box, by the first letter that is below its raised bound, and its value."""
    least, bound = _corner(box), _corner(raised)
    for place, each in enumerate(box):
        for value in range(least[each.letter], bound[each.letter], each.modulus):
            yield (*raised[:place], Bounds(each.letter, least=value, most=value), *box[place + 1 :])
