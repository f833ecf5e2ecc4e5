"""The templates, and what they may call. Whatever else goes into one is escaped."""

import re
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from flask import current_app, has_app_context, request
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape
from werkzeug import Response

from ..errors import InputError
from ..formats.cells import Format, json_text
from ..formats.counts import counted
from ..formats.html import formula
from ..formats.printers import PlainPrinter, plain
from ..formats.shortening import IN_A_CELL
from ..maths.big import to_decimal
from ..reports import addresses
from ..reports.parts import Report
from ..reports.render_html import inline_html, render_html
from ..reports.render_json import render_json
from ..reports.render_latex import render_latex
from ..reports.render_text import render_text
from ..version import VERSION
from .cuts import this_page_with
from .downloads import REPORT_FORMATS, download, read_format, rows_download
from .recipes import Recipe
from .typed_text import search_values

_SUBSCRIPT = re.compile(r"\b([aAB])_(\{[^}]+\}|\w\b)")
_EXPONENT = re.compile(r"\^(\([^)]+\)|⌈[^⌉]+⌉|\w+)")
_QUERY = re.compile(r"<code>catalog query (\w+)</code>")
_OEIS = re.compile(r"\bA[0-9]{6}\b")
Page = Response | str | tuple[str, int]

COMPUTED = "Not in the catalogue: computed for this page"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals.update(to=addresses, counted=counted, version=VERSION)
    environment.filters.update(
        inline=inline_html,
        prose=prose,
        indexed=indexed,
        cited=cited,
        grouped="{:,}".format,
        decimal=to_decimal,
    )
    return environment


def compile_templates() -> None:
    """So that no page waits for it."""
    for name in _environment().list_templates():
        _environment().get_template(name)


def render(template: str, /, **values: Any) -> str:
    is_exported = has_app_context() and current_app.config["IS_EXPORTED"]
    defaults = {"recipe": None, "is_exported": is_exported} | search_values()
    return _environment().get_template(template).render(defaults | values)


def static_files() -> dict[str, str]:
    """By address: ours, and ziamath's font STIX Two Math. Without such a font, radicals break."""
    spec = find_spec("ziamath")
    fonts = Path(spec.origin).parent.glob("fonts/STIXTwoMath*") if spec and spec.origin else ()
    files = dict(zip(["/static/math.ttf"], map(str, fonts), strict=False))
    own = Path(__file__).with_name("static").iterdir()
    return files | {f"/static/{file.name}": str(file) for file in own}


def report_page(
    report: Report,
    recipe: Recipe,
    standing: str = "Computed for this page",
    is_held: bool = False,
    without_sql: str = "",
    template: str = "report.html",
    **values: Any,
) -> Page:
    """A report's page, or with `?format=` its download.

    `standing` says how much of it the catalogue holds, and `without_sql` why there is no SQL.
    """
    writers: dict[Format, Callable[[], str]] = {
        Format.TABLE: lambda: render_text(report, PlainPrinter()),
        Format.LATEX: lambda: render_latex(report),
        Format.JSON: lambda: json_text(render_json(report)),
    }
    if asked := request.args.get("format"):
        name, format = request.path.split("/")[1], read_format(asked)
        if report.rows:
            return rows_download(name, report.rows)
        if format not in REPORT_FORMATS:
            raise InputError(f"This page downloads as {', '.join(REPORT_FORMATS)}.")
        text = writers[format]() + "\n"
        return download(name, format, lambda file: file.write(text.encode()))
    return render(
        template,
        report=report,
        title=plain(report.title, IN_A_CELL),
        heading=formula(report.title),
        body=render_html(report.sections),
        recipe=recipe,
        standing=standing,
        is_held=is_held,
        without_sql=without_sql,
        **{"here": this_page_with, "formats": list(Format if report.rows else REPORT_FORMATS)}
        | values,
    )


def error_page(status: int, title: str, message: str) -> str:
    """It needs no request, so the server can show it when a page has been stopped."""
    return render("error.html", status=status, title=title, message=message)


def refusal(status: int, title: str, message: str) -> Response:
    return Response(error_page(status, title, message), status, mimetype="text/html")


def prose(text: str) -> Markup:
    """A message or a description, whose backquotes mark code."""
    return Markup("").join(
        Markup("<code>{}</code>").format(part) if place % 2 else escape(part)
        for place, part in enumerate(re.split(r"`([^`\n]+)`", text))
    )


def indexed(text: str) -> Markup:
    """A description from the schema, with its subscripts and exponents set."""
    lowered = _SUBSCRIPT.sub(lambda at: at[1] + _script("sub", "_", at[2]), str(escape(text)))
    return Markup(_EXPONENT.sub(lambda at: _script("sup", "^", at[1]), lowered))


def _script(tag: str, sign: str, escaped: str) -> str:
    """Its sign and brackets stay at no size, so that a copy of x² is not x2."""
    inner = escaped.strip("(){}")
    before, _, after = escaped.partition(inner)
    closing = f'<span class="unseen">{after}</span>' if after else ""
    return f'<{tag}><span class="unseen">{sign}{before}</span>{inner}{closing}</{tag}>'


def cited(text: str) -> Markup:
    """`prose` of our own, with a link for each saved query and each sequence of the OEIS."""
    linked = _QUERY.sub(r'<a href="/query/\1">\g<0></a>', str(prose(text)))
    return Markup(_OEIS.sub(r'<a href="https://oeis.org/\g<0>">\g<0></a>', linked))
