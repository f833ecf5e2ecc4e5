"""`catalog field`."""

from typing import Annotated

import typer

from catalog import fields
from catalog.limits import DEFAULT_FIELD_PERIOD, DEFAULT_MAX_SECONDS
from catalog.parsing.field_names import read_field
from catalog.reports.fields import field_report

from .console import note
from .options import integer_option
from .progress import elapsed_clock
from .reporting import Full, ReportFormat, ReportFormatOption, print_report


def field(
    d: Annotated[
        str, typer.Argument(help="A positive non-square, a number in the field, or an LMFDB label.")
    ],
    max_seconds: Annotated[
        int, integer_option("Refuse a field that takes PARI longer.", least=1, most=10**6)
    ] = int(DEFAULT_MAX_SECONDS),
    max_period: Annotated[
        int, integer_option("Leave out a unit whose period is longer.", least=1, most=10**12)
    ] = DEFAULT_FIELD_PERIOD,
    full: Full = False,
    format: ReportFormatOption = ReportFormat.TABLE,
) -> None:
    """Show the field Q(√d): its fundamental unit, regulator, class group and narrow group.

    Examples: catalog field 61; catalog field 10^20+39; catalog field 2.2.229.1
    """
    name = read_field(d)
    with elapsed_clock("Computing the field"):
        found = fields.field(d, max_seconds=max_seconds, max_period=max_period)
    report = field_report(found, name)
    print_report(report, format, full)
    if found.u is None:
        note(f"The unit is left out, as its period passes --max-period, which is {max_period:,}.")
    for sentence in report.notes:
        note(sentence)
