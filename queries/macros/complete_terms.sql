/*
title = "A map from each length n to the term up to which every palindrome is there, or NULL."
is_table = false
parameters.constant = { type = "flag", help = "true for every (m, …, m) instead", optional = true }
parameters.depth = { type = "length", help = "how many first members each must have", optional = true }
*/
(
    SELECT map_from_entries(list((t.n, t.term) ORDER BY t.n))
    FROM (
        SELECT
            r.n,
            -- The positions 1 to M^half are those with terms up to M.
            max(r.root - (pow(r.root, r.half) > r.high)::BIGINT) AS term
        FROM (
            SELECT h.*, round(pow(h.high, 1 / h.half))::BIGINT AS root
            FROM (
                SELECT
                    c.n,
                    c.high::DOUBLE AS high,
                    CASE c.source WHEN 'constant' THEN 1 ELSE greatest(1, (c.n + 1) // 2) END AS half
                FROM coverage AS c
                WHERE c.members >= coalesce($depth::INTEGER, 1)
                    AND CASE WHEN $constant::BOOLEAN THEN c.n > 0 ELSE c.source = 'palindromes' END
                -- Spans do not overlap, so this says that no position before it is missing.
                QUALIFY c.high::DOUBLE = sum(c.high::DOUBLE - c.low::DOUBLE + 1)
                    OVER (PARTITION BY c.source, c.n ORDER BY c.low)
            ) AS h
        ) AS r
        GROUP BY r.n
    ) AS t
)
