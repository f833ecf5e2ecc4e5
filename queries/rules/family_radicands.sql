/*
title = "Every d with one palindrome. Its members may reach much further than any census."
*/
WITH places AS (
    -- Each source's position for the last palindrome whose terms are no larger than this one's.
    SELECT
        c.source, c.members, c.low::DOUBLE AS low, c.high::DOUBLE AS high,
        least(
            pow(
                as_bound(list_max($palindrome::BIGNUM[])),
                CASE c.source WHEN 'constant' THEN 1 ELSE (c.n + 1) // 2 END
            ),
            1e18
        ) AS place
    FROM coverage AS c
    WHERE c.n = len($palindrome::BIGNUM[])
        AND (c.source = 'palindromes' OR list_unique($palindrome::BIGNUM[]) = 1)
),

built AS (
    SELECT min(p.members) AS depth
    FROM places AS p
    WHERE p.low <= p.place
    GROUP BY p.source
    HAVING sum(least(p.high, p.place) - p.low + 1) = max(p.place)
),

first_missing AS (
    SELECT f.s0, f.a_n, greatest(f.k, max(c.high) + '1'::BIGNUM) AS k
    FROM (
        SELECT
            e.family, e.s0, e.a_n,
            e.k_min + (SELECT coalesce(max(b.depth), 0) FROM built AS b)::BIGNUM AS k
        FROM families AS e
        WHERE e.family = replace($palindrome::BIGNUM[]::VARCHAR, ' ', '')
    ) AS f
    LEFT JOIN coverage AS c ON c.family = f.family AND c.low <= f.k
    GROUP BY f.s0, f.a_n, f.k
),

bounded AS (
    -- A radicand is more than (s/2)².
    SELECT r.has_sqrt, big_mul(r.s, r.s) > small_multiple(4, $max_d::BIGNUM) AS has_members
    FROM (
        SELECT o.has_sqrt, coalesce(m.s0 + big_mul(m.k, m.a_n), o.first_s::VARCHAR::BIGNUM) AS s
        FROM @own_family AS o LEFT JOIN first_missing AS m ON true
    ) AS r
),

unbounded AS (SELECT o.has_sqrt, false AS has_members FROM @own_family AS o)

SELECT
    CASE WHEN NOT r.has_sqrt
        THEN 'no square root has this palindrome, as it fails Friesen''s condition'
    END AS reason,
    r.reach,
    CASE
        WHEN $max_d::BIGNUM IS NULL THEN r.reach > 0
        ELSE as_bound($max_d) <= r.reach OR r.has_members
    END AS is_complete,
    bound_text('d', r.reach) AS scope
FROM (
    -- DuckDB plans only the table that is chosen, and planning is most of this rule's time.
    SELECT o.*, periods_complete_to() AS reach
    FROM query_table(CASE WHEN $max_d::BIGNUM IS NULL THEN 'unbounded' ELSE 'bounded' END) AS o
) AS r
