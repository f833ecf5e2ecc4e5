"""The continued fraction of the square root of a polynomial in several letters, each at least 1.

The algorithm of `polynomial_roots` runs with each letter far larger than any power of the next.
What ends is an identity, so it holds wherever its terms are positive integers, however the letters
compare. It is the least period where every inner term is below the last. The values that are too
small for that are put into the formula, which then has a letter fewer, and is expanded again.
"""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import takewhile
from math import prod
from typing import NamedTuple

from ..errors import DomainError, PeriodTooLongError, TooHardError
from ..limits import MAX_CASES, MAX_DEGREE, MAX_FORMULA_STEPS, MAX_QUADRATIC_STEPS
from .big import is_square
from .binomials import SplitNeededError
from .boxes import (
    Box,
    boxes_below,
    is_positive_in,
    narrowed,
    positive_region,
    where_a_condition_fails,
    whole_box,
)
from .continuants import convergents
from .letters import (
    Formula,
    NoQuotientError,
    Term,
    is_integer_valued,
    leading_term,
    substituted,
)
from .polynomial_roots import expand_in_case, polynomial_part_of_root
from .regions import case_of, fixed_values
from .residues import Case, by_cases
from .runs import Region, Run, RunExpansion
from .square_roots import SquareRoot, sqrt_expansion

_MONOMIALS_A_STEP = 10


class ProvedCase(NamedTuple):
    """In the region, √f = [a0; (period)] with the least period.

    x and y are the least solution of x² − f·y² = norm, or None if they have too many monomials.
    """

    region: Region
    a0: Term
    period: tuple[Term, ...]
    x: Term | None
    y: Term | None
    norm: int

    @property
    def period_length(self) -> int:
        return len(self.period)

    @property
    def expansion(self) -> RunExpansion:
        return RunExpansion(self.a0, (Run(self.period),))


class NoPeriod(NamedTuple):
    """In the region, f is what `remark` says: a square, or negative."""

    region: Region
    remark: str


class Substitution(NamedTuple):
    """With `value` in place of `letter` the radicand is `formula`, which is proved a sleeper."""

    letter: str
    value: Formula
    formula: Formula


class CasesVerdict(NamedTuple):
    """`verdict` is sleeper if nothing is left out, and else unknown.

    Any values of the letters, each at least 1, are in exactly one of the regions of `classes`,
    `exceptions` and `left_out`.
    """

    formula: Formula
    verdict: str
    reason: str
    classes: tuple[ProvedCase, ...]
    exceptions: tuple[NoPeriod, ...]
    left_out: tuple[Region, ...]
    substitution: Substitution | None = None


def judge_several_letters(f: Formula) -> CasesVerdict:
    """Prove the expansions of √f, or else look for a substitution after which they can be.

    >>> a, b = Formula.letter("a"), Formula.letter("b")
    >>> (found,) = judge_several_letters(a * a * b * b + 2 * a).classes
    >>> found.a0, found.period
    (ab, (b, 2ab))
    >>> judge_several_letters(a * a + b).substitution
    Substitution(letter='a', value=bc, formula=b^2c^2 + b)
    """
    if not is_integer_valued(f):
        raise DomainError(f"{f} is not an integer for all values of its letters.")
    if remark := _without_period(f, whole_box(f)):
        raise DomainError(f"{f} is always {remark}, so its root has no period.")
    found = _Search().verdict(f)
    if found.classes:
        return found
    # All the trials together get as many steps as the formula had.
    search = _Search()
    for letter, value in takewhile(lambda _: search.steps > 0, _substitutions(f)):
        with suppress(TooHardError):
            changed = f.at(**{letter: value})
            if changed.degree > MAX_DEGREE:
                continue
            tried = search.verdict(changed)
            if tried.classes and not tried.left_out:
                return found._replace(substitution=Substitution(letter, value, changed))
    return found


class _Search:
    """It holds the steps that are left. Once they are spent, what remains is left out."""

    def __init__(self) -> None:
        self.steps = MAX_QUADRATIC_STEPS
        self.met_a_limit = False

    def verdict(self, f: Formula) -> CasesVerdict:
        classes: list[ProvedCase] = []
        exceptions: list[NoPeriod] = []
        left_out: list[Region] = []
        waiting = deque([whole_box(f)])
        while waiting:
            box = waiting.popleft()
            if self.steps <= 0 or len(classes) + len(exceptions) >= MAX_CASES:
                self.met_a_limit = True
                left_out.append(Region(box))
                continue
            own = substituted(f, fixed_values(Region(box)))
            if remark := _without_period(own, box):
                exceptions.append(NoPeriod(Region(box), remark))
                continue
            for part, root in self._roots(own, box):
                if root is None:
                    left_out.append(Region(part))
                    continue
                *inner, last = root.period
                region = positive_region([*root.period, *(last - each for each in inner)], part)
                classes.append(_proved_case(region, root))
                left_out += where_a_condition_fails(region)
                waiting += boxes_below(region.where, part)
        verdict = "unknown" if left_out else "sleeper"
        reason = self._reason(bool(classes), bool(left_out))
        return CasesVerdict(f, verdict, reason, tuple(classes), tuple(exceptions), tuple(left_out))

    def _reason(self, has_classes: bool, leaves_out: bool) -> str:
        if not leaves_out:
            return "The period is bounded for all values of the letters, each at least 1."
        within = (
            f" within the limits of {MAX_CASES} cases and {MAX_QUADRATIC_STEPS:,} terms"
            if self.met_a_limit
            else ""
        )
        where = "For the values left out, no" if has_classes else "No"
        return f"{where} expansion in polynomials was found{within}, and nothing is proved of that."

    def _roots(self, f: Term, box: Box) -> list[tuple[Box, SquareRoot | None]]:
        """The box in parts, each with the expansion that its large values have, if one is found."""
        if not isinstance(f, Formula):
            try:
                return [(box, sqrt_expansion(f, MAX_FORMULA_STEPS))]
            except PeriodTooLongError:
                self.met_a_limit = True
                return [(box, None)]
        try:
            g = polynomial_part_of_root(f)
        except NoQuotientError:
            self.steps -= _weight(f)
            return [(box, None)]
        except TooHardError:
            self.steps, self.met_a_limit = 0, True
            return [(box, None)]
        found = by_cases(lambda case: self._root(f, g, case), case_of(Region(box)))
        return [(tuple(narrowed(each, case) for each in box), root) for case, root in found]

    def _root(self, f: Formula, g: Term, case: Case) -> SquareRoot | None:
        terms: list[Term] = []
        weight = 1
        try:
            if self.steps > 0:
                weight = _weight(case.inward(f)) + _weight(case.inward(g * g)) - 1
            steps = min(self.steps // weight, MAX_FORMULA_STEPS)
            if steps > 0 and expand_in_case(f, g, case, terms, steps):
                a0, *period = map(case.outward, terms)
                return SquareRoot(a0, tuple(period))
        except NoQuotientError:
            return None
        except SplitNeededError as need:
            with suppress(TooHardError):
                if prod(each.modulus for each in case.split(need)[0].congruences) <= MAX_CASES:
                    raise
        except TooHardError:
            # A formula passed the limit on monomials, which is slow to reach, so try no more.
            self.steps = 0
        finally:
            self.steps -= (len(terms) + 1) * weight
        self.met_a_limit = True
        return None


def _weight(f: Formula) -> int:
    """How many steps one with this formula counts as."""
    return 1 + len(f.monomials) // _MONOMIALS_A_STEP


def _without_period(f: Term, box: Box) -> str | None:
    if is_positive_in(-f, box):
        return "negative"
    if not isinstance(f, Formula):
        return "a square" if is_square(f) else None
    with suppress(NoQuotientError, TooHardError):
        # A rational number whose square is an integer is one itself.
        if polynomial_part_of_root(f) ** 2 == f:
            return "a square"
    return None


def _proved_case(region: Region, root: SquareRoot) -> ProvedCase:
    x = y = None
    with suppress(TooHardError):
        x, y = deque(convergents([root.a0, *root.period[:-1]]), maxlen=1)[0]
    return ProvedCase(region, root.a0, root.period, x, y, (-1) ** len(root.period))


def _substitutions(f: Formula) -> Iterator[tuple[str, Formula]]:
    """Ways to make r divide g in f = g² + r, which is then of Richaud and Degert's type."""
    new = Formula.letter(next(x for x in "cdtuvwpqr" if x not in f.letters))
    for letter in f.letters:
        for other in f.letters:
            if other != letter:
                yield letter, Formula.letter(other) * new
    for letter in f.letters:
        at_0, at_1, at_minus_1 = (f.at(**{letter: value}) for value in (0, 1, -1))
        # If f is (letter + h)² + r, this is h.
        half = (at_1 - at_minus_1) * Fraction(1, 4)
        for shift in dict.fromkeys([0, half] if is_integer_valued(half) else [0]):
            with suppress(TooHardError):
                if (rest := at_0 - shift * shift) != 0:
                    yield letter, (rest if leading_term(rest)[0] > 0 else -rest) * new - shift
