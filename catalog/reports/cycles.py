"""What `show --minus` and `show --cycles` add to the report on a number."""

from ..formats.formulas import Expansion, Math, math
from ..formats.printers import count_text, plain
from ..formats.runs import minus_formula, run_terms
from ..maths.cycles import Cycle, Form, cycles, least_form
from ..maths.minus_fractions import finite_minus_fraction, folded, length_of, minus_fraction
from ..maths.runs import Run
from .addresses import address
from .numbers import FractionFacts, NumberFacts
from .parts import Data, Display, Inline, Link, Paragraph, Report, Section, Small, Table


def with_minus_and_cycles(
    report: Report, found: NumberFacts | FractionFacts, has_minus: bool, has_cycles: bool
) -> Report:
    """With both, the cycles are those of the minus expansion: the narrow classes."""
    if has_minus:
        report.sections.append(_minus_section(found, report.title))
    if has_cycles and isinstance(found, NumberFacts):
        report.sections.append(_cycles_section(found, report.title, has_minus))
        if found.facts and found.facts.of_discriminant:
            report.sections.append(_as_a_discriminant(found.number.d, has_minus))
    return report


def _minus_section(found: NumberFacts | FractionFacts, title: Math) -> Section:
    if isinstance(found, NumberFacts):
        expansion = minus_fraction(found.expansion)
    else:
        expansion = finite_minus_fraction(found.terms)
    length = length_of(expansion.runs or expansion.preperiod_runs)
    caption: list[Inline] = [
        f"{'The period' if expansion.runs else 'It'} has {count_text(length)} ",
        "term. " if length == 1 else "terms. ",
        ["Each step is ", math("x = b - 1/y"), ", where ", math("b"), " is the ceiling of "],
        [math("x"), "."],
    ]
    data = {
        "preperiod_runs": _runs_data(expansion.preperiod_runs),
        "runs": _runs_data(expansion.runs),
        "period_length": Small(expansion.period_length),
    }
    formula = minus_formula(expansion)
    stated = math("# = #", title, formula)
    shown = Display(formula, caption, [stated], "minus-expansion", title, {"minus": data})
    return Section("minus continued fraction", [shown], "minus")


def _runs_data(runs: tuple[Run, ...]) -> list[Data]:
    return [run._asdict() for run in runs]


def _cycles_section(found: NumberFacts, title: Math, is_narrow: bool) -> Section:
    discriminant, wide = found.order.discriminant, found.classes.form
    own = least_form(found.number, found.expansion, True) if is_narrow else wide
    kind = "narrow class" if is_narrow else "class"
    legend: list[Inline] = [
        f"Each {kind} of discriminant ",
        discriminant,
        " has its least reduced form, its order in the group, and the ",
        "minus period" if is_narrow else "period",
        [" of the form’s root. The principal one is first, and * marks that of ", title, "."],
    ]
    if own != wide:
        legend += " In the wide sense that class is also the one of ", math("(#, #, #)", *wide), "."
    table = _cycles_table(discriminant, is_narrow, own, "classes", "cycles")
    return Section("cycles", [table, Paragraph(legend)], "cycles")


def _as_a_discriminant(d: int, is_narrow: bool) -> Section:
    """An integer d stands for √d, of discriminant 4d, though d itself may have been meant."""
    number = math("(1+√#)/2" if d % 2 else "√#/2", d)
    page = address("/number", x=plain(number), cycles=1, minus=1 if is_narrow else None)
    legend: list[Inline] = [
        ["Those above are of ", math("√#", d), ", whose discriminant is ", 4 * d, ". "],
        ["These are of the discriminant ", d, ", which is that of ", Link(number, page), "."],
    ]
    table = _cycles_table(d, is_narrow, None, "discriminant-classes", "discriminant_cycles")
    return Section("cycles as a discriminant", [table, Paragraph(legend)], "discriminant-cycles")


def _cycles_table(
    discriminant: int, is_narrow: bool, own: Form | None, anchor: str, key: str
) -> Table:
    rows: list[list[Inline]] = []
    statements, named = [], []
    for each in cycles(discriminant, is_narrow):
        a, b, c, _, length, order, _ = each
        period, is_own = _period_formula(each, is_narrow), (a, b, c) == own
        rows.append(["*" if is_own else None, a, b, c, order, length, period])
        template = '(#, #, #)": order "#", length "#", "#' + ('"*"' if is_own else "")
        statements.append(math(template, a, b, c, order, length, period))
        counts = {"period_length": Small(length), "class_order": Small(order)}
        named.append(each._asdict() | counts | {"is_own": is_own})
    columns: list[Inline] = [None, *map(math, "abc"), "order", "length", "period"]
    return Table(columns, rows, statements, anchor, of_words=[0, 6], data={key: named})


def _period_formula(cycle: Cycle, is_minus: bool) -> Math:
    """The purely periodic number that has the class's period."""
    if is_minus:
        return math("[#]", Expansion((), run_terms(folded(cycle.period))))
    return math("#", Expansion((), cycle.period))
