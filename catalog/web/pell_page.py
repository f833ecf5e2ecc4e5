"""The page of an equation x² − d·y² = N."""

from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path

from flask import request

from ..errors import InputError, TooHardError
from ..formats.cells import digits
from ..formats.counts import counted
from ..formats.printers import plain
from ..limits import MAX_PAGE_DIGITS, MAX_PAGE_PERIOD
from ..parsing.equations import Equation, read_equation
from ..reports.equations import equation_report, pell
from ..reports.holdings import table_with
from ..reports.parts import Link, Paragraph
from ..reports.solved_equations import PellReport
from .cuts import cut, download_link, link_to_the_command, this_page_with
from .limits import bounded
from .opening import opened
from .recipes import Recipe, command, literal
from .rendering import Page, render, report_page

_SOLUTIONS, _MOST_SOLUTIONS = 8, 1000
# With a longer unit, only the least of each class is listed unless more are asked for.
_LONG_UNIT_BITS = 10_000


def pell_page(db: Path) -> Page:
    d, n = (request.args.get(name, "").strip() for name in "dn")
    if not d:
        return render("pell_form.html")
    count, nth = bounded("count", 1, _MOST_SOLUTIONS), bounded("nth", 1, 10**9)
    if count and nth:
        raise InputError("Give count or nth, but not both.")
    solved = pell(d, n or None, max_period=MAX_PAGE_PERIOD, max_digits=MAX_PAGE_DIGITS)
    equation = Equation(solved.d, solved.n) if n else read_equation(d)
    # A download without a count has the classes, so the page's links name the count that it shows.
    if not (count or nth or request.args.get("format")) and solved.unit and solved.classes:
        least = 1 if solved.unit.x.bit_length() > _LONG_UNIT_BITS else _SOLUTIONS
        count = min(max(least, len(solved.classes)), _MOST_SOLUTIONS)
    options = ("--nth", nth) if nth else ("--count", count) if count else ()
    is_plain = isinstance(equation, Equation) and not equation.is_swapped
    words = (digits(solved.d), digits(solved.n)) if is_plain else (plain(solved.formula),)
    sql = _least_in_sql(db, equation) if isinstance(equation, Equation) else None
    report = equation_report(solved, count, nth, MAX_PAGE_DIGITS)
    if count and (notice := _further_solutions(solved, count)):
        # The solutions follow the verdict.
        report.sections[1] = report.sections[1]._replace(parts=[*report.sections[1].parts, notice])
    return report_page(
        report,
        Recipe(command("pell", *words, *options), sql),
        without_sql="The catalogue holds only the least solutions for N = ±1, of its own d.",
        template="pell.html",
        here=partial(this_page_with, count=count),
        equation=plain(solved.formula),
    )


def _further_solutions(solved: PellReport, count: int) -> Paragraph | None:
    """None if the first `count` are all the solutions in positive integers."""
    if not (solved.rule_formula and solved.classes):
        return None
    more = min(5 * count, _MOST_SOLUTIONS)
    links = [link_to_the_command("A page lists no more, so ask the command.")]
    # Too many digits are refused before any solution is made.
    with suppress(TooHardError):
        if not any(islice(solved.first(max(more, count + 1), MAX_PAGE_DIGITS), count, None)):
            return None
        if more > count:
            links = [Link("More", this_page_with(count=more) + "#solutions")]
    if count < len(solved.classes):
        links.append(download_link("The least of every class", count=None, format="csv"))
    return cut(f"The list stops at {counted(count, 'solution')}, and there are more.", *links)


def _least_in_sql(db: Path, equation: Equation) -> str | None:
    """The catalogue has the least solutions for N = ±1 only."""
    if abs(equation.n) != 1:
        return None
    with opened(db) as catalogue:
        if table_with(catalogue, equation.d) != "expansions":
            return None
    first, second = equation.unknowns[0], equation.unknowns[1]
    prefix, condition = ("pell_", "") if equation.n == 1 else ("", " AND norm = -1")
    return (
        f"SELECT {prefix}x AS {first}, {prefix}y AS {second} FROM units "
        f"WHERE d = {literal(equation.d)}{condition}"
    )


PAGES = {"/pell": pell_page}
