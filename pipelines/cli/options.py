"""Options that several commands share, and how their values are read."""

from pathlib import Path
from typing import Annotated, Any

import typer

from catalog import DB_VARIABLE, DEFAULT_DB
from catalog.errors import InputError
from catalog.formats.cells import Format
from catalog.limits import MAX_JOBS
from catalog.parsing.integers import parse_integer
from catalog.parsing.locations import Address, read_location

from .console import note
from .progress import progress_bar

DEFAULT_PATH = Path(DEFAULT_DB)
# Lets an argument start with a minus sign, as a negative number or an SQL comment does.
SIGNED_ARGUMENTS = {"ignore_unknown_options": True}


def integer_option(
    help: str, *names: str, least: int | None = 0, most: int | None = None, metavar: str = "N"
) -> Any:
    """An option read exactly from any of 1000000, 1_000_000, 1e6 and 10^6."""

    def parse(value: str | int) -> int:
        try:
            number = parse_integer(str(value))
        except InputError as error:
            raise typer.BadParameter(str(error)) from error
        if least is not None and number < least:
            raise typer.BadParameter(f"It must be at least {least}.")
        if most is not None and number > most:
            raise typer.BadParameter(f"It passes the limit of {most:,}.")
        return number

    return typer.Option(*names, help=help, parser=parse, metavar=metavar)


def location(text: str | Path) -> Path:
    """A path, or an address that shows its version and its downloads on standard error."""
    try:
        path = read_location(text)
    except InputError as error:
        raise typer.BadParameter(str(error)) from error
    if isinstance(path, Address):
        path.bar, path.note = progress_bar, note
    return path


def fetch_whole(path: Path, anew: bool = False) -> None:
    """Fetch all of an address now, under a bar of its own. `anew` is as in `CachedSnapshot`."""
    if isinstance(path, Address):
        from catalog.store.snapshot.cache import CachedSnapshot

        CachedSnapshot(path, anew).whole()


Db = Annotated[
    Path,
    typer.Option(
        "--db",
        envvar=DB_VARIABLE,
        parser=location,
        metavar="PATH",
        help="The catalogue file, or for questions a snapshot's folder or address.",
    ),
]
Jobs = Annotated[
    int | None,
    integer_option("Workers; by default one a core.", least=1, most=MAX_JOBS),
]
IgnoreFreeSpace = Annotated[
    bool, typer.Option("--ignore-free-space", help="Start even if the disk looks too small.")
]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Run on the Dask scheduler at tcp://HOST:PORT instead."),
]
MaxPeriod = Annotated[int, integer_option("Refuse a longer period.", least=1, most=10**12)]
RowFormat = Annotated[
    Format | None,
    typer.Option("--format", help="By default table, or what the name of --output suggests."),
]
Output = Annotated[Path | None, typer.Option("--output", "-o", help="Write to this file.")]
Limit = Annotated[int | None, integer_option("Stop after this many rows.", most=10**18)]
Range = Annotated[
    str | None, typer.Option("--range", metavar="A..B", help="The values of the formula's letter.")
]
