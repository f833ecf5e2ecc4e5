"""Doubling a palindrome that has repeated blocks, for every count at once.

A block permutes the states of `doubling`, so after e = 1, 2 or 3 copies the state is back. With
count = e·q + r, the run then writes q copies of one block c, and what r more copies write.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from .continuants import continuants
from .doubling import DOUBLE, HALVE, RULES
from .letters import Formula, Term, constant_term, require_whole_steps
from .periods import least_period
from .residues import Case
from .runs import Run, RunExpansion, joined_runs

Word = tuple[Run, ...]
"""A palindrome. The terms of its runs do not depend on their place."""


class Doubled(NamedTuple):
    """A period of √d for one parity of s, wherever its terms and all these formulas are positive.

    Each of `halves` is a term, and each of `copies` is a q. None of them is ever negative.
    """

    s_parity: int
    passes: int
    """How many periods of α it took, which is the power of ε that it gives."""
    expansion: RunExpansion
    halves: tuple[Term, ...]
    copies: tuple[Term, ...]


def double_runs(word: Word, case: Case) -> list[Doubled]:
    """The expansion for each parity that s takes, or `SplitNeededError` if the case is too wide.

    >>> j = Formula.letter("j")
    >>> from .residues import Congruence
    >>> (only,) = double_runs((Run((1,), j),), Case((Congruence("j", 3, 2),)))
    >>> only.expansion.a0, only.expansion.runs
    (s + 1, (Run(terms=(4,), count=(j-2)/3), Run(terms=(2s + 2,), count=1)))
    """
    residues = _Residues(case)
    a_n, _, b_n, b_prev = continuants([each for run in word for each in residues.shortened(run)])
    # s = ±B_n·B_{n-1} + k·A_n.
    parities = (0, 1) if a_n & 1 else (b_n * b_prev & 1,)
    return [_Transducer(residues).double(word, parity) for parity in parities]


def gathered(runs: Iterable[Run]) -> Word:
    """The same terms, with each run begun as early, and repeated as often, as it can be.

    A run whose count is a number is written out.

    >>> gathered([Run((2,)), Run((1, 2), Formula.letter("j")), Run((1, 2, 7))])
    (Run(terms=(2, 1), count=j + 1), Run(terms=(2, 7), count=1))
    """
    found: list[Run] = []
    loose: list[Term] = []

    def take_in_copies() -> None:
        while found and tuple(loose[: len(found[-1].terms)]) == found[-1].terms:
            del loose[: len(found[-1].terms)]
            found[-1] = Run(found[-1].terms, found[-1].count + 1)

    for terms, count in runs:
        if isinstance(count, int):
            loose += terms * count
            continue
        take_in_copies()
        block, passed = least_period(terms), list[Term]()
        count *= len(terms) // len(block)
        while loose and loose[-1] == block[-1]:
            passed.insert(0, loose.pop())
            block = (block[-1], *block[:-1])
        if found and not loose and found[-1].terms == block:
            count += found.pop().count
        found += Run(tuple(loose)), Run(block, count)
        loose = passed
    take_in_copies()
    return joined_runs([*found, Run(tuple(loose))])


class _Residues:
    """The residues of formulas in one case."""

    def __init__(self, case: Case) -> None:
        self._inward = cache(case.inward)
        self.parity = cache(lambda term: int(self._inward(term) & 1))

    def of_count(self, count: Term, modulus: int) -> int:
        if isinstance(count, Formula):
            require_whole_steps(self._inward(count) / modulus)
        return int(constant_term(self._inward(count))) % modulus

    def shortened(self, run: Run) -> list[int]:
        """A short word of numbers with the run's matrix, modulo 2."""
        block = list(map(self.parity, run.terms))
        a, a_prev, b, b_prev = (entry & 1 for entry in continuants(block))
        # The matrices of order 3 are those of odd trace.
        order = 3 if a != b_prev else 2 if a_prev or b else 1
        return block * self.of_count(run.count, order)


class _Transducer:
    def __init__(self, residues: _Residues) -> None:
        self._residues, self._state = residues, HALVE
        self._halves: dict[Term, None] = {}
        self._copies: dict[Term, None] = {}

    def double(self, word: Word, s_parity: int) -> Doubled:
        """Read (word, s) until s is doubled, which ends a period. That takes at most 3 passes."""
        s, passes, has_ended = Formula.letter("s"), 0, False
        written = [Run((s,))]
        while not has_ended:
            written += [each for run in word for each in self._read_run(run)]
            passes, has_ended = passes + 1, self._state == DOUBLE
            written.append(Run(self._read_term(s, s_parity)))
        # Between the runs, no zero is at an end. Nor is any in a run.
        runs = [Run(_collapsed(terms), count) for terms, count in joined_runs(written)]
        a0 = runs[0].terms[0]
        runs[0] = Run(runs[0].terms[1:])
        # What a first zero added to a0, the next period's adds to the last term.
        runs[-1] = Run((*runs[-1].terms[:-1], 2 * a0))
        halves = tuple(term for term in self._halves if "s" not in term.letters)
        expansion = RunExpansion(a0, gathered(runs))
        return Doubled(s_parity, passes, expansion, halves, tuple(self._copies))

    def _read_run(self, run: Run) -> Iterator[Run]:
        block, count = run
        if isinstance(count, int):
            yield Run(self._read(block * count))
            return
        start, c, order = self._state, self._read(block), 1
        while self._state != start:
            c, order = c + self._read(block), order + 1
        rest = self._residues.of_count(count, order)
        q = (count - rest) / order
        self._copies[q] = None
        # c = x·y is cut where no zero joins the two, and c^q = x·(y·x)^(q−1)·y.
        cut = next(place for place in range(1, len(c)) if c[place - 1] != 0 and c[place] != 0)
        yield from (Run(c[:cut]), Run(c[cut:] + c[:cut], q - 1), Run(c[cut:]))
        yield Run(self._read(block * rest))

    def _read(self, terms: Sequence[Term]) -> tuple[Term, ...]:
        return tuple(each for e in terms for each in self._read_term(e, self._residues.parity(e)))

    def _read_term(self, e: Term, parity: int) -> tuple[Term, ...]:
        writes_ones, slope, offset, self._state = RULES[self._state][parity]
        term = (slope * e + offset) >> 1
        if offset and isinstance(term, Formula):
            self._halves[term] = None
        return (1, 1, term) if writes_ones else (term,)


def _collapsed(terms: Sequence[Term]) -> tuple[Term, ...]:
    """Each a, 0, b as a + b. Doubling writes no two zeros side by side."""
    kept: list[Term] = []
    for term in terms:
        if kept and kept[-1] == 0:
            kept[-2:] = [kept[-2] + term]
        else:
            kept.append(term)
    return tuple(kept)
