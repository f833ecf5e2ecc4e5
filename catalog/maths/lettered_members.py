"""One member of a family with letters, whose k may be a formula too."""

from contextlib import suppress
from typing import NamedTuple

from ..errors import DomainError, TooHardError
from .continuants import continuants
from .doubling import double
from .families import unit_trace
from .letters import (
    Term,
    brief_term,
    letters_of,
)
from .periods import least_period
from .regions import region_of
from .residues import Case, Scope, by_cases, scope_of
from .square_roots import SquareRoot
from .units import square_of_negative, whole_power


class LetteredMember(NamedTuple):
    """A member, with (u + v√d)/2 the unit of Z[α], and x + y√d the least unit of Z[√d].

    A solution is None if it has too many monomials.
    """

    scope: Scope
    k: Term
    s: Term
    t: Term
    d: Term
    radicand: Term | None
    alpha_period: tuple[Term, ...]
    root: SquareRoot
    u: Term
    v: Term
    unit: tuple[Term, Term, int] | None
    pell: tuple[Term, Term, int] | None


def members_at(
    palindrome: tuple[Term, ...],
    k: Term,
    s_t_and_d: tuple[Term, Term, Term],
    start: Case,
    also_positive: list[Term],
) -> list[LetteredMember]:
    """The member at k, in each case of parity within `start` that has any values."""
    (s, t, d), letters = s_t_and_d, letters_of([*palindrome, k])
    if isinstance(s, int) and s < 1:
        raise DomainError(f"That k gives s = {brief_term(s)}, and s must be at least 1.")
    period = least_period((*palindrome, s))
    v, _, b_n, _ = continuants(period[:-1])
    u, norm = unit_trace(v, b_n, s), -1 if len(period) & 1 else 1

    def compute(case: Case) -> tuple[bool, SquareRoot, tuple[Term, Term, int] | None]:
        root = double(tuple(map(case.inward, palindrome)), case.inward(s))
        unit = None
        with suppress(TooHardError):
            x, y, sign = whole_power(case.inward(u), case.inward(v), norm)
            unit = case.outward(x), case.outward(y), sign
        return not case.inward(s) & 1, _outward(case, root), unit

    found = []
    for case, (is_even, root, unit) in by_cases(compute, start):
        positive, nonzero = being_least(root)
        # No term passes s. Where one equals it, α has a shorter period and a smaller unit.
        positive += (s - term for term in period[:-1] if term != s)
        scope = scope_of(case, letters, [*palindrome, s, *positive, *also_positive], nonzero)
        radicand = d >> 2 if is_even else None
        found.append(
            LetteredMember(scope, k, s, t, d, radicand, period, root, u, v, unit, _pell(unit))
        )
    return [member for member in found if region_of(member.scope)]


def being_least(root: SquareRoot) -> tuple[list[Term], list[Term]]:
    """What must be positive, and what nonzero, for this to be the least period of a root."""
    *inner, last = root.period
    return list(root.period), [last - term for term in inner]


def _outward(case: Case, root: SquareRoot) -> SquareRoot:
    return SquareRoot(case.outward(root.a0), tuple(map(case.outward, root.period)))


def _pell(unit: tuple[Term, Term, int] | None) -> tuple[Term, Term, int] | None:
    with suppress(TooHardError):
        return (*square_of_negative(*unit[:2]), 1) if unit and unit[2] < 0 else unit
    return None
