"""`catalog info`."""

from contextlib import closing

from catalog.formats.cells import Format
from catalog.parsing.locations import Address
from catalog.reports.render_text import aligned
from catalog.store.coverage import describe_coverage
from catalog.store.paths import db_flag

from .console import note, print_rows
from .options import DEFAULT_PATH, Db, RowFormat


def info(format: RowFormat = None, db: Db = DEFAULT_PATH) -> None:
    """Show a catalogue's rows, coverage and schema version.

    Example: catalog info --db catalog.duckdb
    """
    from catalog.store.connections import count_rows
    from catalog.store.coverage import read_coverage, read_unfinished
    from catalog.store.files import log_notice, open_for_reading
    from catalog.store.older import Schema
    from catalog.store.revisions import stored_revision
    from catalog.store.shortfall import count_shortfall
    from catalog.store.snapshot.layout import is_snapshot_folder
    from catalog.store.snapshot.views import OpenSnapshot

    snapshot = OpenSnapshot(db) if is_snapshot_folder(db) else None
    # The manifest has counted a snapshot's rows, so the tables of an address need no fetching.
    listed = snapshot.manifest.tables if snapshot else {}
    with closing(snapshot.connection if snapshot else open_for_reading(db)) as connection:
        revision = stored_revision(connection)
        counts = {
            name: listed[name].rows if name in listed else count_rows(connection, name)
            for name in (table.name for table in Schema(revision).tables)
        }
        coverage = describe_coverage(read_coverage(connection))
        checked = () if isinstance(db, Address) else None
        lacking = count_shortfall(connection, read_coverage(connection), checked)
        unfinished = [f"{command} {db_flag(db)}" for command in read_unfinished(connection)]
    if snapshot:
        manifest = snapshot.manifest
        size = sum(part.bytes for part in manifest.parts)
        what = f"snapshot {manifest.version}, "
    else:
        size, what = db.stat().st_size, ""
    facts = [
        ("schema", "version", revision),
        *(("rows", name, count) for name, count in counts.items()),
        *(("coverage", source, phrase) for source, phrase in coverage.items()),
        *(("unfinished", "build", command) for command in unfinished),
    ]
    if format in (None, Format.TABLE):
        print(f"{db}: {what}{size / 1e6:,.1f} MB")
        print(
            *aligned(
                (f"{topic:<10} {name}", f"{value:,}" if topic == "rows" else str(value))
                for topic, name, value in facts
            ),
            sep="\n",
        )
    else:
        print_rows(("topic", "name", "value"), facts, format)
    if notice := log_notice(db):
        note(notice)
    lacking.require_none(db)
