"""The report on a polynomial in several letters: its cases, and what they leave out."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from ..errors import InputError
from ..formats.algebra import formula_of, root_expansion
from ..formats.formulas import Math, math
from ..formats.printers import plain
from ..formats.runs import region_formula
from ..maths.letters import Formula, substituted
from ..maths.regions import fixed_values
from ..maths.runs import Region
from ..maths.several_letters import CasesVerdict, ProvedCase, Substitution
from ..parsing.claims import Claim
from ..parsing.formulas import read_polynomial
from .cases import case_data, region_data
from .members import solution_fact
from .parts import Data, Fact, Inline, Paragraph, Part, Report, Section, Small, aside, terms_data
from .symbols import Symbols

_WITH_NUMBERS = "With numbers in place of all letters but one, `catalog formula` says more."


def claimed_cases(found: CasesVerdict, claim: Claim) -> tuple[ProvedCase, ...]:
    """The cases that have the claimed expansion. If none has, the claim is refused."""

    def agrees(case: ProvedCase) -> bool:
        values = fixed_values(case.region)
        stated = Claim(*(tuple(substituted(term, values) for term in part) for part in claim))
        return stated.first_difference(Claim((case.a0,), case.period)) is None

    if agreeing := tuple(filter(agrees, found.classes)):
        return agreeing
    raise InputError(
        "The claim is none of the expansions that are proved. Give the formula alone to see them."
    )


def verdict_paragraph(d: Math, words: str, data: Data, ours: Symbols) -> Paragraph:
    """What is found of √d. A paper names d here, once for all its cases."""
    stated: list[Inline] = ["Let ", math("# = #", ours("d"), d), ". Then ", ours("√d"), words]
    content: list[Inline] = [math("√(#)", d), words]
    if "d" in ours.changed:
        content += " As ", math("d"), " is your letter, the radicand is called ", ours("d"), "."
    return Paragraph(content, [stated], "lead", data)


def several_letters_report(found: CasesVerdict, claimed: Sequence[ProvedCase] = ()) -> Report:
    title = math("√(#)", formula_of(found.formula))
    words = "is a sleeper" if found.verdict == "sleeper" else "is undecided"
    verdict = {"verdict": found.verdict, "reason": found.reason}
    ours = Symbols(found.formula.letters)
    parts: list[Part] = [
        verdict_paragraph(formula_of(found.formula), f" {words}. {found.reason}", verdict, ours)
    ]
    proved = {"claim_holds": [_conditions_data(each.region) for each in claimed]}
    for each in claimed:
        holds = region_formula(each.region)
        parts.append(Paragraph(["The claim is proved for ", holds, "."], data=proved))
    if found.substitution:
        parts.append(_advice(found.substitution))
    elif found.left_out:
        parts.append(Paragraph(_WITH_NUMBERS))
    sections = [Section(None, parts)]
    for each in found.classes:
        facts = list(_case_facts(each, ours))
        sections.append(Section(["for ", region_formula(each.region)], facts, among="classes"))
    exceptions = [
        _region_fact(region, [ours("d"), f" is {remark}"], "exceptions", {"remark": remark})
        for region, remark in found.exceptions
    ]
    left_out = [_region_fact(each, "nothing is proved", "left_out", {}) for each in found.left_out]
    sections += [Section("no period", exceptions)] if exceptions else []
    sections += [Section("left out", left_out)] if left_out else []
    data = {"formula": found.formula, "letters": found.formula.letters, "substitution": None}
    lists = dict.fromkeys(("classes", "exceptions", "left_out"), ())
    return Report("Formula", title, sections, data={**data, **lists})


def _conditions_data(region: Region) -> Data:
    return {"holds": region_formula(region), **region_data(region)}


def _region_fact(region: Region, words: Inline, among: str, data: Data) -> Fact:
    return Fact(region_formula(region), words, {**_conditions_data(region), **data}, among=among)


def _case_facts(case: ProvedCase, ours: Symbols) -> Iterator[Fact]:
    holds, expansion = region_formula(case.region), root_expansion(case.a0, case.period)
    stated = [math('# = #, ~ "period "#', ours("√d"), expansion, case.period_length)]
    data = {"holds": holds, **terms_data(expansion), "expansion": expansion}
    data |= case_data(case.expansion, case.region)
    yield Fact("expansion", math("#", expansion), data, stated)
    yield Fact("period", case.period_length, statements=())
    if case.x is None:
        unknown = {"x": None, "y": None, "norm": Small(case.norm)}
        yield Fact("Pell’s equation", aside("its solution has too many monomials to give"), unknown)
    else:
        yield solution_fact(case.x, case.y, case.norm, ours)


def _advice(substitution: Substitution) -> Paragraph:
    letter, value, changed = substitution
    data = {"letter": letter, "value": formula_of(value), "formula": formula_of(changed)}
    put = math("# = #", letter, formula_of(value))
    words: list[Inline] = ["Put ", put, ", which gives the sleeper "]
    words += [math("√(#)", formula_of(changed)), "."]
    if typed := _as_typed(changed):
        words.append(f' `catalog formula "{typed}"` proves it.')
    return Paragraph(words, data={"substitution": data})


def _as_typed(formula: Formula) -> str | None:
    """Text that is read as this formula, if it is within the limits on what is typed."""
    text = plain(formula_of(formula))
    with suppress(InputError):
        if read_polynomial(text) == formula:
            return text
    return None
