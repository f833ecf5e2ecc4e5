"""The facts of one member of a family, whose values may be numbers or formulas."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ..formats.algebra import (
    factor,
    formula_of,
    polynomial,
    quadratic,
    root_expansion,
    scope_formula,
)
from ..formats.formulas import Expansion, Math, joined, math
from ..formats.runs import region_formula
from ..maths.families import Member
from ..maths.letters import Term, letters_of
from ..maths.quadratic import quadratic_irrational
from ..maths.regions import region_of
from .cases import region_data
from .parts import Data, Fact, Inline, Section, Small, Values, aside, terms_data
from .symbols import Symbols

if TYPE_CHECKING:
    from ..maths.lettered_families import LetteredFamily
    from ..maths.lettered_members import LetteredMember

Solution = tuple[Term, Term, int]
"""x, y and the norm."""

# A member's JSON is its row of the view `entries`, with the columns in their order.
_COLUMNS = (
    *("family", "k", "palindrome", "n", "m", "s", "t", "d", "radicand", "alpha_period_length"),
    *("is_primitive", "is_first", "u", "v", "a0", "period", "period_length", "x", "y", "norm"),
    *("pell_x", "pell_y", "regulator"),
)


def member_section(member: Member, name: Data, a0: int | None) -> Section:
    """`name` is the family's, which each member repeats as its row of `entries` does."""
    root, half_unit = member.expansion(), member.fundamental_unit()
    unit, expansion = half_unit.least_whole_power(), Expansion([root.a0], root.period)
    heading, radicand = math("k = #", member.k), member.radicand
    own = {**name, "is_first": member.k == member.family.k_min}
    stated = math("√d = #", expansion)
    epsilon = math("(# + #√d)/2", half_unit.u, factor(half_unit.v))
    quarter = [math('"radicand "d/4 = #', radicand or 0)]
    facts = [
        _member_fact(member, member.family.n, ("s", "t", "d"), own, Symbols()),
        Fact(math("√d"), math("#", expansion), terms_data(expansion), [stated]),
        *([Fact("radicand", radicand, statements=quarter)] if radicand else []),
        Fact(
            "unit of Z[α]",
            epsilon,
            {"u": half_unit.u, "v": half_unit.v, "regulator": unit.regulator},
            [math("ε = #", epsilon)],
        ),
        *_solution_facts(unit, unit.positive(), Symbols()),
        *([] if a0 is None else [_shifted_fact(member, a0)]),
    ]
    return Section(heading, facts, among="members")


def lettered_member_section(
    family: "LetteredFamily", member: "LetteredMember", name: Data, ours: Symbols
) -> Section:
    holds, expansion = scope_formula(member.scope), root_expansion(*member.root)
    region = region_of(member.scope)
    assert region
    conditions = region_formula(region)
    # With a k of the user's own, the heading would be an equation such as k = k + 1.
    which = '#" in place of "k' if "k" in letters_of([member.k]) else "k = #"
    heading = math(which + '", for "#', formula_of(member.k), conditions)
    own = {**name, "holds": holds, "is_first": family.is_first(member) or None}
    # The norm follows from the period, even where the solution is too long to give.
    own["norm"] = Small(-1 if len(member.root.period) & 1 else 1)
    own |= {"radicand_expansion": None, "conditions": conditions, **region_data(region)}
    own["letters"] = letters_of([*family.palindrome, member.k])
    facts = [
        _member_fact(member, family.n, ("s", "t"), own, ours),
        _root_fact(
            ours("d"), member.d, expansion, {**terms_data(expansion), "expansion": expansion}
        ),
    ]
    if member.radicand is not None:
        halved = root_expansion(member.s >> 1, member.alpha_period)
        facts.append(
            _root_fact(ours("d/4"), member.radicand, halved, {"radicand_expansion": halved})
        )
    unit = {"u": formula_of(member.u), "v": formula_of(member.v)}
    epsilon, pairs = ours("(u + v√d)/2"), [(ours(key), value) for key, value in unit.items()]
    stated = math("ε = #, ~ #", epsilon, _equations(pairs))
    facts.append(Fact(["unit ", epsilon], Values(pairs), unit, [stated]))
    facts += _solution_facts(member.unit, member.pell, ours)
    return Section(heading, facts, among="members")


def _member_fact(
    member: "Member | LetteredMember", n: int, shown: Sequence[str], own: Data, ours: Symbols
) -> Fact:
    data = {name: getattr(member, name) for name in ("k", "s", "t", "d", "radicand")}
    length = len(member.alpha_period)
    data |= {"alpha_period_length": Small(length), "is_primitive": length > n}
    pairs = [(ours(name), _shown(data[name])) for name in shown]
    values: list[Inline] = [Values(pairs)]
    stated = [_equations(pairs)]
    if length <= n:
        values.append(f" (not primitive: α has period {length})")
        stated.append(math('"not primitive: "α" has period "#', length))
    return Fact("member", values, {**dict.fromkeys(_COLUMNS), **own, **data}, stated)


def _equations(pairs: Sequence[tuple[Math, int | Math]]) -> Math:
    return joined(", ~ ", [math("# = #", *pair) for pair in pairs])


def _shown(term: Term | Math) -> int | Math:
    return term if isinstance(term, int | Math) else formula_of(term)


def _root_fact(name: Math, radicand: Term, expansion: Expansion, data: Data) -> Fact:
    """TeX cannot break a line under a root, so for a paper the radicand is stated by itself."""
    under = formula_of(radicand)
    stated = [math("# = #, ~ √(#) = #", name, under, name, expansion)]
    return Fact(["root of ", name], math("√(#) = #", under, expansion), data, stated)


def _solution_facts(unit: Solution | None, pell: Solution | None, ours: Symbols) -> Iterator[Fact]:
    """The least unit, and the least of norm 1 if that is another."""
    for each in filter(None, dict.fromkeys((unit, pell))):
        fact = solution_fact(*each, ours)
        of_pell = {"pell_x": each[0], "pell_y": each[1]} if each == pell else {}
        yield fact._replace(data={**(fact.data if each == unit else {}), **of_pell})
    if pell is None:
        yield Fact("Pell’s equation", aside("its solution has too many monomials to give"))


def solution_fact(x: Term | Math, y: Term | Math, norm: int, ours: Symbols) -> Fact:
    """A solution of Pell's equation."""
    equation = math("# = #", ours("x^2 - dy^2"), norm)
    pairs = [(ours("x"), _shown(x)), (ours("y"), _shown(y))]
    stated = [math("#: ~ #", equation, _equations(pairs))]
    return Fact(equation, Values(pairs), {"x": x, "y": y, "norm": Small(norm)}, stated)


def _shifted_fact(member: Member, a0: int) -> Fact:
    """Corollary 1's number a0 + α."""
    coefficients = member.minimal_polynomial(a0)
    number = quadratic(quadratic_irrational(2 * a0 - member.s, member.d, 2))
    value = math("# = #", Expansion([a0], [*member.family.palindrome, member.s]), number)
    minimal = polynomial(coefficients, "x")
    return Fact(
        "a0 + α",
        [value, ", a root of ", minimal],
        {"shifted": {"a0": a0, "number": number, "minimal_polynomial": coefficients}},
        [value, math("x = # + α: ~ # = 0", a0, minimal)],
    )
