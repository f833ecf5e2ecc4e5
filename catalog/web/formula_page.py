"""The page of a formula: its verdict, and a plot of its periods."""

from pathlib import Path
from typing import Any

from flask import Response, request

from ..errors import CatalogError, InputError
from ..formats.cells import Format
from ..formats.formulas import math
from ..limits import MAX_PAGE_PERIOD, MAX_PAGE_RANGE
from ..maths.letters import Formula
from ..maths.several_letters import CasesVerdict
from ..parsing.formulas import read_radicand
from ..parsing.integers import read_range
from ..parsing.polynomials import NoPolynomialError
from ..reports.formula_ranges import FormulaRange, FormulaRow, range_rows
from ..reports.formulas import formula_report, judge_with_claims, without_proof
from ..reports.parts import Inline, Paragraph, Part, Report, Section, Table, link_to_d, small
from ..reports.symbols import Symbols
from .cuts import link_to_the_command
from .downloads import REPORT_FORMATS, read_format, rows_download
from .figure_pages import MEDIA, undrawn
from .formula_plots import plot_of
from .recipes import Recipe, command
from .rendering import Page, render, report_page

_OF_SHORT_PERIODS, _OF_ANY_OTHER = "1..60", "1..16"
_SHORT_COLUMNS = "n", "period_length", "alpha_period_length"


def formula_page(_db: Path) -> Page:
    text, chosen = (request.args.get(name, "").strip() for name in ("f", "range"))
    if not text:
        return render("formula_form.html", f="", range="")
    options: tuple[str, ...] = ("--range", chosen) if chosen else ()
    try:
        verdict, claimed = judge_with_claims(text)
    except NoPolynomialError:
        # The range that was chosen may be one on which the formula is an integer.
        verdict, claimed = without_proof(*read_radicand(text)), ()
    report = formula_report(verdict, claimed)
    if isinstance(verdict, CasesVerdict) and not chosen:
        # Several letters have no plot. With a range, they are refused below.
        return _page(report, text, options, range="", letter=None)
    if verdict.verdict == "unknown" and not isinstance(verdict.formula, Formula):
        options = ("--range", chosen := chosen or _OF_ANY_OTHER)
    ns = read_range(chosen or _OF_SHORT_PERIODS)
    if ns[MAX_PAGE_RANGE:]:
        raise InputError(
            f"A page has at most {MAX_PAGE_RANGE} values. `catalog formula` lists more."
        )
    max_period = MAX_PAGE_PERIOD * 10 if options else MAX_PAGE_PERIOD
    found = FormulaRange(text, ns, max_period)
    if _asks_for_rows():
        if request.args["format"] == Format.BFILE:
            # It has no gaps, so a negative d at the start would leave it empty.
            first = next((place for place, row in enumerate(found) if row.d >= 0), 0)
            found = FormulaRange(text, ns[first:], max_period) if first else found
        # The page says beside the link where a b-file ends.
        return rows_download("periods", range_rows(found, note=lambda _: None))
    # A verdict does not wait for a plot that nobody asked for. The browser fetches that one later.
    plot = None
    if options:
        report.sections.append(_periods_section(found, rows := list(found)))
        plot = plot_of(rows)
    return _page(
        report,
        text,
        options,
        range=chosen,
        letter=found.letter,
        plot=plot,
        is_an_image=False,
        first_range=_OF_SHORT_PERIODS,
        max_period=max_period,
        row_formats=list(Format),
        to_the_rest=link_to_the_command("The command counts further."),
    )


def plot_image(_db: Path) -> Response:
    try:
        ns = read_range(_OF_SHORT_PERIODS)
        found = FormulaRange(request.args.get("f", ""), ns, MAX_PAGE_PERIOD)
        plot = plot_of(list(found))
    except CatalogError as error:
        return undrawn(error)
    image = render(
        "plot.svg", plot=plot, letter=found.letter, max_period=MAX_PAGE_PERIOD, is_an_image=True
    )
    return Response(image, mimetype=MEDIA["svg"])


def _asks_for_rows() -> bool:
    """A format that the verdict has too is the verdict's, unless the address says `rows`."""
    if not (asked := request.args.get("format")):
        return False
    return "rows" in request.args or read_format(asked) not in REPORT_FORMATS


def _page(report: Report, text: str, options: tuple[str, ...], **shown: Any) -> Page:
    return report_page(
        report,
        Recipe(command("formula", text, *options), None),
        without_sql="The catalogue holds no letters.",
        template="formula.html",
        f=text,
        **shown,
    )


def _periods_section(found: FormulaRange, rows: list[FormulaRow]) -> Section:
    ours = Symbols(found.letter)
    columns: list[Inline] = [math("#", found.letter), ours("d"), ["period of ", ours("√d")]]
    columns += ["period of ", math("α")], "regulator"
    cells: list[list[Inline]] = [
        [row.n, link_to_d(row.d) if row.period_length else row.d, *row[2:]] for row in rows
    ]
    named = [
        row._asdict() | {key: small(getattr(row, key)) for key in _SHORT_COLUMNS} for row in rows
    ]
    remarks = list(found.sentences())
    table = Table(columns, cells, data={"periods": named, "remarks": remarks})
    parts: list[Part] = [*map(Paragraph, remarks), table]
    return Section("periods", parts, "periods")


PAGES = {"/formula": formula_page, "/formula/plot.svg": plot_image}
