"""Where a long integer or a long run of terms is cut. Every medium for people asks here."""

from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

from ..limits import MAX_CREEPER_TERMS
from .formulas import Math, Repeat

Part = TypeVar("Part")


class Cut(NamedTuple, Generic[Part]):
    start: Part
    hidden: Part
    end: Part


class Room(NamedTuple):
    """How much a medium shows whole, and how much it keeps at each end of anything longer."""

    digits: int
    terms: int
    digits_kept: int = 10
    terms_kept: int = 10

    def cut_digits(self, text: str) -> Cut[str] | None:
        """None if the number fits.

        >>> Room(digits=4, terms=0, digits_kept=1).cut_digits("12345")
        Cut(start='1', hidden='234', end='5')
        """
        kept = self.digits_kept
        if len(text.lstrip("-")) <= self.digits:
            return None
        return Cut(text[:kept], text[kept:-kept], text[-kept:])

    def cut_terms(self, terms: Sequence[Part]) -> Cut[Sequence[Part]] | None:
        """None if they fit, or have a run of unknown length: a cut could not say what it hides."""
        kept = self.terms_kept
        if len(terms) <= self.terms or any(map(_is_uncounted, terms[:MAX_CREEPER_TERMS])):
            return None
        return Cut(terms[:kept], terms[kept:-kept], terms[-kept:])


def _is_uncounted(term: object) -> bool:
    return isinstance(term, Math) and any(
        isinstance(item, Repeat) and not isinstance(item.times, int) for item in term.items
    )


IN_A_REPORT = Room(digits=200, terms=160)
IN_A_CELL = Room(digits=40, terms=24)
IN_A_NOTEBOOK = Room(digits=60, terms=60)
ON_A_PAGE = Room(digits=30, terms=120, digits_kept=8, terms_kept=8)
