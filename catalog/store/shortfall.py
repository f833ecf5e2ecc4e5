"""The one check that a catalogue or a snapshot holds what its coverage claims.

The cheap level counts the rows of each table over an interval. It runs before a query is called
complete, before a build, and when a snapshot is opened. The full level also looks for each claimed
member by its key, and says where rows are missing. `verify`, `mend` and the snapshots use that.

Neither computes a row. The tables are a catalogue's own, or views of a snapshot.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from duckdb import DuckDBPyConnection

from ..errors import CatalogError, require_copied
from ..formats.cells import short_text
from ..maths.big import brief, from_decimal
from .connections import count_rows, one_number
from .description import Interval
from .schema import INTERVAL_TABLES, INTERVALS, TABLES
from .snapshot.layout import quoted_command
from .spans import Span, merged

if TYPE_CHECKING:
    import pyarrow as pa

MOST_NAMED = 20
# A claim to far more than a table holds is a fault of the claim, and could take for ever even to
# list. Every table is given credit for this many rows, so that a small one may lose them all.
CREDIT = 1_000_000
# Rows are counted in blocks of so many positions, and only a short block is searched.
_BLOCK = 65_536
# DuckDB gives a small insert only one thread.
_BYTES_AN_INSERT = 16 << 20
_COUNTED = [name for name, table in TABLES.items() if table.is_counted]

_WHOLE_MEMBERS = """
    WITH whole_families AS (
        SELECT family FROM families SEMI JOIN (
            SELECT family FROM sleepers GROUP BY family
            HAVING max(k_step) = 1 OR min(s_is_even) <> max(s_is_even)
        ) USING (family)
    ),
    whole_roots AS (SELECT d FROM expansions SEMI JOIN units USING (d))
    SELECT m.family, m.k FROM members AS m
    SEMI JOIN whole_families AS f ON f.family = m.family
    SEMI JOIN whole_roots AS a ON a.d = m.d
    SEMI JOIN whole_roots AS b ON b.d = coalesce(m.radicand, m.d)
"""


@dataclass
class Shortfall:
    """What is claimed and missing. It is false when nothing is."""

    # How much is missing, by what is counted.
    lacking: Counter[str] = field(default_factory=Counter)
    # Claims that no computation would make true.
    impossible: list[str] = field(default_factory=list)
    # Only from the full level: the spans to compute again, and the first missing rows.
    spans: list[Span] = field(default_factory=list)
    examples: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.lacking or self.impossible)

    def __str__(self) -> str:
        return "; ".join(self._findings())

    def lines(self) -> str:
        """The findings, each on an indented line of its own after a line break."""
        return "".join(f"\n  {line}" for line in self._findings())

    def require_none(self, path: Path) -> None:
        if self:
            raise CatalogError(
                f"{path} holds less than its coverage claims. "
                f"Run {quoted_command('mend', path)} first.{self.lines()}"
            )

    def _findings(self) -> list[str]:
        counts = [f"missing {what}: {count:,}" for what, count in self.lacking.items()]
        return counts + self.impossible


def count_shortfall(
    connection: DuckDBPyConnection,
    coverage: list[Span],
    tables: Collection[str] | None = None,
    keys_up_to: Callable[[str, int], str] = lambda table, _high: table,
) -> Shortfall:
    """The cheap level, for these tables or for all. A d that was added singly is not counted.

    `keys_up_to` gives SQL for a table's rows, of which it may leave out those past a bound.
    """
    found = Shortfall()
    for claim in coverage:
        interval = INTERVALS.get(claim.source)
        if not interval or (interval.takes_singles and claim.low != 1):
            continue
        if not 1 <= claim.low <= claim.high < 2**63:
            found.impossible.append(f"coverage of {claim.source}: no build makes such a row")
            continue
        for table in _COUNTED:
            if TABLES[table].interval is interval and (tables is None or table in tables):
                held = _count_within(connection, keys_up_to(table, claim.high), interval, claim)
                lacking = interval.rows_in(claim.low, claim.high) - held
                found.lacking += Counter({f"rows of {table}": lacking})
    return found


def locate_rows(connection: DuckDBPyConnection, claim: Span, found: Shortfall) -> None:
    """The full level for the claim of a source that has its own table. It adds to `found`."""
    table, interval = claim.source, INTERVALS[claim.source]
    if interval.rows_in(claim.low, claim.high) > 2 * max(count_rows(connection, table), CREDIT):
        found.impossible.append(f"coverage of {claim.source}: it claims far more rows than exist")
        return
    short = []
    for block, lacking in _short_blocks(connection, interval, claim):
        found.lacking[f"rows of {table}"] += lacking
        short.append(block)
        if len(found.examples) < MOST_NAMED:
            found.examples += _missing_keys(connection, interval, block)[:MOST_NAMED]
    found.spans += merged(short)


def locate_members(
    connection: DuckDBPyConnection,
    claimed: Iterable[tuple[list[Span], "pa.Table"]],
    found: Shortfall,
    with_their_rows: bool = True,
) -> None:
    """The full level for members. `claimed` pairs spans with the `family` and `k` that they name.

    With `with_their_rows`, a member also counts as missing if its family, a sleeper, an expansion
    or a unit is.
    """
    connection.execute(
        "CREATE TEMP TABLE claimed (batch INTEGER, fingerprint UHUGEINT, k BIGNUM, name VARCHAR)"
    )
    batches: list[list[Span]] = []
    for keys in _numbered_keys(claimed, batches):
        connection.register("incoming", keys)
        rows = "SELECT batch, md5_number(family), k, left(family, 200) FROM incoming"
        inserted = one_number(connection, f"INSERT INTO temp.claimed {rows}")
        require_copied("claimed members", len(keys), inserted)
    held = _WHOLE_MEMBERS if with_their_rows else "FROM members"
    ((numbers, lacking, first),) = connection.execute(f"""
        SELECT list(DISTINCT batch), count(DISTINCT (fingerprint, k)),
            arg_min((name, k::VARCHAR), (length(name), name, k), {MOST_NAMED})
        FROM temp.claimed ANTI JOIN (
            SELECT md5_number(family) AS fingerprint, k::BIGNUM AS k FROM ({held})
        ) USING (fingerprint, k)
    """).fetchall()
    connection.execute("DROP TABLE temp.claimed")
    if lacking:
        found.lacking["members, or rows that they bring"] = lacking
        found.spans += (span for number in sorted(numbers) for span in batches[number])
        found.examples += (
            f"members family = {short_text(name)}, k = {brief(from_decimal(k))}"
            for name, k in dict.fromkeys(first)
        )


def _numbered_keys(
    claimed: Iterable[tuple[list[Span], "pa.Table"]], batches: list[list[Span]]
) -> Iterator["pa.Table"]:
    """The keys of many batches at a time. Their `batch` is where it adds the spans to `batches`."""
    import pyarrow as pa

    pending: list[pa.Table] = []
    size = 0
    for spans, keys in claimed:
        numbered = keys.append_column("batch", pa.repeat(len(batches), len(keys)))
        batches.append(spans)
        if pending and (size > _BYTES_AN_INSERT or numbered.schema != pending[0].schema):
            yield pa.concat_tables(pending)
            pending, size = [], 0
        pending.append(numbered)
        size += numbered.nbytes
    if pending:
        yield pa.concat_tables(pending)


def _within(interval: Interval, span: Span) -> str:
    return f"{interval.key} BETWEEN '{span.low:d}' AND '{span.high:d}'"


def _count_within(
    connection: DuckDBPyConnection, rows: str, interval: Interval, claim: Span
) -> int:
    """Where a claim may take in its source's whole table, the rows outside it are counted instead.

    DuckDB rules those out by each row group's least and greatest key, and so reads none.
    """
    if rows in INTERVAL_TABLES:
        total = count_rows(connection, rows)
        if total <= interval.rows_in(claim.low, claim.high):
            key = interval.key
            outside = f"{key} < {claim.low:d} OR {key} > {claim.high:d} OR {key} IS NULL"
            return total - count_rows(connection, f"{rows} WHERE {outside}")
    return count_rows(connection, f"{rows} WHERE {_within(interval, claim)}")


def _short_blocks(
    connection: DuckDBPyConnection, interval: Interval, claim: Span
) -> Iterator[tuple[Span, int]]:
    counts = connection.execute(
        f"SELECT {interval.key} // {_BLOCK}, count(*) FROM {interval.source} "
        f"WHERE {_within(interval, claim)} GROUP BY ALL"
    )
    held = dict(counts.fetchall())
    for number in range(claim.low // _BLOCK, claim.high // _BLOCK + 1):
        low, high = max(claim.low, number * _BLOCK), min(claim.high, (number + 1) * _BLOCK - 1)
        if (lacking := interval.rows_in(low, high) - held.get(number, 0)) > 0:
            yield claim._replace(low=low, high=high), lacking


def _missing_keys(connection: DuckDBPyConnection, interval: Interval, block: Span) -> list[str]:
    table = interval.source
    rows = connection.execute(
        f"SELECT {interval.key} FROM {table} WHERE {_within(interval, block)}"
    )
    held = {key for (key,) in rows.fetchall()}
    return [
        f"{table} {interval.key} = {key}"
        for key in range(block.low, block.high + 1)
        if key not in held and interval.rows_in(key, key)
    ]
