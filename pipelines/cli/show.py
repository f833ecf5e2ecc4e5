"""`catalog show`."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Annotated, NamedTuple

import typer

from catalog.errors import DomainError, InputError, PeriodTooLongError
from catalog.formats.cells import json_text
from catalog.limits import DEFAULT_MAX_PERIOD, MAX_CONVERGENTS
from catalog.parsing.formulas import under_the_root
from catalog.parsing.integers import quoted
from catalog.parsing.polynomials import NoPolynomialError
from catalog.reports.numbers import number_report, read_facts
from catalog.reports.parts import Report
from catalog.reports.render_json import render_json

from .console import note
from .failures import BAD_INPUT, as_flag
from .options import MaxPeriod, integer_option
from .reporting import Full, ReportFormat, ReportFormatOption, print_report

# A number may start with a minus sign, so a mistyped option arrives among the numbers.
_OPTION = re.compile(r"--(?!sqrt)[a-z]{2}.*")


class _Asked(NamedTuple):
    max_period: int
    convergents: int
    steps: bool
    cycles: bool
    minus: bool
    is_whole: bool


def show(
    numbers: Annotated[
        list[str],
        typer.Argument(
            help="Each an integer d for √d, a fraction, an expression, a quadratic polynomial or "
            "form, or a periodic continued fraction."
        ),
    ],
    convergents: Annotated[
        int, integer_option("List this many convergents.", most=MAX_CONVERGENTS)
    ] = 0,
    steps: Annotated[
        bool, typer.Option("--steps", help="Show the working: P, Q, a, p/q, and the reduced forms.")
    ] = False,
    cycles: Annotated[
        bool, typer.Option("--cycles", help="List every class of the number's discriminant.")
    ] = False,
    minus: Annotated[
        bool,
        typer.Option(
            "--minus", help="Add the minus continued fraction. --cycles then lists narrow classes."
        ),
    ] = False,
    max_period: MaxPeriod = DEFAULT_MAX_PERIOD,
    full: Full = False,
    format: ReportFormatOption = ReportFormat.TABLE,
) -> None:
    """Show a number's continued fraction and units, and for √d its Pell solutions and family.

    Examples: catalog show 61; catalog show "(-7+sqrt(19))/5" 45/16; catalog show "[3; (1,1,1,1,6)]"
    """
    if unknown := next(filter(_OPTION.fullmatch, numbers), None):
        raise InputError(f"There is no option {quoted(unknown)}. See `catalog show --help`.")
    refused: list[str] = []
    is_whole = full or format is ReportFormat.JSON
    asked = _Asked(max_period, convergents, steps, cycles, minus, is_whole)
    answer = partial(_answer, asked=asked)
    answers = _answers(numbers, answer, refused)
    if format is ReportFormat.JSON and len(numbers) > 1:
        print(json_text(list(map(render_json, answers))))
    else:
        for place, report in enumerate(answers):
            print(end="\n" if place else "")
            print_report(report, format, full)
    if refused:
        raise typer.Exit(BAD_INPUT)


def _answers(
    texts: list[str], answer: Callable[[str], Report], refused: list[str]
) -> Iterator[Report]:
    """Among several, one that is refused is named, and the others are still answered."""
    for text in texts:
        try:
            yield answer(text)
        except (InputError, DomainError) as error:
            if len(texts) == 1:
                raise
            note(f"Error in {quoted(text)}: {error.worded(as_flag)}")
            refused.append(text)


def _answer(text: str, asked: _Asked) -> Report:
    if under_the_root(text):
        if asked.cycles or asked.minus:
            raise InputError(
                f"--cycles and --minus need a number, and {quoted(text)} is a formula."
            )
        from catalog.reports.formulas import formula_report, judge_with_claims

        return formula_report(*judge_with_claims(text))
    try:
        found, notes = read_facts(text, asked.max_period, asked.convergents, asked.cycles)
    except PeriodTooLongError as error:
        raise InputError(
            error.cause,
            advice=f"{error.advice} `catalog field` finds the regulator and the class number "
            "without the period.",
        ) from error
    except NoPolynomialError as error:
        raise InputError(
            f"{error} `catalog formula F --range 1..20` lists the periods of a formula."
        ) from error
    for sentence in notes:
        note(sentence)
    if asked.steps:
        from catalog.reports.steps import report_with_steps

        report = report_with_steps(found, asked.is_whole, "--full gives them all.")
    else:
        report = number_report(found)
    if asked.cycles or asked.minus:
        from catalog.reports.cycles import with_minus_and_cycles

        return with_minus_and_cycles(report, found, asked.minus, asked.cycles)
    return report
