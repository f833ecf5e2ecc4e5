"""The figures of `catalog plot`, each drawn when it is asked for."""

from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import wrap
from typing import NamedTuple

from flask import Response, abort, request

from ..errors import CatalogError
from ..parsing.integers import quoted
from ..reports.figures import plot
from .opening import BusyError, opened
from .recipes import STRICT_NOTE, Recipe, command
from .rendering import render


class Figure(NamedTuple):
    title: str
    caption: str
    sql: str
    """The rows that it draws."""


FIGURES = {
    "periods": Figure(
        "Periods",
        "The period length of √d against d. The dots are records: periods longer than any before.",
        "SELECT d, period_length FROM proved_periods()",
    ),
    "regulators": Figure(
        "Regulators",
        "The regulator of Z[√d] against the period length, with the slope of Lévy's constant.",
        "SELECT d, period_length, regulator FROM proved_periods()",
    ),
    "creepers": Figure(
        "Creepers",
        "For the palindrome (m, …, m), the period length of √d grows along a few straight lines.",
        f"{STRICT_NOTE}SELECT * FROM creepers(strict := true) WHERE m <= 4",
    ),
    "class-numbers": Figure(
        "Class numbers",
        "The share of prime discriminants with class number 1, 3 and 5, beside Cohen and "
        "Lenstra's conjecture.",
        "SELECT discriminant, class_number FROM proved_fields()\n"
        "WHERE narrow_class_number % 2 = 1 AND discriminant <> 8",
    ),
}
MEDIA = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf"}


def figure_page(db: Path, name: str = "periods") -> str | Response:
    name, _, suffix = name.partition(".")
    if name not in FIGURES or suffix not in ("", *MEDIA):
        abort(404, f"There is no figure {quoted(name)}. Choose from: {', '.join(FIGURES)}.")
    if suffix:
        return _image(db, name, suffix)
    recipe = Recipe(command("plot", name, "--output", f"{name}.pdf", "--db", db), FIGURES[name].sql)
    return render("figure.html", name=name, figures=FIGURES, suffixes=MEDIA, recipe=recipe)


def _image(db: Path, name: str, suffix: str) -> Response:
    is_in_a_page = "inline" in request.args
    try:
        # `plot` opens the file itself, and would not tell a busy one from a damaged one.
        with opened(db):
            pass
        with TemporaryDirectory() as folder:
            plot(name, db, drawn := Path(folder, f"{name}.{suffix}"))
            response = Response(drawn.read_bytes(), mimetype=MEDIA[suffix])
    except (CatalogError, BusyError) as error:
        if not is_in_a_page:
            raise
        return undrawn(error)
    if not is_in_a_page:
        response.headers.set("Content-Disposition", "attachment", filename=drawn.name)
    return response


def undrawn(error: CatalogError) -> Response:
    """Why an image is not drawn, as an image. A browser would show a page as a broken one."""
    lines = wrap(error.cause.replace("`", ""), 60)
    return Response(render("undrawn.svg", lines=lines), mimetype=MEDIA["svg"])


PAGES = {"/figures": figure_page, "/figures/<name>": figure_page}
