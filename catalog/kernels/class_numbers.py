"""Every real quadratic order of an interval, with its class number, and with no hypothesis.

h is T·share/R, rounded: T from `forms`, the share from `conductors`, and R from `periods`. T has a
relative error below `RELATIVE_ERROR`, with room to spare for the other two, which are in double
precision. As h·R = √D·L(1, χ)/2, with L(1, χ) < ln D + 2 and R > (ln D)/2 − 1/2, h is below 2√D for
every D past 55. Up to MAX_ORDERS the quotient is then within 0.39 of h, so it rounds to h.

That bound is also checked for each quotient, and a batch with a doubtful one fails whole.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import CatalogError, InputError
from ..limits import MAX_ORDERS
from .conductors import conductors_in
from .forms import RELATIVE_ERROR, form_sums
from .periods import Floats, Integers, alpha_half_periods

# A unit past e^40 has v > s for every allowed discriminant, and its exponential need not be taken.
_LARGE_REGULATOR = 40.0


class Orders(NamedTuple):
    """The columns of the table."""

    discriminant: Integers
    field_discriminant: Integers
    conductor: NDArray[np.int32]
    class_number: NDArray[np.int32]
    narrow_class_number: NDArray[np.int32]
    unit_norm: NDArray[np.int32]
    regulator: Floats
    alpha_period_length: NDArray[np.int32]
    is_minimal_type: NDArray[np.bool_]


def orders_in(low: int, high: int) -> Orders:
    if high > MAX_ORDERS:
        raise InputError(f"The limit of the orders is a discriminant of {MAX_ORDERS:,}.")
    candidates = np.arange(low, high + 1)
    candidates = candidates[candidates & 3 < 2]
    lengths, _, regulators = alpha_half_periods(candidates)
    conductors, shares = conductors_in(low, high)
    is_nonsquare = lengths > 0
    discriminants, periods = candidates[is_nonsquare], lengths[is_nonsquare].astype(np.int32)
    regulators, conductors = regulators[is_nonsquare], conductors[is_nonsquare]
    quotients = (form_sums(low, high) * shares)[is_nonsquare] / regulators
    class_numbers = whole_class_numbers(discriminants, quotients)
    is_odd = periods & 1
    return Orders(
        discriminants,
        discriminants // np.square(conductors, dtype=np.int64),
        conductors,
        class_numbers,
        class_numbers * (2 - is_odd),
        1 - 2 * is_odd,
        regulators,
        periods,
        _is_minimal_type(discriminants, regulators, is_odd),
    )


def whole_class_numbers(discriminants: Integers, quotients: Floats) -> NDArray[np.int32]:
    nearest = np.rint(quotients)
    tolerance = RELATIVE_ERROR * nearest
    is_sure = (np.abs(quotients - nearest) < tolerance) & (tolerance < 0.5)
    if not is_sure.all():
        place = int(np.argmin(is_sure))
        raise CatalogError(
            f"The class number of discriminant {discriminants[place]} came out as "
            f"{quotients[place]}, too far from an integer to be trusted. Its batch was not stored."
        )
    return np.asarray(nearest, np.int32)


def _is_minimal_type(
    discriminants: Integers, regulators: Floats, is_odd: NDArray[np.int32]
) -> NDArray[np.bool_]:
    """Whether s ≤ A_n. A_n is the v of the unit (u + v√D)/2, an integer that floats can place."""
    is_minimal = regulators >= _LARGE_REGULATOR
    small = np.flatnonzero(~is_minimal)
    d, unit, norm = discriminants[small], np.exp(regulators[small]), 1 - 2 * is_odd[small]
    root = np.sqrt(d)
    floor = root.astype(np.int64)
    s = floor - (floor - d) % 2
    is_minimal[small] = (unit - norm / unit) / root > s - 0.5
    return is_minimal
