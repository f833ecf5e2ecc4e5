/*
title = "What are the fields and class numbers of this palindrome's members?"
topic = "fields"
description = """Every member as far as the orders go, then the catalogued ones past them, marked \
`is_past_orders`. `class_number` is that of the order Z[α], of discriminant d."""
complete = "family_orders"
bfile = { value = "field_class_number" }
parameters.palindrome = { type = "palindrome", help = "the terms, such as 2,5,5,2" }
parameters.max_discriminant = { type = "integer", help = "the largest d", optional = true }
*/
WITH candidates AS (
    -- √d = s + 2α with 0 < α < 1, and s has the parity of d.
    SELECT
        o.*,
        floor(sqrt(o.discriminant))::BIGINT AS root,
        root - mod(root + o.discriminant, 2) AS s
    FROM orders AS o
    WHERE o.discriminant <= least(complete_to('orders'), as_bound($max_discriminant))
        AND mod(len($palindrome::BIGNUM[]) + 1, o.alpha_period_length) = 0
),

-- The orders store no periods, so walk the complete quotients (p + √d)/q of each candidate.
matches AS MATERIALIZED (
    SELECT c.*, (c.s * c.s - c.discriminant) // 4 AS t
    FROM candidates AS c
    WHERE expands_as(
        c.discriminant, c.root, c.s, (c.discriminant - c.s * c.s) // 2, $palindrome::BIGNUM[]
    )
),

-- k = (−1)^n·(B_n·t + B_{n-1}·s), which is what the palindrome's matrices leave of ±(t, s).
first_match AS (
    SELECT list_reduce(
        list_prepend(
            {'upper': (m.sign * m.t)::BIGNUM, 'lower': (m.sign * m.s)::BIGNUM},
            list_transform(
                $palindrome::BIGNUM[], lambda _term: {'upper': _term, 'lower': '0'::BIGNUM}
            )
        ),
        lambda _at, _next: {'upper': big_mul(_next.upper, _at.upper) + _at.lower, 'lower': _at.upper}
    ).lower AS k
    FROM (
        SELECT s, t, 1 - 2 * mod(len($palindrome::BIGNUM[]), 2) AS sign
        FROM matches ORDER BY s LIMIT 1
    ) AS m
),

within_orders AS (
    SELECT
        (SELECT k FROM first_match) + (row_number() OVER (ORDER BY m.s) - 1)::BIGNUM AS k,
        m.s::BIGNUM AS s,
        m.discriminant::BIGNUM AS d,
        m.class_number,
        m.conductor,
        f.lmfdb_label,
        f.radicand AS field_radicand,
        f.class_number AS field_class_number,
        false AS is_past_orders
    FROM matches AS m JOIN fields AS f ON f.discriminant = m.field_discriminant
),

past_orders AS (
    SELECT e.k, e.s, e.d, true AS is_past_orders
    FROM members AS e
    WHERE e.family = replace($palindrome::BIGNUM[]::VARCHAR, ' ', '')
        AND NOT $strict
        AND complete_to('orders') > 0
        AND e.d > complete_to('orders')::BIGNUM
        AND ($max_discriminant::BIGNUM IS NULL OR e.d <= $max_discriminant::BIGNUM)
)

SELECT r.*
FROM (FROM within_orders UNION ALL BY NAME FROM past_orders) AS r
ORDER BY r.d
