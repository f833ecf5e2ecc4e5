"""`catalog snapshot`."""

from pathlib import Path
from typing import Annotated

import typer

from .console import note
from .options import DEFAULT_PATH, Db
from .progress import progress_bar

app = typer.Typer(help="Ship a catalogue as a versioned dataset.", no_args_is_help=True)

Folder = Annotated[Path, typer.Argument(metavar="PATH", help="A snapshot's folder.")]


@app.command()
def create(
    version: Annotated[str, typer.Argument(help="MAJOR.MINOR.PATCH.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to put it in.")] = Path(),
    author: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help='"Family, Given", or a name to keep whole; repeatable.'),
    ] = None,
    license: Annotated[
        str | None, typer.Option(metavar="ID", help="The data's SPDX licence, such as CC-BY-4.0.")
    ] = None,
    db: Db = DEFAULT_PATH,
) -> None:
    """Write DIR/pell-catalog-VERSION/, ready for a data archive.

    Example: catalog snapshot create 1.0.0 --out releases
    """
    from ..snapshots.create import create as write
    from ..snapshots.manifest import Release

    release = Release(version, tuple(author or ()), license)
    with progress_bar("Writing") as progress:
        print(write(db, out, release, progress))
    if not release.is_citable:
        note("It has no CITATION.cff: that needs both --author and --license.")


@app.command()
def verify(path: Folder) -> None:
    """Find any changed, missing or extra file.

    Example: catalog snapshot verify releases/pell-catalog-1.0.0
    """
    from ..snapshots.check import check_contents, check_files

    manifest = check_files(path)
    with progress_bar("Verifying") as progress:
        check_contents(path, manifest, progress)
    rows = sum(table.rows for table in manifest.tables.values())
    print(f"ok: {path} is version {manifest.version}, whole, with {rows:,} rows.")


@app.command()
def restore(path: Folder, db: Db = DEFAULT_PATH) -> None:
    """Verify a snapshot, and make a new catalogue of it.

    Example: catalog snapshot restore releases/pell-catalog-1.0.0 --db copy.duckdb
    """
    from ..snapshots.restore import restore as load

    with progress_bar("Restoring") as progress:
        load(path, db, progress)
    note(f"Restored {path} to {db}.")


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(help="The earlier snapshot.")],
    new: Annotated[Path, typer.Argument(help="The later one.")],
) -> None:
    """Count the rows added, removed and changed, and say how the version should rise.

    Example: catalog snapshot diff releases/pell-catalog-1.0.0 releases/pell-catalog-1.1.0
    """
    from ..snapshots.diff import advice, compare

    changes = compare(old, new)
    for table in changes:
        counts = ", ".join(f"{count:,} {kind}" for kind, count in table.counts.items())
        print(f"{table.name}: {counts}")
        for line in table.column_changes + table.examples:
            print(f"    {line}")
    print(advice(changes))
