"""The cases of a family with letters, which leave no gap and do not overlap.

Doubling gives one expansion for each residue class, which holds where certain formulas are
positive. None of those is ever negative. So the rest of the class is where the first is zero, or
the first is positive and the second zero, and so on, and each such part is doubled afresh.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from ..errors import TooHardError
from ..limits import MAX_FAMILY_CASES, MAX_WRITTEN_OUT
from .binomials import SplitNeededError
from .letters import Formula, Term, substituted
from .regions import (
    case_of,
    fixed_values,
    stays_positive,
    where_positive,
    where_zero,
    within,
)
from .residues import by_cases
from .run_doubling import Doubled, Word, double_runs, gathered
from .runs import Bounds, Region, Run, RunExpansion, require_free_index
from .units import cube_of_half, square_of_half, square_of_negative


class FamilyCase(NamedTuple):
    """`expansion` is the least period of √d, for each member whose letters and s are in `region`.

    The least unit of Z[√d] is then ε to the `power`. A member with these letters and this parity
    of s is outside the region only if its s is among the `exceptions`.
    """

    region: Region
    expansion: RunExpansion
    power: int
    exceptions: tuple[Term, ...]

    @property
    def s_is_even(self) -> bool:
        return not self.region.where[-1].residue

    @property
    def k_step(self) -> int:
        """2 if A_n is odd, so that s has this parity for every second k."""
        return 1 if self.power == 1 else 2


class PellSolutions(NamedTuple):
    """The least solutions, in T and F, where ε = (T + F√d)/2 has this norm and takes this power."""

    power: int
    unit_norm: int
    negative: tuple[Term, Term] | None
    """x and y with x² − d·y² = −1, if there are any."""
    positive: tuple[Term, Term]


class Part(NamedTuple):
    """Members that have no case yet. Every run of the word stands at least once."""

    word: Word
    region: Region
    s_parities: tuple[int, ...] = (0, 1)


def cases_of(parts: Iterable[Part]) -> list[FamilyCase]:
    """All the cases of these parts, in the order of their regions."""
    found: list[FamilyCase] = []
    waiting = list(parts)
    while waiting:
        cases, rest = general_cases(waiting.pop())
        found += cases
        waiting += rest
        if len(found) + len(waiting) > MAX_FAMILY_CASES:
            raise too_many_family_cases()
    return sorted(found, key=_place_in_a_list)


def too_many_family_cases() -> TooHardError:
    return TooHardError(
        f"The answer would pass the limit of {MAX_FAMILY_CASES} cases. Use fewer letters."
    )


def general_cases(part: Part) -> tuple[list[FamilyCase], list[Part]]:
    """The cases in which doubling writes no unforeseen zero, and the parts that they leave."""
    require_free_index(each.letter for each in part.region.where)
    found, rest = _doubled(part)
    return [_with_bounds_on_s(part.word, *each) for each in found], rest


def parts_of(word: Word, region: Region) -> Iterator[Part]:
    """The region, parted so that no count is 0 for only some values of a part."""
    word = word_at(word, fixed_values(region))
    for _, count in word:
        if zeros := where_zero(region, count):
            for each in filter(None, (where_positive(region, count), *zeros)):
                yield from parts_of(word, each)
            return
    yield Part(word, region)


def word_at(word: Word, values: dict[str, Term]) -> Word:
    """The word with values for some of its letters, and without the runs that are then empty."""
    runs = [
        Run(tuple(substituted(term, values) for term in terms), substituted(count, values))
        for terms, count in word
    ]
    if any(isinstance(count, int) and count > MAX_WRITTEN_OUT for _, count in runs):
        raise TooHardError(f"A block would pass the limit of {MAX_WRITTEN_OUT:,} copies.")
    return tuple(run for run in runs if run.count != 0)


def pell_solutions(cases: Iterable[FamilyCase], n: Term) -> list[PellSolutions]:
    """Those that some case needs, for a palindrome of n terms."""
    kinds = set()
    for case in cases:
        parity = _parity(case.region, n)
        kinds |= {(case.power, norm) for odd, norm in enumerate((-1, 1)) if parity in (odd, None)}
    return [_solutions(*kind) for kind in sorted(kinds)]


def _solutions(power: int, norm: int) -> PellSolutions:
    """Lemmas 4 and 5."""
    t, f = Formula.letter("T"), Formula.letter("F")
    x, y = [(t / 2, f / 2), square_of_half(t, f, norm), cube_of_half(t, f, norm)][power - 1]
    if norm**power == 1:
        return PellSolutions(power, norm, None, (x, y))
    return PellSolutions(power, norm, (x, y), square_of_negative(x, y))


def _doubled(part: Part) -> tuple[list[tuple[Region, Doubled]], list[Part]]:
    word = word_at(part.word, fixed_values(part.region))
    found: list[tuple[Region, Doubled]] = []
    rest: list[Part] = []
    for case, answers in by_cases(lambda case: double_runs(word, case), case_of(part.region)):
        for doubled in (each for each in answers if each.s_parity in part.s_parities):
            region = within(part.region, case)
            for formula in (*doubled.halves, *doubled.copies):
                if not region:
                    break
                zeros = [
                    Part(_given_zero(word, formula), each, (doubled.s_parity,))
                    for each in where_zero(region, formula)
                ]
                if formula in doubled.halves or not all(_extends_to(doubled, z) for z in zeros):
                    rest += zeros
                    region = where_positive(region, formula)
            found += [(region, doubled)] if region else []
    return found, rest


def _given_zero(word: Word, formula: Term) -> Word:
    """The word where a formula is 0. If that is (e − 1)/2 or (e − 2)/2, then e is a number."""

    def known(term: Term) -> Term:
        return value if isinstance(value := term - 2 * formula, int) else term

    return tuple(Run(tuple(map(known, terms)), count) for terms, count in word)


def _extends_to(doubled: Doubled, part: Part) -> bool:
    """Whether an expansion that was derived for q ≥ 1 is also the one derived for q = 0."""
    found, rest = _doubled(part)
    if rest or [region for region, _ in found] != [part.region]:
        return False
    runs, own = word_at(doubled.expansion.runs, fixed_values(part.region)), found[0][1]
    if any(isinstance(count, int) and count < 0 for _, count in runs):
        return False
    same = (doubled.passes, doubled.expansion.a0, gathered(runs))
    return same == (own.passes, own.expansion.a0, own.expansion.runs)


def _with_bounds_on_s(word: Word, region: Region, doubled: Doubled) -> FamilyCase:
    """The case, less the members for which a half of s vanishes, or the period is not the least.

    No term of a member passes its s. The period closes early only where doubling meets a term e
    that equals s, and writes 2·a0 for it.
    """
    s, values, parity = Formula.letter("s"), fixed_values(region), doubled.s_parity
    a0, runs = doubled.expansion.a0, gathered(word_at(doubled.expansion.runs, values))
    terms = list(dict.fromkeys(term for run in word_at(word, values) for term in run.terms))
    written = {term for run in runs for term in run.terms}

    def may_be_s(e: Term) -> bool:
        is_passed = any(stays_positive(region, other - e) for other in terms)
        return _parity(region, e) in (parity, None) and not is_passed

    closing = [e for e in terms if 2 * a0.at(s=e) in written and may_be_s(e)]
    least = 2 - parity
    has_a_zero = (s - least) / 2 in written
    small = [least] if has_a_zero and may_be_s(least) else []
    with_s = Region((*region.where, Bounds("s", 2, parity, least)), region.positive)
    bounded = where_positive(with_s, s - least if has_a_zero else 1, *(s - e for e in closing))
    assert bounded
    exceptions = tuple(dict.fromkeys([*closing, *small]))
    return FamilyCase(bounded, RunExpansion(a0, runs), doubled.passes, exceptions)


def _parity(region: Region, term: Term) -> int | None:
    """None if it is not the same throughout the region's residue classes."""
    with suppress(SplitNeededError):
        return int(case_of(region).inward(substituted(term, fixed_values(region))) & 1)
    return None


def _place_in_a_list(case: FamilyCase) -> tuple[list[bool], list[tuple[int, int, int]]]:
    """Cases that fix a letter come after those that do not."""
    where = case.region.where
    return [x.most is not None for x in where], [
        (x.modulus, x.residue, x.least or 0) for x in where
    ]
