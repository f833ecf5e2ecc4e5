/*
title = "What is the least d whose square root has each palindrome?"
topic = "palindromes"
description = """A family appears only where coverage proves it: no earlier member that could do \
better is missing."""
complete = "least_radicands"
parameters.palindrome = { type = "palindrome", help = "only this one", optional = true }
parameters.max_n = { type = "length", help = "the longest palindrome", optional = true }
*/
WITH roots AS (
    SELECT e.family, e.k, e.s, e.radicand, e.is_primitive, e.v, e.alpha_period_length - 1 AS n
    FROM (
        FROM members WHERE NOT $strict OR $palindrome::BIGNUM[] IS NOT NULL
        UNION ALL FROM members SEMI JOIN proved_families(depth := 3) USING (family)
        WHERE $strict AND $palindrome::BIGNUM[] IS NULL
    ) AS e
    WHERE e.radicand IS NOT NULL
        AND (
            $palindrome::BIGNUM[] IS NULL
            OR e.family = replace($palindrome::BIGNUM[]::VARCHAR, ' ', '')
        )
),

repeats AS (
    SELECT r.family, list(r.s) AS values_of_s
    FROM roots AS r
    WHERE NOT r.is_primitive
    GROUP BY r.family
),

-- As far as the range reaches, no radicand is missing.
least_in_range AS (
    SELECT r.family, min(r.radicand) AS radicand
    FROM roots AS r
    WHERE r.is_primitive AND r.radicand <= complete_to('range')::BIGNUM
    GROUP BY r.family
),

-- A primitive member has v = A_n, so its even s are lcm(2, v) apart. It is the least if all the
-- even s before it are catalogued and repeat a shorter period.
stepped AS (
    SELECT
        r.*,
        CASE WHEN big_is_odd(r.v) THEN r.v + r.v ELSE r.v END AS step
    FROM roots AS r
    WHERE r.is_primitive AND ($max_n::INTEGER IS NULL OR r.n <= $max_n::INTEGER)
)

SELECT r.family, r.n, r.radicand AS d, r.k
FROM stepped AS r
LEFT JOIN repeats AS p ON p.family = r.family
LEFT JOIN least_in_range AS l ON l.family = r.family
WHERE CASE
    WHEN r.s <= r.step OR r.radicand = l.radicand THEN true
    WHEN p.family IS NOT NULL
        THEN r.s <= big_mul(r.step, 1 + len(list_filter(p.values_of_s, lambda _s: _s < r.s)))
END
ORDER BY d
