/*
title = "The fields of one palindrome: no member lies between the orders and the first one past."
*/
WITH near AS (
    -- s < √d < s + 2, so the first member past the orders is among these five.
    SELECT
        o.*,
        list_transform(
            list_transform(
                range(5),
                lambda _j: o.first_s
                    + o.a * (_j + greatest(0, (floor(sqrt(o.reach))::BIGINT - 2 - o.first_s) // o.a))
            ),
            lambda _s: _s * _s + 4 * (o.b * _s + o.c) // o.a
        ) AS discriminants
    FROM (SELECT *, complete_to('orders') AS reach FROM @own_family) AS o
)

SELECT
    NULL AS reason,
    r.reach,
    CASE
        -- An answer without a single field is not what was asked for. Where A_n is too large to
        -- find the first member, the answer must show one. A_n is at most the product of the terms,
        -- each plus 1, and e^41 < 10^18: so for a short palindrome DuckDB drops that search.
        WHEN $max_discriminant::BIGNUM IS NULL THEN coalesce(
            r.first_s * r.first_s + 4 * (r.b * r.first_s + r.c) // r.a <= r.reach,
            EXISTS (
                FROM _answer AS e
                WHERE NOT e.is_past_orders AND list_sum(
                    list_transform($palindrome::BIGNUM[], lambda _term: ln(as_bound(_term) + 1))
                ) > 41
            )
        )
        ELSE $max_discriminant::BIGNUM < coalesce(
            list_filter(r.discriminants, lambda _d: _d > r.reach)[1], r.reach + 1
        )::VARCHAR::BIGNUM
    END AS is_complete,
    bound_text('discriminant', r.reach) || ', and the question is about a member past that' AS scope
FROM near AS r
