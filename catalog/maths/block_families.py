"""Families whose palindromes have repeated blocks, for every count at once.

For (m, …, m) this gives Theorems 9, 10, 11, 14 and 15, and the cases of Remark 12.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import product

from ..errors import DomainError, TooHardError
from ..limits import MAX_BLOCKS, MAX_CONSTANT_N, MAX_LETTERED_TERMS
from .continuants import continuants
from .families import Family, family, unit_trace
from .family_cases import FamilyCase, PellSolutions, cases_of, parts_of, pell_solutions
from .lettered_families import LetteredFamily, Radicands, lettered_family
from .lettered_terms import require_terms
from .letters import (
    Formula,
    Term,
    brief_term,
    constant_term,
    is_integer_valued,
    leading_term,
    letters_of,
)
from .recurrences import BlockContinuants
from .regions import region_of, where_positive
from .residues import Case, scope_of
from .run_doubling import gathered
from .runs import Bounds, Region, Run, RunExpansion, joined_runs, require_free_index, value_at


class BlockFamily:
    """A palindrome with repeated blocks. Its constants are formulas in its `recurrences`.

    >>> n, m = Formula.letter("n"), Formula.letter("m")
    >>> own = BlockFamily([Run((m,), n)])
    >>> own.s, own.t.at(n=2, m=2)
    (kf(n+1) + (-1)^n f(n)f(n-1), -2k - 1)
    """

    def __init__(self, palindrome: Sequence[Term | Run]) -> None:
        self.palindrome = tuple(palindrome)
        runs = [each if isinstance(each, Run) else Run((each,)) for each in palindrome]
        require_free_index(letters_of(term for run in runs for term in (*run.terms, run.count)))
        self.runs = joined_runs(runs)
        terms = [term for run in self.runs for term in run.terms]
        counts = [run.count for run in self.runs if isinstance(run.count, Formula)]
        _require_counts(self.runs, counts)
        require_terms(terms, counts)
        self.letters = letters_of([*terms, *counts])
        self.region = _region(terms, counts)
        _require_palindrome(self.runs, counts)
        self._own = own = BlockContinuants(self.runs)
        self.n, self.recurrences = own.length, own.recurrences
        a_n, _, b_n, b_prev = own.matrix
        # Theorem 2.
        s0, t0 = own.sign * b_n * b_prev, -own.sign * b_prev * b_prev
        k = Formula.letter("k")
        self._s, self._t = s0 + k * a_n, t0 - k * b_n
        self.a_n, self.b_n, self.b_prev = map(own.formula, (a_n, b_n, b_prev))
        self.s0, self.t0, self.s, self.t = map(own.formula, (s0, t0, self._s, self._t))
        self.unit_norm = own.formula(-own.sign)

    @property
    def d(self) -> Term:
        return self._own.formula(self._s * self._s - 4 * self._t)

    @property
    def trace(self) -> Term:
        """T in the unit ε = (T + A_n·√d)/2."""
        return self._own.formula(unit_trace(self._own.matrix.a, self._own.matrix.b, self._s))

    @property
    def radicands(self) -> Radicands:
        a_n, _, b_n, _ = self._own.matrix
        return Radicands(a_n, b_n, self._s, self._t, self._own.formula)

    @property
    def has_sqrt(self) -> bool | None:
        """Friesen's condition, or None if that depends on the letters."""
        answers = {case.s_is_even for case in self.cases if case.k_step == 1}
        if False not in answers:
            return True
        return None if any(case.s_is_even for case in self.cases) else False

    @property
    def k_min_cases(self) -> list[tuple[Region, Term]]:
        """The least k and where it is so, if its member only repeats a shorter period.

        The s of that member is a term, and so at most A_n. For (m, …, m) this is Theorem 9's bound.
        """
        for s in dict.fromkeys(term for run in self.runs for term in run.terms):
            (period, count), *rest = gathered([*self.runs, Run((s,))])
            a, _, b, b_prev = continuants(period[:-1])
            if rest or not isinstance(a, int):
                continue
            t, region = -(b * s + b_prev) * Fraction(1, a), where_positive(self.region, count - 1)
            if region and is_integer_valued(t):
                # A_n·B_{n-1} − B_n² = (−1)^n solves for k without a division.
                k = self._own.sign * (self._own.matrix.b_prev * s + self._own.matrix.b * t)
                return [(region, self._own.formula(k))]
        return []

    @cached_property
    def cases(self) -> list[FamilyCase]:
        """The expansions of √d. The letters and the parity of s of each member choose one."""
        return cases_of(parts_of(self.runs, self.region))

    @property
    def pell_solutions(self) -> list[PellSolutions]:
        return pell_solutions(self.cases, self.n)

    def at(self, /, **values: int) -> Family:
        """The family of numbers at these values of all the letters."""
        if value_at(self.n, values) > MAX_CONSTANT_N:
            raise TooHardError(f"The palindrome would pass the limit of {MAX_CONSTANT_N:,} terms.")
        return family(RunExpansion(0, self.runs).at(**values).period)


def family_with_letters(palindrome: Sequence[Term | Run]) -> LetteredFamily | BlockFamily:
    has_blocks = any(isinstance(each, Run) for each in palindrome)
    return BlockFamily(palindrome) if has_blocks else lettered_family(palindrome)


def _require_counts(runs: Sequence[Run], counts: Sequence[Formula]) -> None:
    for count in counts:
        is_whole = all(each.denominator == 1 for each in count.monomials.values())
        if count.letters[1:] or count.degree > 1 or not is_whole or leading_term(count)[0] < 0:
            raise DomainError(
                f"A block cannot stand {brief_term(count)} times. Its count is a number, or a "
                "positive multiple of one letter plus a number, such as 2j - 1."
            )
    if len(counts) > MAX_BLOCKS:
        raise TooHardError(f"That passes the limit of {MAX_BLOCKS} repeated blocks.")
    size = sum(
        len(terms) * (leading_term(count)[0] + abs(constant_term(count)) if count != 1 else 1)
        for terms, count in runs
    )
    if size > MAX_LETTERED_TERMS:
        raise TooHardError(
            f"With letters, a palindrome has a limit of {MAX_LETTERED_TERMS} terms. A block that "
            "stands aj + b times counts a + b times, whatever the sign of b."
        )


def _region(terms: Sequence[Term], counts: Sequence[Formula]) -> Region:
    """The letters of terms are bounded as without blocks. A count may be 0."""
    region = region_of(scope_of(Case(), letters_of(terms), terms))
    if region:
        where = {x: Bounds(x, least=0) for x in letters_of(counts)}
        where |= {each.letter: each for each in region.where}
        region = Region(tuple(sorted(where.values())), region.positive)
        region = where_positive(region, *(count + 1 for count in counts))
    if not region:
        raise DomainError("For no values of its letters is every term at least 1.")
    return region


def _require_palindrome(runs: Sequence[Run], counts: Sequence[Formula]) -> None:
    """Refuse a word that is not a palindrome for all its counts.

    A word is one exactly when its matrix is symmetric. In a letter that counts r blocks, the
    entries satisfy a linear recurrence of order 2^r. So that many values in a row decide.
    """
    tried = {}
    for x in letters_of(counts):
        own = [count for count in counts if count.letters == [x]]
        first = max(0, *(-(constant_term(count) // leading_term(count)[0]) for count in own))
        tried[x] = range(first, first + 2 ** len(own))
    # Numbers compare faster than formulas.
    terms = list(dict.fromkeys(term for run in runs for term in run.terms))
    numbered = [Run(tuple(map(terms.index, run.terms)), run.count) for run in runs]
    for numbers in product(*tried.values()):
        values = dict(zip(tried, numbers, strict=True))
        word = [each for block, count in numbered for each in block * value_at(count, values)]
        if word != word[::-1]:
            place = next(place for place, each in enumerate(word) if each != word[-1 - place])
            at = ", ".join(f"{x} = {value}" for x, value in values.items())
            raise DomainError(
                f"This is not a palindrome for {at}: term {place + 1} is "
                f"{brief_term(terms[word[place]])}, but term {len(word) - place} is "
                f"{brief_term(terms[word[-1 - place]])}."
            )
