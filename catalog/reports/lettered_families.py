"""The report on a family whose palindrome, or whose k, has letters in it."""

from collections.abc import Iterator, Sequence

from ..formats.algebra import (
    formula_of,
    root_expansion,
    template_expansion,
    term_of,
    write_template,
)
from ..formats.formulas import Expansion, Math, Node, Terms, joined, math
from ..formats.printers import plain
from ..maths.lettered_families import LetteredFamily, LetteredMember, LetteredSleeper
from ..maths.letters import Term, letters_of
from ..maths.residues import Congruence, Scope
from .families import alpha_section
from .parts import Fact, Inline, Paragraph, Part, Record, Report, Section, Values, aside

_IS_MEMBER = math("s ≥ 1")


def congruence_formula(congruence: Congruence) -> Math:
    letter, modulus, residue = congruence
    if modulus == 2:
        return math('#" odd"' if residue else '#" even"', letter)
    return math('# ≡ #" (mod "#")"', letter, residue, modulus)


def scope_formula(scope: Scope) -> Math:
    """The conditions on the letters, between commas."""
    conditions: list[Node] = [*map(congruence_formula, scope.case.congruences)]
    conditions += (math("# ≥ #", letter, least) for letter, least in scope.least)
    if scope.most is not None:
        conditions.append(math("# ≤ #", scope.least[0][0], scope.most))
    conditions += (math("# ≥ 1", formula_of(term)) for term in scope.positive)
    return joined(",␣", conditions)


def lettered_report(family: LetteredFamily, ks: Sequence[Term] | None) -> Report:
    """Without `ks` it has the first member, where a formula gives that."""
    palindrome = Terms(list(map(term_of, family.palindrome)))
    sleepers: list[Part] = list(map(_sleeper_fact, family.sleepers))
    sections = [
        alpha_section(palindrome, _IS_MEMBER),
        Section("polynomials", list(_polynomial_parts(family)), "polynomials"),
        Section("sleepers of discriminants", sleepers, "sleepers"),
    ]
    for member in _members(family, ks):
        heading = math('k = #", for "#', formula_of(member.k), scope_formula(member.scope))
        sections.append(Section(heading, list(_member_parts(family, member, heading))))
    if clashes := " and ".join(
        sorted({"d", "t"} & set(letters_of([*family.palindrome, *(ks or ())])))
    ):
        warning = (
            f"Your {clashes} is also the name of a value above. For a paper, use another letter."
        )
        sections.append(Section(None, [Paragraph(warning)]))
    return Report("Family", math("#", palindrome), sections)


def _members(family: LetteredFamily, ks: Sequence[Term] | None) -> list[LetteredMember]:
    if ks is None:
        return family.first_members()
    return [member for k in ks for member in family.members(k)]


def _stated(label: str, formula: Math, scope: Scope | None = None) -> Fact:
    if not scope or not scope.least:
        return Fact(label, formula, [formula])
    holds = scope_formula(scope)
    return Fact(label, [formula, aside(", for ", holds)], [math("#, ~ #", formula, holds)])


def _polynomial_parts(family: LetteredFamily) -> Iterator[Part]:
    if family.letters:
        holds = scope_formula(family.scope)
        yield Fact("letters", holds, [holds])
    yield _stated("continuants", math("A_n = #", formula_of(family.a_n)))
    yield _stated("", math("B_n = #", formula_of(family.b_n)))
    yield _stated("", math("B_(n-1) = #", formula_of(family.b_prev)))
    yield _stated("last term", math("s = #", formula_of(family.s)))
    yield _stated("norm", math("t = #", formula_of(family.t)))
    yield _stated("discriminant", math("d = #", formula_of(family.d)))
    for scope, k in family.k_min_cases:
        yield _stated("least k", math('k_"min" = #', formula_of(k)), scope)
    if not family.k_min_cases:
        yield Fact(
            "least k",
            ["no polynomial is known", aside(": it is the least with ", _IS_MEMBER)],
            (),
        )
    answers = {
        True: "some have this palindrome: those of d/4, for even s",
        False: "none has this palindrome, as every s is odd (Friesen’s condition)",
        None: "some have this palindrome, in the cases below that have an even s",
    }
    yield Fact("square roots", answers[family.has_sqrt], ())


def _condition_on_k(sleeper: LetteredSleeper) -> Math:
    if sleeper.k_from is None:
        return math('#,␣"every term positive",␣"no inner term equal to the last"', _IS_MEMBER)
    steps = "k = #, #, …" if sleeper.k_step == 2 else "k ≥ #"
    return math(steps, formula_of(sleeper.k_from), formula_of(sleeper.k_from + 2))


def _sleeper_fact(sleeper: LetteredSleeper) -> Fact:
    root, parity = (
        math("√d = #", template_expansion(sleeper.template)),
        "even" if sleeper.s_is_even else "odd",
    )
    on_letters = [scope_formula(sleeper.scope)] if sleeper.scope.least else []
    where = joined(",␣", [*on_letters, _condition_on_k(sleeper)])
    period = f": period {len(sleeper.template.constants)}, for "
    stated = math(f'#, ~ s" {parity}",␣#', root, where)
    return Fact([f"{parity} ", math("s")], [root, aside(period, where)], [stated])


def _member_parts(family: LetteredFamily, member: LetteredMember, heading: Math) -> Iterator[Part]:
    s, t, d = map(formula_of, (member.s, member.t, member.d))
    repeats = f" (not primitive: α has period {len(member.alpha_period)})"
    values: Inline = [
        Values([("s", s), ("t", t)]),
        repeats * (len(member.alpha_period) <= family.n),
    ]
    yield Fact("member", values, [heading, math("s = #, ~ t = #", s, t)])
    yield _root_fact("root of d", "d", d, root_expansion(*member.root))
    if member.radicand is not None:
        expansion = root_expansion(member.s >> 1, member.alpha_period)
        yield _root_fact("root of d/4", "d/4", formula_of(member.radicand), expansion)
    yield Fact(
        "unit (u + v√d)/2", Values([("u", formula_of(member.u)), ("v", formula_of(member.v))]), ()
    )
    for x, y, norm in filter(None, dict.fromkeys((member.unit, member.pell))):
        yield solution_fact(x, y, norm, [letter for letter, _ in member.scope.least])
    if member.pell is None:
        yield Fact("Pell’s equation", aside("its solution has too many monomials to give"), ())


def _root_fact(label: str, name: str, radicand: Math, expansion: Expansion) -> Fact:
    """TeX cannot break a line under a root, so for a paper the radicand is stated by itself."""
    stated = [math("# = #", math(name), radicand), math("√(#) = #", math(name), expansion)]
    return Fact(label, math("√(#) = #", radicand, expansion), stated)


def solution_fact(x: Term, y: Term, norm: int, taken: Sequence[str]) -> Fact:
    """A solution of Pell's equation. Its unknowns are capitals if a formula has x or y in it."""
    names = "XY" if {"x", "y"} & set(taken) else "xy"
    equation = math("#^2 - d#^2 = #", *names, norm)
    pairs = list(zip(names, map(formula_of, (x, y)), strict=True))
    return Fact(equation, Values(pairs), [equation, *(math("# = #", *pair) for pair in pairs)])


def lettered_record(family: LetteredFamily, ks: Sequence[Term] | None) -> Record:
    """The keys of a family's JSON, holding formulas.

    `holds` gives the conditions on the letters, and `k_holds` those on k.
    """
    terms = family.palindrome
    shared = {
        "family": plain(Terms(list(map(term_of, terms)))),
        "palindrome": [plain(term_of(term)) for term in terms],
        "n": family.n,
        "m": written(terms[0]) if len(set(terms)) == 1 else None,
    }
    # A formula for k_min that fails for some of the family's letters stands only in its case.
    k_mins = (k for scope, k in family.k_min_cases if scope == family.scope)
    return {
        **shared,
        **{name: written(getattr(family, name)) for name in ("a_n", "b_n", "b_prev", "s0", "t0")},
        "k_min": written(next(k_mins, None)),
        **{name: written(getattr(family, name)) for name in "std"},
        "has_sqrt": family.has_sqrt,
        "least_sqrt": None,
        "radicand_formula": None,
        "letters": family.letters,
        "holds": _holds(family.scope),
        "k_holds": plain(_IS_MEMBER),
        "k_min_cases": [
            {"k_min": written(k), "holds": _holds(scope)} for scope, k in family.k_min_cases
        ],
        "sleepers": [
            {"family": shared["family"]} | _sleeper_record(each) for each in family.sleepers
        ],
        "members": [shared | _member_record(family, each) for each in _members(family, ks)],
    }


def written(term: Term | None) -> str | None:
    """A formula as JSON has it."""
    return None if term is None else plain(formula_of(term))


def _holds(scope: Scope) -> str:
    return plain(scope_formula(scope))


def _sleeper_record(sleeper: LetteredSleeper) -> Record:
    return {
        "k_from": written(sleeper.k_from),
        "k_step": sleeper.k_step,
        "s_is_even": sleeper.s_is_even,
        "period_length": len(sleeper.template.constants),
        "template": write_template(sleeper.template),
        "holds": _holds(sleeper.scope),
        "k_holds": plain(_condition_on_k(sleeper)),
    }


def _member_record(family: LetteredFamily, member: LetteredMember) -> Record:
    x, y, norm = member.unit or (None, None, -1 if len(member.root.period) & 1 else 1)
    pell_x, pell_y, _ = member.pell or (None, None, 1)
    of_radicand = member.radicand and root_expansion(member.s >> 1, member.alpha_period)
    return {
        **{
            name: written(getattr(member, name))
            for name in ("k", "s", "t", "d", "radicand", "u", "v")
        },
        "alpha_period_length": len(member.alpha_period),
        "is_primitive": len(member.alpha_period) > family.n,
        "is_first": family.is_first(member) or None,
        "a0": plain(term_of(member.root.a0)),
        "period": [plain(term_of(term)) for term in member.root.period],
        "period_length": len(member.root.period),
        **{"x": written(x), "y": written(y), "norm": norm},
        **{"pell_x": written(pell_x), "pell_y": written(pell_y), "regulator": None},
        "expansion": plain(root_expansion(*member.root)),
        "radicand_expansion": plain(of_radicand) if of_radicand else None,
        "holds": _holds(member.scope),
    }
