"""The one piece of code that turns a family and its values of k into rows."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from catalog.maths.families import Family
from catalog.maths.sleepers import sleepers
from catalog.maths.units import Unit
from catalog.notation.algebra import write_template
from catalog.notation.palindromes import write_palindrome

Row = tuple[Any, ...]


@dataclass
class Rows:
    """Tuples in the column order of the schema. A row may occur twice: the loader drops repeats."""

    families: list[Row] = field(default_factory=list)
    sleepers: list[Row] = field(default_factory=list)
    members: list[Row] = field(default_factory=list)
    expansions: list[Row] = field(default_factory=list)
    units: list[Row] = field(default_factory=list)
    # How many rows of `sleepers` belong to each row of `families`.
    sleeper_counts: list[int] = field(default_factory=list)

    def add(self, family: Family, ks: Iterable[int]) -> None:
        """The family's own rows, and each member's, with those of its d and its radicand."""
        palindrome, a_n, b_n, b_prev, s0, t0, k_min = family
        key, n = write_palindrome(palindrome), len(palindrome)
        self.families.append(
            (key, palindrome, n, family.m, a_n, b_n, b_prev, s0, t0, k_min, family.has_sqrt)
        )
        by_parity = {}
        for sleeper in sleepers(family):
            k_from, k_step, s_is_even, template = sleeper
            by_parity[not s_is_even] = sleeper
            self.sleepers.append(
                (key, k_from, k_step, s_is_even, sleeper.period_length, write_template(template))
            )
        self.sleeper_counts.append(len(by_parity))
        for k in ks:
            member = family.member(k)
            _, _, s, t, d = member
            radicand, period, unit = member.radicand, member.alpha_period, member.fundamental_unit()
            length = len(period)
            self.members.append(
                (key, k, s, t, d, radicand, length, length == n + 1, k == k_min, unit.u, unit.v)
            )
            k_from, _, _, template = by_parity[radicand is None]
            a0, d_period = template.at(s) if k >= k_from else member.expansion()
            self._add_root(d, a0, d_period, unit.least_whole_power())
            if radicand is not None:
                self._add_root(radicand, s >> 1, period, unit.over_radicand())

    def _add_root(self, d: int, a0: int, period: tuple[int, ...], unit: Unit) -> None:
        x, y, norm = unit
        pell_x, pell_y, _ = unit if norm == 1 else unit.positive()
        self.expansions.append((d, a0, period, len(period)))
        self.units.append((d, x, y, norm, pell_x, pell_y, unit.regulator))
