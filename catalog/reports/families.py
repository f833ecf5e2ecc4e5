"""The report on one family, of numbers or with letters, computed without a catalogue."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING

from ..errors import InputError
from ..formats.algebra import (
    polynomial,
    template_expansion,
    term_of,
    write_template,
)
from ..formats.formulas import Expansion, Math, Terms, math
from ..formats.printers import plain
from ..limits import MAX_FAMILY_BITS, MAX_MEMBERS
from ..maths.block_families import BlockFamily
from ..maths.families import Family
from ..maths.letters import Formula, Term, letters_of
from ..maths.runs import Run
from ..maths.sleepers import RadicandFormula, Sleeper, radicand_formula, sleepers
from .addresses import of_d
from .lettered_families import IS_MEMBER, OF_ALPHA, WithLetters, defined, lettered_sections
from .members import lettered_member_section, member_section
from .parts import (
    Case,
    Display,
    Fact,
    Inline,
    Link,
    Paragraph,
    Report,
    Section,
    Small,
    Values,
    aside,
)
from .symbols import Symbols

if TYPE_CHECKING:
    from ..maths.lettered_families import LetteredFamily
    from ..maths.lettered_members import LetteredMember


def family_report(
    family: "Family | WithLetters", ks: Sequence[Term] | None, a0: int | None = None
) -> Report:
    """The family, with its members at `ks`. A family of numbers takes a range.

    Without `ks`, one with letters has its first member, where a formula gives that. `a0` asks for
    Corollary 1's number a0 + α beside each member.
    """
    terms = family.palindrome
    palindrome = Terms(list(map(term_of, terms)))
    n = Small(family.n) if isinstance(family.n, int) else family.n
    name = {"family": palindrome, "palindrome": palindrome.terms, "n": n, "m": _m_of(terms)}
    if isinstance(family, Family):
        assert isinstance(ks, range)
        _require_listable(family, ks)
        sleeping = [_sleeper_fact(each, palindrome) for each in sleepers(family)]
        sections = [
            _alpha_section(palindrome, math("k ≥ #", family.k_min), Symbols()),
            Section("polynomials", list(_numeric_facts(family)), "polynomials"),
            *(_radicands_section(each) for each in [radicand_formula(family)] if each),
            Section("sleepers of discriminants", sleeping, "sleepers"),
            *(member_section(family.member(k), name, a0) for k in ks),
        ]
    else:
        letters = {*family.letters, *letters_of(ks or ())}
        ours = Symbols(letters)
        members = [
            lettered_member_section(*each, name, ours) for each in _lettered_members(family, ks)
        ]
        sections = [
            _alpha_section(palindrome, IS_MEMBER, ours, is_mirrored=isinstance(family.n, int)),
            *lettered_sections(family, palindrome, ours),
            *members,
            *_warnings(family, letters, ours),
        ]
    constants = {key: getattr(family, key) for key in ("a_n", "b_n", "b_prev", "s0", "t0")}
    absent = dict.fromkeys(("k_min", "least_sqrt", "radicand_formula"))
    data = {**name, **constants, **absent, "sleepers": (), "members": ()}
    return Report("Family", math("#", palindrome), sections, data=data)


def _m_of(palindrome: Sequence[Term | Run]) -> Term | None:
    """The repeated term of (m, …, m)."""
    items = set(palindrome)
    terms = {term for each in items for term in (each.terms if isinstance(each, Run) else [each])}
    return terms.pop() if len(terms) == 1 else None


def _lettered_members(
    family: WithLetters, ks: Sequence[Term] | None
) -> list[tuple["LetteredFamily", "LetteredMember"]]:
    if isinstance(family, BlockFamily):
        if ks is not None:
            raise InputError(
                "With a letter in a count, the formulas are for every k at once.",
                advice="Leave out {k}, or give each count a number.",
            )
        return []
    found = family.first_members() if ks is None else chain(*map(family.members, ks))
    return [(family, each) for each in found]


def _require_listable(family: Family, ks: range) -> None:
    count = ks.stop - ks.start
    largest_s = family.member(ks.start).s + count * family.a_n
    if count > MAX_MEMBERS or count * largest_s.bit_length() > MAX_FAMILY_BITS:
        raise InputError(
            f"That passes the limit of {MAX_MEMBERS:,} members, or of {MAX_FAMILY_BITS:,} bits in "
            "their values of s.",
            advice="Ask for fewer with {k}.",
        )


def _alpha_section(
    palindrome: Terms, condition: Math, ours: Symbols, is_mirrored: bool = True
) -> Section:
    """The definition of α, for the k that meet the condition."""
    alpha = math("α = #", Expansion([0], [*palindrome.terms, math("s")], is_mirrored))
    caption: list[Inline] = ["With ", math("s"), " as below and ", condition]
    caption += ", this is an algebraic integer: a root of ", ours("x^2 + sx + t"), "."
    return Section(None, [Display(alpha, caption, [alpha], data={"k_holds": condition})])


def _polynomial_facts(s: Math, t: Math, d: Math) -> Iterator[Fact]:
    first, *rest = map(
        defined, ("last term", "norm", "discriminant"), map(math, "std"), "std", (s, t, d)
    )
    yield from (first.after(*OF_ALPHA), *rest)


def _numeric_facts(family: Family) -> Iterator[Fact]:
    coefficients = (family.a_n, family.s0), (-family.b_n, family.t0), family.d_polynomial
    yield from _polynomial_facts(*(polynomial(each, "k") for each in coefficients))
    data = {"k_min": family.k_min, "has_sqrt": family.has_sqrt}
    if least := family.least_sqrt():
        root, k = math("√#", least.d // 4), math("k = #", least.k)
        yield Fact(
            "least square root",
            [Link(root, of_d(least.d // 4)), " at ", k],
            {**data, "least_sqrt": {"k": least.k, "radicand": least.d // 4}},
            [["The least radicand with this palindrome is ", least.d // 4, ", at ", k, "."]],
        )
    else:
        reason = aside(", as every ", math("s"), " is odd (Friesen’s condition)")
        yield Fact("least square root", ["none has this palindrome", reason], data)


def _radicands_section(formula: RadicandFormula) -> Section:
    """Its keys are the columns of the query `sleeper_formulas`."""
    d, x, (b, a) = polynomial(formula.d, "j"), polynomial(formula.x, "j"), formula.a0
    a0, last = (polynomial((times * b, times * a), "j", tight=True) for times in (1, 2))
    expansion = Expansion([a0], [*formula.least.family.palindrome, last], is_mirrored=True)
    defined, root = math("D = #", d), math("√D = #", expansion)
    equation = math("x^2 - Dy^2 = #", formula.norm)
    coefficients = dict(zip(("quadratic", "linear", "least_d"), formula.d, strict=True))
    facts = [
        Fact("formula", defined, {"formula": d, **coefficients}, [defined])
        .provided(holds=math("j ≥ 0"))
        .after("The square roots with this palindrome are given by"),
        Fact(
            "expansion",
            root,
            {"expansion": expansion, "period_length": Small(len(expansion.period))},
            [root],
        ),
        Fact(
            equation,
            Values([("x", x), ("y", formula.y)]),
            {"x": x, "y": formula.y, "norm": Small(formula.norm)},
            [math("x = #", x), math("y = #", formula.y)],
        ).after("The equation ", equation, " has the solution"),
    ]
    return Section("radicands", [each.under("radicand_formula") for each in facts], "radicands")


def _sleeper_fact(sleeper: Sleeper, family: Terms) -> Fact:
    """Its keys are the columns of the table `sleepers`."""
    root = math("√d = #", template_expansion(sleeper.template))
    parity, length = "even" if sleeper.s_is_even else "odd", len(sleeper.template.constants)
    data = {
        "family": family,
        "k_from": sleeper.k_from,
        "k_step": Small(sleeper.k_step),
        "s_is_even": sleeper.s_is_even,
        "period_length": Small(length),
        "template": write_template(sleeper.template),
    }
    value: Inline = [root, aside(f": period {length:,}")]
    label: Inline = [f"{parity} ", math("s")]
    fact = Fact(label, value, among="sleepers")
    every = "every second " if sleeper.k_step == 2 else "every "
    on_k = math(f'"{every}"k" from "#" on"', sleeper.k_from)
    lead: list[Inline] = ["for ", label, f", at {every}", math("k"), " from ", sleeper.k_from]
    lead += " on (period ", length, "):"
    # The row has this condition as k_from and k_step.
    return fact.provided(k_holds=on_k)._replace(data=data, statements=[Case(lead, [root])])


def _warnings(family: WithLetters, letters: set[str], ours: Symbols) -> Iterator[Section]:
    """Which symbols are the user's, where the report has one of the same name."""
    content: list[Inline] = []
    if ours.changed:
        content.append("To keep your letters apart from its own symbols, this report writes ")
        for place, (usual, written) in enumerate(ours.changed.items()):
            content += ", " if place else "", written, " for its ", math(usual)
        content.append(".")
    if "n" in letters and family.n != Formula.letter("n"):
        content.append(" " if content else "")
        content.append("The subscript n of the continuants is the length, and not your n.")
    if content:
        text = "".join(plain(each) if isinstance(each, Math) else str(each) for each in content)
        yield Section(None, [Paragraph(content, data={"warning": text})])
