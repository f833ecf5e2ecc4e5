"""The checks of the census."""

from typing import Any

from .relations import RelationCheck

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

RELATIONS = [
    RelationCheck("census_agreement", ("census",), [_CENSUS_AGREES]),
    RelationCheck("census_coverage", ("census",), [_CENSUS_CLAIMED], is_mendable=True),
]


def wrong_rows(columns: dict[str, Any]) -> list[tuple[int, str]]:
    # Only a worker that checks these rows needs Numba.
    from .census_walk import wrong_census_rows

    return wrong_census_rows(columns)
