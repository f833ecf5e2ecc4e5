"""The `catalog` command."""

import atexit
import gc
import io
import os
import sys
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Annotated

import typer

from catalog.version import VERSION

from .console import note
from .failures import RUNNING_APP, explain
from .interrupts import watch_for_interrupts
from .options import SIGNED_ARGUMENTS
from .progress import elapsed_clock
from .streams import guard_streams
from .topics import COMMANDS, GroupedByTopic

# `query` reads the options that name its parameters itself.
_TAKE_SIGNED_ARGUMENTS = ("show", "family", "formula", "pell", "field", "sql", "query")
# These can be slow, and cannot tell how far they have come.
_WITHOUT_A_BAR = {"query": "Running the query", "plot": "Drawing", "migrate": "Migrating"}


def make_app(wanted: str | None = None) -> typer.Typer:
    """Setting up every command takes longer than `show` does, so one may be named in advance."""
    named = _command_module(wanted) if wanted else None
    # Plain help: Rich's markup would swallow the brackets of palindromes.
    app = typer.Typer(
        name="catalog",
        cls=GroupedByTopic,
        no_args_is_help=True,
        add_completion=named is None,
        context_settings={"help_option_names": ["-h", "--help"]},
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        callback=_catalog,
    )
    for module in [named] if named else _all_commands():
        name = module.__name__.rpartition(".")[2]
        if hasattr(module, "app"):
            app.add_typer(module.app, name=name)
        else:
            settings = SIGNED_ARGUMENTS if name in _TAKE_SIGNED_ARGUMENTS else None
            command = getattr(module, name)
            if name in _WITHOUT_A_BAR:
                command = elapsed_clock(_WITHOUT_A_BAR[name])(command)
            # Click would cut the summary to one line.
            summary = (command.__doc__ or "").partition("\n")[0]
            epilog = module.epilog(sys.argv[2:]) if hasattr(module, "epilog") else None
            app.command(context_settings=settings, short_help=summary, epilog=epilog)(command)
    return app


def _command_module(name: str) -> ModuleType | None:
    """A command is a module here with a function of its own name, or for a group a Typer `app`."""
    if not name.isalpha() or name == "main" or not find_spec(f".{name}", __package__):
        return None
    module = import_module(f".{name}", __package__)
    return module if hasattr(module, name) or hasattr(module, "app") else None


def _all_commands() -> list[ModuleType]:
    names = (name for topic in COMMANDS.values() for name in topic)
    return [import_module(f".{name}", __package__) for name in names]


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"pell-catalog {VERSION}")
        raise typer.Exit


def _catalog(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Periodic continued fractions, their palindromic families, and Pell's equations.

    Start with `catalog build --max-n 20`, and then `catalog query`. Or try `catalog show 61`.
    """


def _spare_idle_work() -> None:
    # Nothing here multiplies matrices, and NumPy's idle threads would spin in every process.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Searching the imported modules for cycles, as they load and at exit, takes about 0.3 s.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


class _NoPandas:
    """A finder of modules, which makes pandas look absent.

    Where it is installed, Arrow and DuckDB import it only to ask whether a value is one of its own.
    """

    def find_spec(self, name: str, *_: object, **__: object) -> None:
        if name == "pandas":
            raise ModuleNotFoundError("This command has no use for pandas.", name=name)


def _run_command() -> None:
    RUNNING_APP.set(app := make_app(sys.argv[1] if sys.argv[1:] else None))
    try:
        # On Windows, Typer would take [1,2,1] for a pattern of file names.
        app(windows_expand_args=False)
    except SystemExit as leaving:
        # Typer leaves without a word after any broken pipe, such as that to a worker.
        if isinstance(leaving.__context__, BrokenPipeError):
            raise leaving.__context__ from None
        # The end of the answer may yet meet a full disk.
        sys.stdout.flush()
        raise


def main() -> None:
    # A program that calls us to capture what we print keeps its streams, and its own handlers.
    owns_the_process = sys.stdout is sys.__stdout__
    if owns_the_process:
        guard_streams()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # The same bytes on every system: Windows would end each line of a b-file with CRLF.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    _spare_idle_work()
    if owns_the_process:
        watch_for_interrupts()
        # Importing it would add a fifth to the time of a small build.
        if sys.argv[1:2] in (["build"], ["snapshot"]):
            sys.meta_path.insert(0, _NoPandas())
    try:
        _run_command()
    except (Exception, KeyboardInterrupt) as error:
        failure = explain(error)
        if failure is None:
            raise
        note(failure.message)
        sys.exit(failure.status)
