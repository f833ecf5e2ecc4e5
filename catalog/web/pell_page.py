"""The page of an equation x² − d·y² = N."""

from functools import partial
from pathlib import Path

from flask import request

from ..errors import InputError
from ..formats.cells import Format, digits
from ..formats.printers import plain
from ..limits import MAX_PAGE_DIGITS, MAX_PAGE_PERIOD
from ..maths.pell import Solution
from ..parsing.equations import Equation, read_equation
from ..reports.equations import equation_report, pell, pell_rows
from ..reports.holdings import table_with
from ..reports.solved_equations import PellReport
from ..store.sql.results import Result
from .downloads import download, read_format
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
    report = pell(d, n or None, max_period=MAX_PAGE_PERIOD, max_digits=MAX_PAGE_DIGITS)
    equation = Equation(report.d, report.n) if n else read_equation(d)
    if format := request.args.get("format"):
        return _download(report, count, nth, read_format(format))
    classes = report.classes
    solutions: list[Solution] = []
    options: tuple[str | int, ...] = ()
    if report.is_soluble and nth:
        solutions, options = [report.nth(nth, MAX_PAGE_DIGITS)], ("--nth", nth)
    elif report.unit and classes:
        least = 1 if report.unit.x.bit_length() > _LONG_UNIT_BITS else _SOLUTIONS
        count = count or min(max(least, len(classes)), _MOST_SOLUTIONS)
        solutions, options = list(report.first(count, MAX_PAGE_DIGITS)), ("--count", count)
    is_plain = isinstance(equation, Equation) and not equation.is_swapped
    words = (digits(report.d), digits(report.n)) if is_plain else (plain(report.formula),)
    sql = _least_in_sql(db, equation) if isinstance(equation, Equation) else None
    return report_page(
        equation_report(report, solutions, first=nth or 1),
        Recipe(command("pell", *words, *options), sql),
        None,
        without_sql="The catalogue holds only the least solutions for N = ±1, of its own d.",
        template="pell.html",
        formats=list(Format),
        d=words[0],
        n="".join(words[1:]),
    )


def _download(report: PellReport, count: int | None, nth: int | None, format: Format) -> Page:
    """The rows that `catalog pell --full` prints."""
    rows = pell_rows(report, count, nth, MAX_PAGE_DIGITS, format, full=True)
    return download("pell", format, partial(Result(*rows).write, format=format))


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
