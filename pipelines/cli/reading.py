"""`catalog query`, `sql`, `info` and `plot`: the commands that read a catalogue."""

from contextlib import closing
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from catalog.errors import InputError
from catalog.notation.formats import Digits, Format
from catalog.notation.integers import quoted

from .console import aligned, chosen_format, note, print_rows, read_bytes
from .options import DEFAULT_PATH, Db, Limit, Output, RowFormat

_PLAN_COLUMNS = ("explain_key", "explain_value")


class Picture(StrEnum):
    PERIODS = "periods"
    CREEPERS = "creepers"
    REGULATORS = "regulators"


def query(
    name: Annotated[str | None, typer.Argument(help="Leave it out to list the queries.")] = None,
    parameters: Annotated[
        list[str] | None,
        typer.Option("--param", "-p", metavar="NAME=VALUE", help="A parameter; repeatable."),
    ] = None,
    format: RowFormat = None,
    output: Output = None,
    limit: Limit = None,
    db: Db = DEFAULT_PATH,
) -> None:
    """Run a saved query, and say how complete its answer is.

    Example: catalog query d_with_period -p length=7 -p max_d=1e5
    """
    from catalog.store.saved import saved_query

    format = chosen_format(format, output)
    if name is None:
        _list_queries(format, output)
        return
    saved, given = saved_query(name), _assignments(parameters or [])
    # A mistyped parameter is worth reporting before a missing file.
    saved.arguments(given)
    from catalog.store.catalogue import Catalogue

    with Catalogue(db, Digits) as catalogue:
        # One row more than the limit shows whether any were left out.
        result = catalogue.run_saved(name, given, None if limit is None else limit + 1)
        columns = tuple(saved.bfile) if format is Format.BFILE and saved.bfile else result.columns
        places = [result.columns.index(column) for column in columns]
        try:
            rows = ([row[place] for place in places] for row in result.rows)
            print_rows(columns, rows, format, output, limit)
        finally:
            note(result.completeness)
        if format is Format.BFILE and saved.complete == "listed":
            note("A b-file's indices are those of the sequence only as far as it is complete.")


def _assignments(typed: list[str]) -> dict[str, str]:
    given: dict[str, str] = {}
    for text in typed:
        name, equals, value = text.partition("=")
        if not equals:
            raise InputError(f"Write a parameter as NAME=VALUE, not {quoted(text)}.")
        if given.setdefault(name.strip(), value) != value:
            raise InputError(f"The parameter {quoted(name)} is given twice.")
    return given


def _list_queries(format: Format, output: Path | None) -> None:
    from catalog.store.saved import saved_queries

    queries = saved_queries().values()
    if format is not Format.TABLE or output:
        rows = [(each.name, each.title, [one.name for one in each.parameters]) for each in queries]
        print_rows(("name", "title", "parameters"), rows, format, output)
        return
    for each in queries:
        print(f"{each.name}: {each.title}")
        for one in each.parameters:
            print(f"    -p {one.name}={one.type.upper()}  {one.help}{' (optional)' * one.optional}")


def sql(
    text: Annotated[str | None, typer.Argument(help="The SQL, or - for standard input.")] = None,
    file: Annotated[Path | None, typer.Option(help="Read the SQL from this file.")] = None,
    allow_inexact: Annotated[
        bool, typer.Option("--allow-inexact", help="Run it even if it rounds a BIGNUM.")
    ] = False,
    format: RowFormat = None,
    output: Output = None,
    limit: Limit = None,
    db: Db = DEFAULT_PATH,
) -> None:
    """Run DuckDB SQL, read-only, and print the rows of its last statement.

    Example: catalog sql "SELECT d, x, y FROM units WHERE big_mod(d, 4) = 1 LIMIT 5"
    """
    from catalog.notation.cells import decode
    from catalog.store.catalogue import Catalogue

    if (text is None) == (file is None):
        raise InputError(
            "Give the SQL in one way: as text, with --file, or as - for standard input."
        )
    if text is None or text == "-":
        text = decode(read_bytes(file or Path("-")), guess_code_page=False)
    with Catalogue(db, Digits) as catalogue:
        result = catalogue.sql(text, allow_inexact=allow_inexact)
        if result.columns == _PLAN_COLUMNS and not (format or output):
            print("\n".join(drawing for _, drawing in result.rows))
            return
        print_rows(result.columns, result.rows, chosen_format(format, output), output, limit)


def info(format: RowFormat = None, db: Db = DEFAULT_PATH) -> None:
    """Show a catalogue's rows, coverage and schema version.

    Example: catalog info --db catalog.duckdb
    """
    from catalog.store.completeness import describe_coverage
    from catalog.store.coverage import read_coverage, read_unfinished
    from catalog.store.files import open_for_reading
    from catalog.store.results import count_rows
    from catalog.store.revisions import head_revision
    from catalog.store.schema import DATA_TABLES

    with closing(open_for_reading(db)) as connection:
        counts = {table.name: count_rows(connection, table.name) for table in DATA_TABLES}
        coverage = describe_coverage(read_coverage(connection))
        unfinished = list(read_unfinished(connection))
    facts = [
        ("schema", "version", head_revision()),
        *(("rows", name, count) for name, count in counts.items()),
        *(("coverage", source, phrase) for source, phrase in coverage.items()),
        *(("unfinished", "build", command) for command in unfinished),
    ]
    if format in (None, Format.TABLE):
        print(f"{db}: {db.stat().st_size / 1e6:,.1f} MB")
        print(
            aligned(
                (f"{topic:<10} {name}", f"{value:,}" if topic == "rows" else str(value))
                for topic, name, value in facts
            )
        )
    else:
        print_rows(("topic", "name", "value"), facts, format)


def plot(
    picture: Annotated[Picture, typer.Argument(help="What to draw.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="A .png, .svg or .pdf file.")],
    db: Db = DEFAULT_PATH,
) -> None:
    """Draw a figure. This needs the `plot` extra.

    Example: catalog plot periods --output periods.pdf
    """
    from .. import plots

    plots.plot(picture, db, output)
    note(f"Wrote {output}.")
