"""The checks of the orders."""

from typing import Any

from .relations import RelationCheck

# The order of discriminant 4d is Z[√d].
_CENSUS_AGREES = """
    SELECT 'orders discriminant = ' || o.discriminant || ': differs from census d = ' || c.d
    FROM census AS c JOIN orders AS o ON o.discriminant = 4 * c.d
    WHERE o.alpha_period_length <> c.period_length
        OR NOT abs(o.regulator - c.regulator) <= 1e-9 * c.regulator
        OR (o.conductor = 1) <> (c.is_squarefree AND mod(c.d, 4) <> 1)
"""

# The unit ε = (u + v√d)/2 has u = ε + norm/ε.
_MEMBERS_AGREE = """
    WITH small AS (
        SELECT try_cast(d AS BIGINT) AS discriminant, alpha_period_length, is_first, u FROM members
        WHERE is_primitive AND d <= (SELECT max(discriminant)::BIGNUM FROM orders)
    )
    SELECT 'orders discriminant = ' || discriminant || ': differs from its member'
    FROM orders AS o JOIN small AS m USING (discriminant)
    WHERE o.alpha_period_length <> m.alpha_period_length
        OR o.is_minimal_type <> m.is_first
        OR abs(
            o.regulator + try(ln(1 + o.unit_norm * exp(-2 * o.regulator))) - big_log10(m.u) * ln(10)
        ) <= 1e-9 * o.regulator IS NOT TRUE
"""

RELATIONS = [RelationCheck("orders_agreement", ("orders",), [_CENSUS_AGREES, _MEMBERS_AGREE])]


def wrong_rows(columns: dict[str, Any]) -> list[tuple[int, str]]:
    # Only a worker that checks these rows needs Numba.
    from .cycles import wrong_order_rows

    return wrong_order_rows(columns)
