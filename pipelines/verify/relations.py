"""Checks across rows, in SQL. They are quick, so they always see every row.

Each query returns a line for each failure.
"""

from typing import NamedTuple

from catalog.store import schema


class RelationCheck(NamedTuple):
    name: str
    # The tables whose rows it counts as checked.
    tables: tuple[str, ...]
    queries: list[str]


def _key_text(table: str) -> str:
    key = schema.key_of(schema.metadata.tables[table])
    named = ", ".join(f"'{column} = ' || {column}" for column in key)
    return f"'{table} ' || concat_ws(', ', {named})"


def _repeated_keys(table: str) -> str:
    key = ", ".join(schema.key_of(schema.metadata.tables[table]))
    return (
        f"SELECT {_key_text(table)} || ': occurs ' || count(*) || ' times' "
        f"FROM {table} GROUP BY {key} HAVING count(*) > 1"
    )


def _unmatched(table: str, column: str, others: str, problem: str) -> str:
    return (
        f"SELECT {_key_text(table)} || ': {problem}' FROM {table} "
        f"ANTI JOIN ({others}) AS others(other) ON {column} = other WHERE {column} IS NOT NULL"
    )


_DATA_TABLES = tuple(table.name for table in schema.DATA_TABLES)
_MEMBER_TABLES = tuple(table.name for table in schema.MEMBER_TABLES)

_REFERENCES = [
    _unmatched("members", "family", "SELECT family FROM families", "its family is missing"),
    _unmatched("members", "d", "SELECT d FROM expansions", "the expansion of its d is missing"),
    _unmatched(
        "members",
        "radicand",
        "SELECT d FROM expansions",
        "the expansion of its radicand is missing",
    ),
    _unmatched("expansions", "d", "SELECT d FROM units", "its unit is missing"),
    _unmatched("units", "d", "SELECT d FROM expansions", "its expansion is missing"),
    _unmatched(
        "expansions", "d", "SELECT unnest([d, radicand]) FROM members", "its member is missing"
    ),
    _unmatched("families", "family", "SELECT family FROM members", "its members are missing"),
    _unmatched("sleepers", "family", "SELECT family FROM families", "its family is missing"),
    # A step of 2 goes with a sleeper for each parity of s, and a step of 1 with a single one.
    _unmatched(
        "families",
        "family",
        "SELECT family FROM sleepers GROUP BY family "
        "HAVING count(*) = max(k_step) AND count(*) = 1 + (min(s_is_even) <> max(s_is_even))::INT",
        "it has not one sleeper for each parity of s",
    ),
]

_CENSUS_AGREES = """
    WITH small AS (SELECT * FROM expansions WHERE d <= (SELECT max(d)::BIGNUM FROM census))
    SELECT 'census d = ' || c.d || ': differs from its expansion or its unit'
    FROM census AS c
    JOIN small AS e ON c.d = try_cast(e.d AS BIGINT)
    JOIN units AS u ON u.d = e.d
    WHERE c.period_length <> e.period_length
        OR c.middle_term::BIGNUM IS DISTINCT FROM e.period[e.period_length // 2]
        OR NOT abs(c.regulator - u.regulator) <= 1e-9 * u.regulator
"""

# Rows are counted in blocks, and only a block with too few is searched for those it lacks. Past the
# last row, a few missing d stand for all.
_CENSUS_CLAIMED = """
    WITH claims AS (
        SELECT
            greatest(as_bound(low), 1) AS low,
            least(as_bound(high), (SELECT coalesce(max(d), 0) + 3 FROM census)) AS high
        FROM coverage WHERE source = 'census'
    ),
    blocks AS (
        SELECT block, greatest(low, block * 4096) AS low, least(high, block * 4096 + 4095) AS high
        FROM (SELECT *, unnest(range(low // 4096, high // 4096 + 1)) AS block FROM claims)
    ),
    counted AS (SELECT d // 4096 AS block, count(*) AS found FROM census GROUP BY ALL),
    wanted AS (
        SELECT unnest(range(low, high + 1)) AS d
        FROM blocks LEFT JOIN counted USING (block)
        WHERE found IS DISTINCT FROM high - low + 1 - floor(sqrt(high)) + floor(sqrt(low - 1))
    )
    SELECT 'census d = ' || d || ': claimed by coverage, and missing'
    FROM wanted ANTI JOIN census USING (d) WHERE floor(sqrt(d)) <> sqrt(d)
    UNION ALL
    SELECT 'census d = ' || d || ': not claimed by coverage'
    FROM census WHERE d > (SELECT coalesce(max(high), 0) FROM claims)
"""

RELATION_CHECKS = [
    RelationCheck("keys", _DATA_TABLES, [_repeated_keys(table) for table in _DATA_TABLES]),
    RelationCheck("references", _MEMBER_TABLES, _REFERENCES),
    RelationCheck("census_agreement", ("census",), [_CENSUS_AGREES]),
    RelationCheck("census_coverage", ("census",), [_CENSUS_CLAIMED]),
]
# Those that a missing or a doubled row fails.
MENDABLE_CHECKS = ("keys", "references", "census_coverage")
