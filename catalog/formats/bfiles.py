"""The terms of a b-file that the OEIS would take: consecutive, at the sequence's own indices."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..maths.big import brief, from_decimal
from .cells import Row, plain_text

Note = Callable[[str], None]

COLUMNS = ("index", "value")
_MOST_DIGITS = 1000


@dataclass(frozen=True)
class Numbering:
    """How rows, in order, make a sequence. Without an `index` column, they are counted."""

    value: str
    index: str | None = None
    # The term of an index that has no row. Without one, the sequence is known only that far.
    missing: int | None = None
    # The OEIS admits the square 1 to some sequences of d, at this index. No catalogue holds it.
    one_at: int | None = None
    # A flag that chooses another sequence, without the 1.
    one_unless: str | None = None
    # The column that rows are complete in, up to a bound. Those past it are left out.
    bounded: str = "d"
    # An optional parameter without which the rows are several sequences.
    needs: str | None = None

    def terms(
        self, columns: Sequence[str], rows: Iterable[Row], complete_to: int, note: Note
    ) -> Iterator[Row]:
        """Each index and value, from rows that lack nothing up to `complete_to`.

        >>> least = Numbering("d", index="length", one_at=0)
        >>> list(least.terms(["length", "d"], [(1, 2), (2, 3), (4, 7)], 10, print))
        The b-file ends before index 3, which has no term up to 10.
        [(0, 1), (1, 2), (2, 3)]
        """
        due = None
        if self.one_at is not None and complete_to >= 1:
            yield self.one_at, 1
            due = self.one_at + 1
        for place, row in enumerate(rows, start=1 if due is None else due):
            cells = dict(zip(columns, row, strict=True))
            if self.bounded in cells and _integer(cells[self.bounded]) > complete_to:
                note(
                    f"The b-file leaves out {self.bounded} past {complete_to:,}, "
                    "where the sequence is not fully known."
                )
                return
            index = cells[self.index] if self.index else place
            for skipped in range(index if due is None else due, index):
                if self.missing is None:
                    note(
                        f"The b-file ends before index {skipped}, "
                        f"which has no term up to {complete_to:,}."
                    )
                    return
                yield skipped, self.missing
            yield index, cells[self.value]
            due = index + 1


def noting_faults(
    columns: Sequence[str], rows: Iterable[Row], warn: Note, limit_option: str
) -> Iterator[Row]:
    """The same rows, with a warning of each kind of thing in them that the OEIS would not take.

    `limit_option` is what the caller's user types before a number of rows.
    """
    checked = _noting_a_gap(rows, warn) if len(columns) == 2 else rows
    return _noting_a_long_term(checked, warn, limit_option)


def _noting_a_gap(terms: Iterable[Row], note: Note) -> Iterator[Row]:
    """The same indices and values, with a warning at the first index that is out of step."""
    remaining, last = iter(terms), None
    for term in remaining:
        # The writer sees it first, and refuses what is no integer.
        yield term
        index = _integer(term[0])
        if last is not None and index != last + 1:
            note(
                f"index {brief(index)} follows {brief(last)}, and the OEIS takes only "
                "consecutive indices. Select the value alone to have the rows counted from 1."
            )
            break
        last = index
    yield from remaining


def _noting_a_long_term(rows: Iterable[Row], note: Note, limit_option: str) -> Iterator[Row]:
    """The same values, indexed or not, with a warning at the first that the OEIS would not take."""
    remaining = iter(rows)
    for place, row in enumerate(remaining, start=1):
        # The writer sees it first, and refuses what is no integer.
        yield row
        if (length := len(plain_text(row[-1]).lstrip("-"))) > _MOST_DIGITS:
            index = _integer(row[0]) if len(row) == 2 else place
            note(
                f"the term at index {brief(index)} has {length:,} digits, and the OEIS "
                f"takes at most {_MOST_DIGITS:,}."
                + (f" {limit_option}{place - 1} ends the b-file before it." if place > 1 else "")
            )
            break
    yield from remaining


def _integer(cell: object) -> int:
    return from_decimal(plain_text(cell))
