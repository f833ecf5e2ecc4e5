"""`catalog show`."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import Annotated

import typer

from catalog.maths.big import shorten_digits, to_decimal
from catalog.maths.families import Member
from catalog.maths.periods import DEFAULT_MAX_PERIOD
from catalog.maths.units import Unit
from catalog.notation.algebra import write_polynomial, write_quadratic
from catalog.notation.continued_fractions import join_expansion, write_continued_fraction
from catalog.notation.expressions import read_number
from catalog.notation.formats import json_text, shorten_terms
from catalog.notation.palindromes import write_terms
from catalog.reports.records import MAX_CONVERGENTS, NumberReport, number_record, report_number

from .console import aligned, note
from .options import MaxPeriod, integer_option

TERMS_SHOWN = 60


class ReportFormat(StrEnum):
    TABLE = "table"
    JSON = "json"
    LATEX = "latex"


ReportFormatOption = Annotated[
    ReportFormat, typer.Option("--format", help="A table shortens long values; the others do not.")
]


def show(
    thing: Annotated[
        str,
        typer.Argument(
            help="An integer d for √d, an expression, a quadratic polynomial, or a periodic "
            "continued fraction."
        ),
    ],
    convergents: Annotated[
        int, integer_option("List this many convergents.", most=MAX_CONVERGENTS)
    ] = 0,
    max_period: MaxPeriod = DEFAULT_MAX_PERIOD,
    format: ReportFormatOption = ReportFormat.TABLE,
) -> None:
    """Show a number's continued fraction, and for √d its family and Pell solutions.

    Examples: catalog show 61; catalog show "(-7+sqrt(19))/5"; catalog show "[3; (1,1,1,1,6)]"
    """
    reading = read_number(thing)
    for sentence in reading.notes:
        note(sentence)
    report = report_number(reading.number, max_period, convergents)
    if format is ReportFormat.JSON:
        print(json_text(number_record(report)))
    elif format is ReportFormat.LATEX:
        print(displayed(_latex_lines(report)))
    else:
        print(aligned(_table_lines(report)))


def short(number: int) -> str:
    return shorten_digits(to_decimal(number))


def short_factor(number: int) -> str:
    """`short`, where text follows it directly."""
    text = short(number)
    return f"[{text}]" if "…" in text else text


def short_terms(terms: Sequence[int]) -> str:
    return shorten_terms(write_terms(terms), TERMS_SHOWN)


def displayed(lines: Iterator[str]) -> str:
    """Display mathematics that needs no LaTeX package."""
    return "\n".join(rf"\[ {line} \]" for line in lines)


def _solution(unit: Unit | None) -> str:
    return f"x = {short(unit.x)}, y = {short(unit.y)}" if unit else "no solution"


def _member(member: Member) -> str:
    return f"[{short_terms(member.family.palindrome)}], k = {short(member.k)}"


def _table_lines(report: NumberReport) -> Iterator[tuple[str, str]]:
    number, (preperiod, period), convergents, facts = report
    head = list(map(short, preperiod))
    if len(head) > TERMS_SHOWN:
        head[1:] = [short_terms(preperiod[1:])]
    yield "number", write_quadratic(number, short_factor)
    yield "expansion", join_expansion(head, short_terms(period))
    yield "period length", f"{len(period):,}"
    if facts:
        d = short_factor(number.d)
        yield "family", f"{_member(facts.of_radicand)}  (as the radicand of a member)"
        if facts.of_discriminant:
            yield "", f"{_member(facts.of_discriminant)}  (as the d of a member)"
        yield "Pell", f"x^2 - {d}y^2 = 1: {_solution(facts.pell)}"
        negative = facts.unit if facts.unit.norm < 0 else None
        yield "negative Pell", f"x^2 - {d}y^2 = -1: {_solution(negative)}"
        yield "regulator", f"{facts.unit.regulator:.12g}"
    else:
        yield "minimal polynomial", write_polynomial(number.minimal_polynomial, "x", short_factor)
        yield (
            "algebraic integer",
            "yes" if number.is_algebraic_integer else "no, not an algebraic integer",
        )
    for place, (p, q) in enumerate(convergents):
        yield f"convergent {place}", f"{short(p)}/{short(q)}"


def _latex_lines(report: NumberReport) -> Iterator[str]:
    number, expansion, convergents, facts = report
    value = write_quadratic(number, latex=True)
    yield f"{value} = {write_continued_fraction(expansion, latex=True)}"
    if facts:
        d = to_decimal(number.d)
        for x, y, norm in dict.fromkeys((facts.unit, facts.pell)):
            yield rf"{to_decimal(x)}^2 - {d} \cdot {to_decimal(y)}^2 = {norm}"
        if facts.unit.norm > 0:
            yield rf"x^2 - {d} y^2 = -1 \mbox{{ has no solution}}"
    else:
        yield f"{write_polynomial(number.minimal_polynomial, 'x')} = 0"
    if convergents:
        yield ", ".join(rf"\frac{{{to_decimal(p)}}}{{{to_decimal(q)}}}" for p, q in convergents)
