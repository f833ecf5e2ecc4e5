"""Running every check, on all rows or on a seeded sample."""

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from random import Random

from duckdb import DuckDBPyConnection

from catalog.formats.cells import short_text
from catalog.reports.outcomes import MOST_EXAMPLES, Outcome, Verification
from catalog.store import schema
from catalog.store.connections import count_rows
from catalog.store.coverage import read_coverage
from catalog.store.description import Table
from catalog.store.files import open_for_reading
from catalog.store.older import Schema
from catalog.store.revisions import stored_revision
from catalog.store.shortfall import Shortfall
from catalog.store.spans import Span
from catalog.store.sql import macros

from ..ingest.claims import find_shortfall, impossible_claim
from ..workers.pool import Workers
from ..workers.progress import Progress, unreported
from .checks import COVERAGE_CHECK, INTERVAL_CHECKS, RELATION_CHECKS, ROW_CHECKS
from .pieces import Piece, check_piece

_ROWS_A_PIECE = 16384
# A sample is runs of neighbouring rows, which DuckDB reads without scanning the rest.
_SAMPLE_RUNS, _SAMPLE_RUN_ROWS = 40, 50


def verify(
    path: Path, seed: int | None, workers: Workers, progress: Progress = unreported
) -> Verification:
    """The outcome of each named check. Without a seed, every row is checked."""
    sampler = None if seed is None else Random(seed)
    with closing(open_for_reading(path, memory_limit="2GB")) as connection:
        older = Schema(stored_revision(connection))
        tables = older.tables
        structure = Outcome("schema", len(tables), "table", checked=len(tables))
        structure.fail(list(_missing_columns(connection, tables)))
        if structure.failures:
            return Verification((structure,))
        older.stand_in(connection)
        macros.shadow_stale(connection, older.absent_columns)
        outcomes = {
            name: Outcome(name, count_rows(connection, table)) for name, table in ROW_CHECKS.items()
        }
        coverage = list(_check_coverage(connection, sampler, workers))
        pieces = list(_row_pieces(connection, path, sampler))
        with workers.run(check_piece, pieces) as checked:
            relations = list(_check_relations(connection))
            for done, (piece, (size, failures)) in enumerate(checked, start=1):
                outcomes[piece.check].checked += size
                outcomes[piece.check].fail(failures)
                progress(done, len(pieces))
    return Verification((structure, *relations, *outcomes.values(), *coverage))


def _missing_columns(connection: DuckDBPyConnection, tables: list[Table]) -> Iterator[str]:
    """The other checks take the columns for granted. One that a user added is no fault."""
    found = connection.execute(
        "SELECT table_name, column_name, data_type FROM duckdb_columns() "
        "WHERE database_name = current_database() AND schema_name = 'main'"
    )
    stored = set(found.fetchall())
    for table in tables:
        for name, kind in table.types.items():
            if (table.name, name, kind) not in stored:
                yield f"{table.name}.{name}: missing, or not a {kind}"


def _check_coverage(
    connection: DuckDBPyConnection, sampler: Random | None, workers: Workers
) -> Iterator[Outcome]:
    coverage = read_coverage(connection)
    for table in INTERVAL_CHECKS:
        claims = [span for span in coverage if span.source == table]
        rows, key = count_rows(connection, table), schema.INTERVALS[table].key
        outcome = Outcome(f"{table}_{COVERAGE_CHECK}", rows, checked=rows)
        _report(find_shortfall(connection, claims, workers), outcome)
        bound = min(max((span.high for span in claims), default=0), 2**63 - 1)
        unclaimed = f"SELECT '{table} {key} = ' || {key} || ': not claimed by coverage'"
        _report_rows(connection, f"{unclaimed} FROM {table} WHERE {key} > {bound:d}", outcome)
        yield outcome
    members = count_rows(connection, "members")
    faults = {
        span: impossible_claim(span, members)
        for span in coverage
        if span.source not in INTERVAL_CHECKS
    }
    claims = [span for span, fault in faults.items() if not fault]
    outcome = Outcome(COVERAGE_CHECK, sum(span.size for span in claims), "position")
    outcome.fail([fault for fault in faults.values() if fault])
    if sampler:
        claims = list(_sampled_claims(claims, sampler))
    outcome.checked = sum(span.size for span in claims)
    # The check of references names each row that a member should have brought.
    _report(find_shortfall(connection, claims, workers, with_their_rows=False), outcome)
    yield outcome


def _report(found: Shortfall, outcome: Outcome) -> None:
    outcome.fail(found.impossible)
    named = [f"{row}: claimed by coverage, and missing" for row in found.examples]
    outcome.fail(named, found.lacking.total())


def _report_rows(connection: DuckDBPyConnection, query: str, outcome: Outcome) -> None:
    """Count each line that the query returns as a failure."""
    rows = connection.execute(
        f"SELECT line, count(*) OVER () FROM ({query}) AS found(line) "
        f"ORDER BY length(line), line LIMIT {MOST_EXAMPLES}"
    ).fetchall()
    outcome.fail([short_text(line) for line, _ in rows], rows[0][1] if rows else 0)


def _check_relations(connection: DuckDBPyConnection) -> Iterator[Outcome]:
    for check in RELATION_CHECKS:
        total = sum(count_rows(connection, table) for table in check.tables)
        outcome = Outcome(check.name, total, checked=total)
        for query in check.queries:
            _report_rows(connection, query, outcome)
        yield outcome


def _sampled_runs(size: int, sampler: Random) -> list[range]:
    starts = range(0, size, _SAMPLE_RUN_ROWS)
    chosen = sorted(sampler.sample(starts, min(len(starts), _SAMPLE_RUNS)))
    return [range(start, min(start + _SAMPLE_RUN_ROWS, size)) for start in chosen]


def _row_pieces(
    connection: DuckDBPyConnection, path: Path, sampler: Random | None
) -> Iterator[Piece]:
    for name, table in ROW_CHECKS.items():
        found = connection.execute(f"SELECT coalesce(max(rowid) + 1, 0) FROM {table}")
        ((end,),) = found.fetchall()
        if sampler and end:
            yield Piece(path, name, tuple(_sampled_runs(end, sampler)))
        else:
            for start in range(0, end, _ROWS_A_PIECE):
                yield Piece(path, name, (range(start, start + _ROWS_A_PIECE),))


def _sampled_claims(claims: list[Span], sampler: Random) -> Iterator[Span]:
    """Choose runs of positions, each as likely as any other among all the spans."""
    runs = _sampled_runs(sum(span.size for span in claims), sampler)
    start = 0
    for span in claims:
        for run in runs:
            low, high = max(run.start - start, 0), min(run.stop - start, span.size) - 1
            if low <= high:
                yield span._replace(low=span.low + low, high=span.low + high)
        start += span.size
