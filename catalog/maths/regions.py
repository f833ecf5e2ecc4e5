"""Cutting a region of letters where a formula is positive, and where it is zero.

Every letter has a lower bound here, and every formula is an integer throughout its region. A
condition on one letter becomes exact bounds. One on several is kept as it is, so a region that has
such conditions may be empty without our knowing. An empty region is None.
"""

from collections.abc import Iterable
from itertools import groupby

from .letters import (
    Formula,
    Term,
    cleared_polynomial,
    constant_term,
    has_no_negative_coefficient,
    over_common_denominator,
    substituted,
)
from .residues import Case, Congruence, Scope
from .runs import Bounds, Region
from .sign_changes import sign_changes


def region_of(scope: Scope) -> Region | None:
    """The values in a scope, with each condition on one letter as a bound."""
    where = (Bounds(*scope.case.of(x), least, scope.most) for x, least in scope.least)
    return _made(where, scope.positive)


def case_of(region: Region) -> Case:
    return Case(tuple(sorted(Congruence(*each[:3]) for each in region.where if each.modulus > 1)))


def fixed_values(region: Region) -> dict[str, Term]:
    """The letters that have only one value."""
    return {each.letter: each.least for each in region.where if each.least == each.most}


def within(region: Region, case: Case) -> Region | None:
    """The part of a region in residue classes that lie within its own."""
    where = (Bounds(*case.of(each.letter), each.least, each.most) for each in region.where)
    return _made(where, region.positive)


def where_positive(region: Region, *terms: Term) -> Region | None:
    """The part of a region in which all these are at least 1.

    >>> a = Formula.letter("a")
    >>> where_positive(Region((Bounds("a", 2, 1, 1),)), (a - 1) / 2).where
    (Bounds(letter='a', modulus=2, residue=1, least=3, most=None),)
    """
    kept: dict[Term, None] = {}
    for given in (*region.positive, *terms):
        term = substituted(given, fixed_values(region))
        if not isinstance(term, Formula):
            if term < 1:
                return None
        elif stays_positive(region, term):
            continue
        elif term.letters[1:] or (stretches := _stretches(region, term, 1))[1:]:
            kept[_without_fractions(term - 1) + 1] = None
        elif not stretches:
            return None
        elif stretches[0] not in region.where:
            # The new bounds may settle a condition that was kept.
            return _made(_having(region, stretches), (*region.positive, *terms))
    return Region(region.where, tuple(kept))


def where_zero(region: Region, term: Term) -> list[Region]:
    """The parts of a region in which a term is 0. It must be negative nowhere in the region."""
    term = substituted(term, fixed_values(region))
    if not isinstance(term, Formula):
        return [] if term else [region]
    if stays_positive(region, term):
        return []
    if not term.letters[1:]:
        points = [
            each._replace(least=value, most=value)
            for each in _stretches(region, term, 0)
            for value in range(each.least or 0, (each.most or 0) + 1, each.modulus)
        ]
        found = [_made(_having(region, [point]), region.positive) for point in points]
    elif _grows_with_each_letter(region, term):
        corner = [x._replace(most=x.least) for x in region.where if x.letter in term.letters]
        found = [_made(_having(region, corner), region.positive)]
    else:
        whole = _without_fractions(term)
        found = [where_positive(region, 1 + whole, 1 - whole)]
    return [each for each in found if each]


def stays_positive(region: Region, term: Term) -> bool:
    """Whether it is positive where each letter is least, and no coefficient takes from that."""
    moved = _from_corner(region, term)
    return constant_term(moved) > 0 and has_no_negative_coefficient(moved)


def _from_corner(region: Region, term: Term) -> Term:
    """The term, with each letter counted from its least value."""
    if not isinstance(term, Formula):
        return term
    starts = {each.letter: each.least for each in region.where}
    return term.at(**{x: Formula.letter(x) + starts[x] for x in term.letters})


def _grows_with_each_letter(region: Region, term: Formula) -> bool:
    moved = _from_corner(region, term)
    alone = {monomial[0][0] for monomial in moved.monomials if len(monomial) == 1}
    return has_no_negative_coefficient(moved) and alone == set(term.letters)


def _without_fractions(term: Formula) -> Term:
    return term * over_common_denominator(term)[1]


def _stretches(region: Region, term: Formula, sign: int) -> list[Bounds]:
    """The longest stretches of its one letter in which the term has this sign."""
    (bounds,) = (each for each in region.where if each.letter in term.letters)
    letter, step, _, least, most = bounds
    assert least is not None
    f = cleared_polynomial(term.at(**{letter: step * Formula.letter(letter) + least}))
    last = None if most is None else (most - least) // step
    # The sign is constant between two of these marks, and after the last.
    marks = sorted(j for j in {0, last or 0, *sign_changes(f)} if last is None or j <= last)
    found = []
    for its_sign, alike in groupby(marks, lambda j: int(f(j) > 0) - int(f(j) < 0)):
        stretch = list(alike)
        if its_sign == sign:
            end = most if stretch[-1] == marks[-1] else least + step * stretch[-1]
            found.append(bounds._replace(least=least + step * stretch[0], most=end))
    return found


def _having(region: Region, changed: Iterable[Bounds]) -> Iterable[Bounds]:
    return {each.letter: each for each in (*region.where, *changed)}.values()


def _made(where: Iterable[Bounds], positive: Iterable[Term]) -> Region | None:
    """The region, with each bound moved to a value that the letter takes."""
    tight = []
    for letter, modulus, residue, least, most in where:
        assert least is not None
        least += (residue - least) % modulus
        if most is not None and (most := most - (most - residue) % modulus) < least:
            return None
        tight.append(
            Bounds(letter, *((1, 0) if least == most else (modulus, residue)), least, most)
        )
    return where_positive(Region(tuple(tight)), *positive)
