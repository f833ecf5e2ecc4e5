"""The page of an equation x² − d·y² = N."""

from functools import partial
from pathlib import Path

from flask import request

from ..errors import InputError
from ..formats.cells import digits
from ..formats.printers import plain
from ..limits import MAX_PAGE_DIGITS, MAX_PAGE_PERIOD
from ..parsing.equations import Equation, read_equation
from ..reports.addresses import address
from ..reports.equations import equation_report, pell
from ..reports.holdings import table_with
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
    return report_page(
        equation_report(solved, count, nth, MAX_PAGE_DIGITS),
        Recipe(command("pell", *words, *options), sql),
        without_sql="The catalogue holds only the least solutions for N = ±1, of its own d.",
        template="pell.html",
        here=partial(address, request.path, **request.args.to_dict() | {"count": count}),
        d=words[0],
        n="".join(words[1:]),
    )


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
