"""The report on one family, of numbers or with letters, computed without a catalogue."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING

from ..errors import InputError
from ..formats.algebra import (
    formula_of,
    polynomial,
    scope_formula,
    template_expansion,
    term_of,
    write_template,
)
from ..formats.formulas import Expansion, Math, Terms, math
from ..limits import MAX_FAMILY_BITS, MAX_MEMBERS
from ..maths.families import Family
from ..maths.letters import Term, letters_of
from ..maths.sleepers import RadicandFormula, Sleeper, radicand_formula, sleepers
from .addresses import of_d
from .members import lettered_member_section, member_section
from .parts import (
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

if TYPE_CHECKING:
    from ..maths.lettered_families import LetteredFamily, LetteredSleeper

_IS_MEMBER = math("s ≥ 1")


def family_report(
    family: "Family | LetteredFamily", ks: Sequence[Term] | None, a0: int | None = None
) -> Report:
    """The family, with its members at `ks`. A family of numbers takes a range.

    Without `ks`, one with letters has its first member, where a formula gives that. `a0` asks for
    Corollary 1's number a0 + α beside each member.
    """
    terms = family.palindrome
    palindrome = Terms(list(map(term_of, terms)))
    m = terms[0] if len(set(terms)) == 1 else None
    name = {"family": palindrome, "palindrome": palindrome.terms, "n": Small(family.n), "m": m}
    if isinstance(family, Family):
        assert isinstance(ks, range)
        _require_listable(family, ks)
        condition, facts = math("k ≥ #", family.k_min), list(_numeric_facts(family))
        radicands = [_radicands_section(each) for each in [radicand_formula(family)] if each]
        sleeping = [_sleeper_fact(each, palindrome) for each in sleepers(family)]
        members = [member_section(family.member(k), name, a0) for k in ks]
    else:
        condition, facts, radicands = _IS_MEMBER, list(_lettered_facts(family)), []
        sleeping = [_sleeper_fact(each, palindrome) for each in family.sleepers]
        found = family.first_members() if ks is None else chain(*map(family.members, ks))
        members = [lettered_member_section(family, each, name) for each in found]
        members += _warnings([*terms, *(ks or ())])
    sections = [
        _alpha_section(palindrome, condition),
        Section("polynomials", facts, "polynomials"),
        *radicands,
        Section("sleepers of discriminants", sleeping, "sleepers"),
        *members,
    ]
    constants = {key: getattr(family, key) for key in ("a_n", "b_n", "b_prev", "s0", "t0")}
    absent = dict.fromkeys(("k_min", "least_sqrt", "radicand_formula"))
    data = {**name, **constants, **absent, "sleepers": (), "members": ()}
    return Report("Family", math("#", palindrome), sections, data=data)


def _require_listable(family: Family, ks: range) -> None:
    count = ks.stop - ks.start
    largest_s = family.member(ks.start).s + count * family.a_n
    if count > MAX_MEMBERS or count * largest_s.bit_length() > MAX_FAMILY_BITS:
        raise InputError(
            f"That passes the limit of {MAX_MEMBERS:,} members, or of {MAX_FAMILY_BITS:,} bits in "
            "their values of s.",
            advice="Ask for fewer with {k}.",
        )


def _alpha_section(palindrome: Terms, condition: Math) -> Section:
    """The definition of α, for the k that meet the condition."""
    alpha = math("α = #", Expansion([0], [*palindrome.terms, math("s")], is_mirrored=True))
    caption: list[Inline] = ["With ", math("s"), " as below and ", condition]
    caption += ", this is an algebraic integer: a root of ", math("x^2 + sx + t"), "."
    return Section(None, [Display(alpha, caption, [alpha], data={"k_holds": condition})])


def _defined(label: str, name: str, key: str, value: Math) -> Fact:
    formula = math(f"{name} = #", value)
    return Fact(label, formula, {key: value}, [formula])


def _polynomial_facts(s: Math, t: Math, d: Math) -> Iterator[Fact]:
    return map(_defined, ("last term", "norm", "discriminant"), "std", "std", (s, t, d))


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
            [math('"least radicand: "#, ~ #', least.d // 4, k)],
        )
    else:
        reason = aside(", as every ", math("s"), " is odd (Friesen’s condition)")
        yield Fact("least square root", ["none has this palindrome", reason], data)


def _lettered_facts(family: "LetteredFamily") -> Iterator[Fact]:
    if family.letters:
        holds = scope_formula(family.scope)
        yield Fact("letters", holds, statements=[holds])
    yield _defined("continuants", "A_n", "a_n", formula_of(family.a_n))
    yield _defined("", "B_n", "b_n", formula_of(family.b_n))
    yield _defined("", "B_(n-1)", "b_prev", formula_of(family.b_prev))
    yield from _polynomial_facts(*map(formula_of, (family.s, family.t, family.d)))
    for scope, k in family.k_min_cases:
        least = _defined("least k", 'k_"min"', "k_min", formula_of(k))
        yield least._replace(among="k_min_cases").provided(holds=scope_formula(scope))
    if not family.k_min_cases:
        unknown: Inline = ["no polynomial is known", aside(": it is the least with ", _IS_MEMBER)]
        yield Fact("least k", unknown, {"k_min_cases": ()})
    answers = {
        True: "some have this palindrome: those of d/4, for even s",
        False: "none has this palindrome, as every s is odd (Friesen’s condition)",
        None: "some have this palindrome, in the cases below that have an even s",
    }
    # A formula for k_min that fails for some of the family's letters stands only in its case.
    k_min = next((k for scope, k in family.k_min_cases if scope == family.scope), None)
    data = {"letters": family.letters, "holds": scope_formula(family.scope), "k_min": k_min}
    yield Fact("square roots", answers[family.has_sqrt], {**data, "has_sqrt": family.has_sqrt})


def _radicands_section(formula: RadicandFormula) -> Section:
    """Its keys are the columns of the query `sleeper_formulas`."""
    d, x, (b, a) = polynomial(formula.d, "j"), polynomial(formula.x, "j"), formula.a0
    a0, last = (polynomial((times * b, times * a), "j", tight=True) for times in (1, 2))
    expansion = Expansion([a0], [*formula.least.family.palindrome, last], is_mirrored=True)
    defined, root = math("D = #", d), math("√D = #", expansion)
    equation = math("x^2 - Dy^2 = #", formula.norm)
    coefficients = dict(zip(("quadratic", "linear", "least_d"), formula.d, strict=True))
    facts = [
        Fact("formula", defined, {"formula": d, **coefficients}, [defined]).provided(
            holds=math("j ≥ 0")
        ),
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
            [equation, math("x = #", x), math("y = #", formula.y)],
        ),
    ]
    return Section("radicands", [each.under("radicand_formula") for each in facts], "radicands")


def _sleeper_fact(sleeper: "Sleeper | LetteredSleeper", family: Terms) -> Fact:
    """Its keys are the columns of the table `sleepers`, and with letters its conditions too."""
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
    stated = math(f'#, ~ "period "#,␣s" {parity}"', root, length)
    fact = Fact([f"{parity} ", math("s")], value, data, [stated], among="sleepers")
    if isinstance(sleeper, Sleeper):
        every = "every second " if sleeper.k_step == 2 else "every "
        on_k = math(f'"{every}"k" from "#" on"', sleeper.k_from)
        # The row has this condition as k_from and k_step.
        return fact.provided(k_holds=on_k)._replace(data=data)
    if sleeper.k_from is None:
        on_k = math('#,␣"every term positive",␣"no inner term equal to the last"', _IS_MEMBER)
    else:
        steps = "k = #, #, …" if sleeper.k_step == 2 else "k ≥ #"
        on_k = math(steps, formula_of(sleeper.k_from), formula_of(sleeper.k_from + 2))
    return fact.provided(holds=scope_formula(sleeper.scope), k_holds=on_k)


def _warnings(terms: Sequence[Term]) -> Iterator[Section]:
    if clashes := " and ".join(sorted({"d", "t"} & set(letters_of(terms)))):
        text = f"Your {clashes} is also the name of a value above. For a paper, use another letter."
        yield Section(None, [Paragraph(text, data={"warning": text})])
