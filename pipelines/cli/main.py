"""The `catalog` command."""

import io
import os
import sys
from typing import Annotated

import typer

from ...version import VERSION
from . import adding, building, checking, families, numbers, reading, searching, snapshots
from .console import note
from .failures import explain, watch_for_interrupts
from .options import SIGNED_ARGUMENTS

# Plain help: Rich's markup would swallow the brackets of palindromes.
app = typer.Typer(
    name="catalog",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
app.command()(building.build)
app.command()(reading.query)
app.command()(reading.sql)
app.command()(reading.info)
app.command()(reading.plot)
app.command(context_settings=SIGNED_ARGUMENTS)(numbers.show)
app.command(context_settings=SIGNED_ARGUMENTS)(families.family)
app.command()(searching.search)
app.command()(checking.verify)
app.command()(building.migrate)
app.add_typer(adding.app, name="add")
app.add_typer(snapshots.app, name="snapshot")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"pell-catalog {VERSION}")
        raise typer.Exit


@app.callback()
def _catalog(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Periodic continued fractions, their palindromic families, and Pell's equations.

    Start with `catalog show 61`, or `catalog build --max-n 20` and then `catalog query`.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    watch_for_interrupts()
    try:
        app()
    except SystemExit as leaving:
        if isinstance(leaving.__context__, BrokenPipeError):
            # The reader has had enough, as `head` does. That is no failure.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(0)
        raise
    except (Exception, KeyboardInterrupt) as error:
        failure = explain(error)
        if failure is None:
            raise
        note(failure.message)
        sys.exit(failure.status)
