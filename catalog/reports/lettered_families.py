"""What the report on a family says only if it has letters: its cases, radicands and units."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeAlias

from ..errors import TooHardError
from ..formats.algebra import formula_of, scope_formula, term_of, write_template, write_unmarked
from ..formats.formulas import Expansion, Math, Terms, joined, math
from ..formats.printers import plain
from ..formats.runs import bounds_for_programs, recurrence_formula, region_formula, runs_expansion
from ..limits import MAX_FAMILY_CASES
from ..maths.block_families import BlockFamily
from ..maths.letters import Term
from ..maths.recurrences import Recurrence
from ..maths.runs import Region
from .cases import case_data
from .members import solution_fact
from .parts import Case, Fact, Inline, Paragraph, Part, Section, Small, Statement, aside
from .symbols import Symbols

if TYPE_CHECKING:
    from ..maths.family_cases import FamilyCase, PellSolutions
    from ..maths.lettered_families import LetteredFamily, LetteredSleeper

WithLetters: TypeAlias = "LetteredFamily | BlockFamily"

IS_MEMBER = math("s ≥ 1")
OF_ALPHA: list[Inline] = ["The last term, the norm and the discriminant of ", math("α"), " are"]
# A formula of more characters is shown by its definition, and only JSON has it in full.
_LONGEST_SHOWN = 100


def lettered_sections(family: WithLetters, palindrome: Terms, ours: Symbols) -> Iterator[Section]:
    facts = [*_constant_facts(family, ours), *_root_facts(family, ours)]
    yield Section("polynomials", facts, "polynomials")
    if family.has_sqrt is not False:
        yield Section("radicands", list(_radicand_facts(family, palindrome, ours)), "radicands")
    yield Section(
        "sleepers of discriminants", list(_case_parts(family, palindrome, ours)), "sleepers"
    )
    yield Section("units", list(_unit_facts(family, ours)), "units")


def defined(label: str, name: Math, key: str, value: Math) -> Fact:
    formula = math("# = #", name, value)
    return Fact(label, formula, {key: value}, [formula])


def _in_short(label: str, name: Math, key: str, short: Math, value: Callable[[], Term]) -> Fact:
    """A formula, or its definition `short` if it would fill lines or is too long to compute."""
    with suppress(TooHardError):
        whole = formula_of(value())
        shown = whole if len(plain(whole)) <= _LONGEST_SHOWN else short
        return defined(label, name, key, shown)._replace(data={key: whole})
    return defined(label, name, key, short)


def _derived(
    family: WithLetters, label: str, name: Math, key: str, short: Math, value: Callable[[], Term]
) -> Fact:
    """What follows from s and t. In a block's recurrence, it is clearer by its definition."""
    if isinstance(family, BlockFamily):
        return defined(label, name, key, short)
    return _in_short(label, name, key, short, value)


def _theorem_2(family: WithLetters) -> tuple[Math, Math]:
    """s and t in the continuants."""
    if isinstance(family.unit_norm, int):
        signs, power = "-+" if family.unit_norm > 0 else "+-", math("")
    else:
        signs, power = "+-", math("(-1)^(#) ", term_of(family.n))
    return math("kA_n # #B_nB_(n-1)", signs[0], power), math(
        "-kB_n # #(B_(n-1))^2", signs[1], power
    )


def _constant_facts(family: WithLetters, ours: Symbols) -> Iterator[Fact]:
    if family.letters:
        holds = region_formula(family.region)
        named = {"letters": family.letters, "conditions": holds}
        yield Fact("letters", holds, named).after("Let ", holds, ".")
    if isinstance(family, BlockFamily):
        n = formula_of(family.n)
        yield Fact("length", [n, " terms"], {"n": n}).after("The palindrome has ", n, " terms.")
        for place, each in enumerate(family.recurrences):
            rule = recurrence_formula(each)
            data = {"name": each.name, "trace": formula_of(each.trace), "rule": rule}
            data["determinant"] = Small(each.determinant)
            value: Inline = [rule, _known_name(each)]
            fact = Fact("" if place else "recurrence", value, data, [rule], among="recurrences")
            yield fact if place else fact.after("Put")
    yield defined("continuants", math("A_n"), "a_n", formula_of(family.a_n)).after(
        "The continuants are"
    )
    yield defined("", math("B_n"), "b_n", formula_of(family.b_n))
    yield defined("", math("B_(n-1)"), "b_prev", formula_of(family.b_prev))
    s, t = _theorem_2(family)
    yield _in_short("last term", math("s"), "s", s, lambda: family.s).after(*OF_ALPHA)
    yield _in_short("norm", ours("t"), "t", t, lambda: family.t)
    yield _derived(family, "discriminant", ours("d"), "d", ours("s^2 - 4t"), lambda: family.d)


def _known_name(recurrence: Recurrence) -> Inline:
    if recurrence.determinant > 0:
        return None
    if recurrence.trace == 1:
        return aside(": the Fibonacci numbers")
    return aside(": the Fibonacci polynomials at ", formula_of(recurrence.trace))


def _root_facts(family: WithLetters, ours: Symbols) -> Iterator[Fact]:
    """The least k, and whether square roots have the palindrome."""
    data: dict[str, Any] = {"letters": family.letters, "has_sqrt": family.has_sqrt}
    s = math("s")
    from_the_least: list[Inline] = [
        "The members start at the least ",
        math("k"),
        " with ",
        IS_MEMBER,
    ]
    if isinstance(family, BlockFamily):
        data["holds"] = bounds_for_programs(family.region)
        for region, k in family.k_min_cases:
            yield _least_k_fact(k, bounds_for_programs(region))
            past: Inline = ["members past ", math('k_"min"')]
            yield Fact("primitive", ["the ", past]).after("The ", past, " are primitive.")
        if not family.k_min_cases:
            least = Fact("least k", ["the least with ", IS_MEMBER], {"k_min_cases": ()})
            yield least.after(*from_the_least, ".")
    else:
        for scope, k in family.k_min_cases:
            yield _least_k_fact(k, scope_formula(scope))
        if not family.k_min_cases:
            unknown: Inline = [
                "no polynomial is known",
                aside(": it is the least with ", IS_MEMBER),
            ]
            least = Fact("least k", unknown, {"k_min_cases": ()})
            yield least.after(*from_the_least, ", for which no polynomial is known.")
        # A formula for k_min that fails for some of the family's letters stands only in its case.
        data["k_min"] = next((k for scope, k in family.k_min_cases if scope == family.scope), None)
        data["holds"] = scope_formula(family.scope)
    answers: dict[bool | None, Inline] = {
        True: ["some have this palindrome: those of ", ours("d/4"), ", for even ", s],
        False: ["none has this palindrome, as every ", s, " is odd (Friesen’s condition)"],
        None: ["some have this palindrome, in the cases below that have an even ", s],
    }
    yield Fact("square roots", answers[family.has_sqrt], data)


def _least_k_fact(k: Term, holds: Math) -> Fact:
    least = defined("least k", math('k_"min"'), "k_min", formula_of(k))
    return (
        least._replace(among="k_min_cases")
        .provided(holds=holds)
        .after("The least ", math("k"), " is")
    )


def _radicand_facts(family: WithLetters, palindrome: Terms, ours: Symbols) -> Iterator[Fact]:
    """Mc Laughlin's polynomials."""
    own = family.radicands
    root = Expansion([math("s/2")], [*palindrome.terms, math("s")], _is_mirrored(family))
    equation = math("# = #", ours("x^2 - Dy^2"), formula_of(family.unit_norm))
    stated = math("# = #", ours("√D"), root)
    which: list[Inline] = ["at every even ", math("k"), " where ", math("A_n"), " is odd, and at "]
    which += "every ", math("k"), " where ", math("A_n"), " and ", math("B_(n-1)"), " are even"
    facts = [
        _derived(family, "formula", ours("D"), "formula", ours("{s^2}/4 - t"), lambda: own.d)
        .provided(holds=math('s" even"'))
        .after("Put"),
        Fact(["even ", math("s")], which).after("Here ", math("s"), " is even ", which, "."),
        Fact("expansion", stated, {"expansion": root}, [stated]).after("Then"),
        Fact("equation", equation, {"norm": family.unit_norm}).after(
            "The equation ", equation, " has the solution"
        ),
        _derived(family, "solution", ours("x"), "x", math("{sA_n}/2 + B_n"), lambda: own.x),
        _in_short("", ours("y"), "y", math("A_n"), lambda: own.y),
        Fact("least", ["the period and the solution, unless ", math("s"), " is a term"]).after(
            "The period and the solution are the least, unless ", math("s"), " is a term."
        ),
    ]
    return (each.under("radicands") for each in facts)


def _is_mirrored(family: WithLetters) -> bool:
    """A page marks the centre of a period, which it cannot find among runs."""
    return not isinstance(family, BlockFamily)


def _case_parts(family: WithLetters, palindrome: Terms, ours: Symbols) -> Iterator[Part]:
    listed: list[tuple[FamilyCase, LetteredSleeper | None]]
    if isinstance(family, BlockFamily):
        listed, is_complete = [(case, None) for case in family.cases], True
    else:
        listed, is_complete = family.listed_cases
    for place, (case, sleeper) in enumerate(listed):
        fact = _case_fact(case, sleeper, palindrome, ours)
        legend = "Each period gives a power of the unit ", math("ε"), " below."
        yield fact if place else fact.after(*legend)
    if not is_complete:
        text = (
            "Left out: the values at which a term of these periods is 0. Their cases would pass "
            f"the limit of {MAX_FAMILY_CASES}. Give numbers for some of the letters."
        )
        yield Paragraph(text, data={"left_out": text})
    exceptions = list(dict.fromkeys(s for case, _ in listed for s in case.exceptions))
    data = {"exceptions": [{"s": formula_of(s)} for s in exceptions], "is_complete": is_complete}
    if not exceptions:
        yield Paragraph("No member is an exception.", data=data)
        return
    content: list[Inline] = ["A case’s bounds leave out only the ", math("s"), " that it names. "]
    content.append("There the period may be shorter: give numbers for the letters to see it.")
    yield Paragraph(content, data=data)


def _case_fact(
    case: "FamilyCase", sleeper: "LetteredSleeper | None", family: Terms, ours: Symbols
) -> Fact:
    """Its keys are the columns of the table `sleepers`, and those of every case."""
    *letters, s = case.region.where
    expansion = runs_expansion(case.expansion)
    expansion = expansion._replace(is_mirrored=isinstance(case.expansion.period_length, int))
    # Every s is positive, which goes without saying.
    shown = s._replace(least=None) if s.least == 2 - s.residue else s
    conditions = region_formula(case.region._replace(where=(*letters, shown)))
    of_letters = [term for term in case.region.positive if "s" not in term.letters]
    data = {
        "family": family,
        "k_from": sleeper and sleeper.k_from,
        "k_step": Small(case.k_step),
        "s_is_even": case.s_is_even,
        "period_length": None,
        "template": write_template(sleeper.template) if sleeper else write_unmarked(expansion),
        "holds": scope_formula(sleeper.scope)
        if sleeper
        else bounds_for_programs(Region(tuple(letters), tuple(of_letters))),
        "k_holds": math('#,␣"every term positive",␣"no inner term equal to the last"', IS_MEMBER),
        "conditions": conditions,
        **case_data(case.expansion, case.region),
        "power": Small(case.power),
        "exceptions": [{"s": formula_of(each)} for each in case.exceptions],
    }
    if sleeper and sleeper.k_from is not None:
        steps = "k = #, #, …" if sleeper.k_step == 2 else "k ≥ #"
        data["k_holds"] = on_k = math(steps, *map(formula_of, (sleeper.k_from, sleeper.k_from + 2)))
        conditions = math("#,␣#", conditions, on_k)
    root, length = math("# = #", ours("√d"), expansion), formula_of(case.expansion.period_length)
    unit = _power_of_epsilon(case.power)
    values = joined('" and "', [math("s = #", formula_of(each)) for each in case.exceptions])
    left_out: list[Inline] = ["; leaves out ", values] if case.exceptions else []
    lead: Inline = ["for ", conditions, " (period ", length, ", unit ", unit, *left_out, "):"]
    stated = Case(lead, [root])
    label: Inline = ["even " if case.s_is_even else "odd ", math("s")]
    fact = Fact(label, [root, aside(": period ", length, ", unit ", unit)], statements=[stated])
    fact = fact.provided(conditions=conditions)
    return fact._replace(value=[fact.value, aside(*left_out)], data=data, among="sleepers")


def _power_of_epsilon(power: int) -> Math:
    return math("ε^#", power) if power > 1 else math("ε")


def _unit_facts(family: WithLetters, ours: Symbols) -> Iterator[Fact]:
    epsilon = ours("ε = (T + F√d)/2")
    unless: Inline = ["the fundamental one unless ", math("s"), " is a term"]
    yield Fact("unit of Z[α]", [epsilon, aside(", ", unless)]).after(
        *("The ring ", math("ℤ[α]"), " has the unit ", epsilon, " of norm ", ours("N")),
        *(", which is ", unless, ". Here"),
    )
    yield _derived(family, "", ours("T"), "trace", math("sA_n + 2B_n"), lambda: family.trace)
    # Beside a recurrence f, the value shows that F is no further sequence.
    a_n = formula_of(family.a_n)
    is_restated = isinstance(family, BlockFamily) and len(plain(a_n)) <= _LONGEST_SHOWN
    f = math("# = A_n = #" if is_restated else "# = A_n", ours("F"), a_n)
    yield Fact("", f, statements=[f])
    yield defined("its norm", ours("N"), "unit_norm", formula_of(family.unit_norm))
    facts = (fact for each in family.pell_solutions for fact in _pell_facts(each, ours))
    for place, fact in enumerate(facts):
        yield fact if place else fact.after("These are the least solutions of Pell’s equations.")


def _pell_facts(found: "PellSolutions", ours: Symbols) -> Iterator[Fact]:
    """Both equations, for the cases that have this unit. The keys are those of a member."""
    power, unit_norm, *pairs = found
    # These formulas are in the report's T and F, and have none of the user's letters.
    negative, positive = ([ours(formula_of(each)) for each in pair or ()] for pair in pairs)
    of_norm = math("# = #", ours("N"), unit_norm)
    given = math('"unit "#,␣#', _power_of_epsilon(power), of_norm)
    solutions = [
        solution_fact(pair[0], pair[1], norm, ours)
        for pair, norm in ((negative, -1), (positive, 1))
        if pair
    ]
    least = solutions[0]
    data = {"power": Small(power), "unit_norm": Small(unit_norm), **least.data}
    data |= dict(zip(("pell_x", "pell_y"), positive, strict=True))
    lines: list[Statement] = [line for each in solutions for line in each.statements or ()]
    lead: list[Inline] = ["for the unit ", _power_of_epsilon(power), " and ", of_norm]
    lead += [":"] if negative else [", there is none of norm ", math("-1"), ", and"]
    for each in solutions:
        value: list[Inline] = [each.label, " at ", each.value]
        if not negative:
            value.append(aside(", and none has ", math("-1")))
        stated = [Case(lead, lines)] if each is least else []
        fact = Fact(given if each is least else "", value, statements=stated)
        yield fact._replace(data=data, among="pell") if each is least else fact
