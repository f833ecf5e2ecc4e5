"""`catalog serve`."""

import signal
import sys
import time
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from catalog.errors import CatalogError, InputError
from catalog.limits import DEFAULT_EXPORTED_D, MAX_EXPORTED_D

from .console import note
from .options import DEFAULT_PATH, Db, fetch_whole, integer_option
from .progress import progress_bar

_WEB_EXTRA = ("flask", "waitress", "psutil")

Port = Annotated[
    int, integer_option("The port on this machine; 0 picks a free one.", most=65535, metavar="P")
]
Export = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Do not serve: write the pages to this new folder, as files."),
]
MaxD = Annotated[
    int | None,
    integer_option(
        f"With --export, the last d to have a page; by default {DEFAULT_EXPORTED_D}.",
        least=2,
        most=MAX_EXPORTED_D,
    ),
]


def serve(
    port: Port = 8061, db: Db = DEFAULT_PATH, export: Export = None, max_d: MaxD = None
) -> None:
    """Browse a catalogue in a web browser. This needs the `web` extra.

    Example: catalog serve --port 8061
    """
    if max_d and not export:
        raise InputError("--max-d goes with --export. The server has a page for every d.")
    if not all(map(find_spec, _WEB_EXTRA)):
        raise CatalogError("Serving needs an extra: in the checkout, run `pip install '.[web]'`.")
    if export and not find_spec("matplotlib"):
        raise CatalogError(
            "The figures need an extra: in the checkout, run `pip install '.[plot]'`."
        )
    # Unwinding removes the temporary files, which the default action would leave.
    signal.signal(signal.SIGTERM, _leave)
    # A page has a time limit, which a download could pass at every try.
    fetch_whole(db)
    if export:
        _export(db, export, max_d or DEFAULT_EXPORTED_D)
    else:
        _listen(db, port)


def _export(db: Path, folder: Path, max_d: int) -> None:
    from catalog.web.exporting import export_pages

    with progress_bar("Exporting") as progress:
        count, notes = export_pages(db, folder, max_d, progress)
    for line in notes:
        note(line)
    print(f"Wrote {count:,} files, for d up to {max_d:,}. Open {folder / 'index.html'}")


def _listen(db: Path, port: int) -> None:
    from catalog.web.limits import Limits
    from catalog.web.server import serving

    with serving(db, port, Limits()) as address:
        print(f"Serving {db} at {address} (Ctrl-C stops it)", flush=True)
        while True:
            # A signal may reach another thread, and Python acts on it only when this one wakes.
            time.sleep(0.2)


def _leave(number: int, _frame: object) -> None:
    # A service manager signals the process and then its group. One unwinding is enough.
    signal.signal(number, signal.SIG_IGN)
    sys.exit(128 + number)
