"""The numbers that Theorem 2 gives each member of a batch."""

from itertools import chain
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from catalog.maths.families import Family, s_t_and_d, unit_trace
from catalog.store.loading.arrow import bignums

from .columns import Column, Flags, Places, column, columns_of, lengths_of


class Members(NamedTuple):
    """Columns with an entry for each member, family after family.

    `owners` holds the place of each member's family in the batch, so `per_family[owners]` turns a
    column of the families into one of the members.
    """

    owners: Places
    n: Places
    a_n: Column
    k: Column
    k_is_least: Flags
    s: Column
    s_is_even: Flags
    t: Column
    trace: Column
    # Three tables hold these two, so they are encoded here, once. Only an even s has a radicand.
    d: pa.Array
    radicands: pa.Array


def members_of(families: list[Family], ks: list[range]) -> Members:
    """The members of each family at its own values of k."""
    owners = np.repeat(np.arange(len(families)), lengths_of(ks))
    palindromes, *constants = columns_of(families, len(Family._fields))
    a_n, b_n, _, s0, t0, k_min = (column(per_family)[owners] for per_family in constants)
    k = np.fromiter(chain.from_iterable(ks), object, len(owners))
    s, t, d = s_t_and_d(a_n, b_n, s0, t0, k)
    s_is_even = ~(s & 1).astype(bool)
    return Members(
        owners=owners,
        n=lengths_of(palindromes)[owners],
        a_n=a_n,
        k=k,
        k_is_least=k == k_min,
        s=s,
        s_is_even=s_is_even,
        t=t,
        trace=unit_trace(a_n, b_n, s),
        d=bignums(d),
        radicands=bignums(d[s_is_even] >> 2),
    )
