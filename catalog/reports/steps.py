"""The working of a continued fraction, for `show --steps`."""

from collections.abc import Iterator
from itertools import chain
from math import log10

from ..errors import InputError
from ..formats.formulas import Math, math
from ..formats.shortening import Room
from ..limits import MAX_STEP_DIGITS
from ..maths.big import accelerated
from ..maths.steps import Step, steps
from .numbers import FractionFacts, NumberFacts, number_report
from .parts import Fact, Inline, Paragraph, Part, Report, Section, Styled, Table, aside

Facts = NumberFacts | FractionFacts

_ROWS = Room(digits=0, terms=60, terms_kept=15)


def _sections(found: Facts, is_whole: bool, way_to_all: Inline) -> list[Section]:
    """A long table keeps only its ends unless it `is_whole`, and then names the `way_to_all`."""
    terms, start = _terms(found)
    cut = None if is_whole else _ROWS.cut_terms(range(len(terms)))
    runs = [range(len(cut.start)), range(cut.end[0], len(terms))] if cut else [_all_places(found)]
    listed = [list(steps(found.number, terms, places)) for places in runs]
    is_root = isinstance(found, NumberFacts) and bool(found.facts)
    columns: list[Inline] = [*map(math, [*"iPQapq", *(["p^2 - dq^2"] if is_root else [])]), None]
    rows: list[list[Inline]] = []
    named: list[dict[str, int]] = []
    for run in listed:
        if rows:
            rows.append(["…"] * (len(columns) - 1) + [None])
        for step in run:
            named.append(_values(step, is_root))
            rows.append([step.place, *named[-1].values(), _remark(step.place, start, len(terms))])
    d = listed[0][0].d
    legend: list[Inline] = ["Each complete quotient is ", math("(P+√#)/Q", d) if d else math("P/Q")]
    legend += ", with integer part ", math("a"), ", and ", math("p/q"), " is the convergent."
    if cut:
        legend.append(Styled([f" {len(cut.hidden):,} rows are left out: ", way_to_all], "cut"))
    table = Table(columns, rows, of_words=[len(columns) - 1], data={"steps": named})
    # A fraction has no forms.
    parts: list[Part] = [table, Paragraph(legend, data={"steps_radicand": d, "forms": ()})]
    sections = [Section("steps", parts, "steps")]
    if d:
        periodic = [[step for step in run if step.place >= start] for run in listed]
        sections.append(
            Section(
                "cycle of reduced forms", list(_cycle_parts(periodic, len(terms) - start)), "forms"
            )
        )
    return sections


def _terms(found: Facts) -> tuple[tuple[int, ...], int]:
    """The terms to the end of the first period, and the place where that begins."""
    preperiod, period = found.expansion if isinstance(found, NumberFacts) else (found.terms, ())
    return (*preperiod, *period), len(preperiod)


def digits_of_steps(found: Facts) -> float:
    """About how many digits the whole table has."""
    terms, _ = _terms(found)
    return len(terms) * sum(log10(abs(term) + 1) for term in terms)


def _all_places(found: Facts) -> range:
    terms, _ = _terms(found)
    if digits_of_steps(found) > MAX_STEP_DIGITS:
        raise InputError(
            f"All {len(terms):,} steps would pass the limit of {MAX_STEP_DIGITS:,} digits.",
            advice="A table without {full} has their ends.",
        )
    return range(len(terms))


def _values(step: Step, is_root: bool) -> dict[str, int]:
    values = {name: getattr(step, name) for name in "PQapq"}
    if is_root:
        p, q = accelerated(step.p), accelerated(step.q)
        values["norm"] = int(p * p - step.d * q * q)
    return values


def _remark(place: int, start: int, count: int) -> Inline:
    marks = {"begins": place == start, "ends": start <= place == count - 1}
    said = " and ".join(word for word, is_so in marks.items() if is_so)
    return aside(said and f"period {said}")


def _cycle_parts(runs: list[list[Step]], length: int) -> Iterator[Part]:
    forms = [[math("(#, #, #)", *step.form) for step in run] for run in runs]
    a, b, c = next(chain(*runs)).form
    gap: list[Math] = [math("…")] if sum(map(len, runs)) < length else []
    yield Fact("discriminant", b * b - 4 * a * c)
    cycle = [step.form for step in chain(*runs)]
    cycle += [(-a, b, -c) for a, b, c in cycle] if length & 1 else []
    shown: Inline = [[each, " "] for each in [*forms[0], *gap, *chain(*forms[1:])]]
    yield Fact("forms", shown, {"forms": cycle})
    if length & 1:
        yield Paragraph(
            "As the period is odd, the cycle has each again with its outer signs changed."
        )


def report_with_steps(found: Facts, is_whole: bool, way_to_all: Inline) -> Report:
    report = number_report(found)
    report.sections += _sections(found, is_whole, way_to_all)
    return report
