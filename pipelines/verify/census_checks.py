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

RELATIONS = [RelationCheck("census_agreement", ("census",), [_CENSUS_AGREES])]


def wrong_rows(columns: dict[str, Any]) -> list[tuple[int, str]]:
    # Only a worker that checks these rows needs Numba.
    from .census_walk import wrong_census_rows

    return wrong_census_rows(columns)
