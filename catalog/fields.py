"""The invariants of one real quadratic field, computed without a catalogue."""

from collections.abc import Iterable
from contextlib import suppress
from math import isclose, log, prod
from operator import index
from time import monotonic
from typing import NamedTuple, SupportsIndex

from .errors import PeriodTooLongError, TooHardError
from .formats.algebra import write_label
from .limits import DEFAULT_FIELD_PERIOD, DEFAULT_MAX_SECONDS, MAX_COUNTED
from .maths import pari
from .maths.big import brief, to_decimal
from .maths.class_groups import class_group, narrow_class_group
from .maths.factors import Squarefree, factorise, out_of_time, squarefree_part
from .maths.families import member_of_discriminant
from .maths.orders import Order
from .maths.quadratic import QuadraticIrrational
from .maths.square_roots import require_irrational_root
from .maths.units import HalfUnit
from .parsing.field_names import FieldName, read_field, require_label

# For `quick_field` and `quick_group`: the largest discriminant whose classes are counted,
# the longest period that is walked, and the largest d that is factored.
_QUICKLY_COUNTED = 10**8
_QUICKLY_WALKED = 100_000
_QUICKLY_FACTORED = 10**100


class _WithNarrow(tuple[int, ...]):
    """A class group that carries the narrow one, as programs unpack a field's ten values."""

    narrow: tuple[int, ...] | None


class QuadraticField(NamedTuple):
    """Q(√radicand), with the fundamental unit (u + v√discriminant)/2.

    u and v are None when the period passes its limit. Any other None needs the extra `pari`.
    """

    radicand: int
    discriminant: int
    u: int | None = None
    v: int | None = None
    unit_digits: int | None = None
    """Those of u."""
    unit_norm: int | None = None
    regulator: float | None = None
    class_group: tuple[int, ...] | None = None
    """Its invariant factors, largest first."""
    rests_on_grh: tuple[str, ...] = ()
    """The names of the values that assume the generalised Riemann hypothesis."""
    probable_primes: tuple[int, ...] = ()
    """Factors of the radicand that are not proved prime. All else assumes that they are."""

    @property
    def lmfdb_label(self) -> str:
        return write_label(self.discriminant)

    @property
    def class_number(self) -> int | None:
        return None if self.class_group is None else prod(self.class_group)

    @property
    def narrow_class_number(self) -> int | None:
        return self.class_number and self.class_number * (2 if self.unit_norm == 1 else 1)

    @property
    def narrow_class_group(self) -> tuple[int, ...] | None:
        """Its invariant factors, largest first. It is None too if PARI ran out of time for it."""
        return self.class_group.narrow if isinstance(self.class_group, _WithNarrow) else None

    @property
    def assumes_grh(self) -> bool:
        return bool(self.rests_on_grh)

    @property
    def integers(self) -> Order | None:
        """The ring of integers with its unit, if that is known."""
        if self.u and self.v and self.unit_norm:
            return Order(self.discriminant, HalfUnit(self.u, self.v, self.unit_norm))
        return None

    def __repr__(self) -> str:
        # Python refuses to print an int of over 4,300 digits, as a unit often is.
        values = (brief(value) if isinstance(value, int) else repr(value) for value in self)
        return f"QuadraticField({', '.join(map('{}={}'.format, self._fields, values))})"


def field(
    d: SupportsIndex | QuadraticIrrational | str,
    *,
    max_seconds: float = DEFAULT_MAX_SECONDS,
    max_period: int = DEFAULT_FIELD_PERIOD,
) -> QuadraticField:
    """Q(√d), from a positive non-square, a number in the field, or text such as an LMFDB label.

    The unit is given if its period has at most `max_period` terms. Raises TooHardError if
    factoring d and finding the class group take more than `max_seconds`.

    >>> found = field("2.2.229.1")
    >>> found.u, found.v, found.class_number, found.assumes_grh
    (15, 1, 3, False)
    """
    deadline = monotonic() + max_seconds
    if isinstance(d, str):
        name = read_field(d)
    else:
        name = FieldName(d.d if isinstance(d, QuadraticIrrational) else index(d), is_label=False)
    require_irrational_root(name.d)
    found = _named(squarefree_part(name.d, max_seconds))
    if name.is_label:
        require_label(name.d, found.radicand)
    if found.discriminant <= MAX_COUNTED:
        return _counted(found)
    if not pari.is_installed():
        return _with_unit(found, _walked(found, max_period))
    try:
        invariants = pari.invariants(found.radicand, deadline - monotonic())
    except TimeoutError:
        raise out_of_time(f"The class group of Q(√{brief(found.radicand)})", max_seconds) from None
    narrow = _narrow_by_genera(
        invariants.class_group,
        invariants.unit_norm,
        invariants.is_sum_of_two_squares,
        invariants.narrow_four_rank,
    )
    if narrow is None:
        # The rest of the field is worth having without it.
        with suppress(TimeoutError, TooHardError):
            narrow = pari.narrow_class_group(found.discriminant, deadline - monotonic())
    return _from_pari(_with_groups(found, invariants.class_group, narrow), invariants, max_period)


def quick_field(d: int, known: Iterable[Order], max_period: int) -> QuadraticField | None:
    """What our own integers prove of Q(√d) at once. One of the `known` orders may be maximal."""
    if d > _QUICKLY_FACTORED:
        return None
    try:
        found = _named(squarefree_part(d, max_seconds=0))
    except TooHardError:
        return None
    if found.probable_primes:
        return None
    if found.discriminant <= _QUICKLY_COUNTED:
        return _counted(found)
    maximal = next((order for order in known if order.discriminant == found.discriminant), None)
    return _with_unit(found, maximal or _walked(found, min(max_period, _QUICKLY_WALKED)))


def quick_group(discriminant: int, known: QuadraticField | None) -> tuple[int, ...] | None:
    """The class group of an order, if that is quick to prove. The order may be the field's own."""
    if known and known.discriminant == discriminant:
        return known.class_group
    return class_group(discriminant) if discriminant <= _QUICKLY_COUNTED else None


def _named(squarefree: Squarefree) -> QuadraticField:
    radicand, probable_primes = squarefree
    discriminant = radicand if radicand % 4 == 1 else 4 * radicand
    return QuadraticField(radicand, discriminant, probable_primes=probable_primes)


def _walked(found: QuadraticField, max_period: int) -> Order | None:
    try:
        member = member_of_discriminant(found.discriminant, max_period)
    except PeriodTooLongError:
        return None
    return Order(found.discriminant, member.fundamental_unit())


def _with_unit(found: QuadraticField, integers: Order | None) -> QuadraticField:
    if integers is None:
        return found
    u, v, norm = integers.unit
    return found._replace(
        u=u, v=v, unit_digits=len(to_decimal(u)), unit_norm=norm, regulator=integers.regulator
    )


def _counted(found: QuadraticField) -> QuadraticField:
    # Counting the classes walks every period, so no limit on the principal one could save time.
    found = _with_unit(found, _walked(found, max_period=found.discriminant))
    group = class_group(found.discriminant)
    is_sum = all(p % 4 != 3 for p in factorise(found.radicand))
    if (narrow := _narrow_by_genera(group, found.unit_norm, is_sum)) is None:
        narrow = narrow_class_group(found.discriminant)
    return _with_groups(found, group, narrow)


def _narrow_by_genera(
    group: tuple[int, ...],
    unit_norm: int | None,
    is_sum_of_two_squares: bool,
    narrow_four_rank: int | None = None,
) -> tuple[int, ...] | None:
    """A field's narrow group, where genus theory reads it off the wide one.

    >>> _narrow_by_genera((12, 3), 1, False), _narrow_by_genera((6, 2), 1, True)
    ((12, 6), (12, 2))
    """
    if unit_norm == -1:
        return group
    even = [factor for factor in group if factor % 2 == 0]
    if not is_sum_of_two_squares:
        # The 2-rank grows, so the narrow group is the wide one times C_2.
        return _doubled(group, len(even))
    # The 2-rank stays, so one even factor doubles. Which one matters only if their 2-parts differ.
    if narrow_four_rank is not None:
        fours = [factor for factor in even if factor % 4 == 0]
        if narrow_four_rank > len(fours):
            return _doubled(group, len(fours))
        even = fours
    is_settled = len({factor & -factor for factor in even}) == 1
    return _doubled(group, 0) if is_settled else None


def _doubled(group: tuple[int, ...], place: int) -> tuple[int, ...]:
    factor, *rest = group[place:] or [1]
    return (*group[:place], 2 * factor, *rest)


def _with_groups(
    found: QuadraticField, wide: tuple[int, ...], narrow: tuple[int, ...] | None
) -> QuadraticField:
    group = _WithNarrow(wide)
    group.narrow = narrow
    return found._replace(class_group=group)


def _from_pari(found: QuadraticField, given: pari.Invariants, max_period: int) -> QuadraticField:
    """PARI's values, with those that the period proves in place of its own."""
    # PARI has proved the radicand squarefree.
    found = found._replace(probable_primes=())
    narrow = () if found.narrow_class_group is None else ("narrow_class_group",)
    assumed = ("class_number", "narrow_class_number", "class_group", *narrow)
    # The unit is the product of a period's complete quotients, and each is below √D.
    may_be_short = given.regulator <= max_period * log(found.discriminant) / 2
    if may_be_short and (integers := _walked(found, max_period)):
        if integers.unit.norm != given.unit_norm or not isclose(
            integers.regulator, given.regulator
        ):
            raise ArithmeticError(f"PARI and the period differ on Q(√{brief(found.radicand)}).")
        return _with_unit(found, integers)._replace(rests_on_grh=assumed)
    norm = () if given.is_norm_proved else ("unit_norm",)
    return found._replace(
        unit_digits=given.unit_digits,
        unit_norm=given.unit_norm,
        regulator=given.regulator,
        rests_on_grh=("unit_digits", *norm, "regulator", *assumed),
    )
