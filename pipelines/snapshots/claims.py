"""Whether a snapshot holds all that it claims. Version 0.1.0 could leave out a table's end."""

import glob
from contextlib import closing
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from catalog.errors import CatalogError
from catalog.store.connections import first_line, scratch_connection, sql_literal
from catalog.store.coverage import read_coverage
from catalog.store.spans import Span

from ..build.shortfall import find_shortfall
from ..workers.pool import Workers
from ..workers.progress import Progress, unreported
from .manifest import Manifest


def lost_claims(connection: DuckDBPyConnection, manifest: Manifest) -> list[Span]:
    """The table `coverage` can be short like any other, but the manifest repeats it whole."""
    stored = set(read_coverage(connection))
    return [span for span in manifest.coverage if span not in stored]


def check_claims(
    folder: Path, manifest: Manifest, workers: Workers, progress: Progress = unreported
) -> None:
    with closing(scratch_connection("1GB")) as connection:
        try:
            _make_views(connection, folder, manifest)
            lost = lost_claims(connection, manifest)
            found = find_shortfall(connection, read_coverage(connection) + lost, workers, progress)
        except duckdb.ProgrammingError as error:
            raise CatalogError(f"{folder} lacks a table or column: {first_line(error)}") from error
    if lost:
        found.lacking["rows of coverage"] = len(lost)
    if found:
        way_out = (
            "Its coverage is at fault: ask for a new one"
            if found.impossible
            else "`catalog snapshot restore` recomputes the rest; make a new version from that"
        )
        raise CatalogError(
            f"The snapshot {folder} is as it was made, but holds less than its coverage claims. "
            f"{way_out}.{found.lines()}"
        )


def _make_views(connection: DuckDBPyConnection, folder: Path, manifest: Manifest) -> None:
    for name, table in manifest.tables.items():
        # DuckDB takes a path for a pattern, and a folder named a=b for a column.
        paths = ", ".join(
            sql_literal(glob.escape(str(folder.absolute() / part.path))) for part in table.parts
        )
        connection.execute(
            f'CREATE VIEW "{name}" AS FROM read_parquet([{paths}], hive_partitioning = false)'
        )
