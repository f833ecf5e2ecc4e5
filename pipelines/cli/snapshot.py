"""`catalog snapshot`."""

from pathlib import Path
from typing import Annotated

import typer

from catalog.formats.counts import counted_rows

from .. import api
from .console import note
from .options import DEFAULT_PATH, Db, Jobs, fetch_whole, location
from .progress import progress_bar

app = typer.Typer(help="Ship a catalogue as a versioned dataset.", no_args_is_help=True)

Snapshot = Annotated[
    Path,
    typer.Argument(
        metavar="PATH", parser=location, help="A snapshot's folder or zip, or its address."
    ),
]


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
    title: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Its title, in place of the standard one.")
    ] = None,
    url: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Where its folder or its zip will be published."),
    ] = None,
    doi: Annotated[
        str | None, typer.Option(metavar="ID", help="Its DOI, such as 10.5281/zenodo.1234567.")
    ] = None,
    as_zip: Annotated[
        bool, typer.Option("--zip", help="Write one zip file, not a folder.")
    ] = False,
    jobs: Jobs = None,
    db: Db = DEFAULT_PATH,
) -> None:
    """Write DIR/pell-catalog-VERSION/, ready for a data archive.

    Example: catalog snapshot create 1.0.0 --out releases
    """
    from ..snapshots.manifest import Release

    release = Release(version, tuple(author or ()), license, title, url, doi)
    with progress_bar("Writing") as progress:
        print(api.create_snapshot(db, out, release, as_zip, jobs, progress))
    if not release.is_citable:
        note("It has no CITATION.cff: that needs both --author and --license.")


@app.command()
def verify(path: Snapshot, jobs: Jobs = None) -> None:
    """Find any changed, missing or extra file, and any row that is claimed and missing.

    Example: catalog snapshot verify releases/pell-catalog-1.0.0
    """
    from catalog.store.revisions import known_revisions

    fetch_whole(path, anew=True)
    with progress_bar("Verifying") as progress:
        manifest = api.verify_snapshot(path, jobs, note, progress)
    is_known = manifest.revision in known_revisions()
    rows = sum(table.rows for table in manifest.tables.values())
    state = "whole" if is_known else "as it was made"
    print(f"ok: {path} is version {manifest.version}, {state}, with {rows:,} rows.")
    if not is_known:
        note("Its schema is newer. Upgrade pell-catalog to check its rows against its coverage.")


@app.command()
def restore(path: Snapshot, jobs: Jobs = None, db: Db = DEFAULT_PATH) -> None:
    """Verify a snapshot, and make a new catalogue of it, recomputing any rows that it lacks.

    Example: catalog snapshot restore releases/pell-catalog-1.0.0 --db copy.duckdb
    """
    from ..snapshots.restore import require_new_file

    require_new_file(db)
    fetch_whole(path)
    with progress_bar("Restoring") as progress:
        recomputed, left = api.restore_snapshot(path, db, jobs, note, progress)
    note(f"Restored {path} to {db}.")
    if recomputed:
        note(f"Recomputed the rows that the snapshot lacked: {counted_rows(recomputed)}.")
    if left:
        note(f"It still holds less than its coverage claims, and cannot be mended.{left.lines()}")


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(parser=location, help="The earlier snapshot.")],
    new: Annotated[Path, typer.Argument(parser=location, help="The later one.")],
) -> None:
    """Count the rows added, removed and changed, and say how the version should rise.

    Example: catalog snapshot diff releases/pell-catalog-1.0.0 releases/pell-catalog-1.1.0
    """
    from ..snapshots.diff import advice, compare

    changes = compare(old, new, note)
    for table in changes:
        counts = ", ".join(f"{count:,} {kind}" for kind, count in table.counts.items())
        print(f"{table.name}: {counts}")
        for line in table.column_changes + table.examples:
            print(f"    {line}")
    print(advice(changes))
