"""Families whose palindromes have letters in them (Examples 6, 7, 8 and 13).

The continuants, Theorem 2 and doubling are those of numbers, run on formulas. Where one of them
needs a parity that the letters leave open, there is an answer for each case.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..errors import DomainError, TooHardError
from .continuants import continuants
from .display import as_term
from .doubling import Template, double_symbolic
from .families import require_palindrome, s0_and_t0, s_t_and_d, unit_trace
from .family_cases import (
    FamilyCase,
    Part,
    PellSolutions,
    cases_of,
    general_cases,
    pell_solutions,
    too_many_family_cases,
)
from .lettered_members import LetteredMember, being_least, members_at
from .lettered_terms import checked_letters, require_terms, whole_term
from .letters import (
    Formula,
    Term,
    brief_term,
    eventual_floor,
    leading_term,
    letters_of,
)
from .regions import region_of, where_positive, within
from .residues import Case, Scope, by_cases, scope_of
from .runs import Region, Run

# From the third member of a parity on, s is too large to be an exception to its template.
_MEMBERS_TRIED = 3


class LetteredSleeper(NamedTuple):
    """The template of √d for the members whose s has one parity, as in `sleepers.Sleeper`.

    `k_from` is None where it is no formula. The template then holds where s and its terms are
    positive, and is the least period unless an inner term equals the last.
    """

    scope: Scope
    k_from: Term | None
    k_step: int
    s_is_even: bool
    template: Template


@dataclass(frozen=True)
class Radicands:
    """Mc Laughlin's polynomials: √d = [s/2; (palindrome, s)] for even s, with the unit x + y√d.

    Each is a formula in k and the family's letters, and is computed when it is asked for.
    """

    _a_n: Term
    _b_n: Term
    _s: Term
    _t: Term
    _finished: Callable[[Term], Term] = as_term

    @property
    def d(self) -> Term:
        return self._finished(self._s * self._s / 4 - self._t)

    @property
    def x(self) -> Term:
        return self._finished(unit_trace(self._a_n, self._b_n, self._s) / 2)

    @property
    def y(self) -> Term:
        return self._finished(self._a_n)


@dataclass(frozen=True)
class LetteredFamily:
    """A palindrome of formulas, with the constants of Theorem 2. Make one with `family`."""

    palindrome: tuple[Term, ...]
    a_n: Term
    b_n: Term
    b_prev: Term
    s0: Term
    t0: Term

    @property
    def n(self) -> int:
        return len(self.palindrome)

    @property
    def letters(self) -> list[str]:
        return letters_of(self.palindrome)

    @property
    def scope(self) -> Scope:
        """Where every term is positive."""
        return scope_of(Case(), self.letters, self.palindrome)

    @property
    def region(self) -> Region:
        """The scope, with each condition on one letter as a bound."""
        region = region_of(self.scope)
        assert region
        return region

    @property
    def s(self) -> Term:
        return self.s0 + Formula.letter("k") * self.a_n

    @property
    def t(self) -> Term:
        return self.t0 - Formula.letter("k") * self.b_n

    @property
    def trace(self) -> Term:
        """T in the unit ε = (T + A_n·√d)/2."""
        return unit_trace(self.a_n, self.b_n, self.s)

    @property
    def unit_norm(self) -> int:
        return 1 if self.n & 1 else -1

    @property
    def radicands(self) -> Radicands:
        return Radicands(self.a_n, self.b_n, self.s, self.t)

    @property
    def d(self) -> Term:
        return self._at(Formula.letter("k"))[2]

    @property
    def k_min(self) -> Term | None:
        """The least k with s ≥ 1, if one formula gives it. `k_min_cases` says for which values."""
        return self.k_min_cases[0][1] if len(self.k_min_cases) == 1 else None

    @cached_property
    def k_min_cases(self) -> list[tuple[Scope, Term]]:
        """⌊−s0/A_n⌋ + 1 on each residue class. None is known for several letters."""

        def compute(case: Case) -> Term:
            return case.outward(eventual_floor(*map(case.inward, (-self.s0, self.a_n))) + 1)

        if len(self.letters) <= 1 and all(leading_term(term)[0] > 0 for term in self.palindrome):
            with suppress(TooHardError):
                return [
                    (scope_of(case, self.letters, [*self.palindrome, *self._being_first(k)]), k)
                    for case, k in by_cases(compute)
                ]
        return []

    @property
    def has_sqrt(self) -> bool | None:
        """Friesen's condition, or None if that depends on the letters."""
        cases = by_cases(lambda case: not case.inward(self.b_prev * self.b_n) & 1)
        return None if cases[1:] else cases[0][1]

    @cached_property
    def sleepers(self) -> list[LetteredSleeper]:
        """The general template of each residue class. `cases` has the other values too."""
        return [sleeper for sleeper in self._general_sleepers if not sleeper.scope.is_empty]

    @property
    def cases(self) -> list[FamilyCase]:
        """The expansions of √d. The letters and the parity of s of each member choose one."""
        listed, is_complete = self.listed_cases
        if not is_complete:
            raise too_many_family_cases()
        return [case for case, _ in listed]

    @cached_property
    def listed_cases(self) -> tuple[list[tuple[FamilyCase, LetteredSleeper | None]], bool]:
        """The case of each sleeper, then the other cases, and whether those were few enough."""
        listed: list[tuple[FamilyCase, LetteredSleeper | None]] = []
        rest: list[Part] = []
        for sleeper in self._general_sleepers:
            own, *others = self._parts_around(sleeper)
            cases, left = general_cases(own) if own else ([], [])
            listed += ((case, sleeper) for case in cases)
            rest += filter(None, (*others, *left))
        try:
            return [*listed, *((case, None) for case in cases_of(rest))], True
        except TooHardError:
            return listed, False

    @property
    def pell_solutions(self) -> list[PellSolutions]:
        return pell_solutions((case for case, _ in self.listed_cases[0]), self.n)

    def _parts_around(self, sleeper: LetteredSleeper) -> list[Part | None]:
        """The sleeper's residue class. With one letter: within its bounds, below and above."""
        scope, whole = sleeper.scope, within(self.region, sleeper.scope.case)
        regions = [None, whole] if scope.is_empty else [whole]
        if whole and len(self.letters) == 1 and not scope.is_empty:
            ((name, least),) = scope.least
            x = Formula.letter(name)
            regions = [region_of(scope), where_positive(whole, least - x)]
            regions += [] if scope.most is None else [where_positive(whole, x - scope.most)]
        parities = (int(not sleeper.s_is_even),)
        return [each and Part((Run(self.palindrome),), each, parities) for each in regions]

    @cached_property
    def _general_sleepers(self) -> list[LetteredSleeper]:
        found = []
        for case, sleepers in by_cases(lambda case: list(self._sleepers_in(case))):
            for sleeper, (positive, nonzero) in sleepers:
                found.append(
                    sleeper._replace(scope=scope_of(case, self.letters, positive, nonzero))
                )
        return found

    def members(self, k: Term) -> list[LetteredMember]:
        """The member at k, in each case of parity. `k` may be a formula, in new letters too."""
        k = whole_term(k)
        letters = checked_letters([*self.palindrome, k])
        if not (found := members_at(self.palindrome, k, self._at(k), Case(), [])):
            raise DomainError(
                f"That k gives s = {brief_term(self._at(k)[0])}. For no {letters[0]} ≥ 0 are s "
                "and all the terms of the expansion positive."
            )
        return found

    def first_members(self) -> list[LetteredMember]:
        """The member at `k_min`, in each case for which that is a formula."""
        return [
            member
            for scope, k in self.k_min_cases
            for member in members_at(
                self.palindrome, k, self._at(k), scope.case, self._being_first(k)
            )
        ]

    def is_first(self, member: LetteredMember) -> bool:
        """Whether its k is a formula for `k_min`, and is the least k throughout its scope."""
        if all(member.k != k for _, k in self.k_min_cases):
            return False
        first = scope_of(member.scope.case, self.letters, self._being_first(member.k))
        return first.has_the_bounds_for(member.scope)

    def _at(self, k: Term) -> tuple[Term, Term, Term]:
        return s_t_and_d(self.a_n, self.b_n, self.s0, self.t0, k)

    def _being_first(self, k: Term) -> list[Term]:
        """What is positive if 1 ≤ s ≤ A_n at this k."""
        s = self.s0 + k * self.a_n
        return [s, self.a_n + 1 - s]

    def _sleepers_in(
        self, case: Case
    ) -> Iterator[tuple[LetteredSleeper, tuple[list[Term], list[Term]]]]:
        """The sleepers lack their scopes. Each comes with what must be positive, and nonzero."""
        terms = tuple(map(case.inward, self.palindrome))
        k_step, k_min = 1 + (case.inward(self.a_n) & 1), self.k_min
        first_parity = case.inward(self.s0 + (k_min or 0) * self.a_n) & 1
        parities = (first_parity, 1 - first_parity)[:k_step]
        for later, inner in enumerate(double_symbolic(terms, parities)):
            template = inner._replace(constants=tuple(map(case.outward, inner.constants)))
            positive: list[Term] = [*self.palindrome, *filter(None, template.constants)]
            k_from, nonzero = None, []
            if k_min is not None:
                ks = [k_min + later + k_step * i for i in range(_MEMBERS_TRIED)]
                needs = [being_least(template.with_s(self.s0 + k * self.a_n)) for k in ks]
                skipped = max(
                    (i + 1 for i, need in enumerate(needs) if not all(map(all, need))), default=0
                )
                k_from = ks[skipped]
                positive += self._being_first(k_min)
                for more_positive, more_nonzero in needs[skipped:]:
                    positive += more_positive
                    nonzero += more_nonzero
            sleeper = LetteredSleeper(
                Scope(Case(), ()), k_from, k_step, not parities[later], template
            )
            yield sleeper, (positive, nonzero)


def lettered_family(palindrome: Sequence[Term]) -> LetteredFamily:
    """The family of a palindrome of integers and formulas.

    >>> m = Formula.letter("m")
    >>> own = lettered_family([1, 1, 2 * m, 1, 1])
    >>> own.a_n, own.k_min
    (8m + 4, m + 2)
    """
    terms = tuple(map(whole_term, palindrome))
    require_terms(terms)
    for place, (term, mirror) in enumerate(zip(terms, reversed(terms), strict=True), start=1):
        if term != mirror:
            raise DomainError(
                f"This is not a palindrome: term {place} is {brief_term(term)}, "
                f"but term {len(terms) + 1 - place} is {brief_term(mirror)}."
            )
    require_palindrome(tuple(1 if isinstance(term, Formula) else term for term in terms))
    if not region_of(scope_of(Case(), letters_of(terms), terms)):
        raise DomainError("For no value of its letter is every term at least 1.")
    a_n, _, b_n, b_prev = continuants(terms)
    return LetteredFamily(terms, a_n, b_n, b_prev, *s0_and_t0(len(terms), b_n, b_prev))
