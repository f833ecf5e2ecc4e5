"""The one piece of code that turns families and their values of k into rows."""

from collections.abc import Iterable
from itertools import chain
from typing import Any

import numpy as np
import pyarrow as pa

from catalog.maths.doubling import Linear, Template
from catalog.maths.families import Family, s_t_and_d, unit_trace
from catalog.maths.sleepers import Sleeper, sleepers
from catalog.notation.algebra import write_template
from catalog.notation.palindromes import write_palindrome
from catalog.store import schema
from catalog.store.loading.arrow import arrow_table, bignums, spread

from ..sources import Named
from .columns import Units, column, columns_of, least_whole_powers, periods, unit_columns

_S = Linear(slope=2, offset=0)


def tables_of(named: Iterable[Named]) -> dict[str, pa.Table]:
    """All that these members bring with them. A row may occur twice: the loader drops repeats."""
    families, ks = map(list, columns_of(list(named), len(Named._fields)))
    keys = pa.array([write_palindrome(family.palindrome) for family in families], pa.string())
    own_sleepers = list(map(sleepers, families))
    counts = np.fromiter(map(len, own_sleepers), np.int8, len(families))
    members = _Members(families, ks, own_sleepers)
    expansions, units = members.root_columns()
    columns = {
        schema.families: [keys, *_family_columns(families)],
        schema.sleepers: [
            keys.take(np.repeat(np.arange(len(keys)), counts)),
            *_sleeper_columns(list(chain.from_iterable(own_sleepers))),
        ],
        schema.members: [keys.take(members.owners), *members.own_columns()],
        schema.expansions: expansions,
        schema.units: units,
    }
    tables = {table.name: arrow_table(table, values) for table, values in columns.items()}
    tables["families"] = tables["families"].append_column("sleeper_count", pa.array(counts))
    return tables


def _family_columns(families: list[Family]) -> list[Any]:
    palindromes, *constants = columns_of(families, len(Family._fields))
    return [
        palindromes,
        list(map(len, palindromes)),
        [family.m for family in families],
        *constants,
        [family.has_sqrt for family in families],
    ]


def _sleeper_columns(found: list[Sleeper]) -> list[Any]:
    *plain, templates = columns_of(found, len(Sleeper._fields))
    return [*plain, [each.period_length for each in found], list(map(write_template, templates))]


class _Members:
    """Columns with an entry for each member. An expansion is a place in `_templates`."""

    def __init__(
        self, families: list[Family], ks: list[range], own_sleepers: list[list[Sleeper]]
    ) -> None:
        sizes = np.fromiter(map(len, ks), int, len(ks))
        self.owners = owners = np.repeat(np.arange(len(ks)), sizes)
        palindromes, *constants = columns_of(families, len(Family._fields))
        a_n, b_n, _, s0, t0, self._k_min = (column(each)[owners] for each in constants)
        self._k = np.fromiter(chain.from_iterable(ks), object, len(owners))
        self._s, self._t, d = s_t_and_d(a_n, b_n, s0, t0, self._k)
        self._u, self._v = unit_trace(a_n, b_n, self._s), a_n
        self._n = np.fromiter(map(len, palindromes), int, len(ks))[owners]
        self._alpha_length = self._n + 1
        self._is_even = ~(self._s & 1).astype(bool)
        self._d = bignums(d)
        self._radicands = bignums(d[self._is_even] >> 2)

        # Each family has three: its sleepers for odd and even s (perhaps the same), and α's period.
        self._templates: list[Template] = []
        holds_from: list[int] = []
        for palindrome, found in zip(palindromes, own_sleepers, strict=True):
            odd, even = (found[-1], found[0]) if found[0].s_is_even else (found[0], found[-1])
            alpha = Template(0, (*palindrome, 0), {len(palindrome): _S})
            self._templates += odd.template, even.template, alpha
            holds_from += odd.k_from, even.k_from
        self._root, self._alpha = 3 * owners + self._is_even, 3 * owners + 2

        is_early = self._k < column(holds_from)[2 * owners + self._is_even]
        may_repeat = self._s <= column([max(each or [0]) for each in palindromes])[owners]
        for place in np.flatnonzero(is_early | may_repeat).tolist():
            self._compute_singly(place, families[owners[place]])

    def _compute_singly(self, place: int, family: Family) -> None:
        """For the few members that may be off their family's pattern."""
        member = family.member(self._k[place])
        (a0, period), alpha_period = member.expansion(), member.alpha_period
        self._root[place], self._alpha[place] = len(self._templates), len(self._templates) + 1
        self._templates += Template(a0 - member.s, period, {}), Template(0, alpha_period, {})
        self._alpha_length[place] = len(alpha_period)
        self._u[place], self._v[place], _ = member.fundamental_unit()

    def own_columns(self) -> list[Any]:
        """Those of `members` that follow the family."""
        return [
            self._k,
            self._s,
            self._t,
            self._d,
            spread(self._radicands, self._is_even),
            self._alpha_length,
            self._alpha_length == self._n + 1,
            self._k == self._k_min,
            self._u,
            self._v,
        ]

    def root_columns(self) -> tuple[list[Any], list[Any]]:
        """Those of `expansions` and of `units`: first for each d, then for each radicand."""
        s, even = self._s, self._is_even
        d = pa.concat_arrays([self._d, self._radicands])
        offsets = np.fromiter((each.a0_offset for each in self._templates), object)
        a0 = np.concatenate([s + offsets[self._root], s[even] >> 1])
        chosen = np.concatenate([self._root, self._alpha[even]])
        lists = periods(self._templates, chosen, np.concatenate([s, s[even]]))
        norm = 1 - 2 * (self._alpha_length & 1)
        of_d = least_whole_powers(self._u, self._v, norm)
        of_radicand = Units(self._u[even] >> 1, self._v[even], norm[even])
        units = Units._make(map(np.concatenate, zip(of_d, of_radicand, strict=True)))
        return [d, a0, lists, lists.value_lengths()], [d, *unit_columns(units)]
