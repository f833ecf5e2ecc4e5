"""Printing a report, for the commands that tell of one number, family, field or formula."""

from enum import StrEnum
from typing import Annotated

import typer

from catalog.formats.cells import json_text
from catalog.formats.printers import PlainPrinter
from catalog.formats.shortening import IN_A_REPORT
from catalog.reports.parts import Report
from catalog.reports.render_json import render_json
from catalog.reports.render_text import render_text

from .console import note


class ReportFormat(StrEnum):
    TABLE = "table"
    JSON = "json"
    LATEX = "latex"


ReportFormatOption = Annotated[
    ReportFormat, typer.Option("--format", help="A table shortens long values; the others do not.")
]
Full = Annotated[bool, typer.Option("--full", help="Shorten nothing in the table.")]


def print_report(report: Report, format: ReportFormat, full: bool) -> None:
    if format is ReportFormat.JSON:
        print(json_text(render_json(report)))
    elif format is ReportFormat.LATEX:
        from catalog.reports.render_latex import render_latex

        print(render_latex(report), flush=True)
    else:
        printer = PlainPrinter(None if full else IN_A_REPORT)
        print(render_text(report, printer), flush=True)
        if printer.has_cut:
            note("Long values are cut at the dots. --full prints them whole.")
