"""`catalog query`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from catalog.errors import InputError
from catalog.formats import bfiles
from catalog.formats.cells import Digits, Format
from catalog.parsing.integers import quoted
from catalog.reports.sequences import complete_range

from .console import chosen_format, note, print_result, print_rows
from .options import DEFAULT_PATH, Db, Limit, Output, RowFormat
from .parameters import given_parameters

if TYPE_CHECKING:
    from catalog.store.sql.saved import SavedSql


def query(
    name: Annotated[
        str | None,
        typer.Argument(
            help="Leave it out to list the queries.", autocompletion=lambda: _query_names()
        ),
    ] = None,
    values: Annotated[
        list[str] | None,
        typer.Argument(help="Parameters, as --length 7; a required one may go without its name."),
    ] = None,
    parameters: Annotated[
        list[str] | None,
        typer.Option("--param", "-p", metavar="NAME=VALUE", help="A parameter; repeatable."),
    ] = None,
    format: RowFormat = None,
    output: Output = None,
    limit: Limit = None,
    db: Db = DEFAULT_PATH,
    strict: Annotated[
        bool,
        typer.Option(
            "--strict",
            help="Fail unless the answer is complete. With no bound, give only its complete part.",
        ),
    ] = False,
) -> None:
    """Run a saved query, and say how complete its answer is.

    Example: catalog query d_with_period 7 --max-d 1e5
    """
    from catalog.store.sql.saved import saved_query

    format = chosen_format(format, output)
    if name is None:
        _list_queries(format, output)
        return
    if name.startswith("-"):
        raise InputError(
            f"Name the query before {quoted(name)}, as in `catalog query d_with_period --length 7`."
        )
    saved = saved_query(name)
    given = given_parameters(saved, parameters or [], values or [])
    # A mistyped parameter is worth reporting before a missing file.
    arguments = saved.arguments(given)
    numbering = saved.numbering(arguments) if format is Format.BFILE else None
    from catalog.store.catalogue import Catalogue

    with Catalogue(db, Digits) as catalogue:
        # One row more than the limit shows whether any were left out.
        result = catalogue.run_saved(
            name, given, None if limit is None else limit + 1, deferred=True, strict=strict
        )
        try:
            if numbering:
                reach = complete_range(catalogue.question(name, given), numbering)
                terms = numbering.terms(result.columns, result.rows, reach, note)
                print_rows(bfiles.COLUMNS, terms, format, output, limit)
            else:
                print_result(result, format, output, limit)
        finally:
            note(result.completeness)
    if saved.see_also and format is Format.TABLE:
        note(saved.see_also)


def _list_queries(format: Format, output: Path | None) -> None:
    from catalog.store.sql.saved import queries_by_topic, saved_queries

    if format is not Format.TABLE or output:
        rows = [
            (each.name, each.title, [one.name for one in each.parameters])
            for each in saved_queries().values()
        ]
        print_rows(("name", "title", "parameters"), rows, format, output)
        return
    sections = []
    for heading, queries in queries_by_topic().items():
        lines = [heading]
        for each in queries:
            lines.append(f"  {each.name}: {each.title}")
            lines += (f"      {line}" for line in _parameter_lines(each))
        sections.append("\n".join(lines))
    print("\n\n".join(sections))


def _parameter_lines(saved: "SavedSql") -> Iterator[str]:
    for one in saved.parameters:
        yield f"-p {one.name}={one.type.upper()}  {one.help}{' (optional)' if one.optional else ''}"


def epilog(arguments: list[str]) -> str | None:
    """What `catalog query NAME --help` adds: that query's question and its parameters."""
    if not {"-h", "--help"} & set(arguments):
        return None
    from catalog.store.sql.saved import saved_queries

    if not (saved := saved_queries().get(arguments[0])):
        return None
    # Click keeps the lines of a paragraph that starts with a backspace.
    lines = "\n".join(_parameter_lines(saved)) or "It takes no parameter."
    return f"{saved.name}: {saved.title} {saved.description}\n\n\b\n{lines}"


def _query_names() -> list[str]:
    from catalog.store.sql.saved import saved_queries

    return list(saved_queries())
