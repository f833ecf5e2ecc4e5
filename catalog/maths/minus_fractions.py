"""Minus continued fractions, b_0 − 1/(b_1 − 1/(b_2 − …)), in which each term is a ceiling.

They are read off the ordinary expansion, so a run of 2s costs the same however long it is:

    [a_0; a_1, a_2, a_3, a_4, …] = [[a_0 + 1; [2]^(a_1 − 1), a_2 + 2, [2]^(a_3 − 1), a_4 + 2, …]]
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice, repeat, starmap
from typing import NamedTuple

from ..errors import TooHardError
from ..limits import MAX_MINUS_TERMS
from .big import brief
from .display import shown_in_notebooks
from .periodic import ContinuedFraction, continued_fraction
from .runs import Run, joined_runs

# Fewer 2s than this are shorter when they are written out.
_LEAST_FOLDED = 4


@shown_in_notebooks
class MinusFraction(NamedTuple):
    """[[preperiod, (period)]], both shortest, with each run of four or more 2s as one `Run`.

    The preperiod includes b_0 unless it is empty. A rational number has no period.
    """

    preperiod_runs: tuple[Run, ...]
    runs: tuple[Run, ...]
    """Those of one period."""

    @property
    def preperiod(self) -> tuple[int, ...]:
        return _written_out(self.preperiod_runs)

    @property
    def period(self) -> tuple[int, ...]:
        return _written_out(self.runs)

    @property
    def period_length(self) -> int:
        return length_of(self.runs)


def minus_fraction(expansion: ContinuedFraction) -> MinusFraction:
    """The minus expansion of the number that has this ordinary one.

    >>> found = minus_fraction(ContinuedFraction((4,), (1, 3, 1, 8)))
    >>> found.preperiod, found.period
    ((5,), (5, 10))
    >>> minus_fraction(ContinuedFraction((10**9,), (2 * 10**9,))).runs
    (Run(terms=(2,), count=1999999999), Run(terms=(2000000002,), count=1))
    """
    # The terms after a_0 are read in pairs, so the period is entered at an odd place.
    terms = expansion.terms()
    a0, *before = islice(terms, len(expansion.preperiod) | 1)
    head = [(a0 + 1, 1), *_counted(before)]
    period = deque(_counted(_in_whole_pairs(tuple(islice(terms, len(expansion.period))))))
    # What ends both the preperiod and the period belongs to the period.
    while head and head[-1][0] == period[-1][0]:
        (term, in_head), (_, in_period) = head.pop(), period.pop()
        shared = min(in_head, in_period)
        head += [(term, in_head - shared)] if in_head > shared else []
        period += [(term, in_period - shared)] if in_period > shared else []
        period.appendleft((term, shared))
    return MinusFraction(_folded_after_first(head), _folded(period))


def finite_minus_fraction(terms: Sequence[int]) -> MinusFraction:
    """That of a rational number, from its ordinary terms, of which there are at least two.

    >>> finite_minus_fraction((2, 1, 4, 3)).preperiod
    (3, 6, 2, 2)
    """
    a0, *rest = terms
    if len(rest) % 2 == 0:
        # […, a] is […, a − 1, 1], whose last term then writes no 2.
        rest[-1:] = rest[-1] - 1, 1
    return MinusFraction(_folded_after_first([(a0 + 1, 1), *_counted(rest)]), ())


def minus_period(period: tuple[int, ...]) -> tuple[int, ...]:
    """The least minus period of [0; (period)], as it stands after b_0, written out."""
    counted = list(_counted(_in_whole_pairs(period)))
    _require_writable(sum(count for _, count in counted))
    return tuple(chain.from_iterable(starmap(repeat, counted)))


def ordinary_terms(counted: Sequence[tuple[int, int]]) -> list[int]:
    """The ordinary terms of a finite minus fraction, given as each term with how often it stands.

    >>> ordinary_terms([(3, 1), (6, 1), (2, 2)])
    [2, 1, 4, 3]
    """
    (b0, count), *rest = counted
    terms = [b0 - 1, count]
    for term, count in rest:
        if term == 2:
            terms[-1] += count
        else:
            terms += [term - 2, 1] * count
    return terms


def ordinary_fraction(
    head: list[tuple[int, int]], period: list[tuple[int, int]]
) -> ContinuedFraction:
    """The inverse of `minus_fraction`, for terms with their counts. The period is not all 2s."""
    # The last ordinary term is left off, as the 2s that follow would still add to it.
    once, twice = (ordinary_terms((head or period) + period * times)[:-1] for times in (1, 2))
    return continued_fraction(once, twice[len(once) :])


def folded(terms: Iterable[int]) -> tuple[Run, ...]:
    return _folded((term, len(list(alike))) for term, alike in groupby(terms))


def length_of(runs: Iterable[Run]) -> int:
    return sum(len(terms) * count for terms, count in runs)


def _written_out(runs: Sequence[Run]) -> tuple[int, ...]:
    _require_writable(length_of(runs))
    return tuple(chain.from_iterable(terms * count for terms, count in runs))


def _require_writable(length: int) -> None:
    if length > MAX_MINUS_TERMS:
        raise TooHardError(
            f"Written out, the minus expansion has {brief(length)} terms, which passes the "
            f"limit of {MAX_MINUS_TERMS:,}. `catalog show --minus` folds its runs of 2s."
        )


def _in_whole_pairs(period: tuple[int, ...]) -> tuple[int, ...]:
    return period * 2 if len(period) % 2 else period


def _counted(terms: Iterable[int]) -> Iterator[tuple[int, int]]:
    """Each minus term with how often it stands, for ordinary terms that start at an odd place."""
    for place, term in enumerate(terms, start=1):
        if place % 2 == 0:
            yield term + 2, 1
        elif term > 1:
            yield 2, term - 1


def _folded(counted: Iterable[tuple[int, int]]) -> tuple[Run, ...]:
    runs: list[Run] = []
    single: list[int] = []
    for term, alike in groupby(counted, lambda pair: pair[0]):
        count = sum(each for _, each in alike)
        if term == 2 and count >= _LEAST_FOLDED:
            runs += [Run(tuple(single))] if single else []
            runs.append(Run((2,), count))
            single = []
        else:
            single += [term] * count
    return (*runs, Run(tuple(single))) if single else tuple(runs)


def _folded_after_first(counted: Sequence[tuple[int, int]]) -> tuple[Run, ...]:
    """b_0 is in no run, as it is written apart."""
    return joined_runs(_folded(counted[:1]) + _folded(counted[1:]))
