"""The pages whose answer is rows: each saved query, and SQL."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from flask import Response, abort, request

from ..errors import CatalogError, DomainError, InputError
from ..formats import bfiles
from ..formats.cells import Format
from ..reports.addresses import address
from ..reports.sequences import complete_range
from ..store import schema
from ..store.sql.results import Result
from ..store.sql.saved import SavedSql, queries_by_topic, saved_query, shared_macros
from ..store.sql.sql_functions import FUNCTIONS
from . import recipes
from .downloads import download, read_format
from .opening import BusyError, opened
from .paging import in_digits, page_number, paged, sort_rows
from .rendering import Page, render
from .searching import TYPED

_EXAMPLES = (
    "SELECT d, x, y FROM units WHERE norm = -1 AND d < 200 ORDER BY d",
    "SELECT d, pell_x * pell_x - d * pell_y * pell_y AS one FROM units WHERE d IN (61, 9949)",
    "SELECT period_length, count(*) FROM census WHERE is_prime GROUP BY ALL ORDER BY ALL",
)


def queries_page(db: Path) -> str:
    recipe = recipes.Recipe(recipes.command("query"), None)
    return render("queries.html", topics=queries_by_topic(), recipe=recipe)


def query_page(db: Path, name: str) -> Page:
    try:
        saved = saved_query(name)
    except InputError as error:
        abort(404, str(error))
    given = {name: text for name, text in request.args.items() if text.strip()}
    page, format = given.pop("page", None), given.pop("format", None)
    sort = given.pop("sort", None)
    given.pop(TYPED, None)
    if format:
        return _query_download(db, saved, given, sort, read_format(format))
    show = partial(_show, "query.html", saved=saved, given=given)
    if not given and not all(each.optional for each in saved.parameters):
        return show()
    try:
        arguments, number = saved.arguments(given), page_number(page)
        with opened(db) as catalogue:
            result = catalogue.run_saved(name, given, deferred=True)
            table = paged(result, number, sort, has_no_ties=True)
    except (InputError, DomainError) as error:
        return show(error=error.cause)
    is_sequence = saved.bfile and (not saved.bfile.needs or saved.bfile.needs in given)
    is_sequence = is_sequence and not table.sort
    return show(
        table=table,
        completeness=result.completeness,
        here=partial(address, request.path, **given),
        formats=[each for each in Format if is_sequence or each is not Format.BFILE],
        recipe=recipes.of_query(saved, arguments, db),
    )


def _query_download(
    db: Path, saved: SavedSql, given: Mapping[str, str], sort: str | None, format: Format
) -> Response:
    arguments = saved.arguments(given)
    numbering = saved.numbering(arguments) if format is Format.BFILE else None
    with opened(db) as catalogue:
        result = catalogue.run_saved(saved.name, given, deferred=True)
        if sort_rows(result, sort) and numbering:
            raise InputError("A b-file is in the order of its sequence, and cannot be sorted.")
        if numbering:
            reach = complete_range(catalogue.question(saved.name, given), numbering)
            # The page says beside the link where a b-file ends.
            terms = numbering.terms(result.columns, result.rows, reach, note=lambda _: None)
            result = Result(bfiles.COLUMNS, (tuple(in_digits(term)) for term in terms))
        return download(saved.name, format, partial(result.write, format=format))


def sql_page(db: Path) -> Page:
    # A form sends each line end as CR LF.
    text = request.args.get("q", "").replace("\r\n", "\n").strip()
    allow_inexact = request.args.get("inexact") == "true"
    if format := request.args.get("format"):
        chosen = read_format(format)
        with opened(db, repeatable=True) as catalogue:
            result = catalogue.deferred_sql(text, allow_inexact)
            sort_rows(result, request.args.get("sort"))
            return download("rows", chosen, partial(result.write, format=chosen))
    show = partial(
        _show, "sql.html", text=text, allow_inexact=allow_inexact, examples=_EXAMPLES, **_entries()
    )
    if not text:
        return show()
    try:
        page = page_number(request.args.get("page"))
        # Each page and each download runs the statement anew, and must meet the same rows.
        with opened(db, repeatable=True) as catalogue:
            result = catalogue.deferred_sql(text, allow_inexact)
            table = paged(result, page, request.args.get("sort"), has_no_ties=False)
            completeness = catalogue.completeness_of(text)
    except BusyError:
        raise
    except CatalogError as error:
        # The one option that this page has is a box in its form.
        boxes = {"allow_inexact": "the box “even if that rounds”"}
        return show(error=error.worded(lambda keyword, _: boxes.get(keyword)))
    may_be_sequence = len(table.columns) <= 2 and all(table.are_numbers)
    return show(
        table=table,
        completeness=completeness,
        here=partial(address, "/sql", q=text, inexact="true" if allow_inexact else ""),
        formats=[each for each in Format if may_be_sequence or each is not Format.BFILE],
        recipe=recipes.of_sql(text, allow_inexact, db),
    )


def dictionary_page(db: Path) -> str:
    text = (
        "SELECT table_name, column_name, data_type, comment FROM duckdb_columns() "
        "WHERE database_name = current_database() AND NOT internal"
    )
    recipe = recipes.of_sql(text, False, db)._replace(sql=text)
    return render("dictionary.html", recipe=recipe, **_entries())


def _entries() -> dict[str, Any]:
    """Those of the data dictionary."""
    return {
        "tables": [*schema.TABLES.values(), *schema.VIEWS],
        "views": {view.name for view in schema.VIEWS},
        "functions": FUNCTIONS,
        "macros": shared_macros().values(),
    }


def _show(template: str, error: str | None = None, **values: Any) -> tuple[str, int]:
    """A mistake is named beside the form, which keeps what was typed."""
    return render(template, error=error, **{"table": None} | values), 400 if error else 200


PAGES = {
    "/queries": queries_page,
    "/query/<name>": query_page,
    "/sql": sql_page,
    "/dictionary": dictionary_page,
}
