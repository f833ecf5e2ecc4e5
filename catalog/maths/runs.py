"""An expansion with runs, whose length depends on its letters, and the values where it holds.

A term or a count is an `int`, a `letters.Formula`, or any other value with `letters` and `at`.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from ..errors import DomainError, TooHardError
from ..limits import DEFAULT_MAX_PERIOD
from .display import shown_in_notebooks
from .letters import Term
from .periodic import ContinuedFraction, continued_fraction
from .power_sums import INDEX


class Run(NamedTuple):
    """Its terms at i = 0, then at i = 1, and so on up to i = count − 1. The count may be 0."""

    terms: tuple[Term, ...]
    count: Term = 1

    @property
    def varies(self) -> bool:
        """Whether its terms depend on their place in it."""
        return any(map(_has_index, self.terms))


class Expanded(NamedTuple):
    """An expansion in numbers, with one period as it was stated."""

    a0: int
    period: tuple[int, ...]

    def continued_fraction(self) -> ContinuedFraction:
        return continued_fraction([self.a0], self.period)


@shown_in_notebooks
class RunExpansion(NamedTuple):
    """[a0; (runs)], where the runs together are one period.

    >>> from .letters import Formula
    >>> j, i = Formula.letter("j"), Formula.letter("i")
    >>> expansion = RunExpansion(j, (Run((1, i + 2), j), Run((2 * j,))))
    >>> expansion.period_length, expansion.at(j=3)
    (2j + 1, Expanded(a0=3, period=(1, 2, 1, 3, 1, 4, 6)))
    """

    a0: Term
    runs: tuple[Run, ...]

    @property
    def period_length(self) -> Term:
        return sum(len(run.terms) * run.count for run in self.runs)

    def at(self, /, **values: int) -> Expanded:
        """The expansion at these values of all its letters."""
        counts = [value_at(run.count, values) for run in self.runs]
        if min(counts) < 0:
            raise DomainError("At these values a run has a negative count.")
        if value_at(self.period_length, values) > DEFAULT_MAX_PERIOD:
            raise TooHardError(f"The period would pass the limit of {DEFAULT_MAX_PERIOD:,} terms.")
        period: list[int] = []
        for run, count in zip(self.runs, counts, strict=True):
            if run.varies:
                places = ({**values, INDEX: i} for i in range(count))
                period += (value_at(term, place) for place in places for term in run.terms)
            elif count:
                period += [value_at(term, values) for term in run.terms] * count
        return Expanded(value_at(self.a0, values), tuple(period))


class Bounds(NamedTuple):
    """The values of a letter that are `residue` modulo `modulus`, from `least` to `most`."""

    letter: str
    modulus: int = 1
    residue: int = 0
    least: int | None = None
    most: int | None = None

    def allows(self, value: int) -> bool:
        return (
            value % self.modulus == self.residue
            and (self.least is None or self.least <= value)
            and (self.most is None or value <= self.most)
        )


class Region(NamedTuple):
    """The values, each within its bounds, at which every formula in `positive` is at least 1."""

    where: tuple[Bounds, ...]
    positive: tuple[Term, ...] = ()

    def contains(self, /, **values: int) -> bool:
        """Whether it has these values of all its letters.

        >>> odd = Region((Bounds("a", 2, 1, least=3),))
        >>> [a for a in range(8) if odd.contains(a=a)]
        [3, 5, 7]
        """
        if missing := [each.letter for each in self.where if each.letter not in values]:
            raise DomainError(f"The letter {missing[0]} needs a value.")
        return all(each.allows(values[each.letter]) for each in self.where) and all(
            _number_at(term, values) >= 1 for term in self.positive
        )


def value_at(term: Term, values: Mapping[str, int]) -> int:
    """The integer that a term is at these values of all its letters."""
    if (number := _number_at(term, values)).denominator != 1:
        raise DomainError(f"At these values {term} is no integer.")
    return int(number)


def joined_runs(runs: Iterable[Run]) -> tuple[Run, ...]:
    """The same terms with no empty run, and with neighbours that stand once as one run."""
    kept = (run for run in runs if run.terms and run.count != 0)
    found: list[Run] = []
    for stands_once, alike in groupby(kept, lambda run: run.count == 1):
        if stands_once:
            terms = (term for run in alike for term in run.terms)
            first = (term.at(**{INDEX: 0}) if _has_index(term) else term for term in terms)
            found.append(Run(tuple(first)))
        else:
            found += alike
    return tuple(found)


def require_free_index(letters: Iterable[str]) -> None:
    if INDEX in letters:
        raise DomainError(f"The letter {INDEX} counts within a run. Use another.")


def _has_index(term: Term) -> bool:
    return INDEX in getattr(term, "letters", ())


def _number_at(term: Term, values: Mapping[str, int]) -> int | Fraction:
    number = term if isinstance(term, int | Fraction) else term.at(**values)
    if not isinstance(number, int | Fraction):
        raise DomainError(f"The letter {number.letters[0]} needs a value.")
    return number
