"""Residue classes of letters, and the values of the letters for which an answer holds."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from math import prod
from typing import Any, NamedTuple, TypeVar

from ..errors import TooHardError
from ..limits import MAX_CASES
from .binomials import SplitNeededError
from .letters import (
    Formula,
    Term,
    cleared_polynomial,
    constant_term,
    has_no_negative_coefficient,
    substituted,
)
from .sign_changes import sign_changes

Answer = TypeVar("Answer")


class Congruence(NamedTuple):
    letter: str
    modulus: int
    residue: int


class Case(NamedTuple):
    """A residue class for some of the letters. Inside it, x stands for (x − residue)/modulus."""

    congruences: tuple[Congruence, ...] = ()

    def of(self, letter: str) -> Congruence:
        found = (each for each in self.congruences if each.letter == letter)
        return next(found, Congruence(letter, 1, 0))

    def having(self, congruence: Congruence) -> "Case":
        others = [each for each in self.congruences if each.letter != congruence.letter]
        return Case(tuple(sorted([*others, congruence] if congruence.modulus > 1 else others)))

    def inward(self, term: Term) -> Term:
        return substituted(term, {x: m * Formula.letter(x) + r for x, m, r in self.congruences})

    def outward(self, term: Term) -> Term:
        return substituted(term, {x: (Formula.letter(x) - r) / m for x, m, r in self.congruences})

    def split(self, need: SplitNeededError) -> list["Case"]:
        """Its parts, by the least prime that the need names."""
        letter, modulus, residue = self.of(need.letter)
        prime = next((p for p in range(2, MAX_CASES + 1) if need.denominator % p == 0), None)
        if prime is None:
            raise too_many_cases()
        parts = (Congruence(letter, modulus * prime, residue + modulus * i) for i in range(prime))
        return list(map(self.having, parts))


class Scope(NamedTuple):
    """The values in a case, each within its bounds, that make all `positive` so.

    `most` bounds an only letter. If it is below the least, there are no such values.
    """

    case: Case
    least: tuple[tuple[str, int], ...]
    positive: tuple[Term, ...] = ()
    most: int | None = None

    @property
    def is_empty(self) -> bool:
        return self.most is not None and self.most < self.least[0][1]

    def has_the_bounds_for(self, other: "Scope") -> bool:
        """Whether the other's bounds, on the same letters, lie within these."""
        starts = all(own <= its for own, its in zip(self.least, other.least, strict=True))
        return starts and (
            self.most is None or (other.most is not None and other.most <= self.most)
        )


def too_many_cases() -> TooHardError:
    return TooHardError(f"The answer would pass the limit of {MAX_CASES} residue classes.")


def by_cases(
    compute: Callable[[Case], Answer], start: Case | None = None
) -> list[tuple[Case, Answer]]:
    """The answer in each case that `compute` needs. Parts that agree are joined again."""

    def within(case: Case) -> list[tuple[Case, Answer]]:
        if prod(each.modulus for each in case.congruences) > MAX_CASES:
            raise too_many_cases()
        try:
            return [(case, compute(case))]
        except SplitNeededError as need:
            found = [each for part in case.split(need) for each in within(part)]
        first = found[0][1]
        return [(case, first)] if all(answer == first for _, answer in found) else found

    return within(start or Case())


def last_run(
    congruence: Congruence, positive: Iterable[Term], nonzero: Iterable[Term] = ()
) -> tuple[int, int | None]:
    """The last run of n ≥ 0 in the class for which these are positive, and those other than 0.

    Its end is None if it has none, and below its start if there is no run. Each term is a formula
    in the class's letter.
    """
    _, modulus, residue = congruence
    case = Case().having(congruence)
    needs = [(cleared_polynomial(case.inward(term)), False) for term in set(positive)]
    needs += ((cleared_polynomial(case.inward(term)), True) for term in set(nonzero))
    near = [{0, *sign_changes(polynomial)} for polynomial, _ in needs]

    def fails(need: tuple[Any, bool], j: int) -> bool:
        value = need[0](j)
        return bool(value == 0 or (value < 0 and not need[1]))

    last = None
    if any(f.leading_coefficient() <= 0 and not may_be_negative for f, may_be_negative in needs):
        holding = (j for j in set().union(*near) if not any(fails(need, j) for need in needs))
        last = max(holding, default=-1)
    failures = (
        j
        for need, places in zip(needs, near, strict=True)
        for j in places
        if (last is None or j < last) and fails(need, j)
    )
    first = residue + modulus * (max(failures, default=-1) + 1)
    return first, None if last is None else residue + modulus * last


def scope_of(
    case: Case, letters: Sequence[str], positive: Iterable[Term], nonzero: Iterable[Term] = ()
) -> Scope:
    """Where all `positive` are so. Only one letter gets exact bounds, which heed `nonzero` too."""
    wanted = list(dict.fromkeys(positive))
    if len(letters) == 1:
        first, most = last_run(case.of(letters[0]), wanted, nonzero)
        return Scope(case, ((letters[0], first),), most=most)
    least = {letter: case.of(letter).residue or case.of(letter).modulus for letter in letters}
    doubtful = (term for term in wanted if not is_plainly_positive(term, least))
    return Scope(case, tuple(least.items()), tuple(doubtful))


def is_plainly_positive(term: Term, least: Mapping[str, int]) -> bool:
    """Whether its coefficients show it positive, with each letter from its positive `least` on."""
    if isinstance(term, Formula) and has_no_negative_coefficient(term):
        return True
    moved = substituted(term, {x: Formula.letter(x) + start for x, start in least.items()})
    return constant_term(moved) > 0 and has_no_negative_coefficient(moved)
