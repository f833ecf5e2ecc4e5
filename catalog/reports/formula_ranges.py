"""The periods of any formula over a range of n, and the laws that they follow."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain
from math import lcm
from typing import NamedTuple

from ..errors import CatalogError, InputError, PeriodTooLongError
from ..formats.algebra import formula_of, polynomial
from ..formats.counts import counted
from ..formats.printers import plain
from ..limits import DEFAULT_COUNTED_PERIOD, MAX_RANGE
from ..maths.big import brief, is_square, to_decimal
from ..maths.formula_verdicts import alpha_of
from ..maths.half_periods import HalfPeriod, walk_half_period
from ..maths.letters import Formula
from ..maths.linear_laws import LinearLaw, linear_laws
from ..maths.polynomial_roots import FormulaVerdict
from ..parsing.formulas import claims_in, read_radicand, value_of
from .formula_classes import AnyClass, holds_formula
from .formulas import judge_text
from .parts import Rows, Small, small

# With so many values, compiling the walk at once pays.
_MANY = 500
_MOST_NAMED = 8


class FormulaRow(NamedTuple):
    """A square has period 0. A length is None past the limit, or for a negative d.

    `alpha_period_length` is that of the α of discriminant d, if d is one. The regulator is Z[√d]'s.
    """

    n: int
    d: int
    period_length: int | None
    alpha_period_length: int | None
    regulator: float | None


class FormulaRange:
    """An iterable of `FormulaRow`s, each computed when it is first reached.

    >>> [row.alpha_period_length for row in FormulaRange("(2^n+3)^2-8", range(1, 5))]
    [3, 5, 7, 9]
    """

    def __init__(
        self,
        text: str,
        ns: range,
        max_period: int = DEFAULT_COUNTED_PERIOD,
        progress: Callable[[int, int], object] | None = None,
    ) -> None:
        self._ns, self._max_period, self._progress = ns, max_period, progress
        self._plain, self.letter = read_radicand(text)
        # These sentences are of rows, with no report above them to say what a d' would be.
        self._d, self._root = ("The radicand", "the root") if self.letter == "d" else ("d", "√d")
        if claims_in(text):
            # The rows do not use the claim, but a false one must not pass in silence.
            judge_text(text)
        if ns[MAX_RANGE:]:
            raise InputError(f"A range has a limit of {MAX_RANGE:,} values.")
        # A value past the limit on digits is most likely at an end, and should refuse at once.
        for n in (*ns[:1], *ns[-1:]):
            value_of(self._plain, self.letter, n)
        self._rows: list[FormulaRow] = []

    def __iter__(self) -> Iterator[FormulaRow]:
        for place, n in enumerate(self._ns):
            if place == len(self._rows):
                self._rows.append(self._row(n))
                self._report(place + 1)
            yield self._rows[place]

    @property
    def values(self) -> list[int]:
        """Each d, without its period. None may be negative."""
        values = {n: value_of(self._plain, self.letter, n) for n in self._ns}
        if negative := [n for n, d in values.items() if d < 0]:
            raise InputError(
                f"{self._d} is negative at {self.letter} = {brief(negative[-1])}. Narrow the range."
            )
        return list(values.values())

    def sentences(self, full: bool = False) -> Iterator[str]:
        """What is to be said of the rows reached so far: those without a period, and any laws.

        With `full`, no number is shortened and no value of the letter is left out.
        """
        rows, written = self._rows, to_decimal if full else brief
        kinds = {
            f"{self._d} is a square, with period 0,": [
                row.n for row in rows if row.period_length == 0
            ],
            f"{self._d} is negative": [row.n for row in rows if row.d < 0],
            "A period passes the limit": [row.n for row in rows if _is_past_the_limit(row)],
        }
        for words, ns in kinds.items():
            if ns:
                named = ns if full else ns[:_MOST_NAMED]
                more = f" and {counted(len(ns) - len(named), 'other')}" if named != ns else ""
                yield f"{words} at {self.letter} = {', '.join(map(written, named))}{more}."
        for whose, column in ((self._root, "period_length"), ("α", "alpha_period_length")):
            laws = linear_laws({row.n: getattr(row, column) for row in rows})
            proved = self._proved(of_alpha=whose == "α") if laws else ()
            proofs = {law: self._proof_of(law, proved) for law in laws}
            for own in dict.fromkeys(chain.from_iterable(proofs.values())):
                length, holds = formula_of(own.period_length), holds_formula(self.letter, own)
                yield f"Proved: the period of {whose} is {plain(length)}, for {plain(holds)}."
            for law in (law for law in laws if not proofs[law]):
                stated = f"the period of {whose} is {self._written(law, written)}"
                yield f"Observed on this range, and not proved: {stated}."

    @property
    def has_uncounted(self) -> bool:
        """Whether a period of the rows reached so far passes `max_period`."""
        return any(map(_is_past_the_limit, self._rows))

    @cached_property
    def _verdict(self) -> FormulaVerdict | None:
        """None if the formula is refused a proof, which is no reason to refuse its rows."""
        with suppress(CatalogError):
            if isinstance(found := judge_text(self._plain), FormulaVerdict):
                return found
        return None

    def _proved(self, of_alpha: bool) -> Sequence[AnyClass]:
        if self._verdict is None:
            return ()
        return alpha_of(self._verdict).classes if of_alpha else self._verdict.classes

    def _proof_of(self, law: LinearLaw, proved: Sequence[AnyClass]) -> list[AnyClass]:
        """The classes that together prove the law for all its later values. Empty if none do."""
        line = law.slope * Formula.letter(self.letter) + law.offset
        agreeing = [own for own in proved if own.period_length == line]
        period = lcm(law.modulus, *(own.modulus for own in agreeing))
        owners = [
            next((own for own in agreeing if n % own.modulus == own.residue), None)
            for n in range(law.last, law.last + period, law.modulus)
        ]
        found = [own for own in owners if own]
        is_reached = any(own.n_from <= law.last for own in found)
        return sorted(found, key=lambda own: own[:2]) if is_reached and all(owners) else []

    def _row(self, n: int) -> FormulaRow:
        d = value_of(self._plain, self.letter, n)
        if d < 0 or is_square(d):
            return FormulaRow(n, d, None if d < 0 else 0, None, None)
        root = self._walked(d, of_alpha=False)
        alpha = self._walked(d, of_alpha=True) if d % 4 < 2 else None
        return FormulaRow(
            n,
            d,
            root.length if root else None,
            alpha.length if alpha else None,
            root.regulator if root else None,
        )

    def _walked(self, d: int, of_alpha: bool) -> HalfPeriod | None:
        with suppress(PeriodTooLongError):
            return walk_half_period(
                d,
                of_alpha,
                with_regulator=not of_alpha,
                max_period=self._max_period,
                is_one_of_many=len(self._ns) > _MANY,
                on_steps=lambda _: self._report(len(self._rows)),
            )
        return None

    def _report(self, done: int) -> None:
        if self._progress:
            self._progress(done, len(self._ns))

    def _written(self, law: LinearLaw, written: Callable[[int], str]) -> str:
        below = law.slope.denominator
        line = polynomial([int(law.slope * below), int(law.offset * below)], self.letter, below)
        steps = f" in steps of {law.modulus}" if law.modulus > 1 else ""
        span = f"from {written(law.first)} to {written(law.last)}"
        return f"{plain(line)}, for {self.letter} {span}{steps}"


def range_rows(found: FormulaRange, note: Callable[[str], None]) -> Rows:
    """The rows for any format, which are computed as they are written."""

    def terms() -> Iterator[tuple[int, int]]:
        for row in found:
            if row.period_length is None:
                note(f"The b-file ends before {brief(row.n)}, whose period is not known.")
                return
            yield row.n, row.period_length

    # A short n stays a number in JSON and Parquet.
    values = (
        (Small(n) if -(2**63) <= n < 2**63 else n, d, small(root), small(alpha), regulator)
        for n, d, root, alpha, regulator in found
    )
    return Rows(FormulaRow._fields, values, terms=terms())


def _is_past_the_limit(row: FormulaRow) -> bool:
    lengths = [row.period_length, row.alpha_period_length] if row.d % 4 < 2 else [row.period_length]
    return row.d > 0 and row.period_length != 0 and None in lengths
