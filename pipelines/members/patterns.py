"""The expansions and the unit of each member, without expanding each member.

Nearly all follow their family's pattern: √d is a sleeper's template, α has the period
(palindrome, s), and the fundamental unit is (T + A_n·√d)/2. The few that may not are computed
singly.
"""

from itertools import chain
from typing import NamedTuple

import numpy as np

from catalog.maths.doubling import Linear, Template
from catalog.maths.families import Family, Member
from catalog.maths.sleepers import Sleeper

from .columns import Column, Expansions, Flags, Places, column, lengths_of
from .values import Members

_S = Linear(slope=2, offset=0)


class Patterns(NamedTuple):
    """For each member: √d, α, the length of α's least period, and the unit (u + v√d)/2."""

    root: Expansions
    alpha: Expansions
    alpha_length: Places
    u: Column
    v: Column


def patterns_of(
    members: Members, families: list[Family], own_sleepers: list[list[Sleeper]]
) -> Patterns:
    """Give every member its family's pattern, then correct those that may be off it."""
    sleepers = list(chain.from_iterable(own_sleepers))
    chosen = _sleepers_by_parity(members, sleepers, lengths_of(own_sleepers))
    is_early = members.k < column([each.k_from for each in sleepers])[chosen]
    # `_correct` writes in these columns, so none is shared with `members`.
    patterns = Patterns(
        root=Expansions([each.template for each in sleepers], chosen),
        alpha=Expansions(list(map(_alpha_template, families)), members.owners.copy()),
        alpha_length=members.n + 1,
        u=members.trace.copy(),
        v=members.a_n.copy(),
    )
    for place in np.flatnonzero(is_early | _may_repeat(members, families)).tolist():
        family = families[members.owners[place]]
        _correct(patterns, place, family.member(members.k[place]))
    return patterns


def _sleepers_by_parity(members: Members, sleepers: list[Sleeper], counts: Places) -> Places:
    """The place in `sleepers` of each member's. A family has one, or one for each parity of s."""
    firsts = (np.cumsum(counts) - counts)[members.owners]
    is_for_even_s = np.array([each.s_is_even for each in sleepers], bool)
    return np.where(is_for_even_s[firsts] == members.s_is_even, firsts, firsts + 1)


def _alpha_template(family: Family) -> Template:
    """The period (palindrome, s)."""
    palindrome = family.palindrome
    return Template(0, (*palindrome, 0), {len(palindrome): _S})


def _may_repeat(members: Members, families: list[Family]) -> Flags:
    """(palindrome, s) can repeat a shorter period only if s is among the terms (Remark 4)."""
    largest_terms = column([max(family.palindrome or [0]) for family in families])
    return members.s <= largest_terms[members.owners]


def _correct(patterns: Patterns, place: int, member: Member) -> None:
    """Put in what the member itself says. Its templates are its own, with no term in s."""
    (a0, period), alpha_period = member.expansion(), member.alpha_period
    patterns.root.assign(place, Template(a0 - member.s, period, {}))
    patterns.alpha.assign(place, Template(0, alpha_period, {}))
    patterns.alpha_length[place] = len(alpha_period)
    patterns.u[place], patterns.v[place], _ = member.fundamental_unit()
