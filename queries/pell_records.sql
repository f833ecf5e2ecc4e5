/*
title = "Which d have a larger least solution of x² − d·y² = 1 than every smaller d?"
topic = "periods"
description = """OEIS A033316, whose first term, the square 1, only a b-file has. `pell_x` is NULL \
where only the census has d: `catalog add d` fills it in."""
complete = "periods"
bfile = { value = "d", one_at = 1 }
parameters.max_d = { type = "integer", help = "the largest d", optional = true }
*/
-- x grows with ln(x + y√d). The census has that to 1e-9, so a wider gap decides a record, and a
-- narrower one is left to the exact x.
WITH sizes AS NOT MATERIALIZED (
    SELECT p.d, p.period_length, p.regulator * (1 + mod(p.period_length, 2)) AS size
    FROM proved_periods(max_d := $max_d, strict := false) AS p
),

-- The best before each block of d rules out nearly all rows without sorting them.
blocks AS (
    SELECT
        s.d // 1024 AS block,
        max(max(s.size)) OVER (
            ORDER BY s.d // 1024 ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
        ) AS best_before
    FROM sizes AS s
    GROUP BY s.d // 1024
),

contenders AS (
    SELECT s.*, coalesce(max(s.size) OVER earlier, 0) AS best
    FROM sizes AS s JOIN blocks AS b ON b.block = s.d // 1024
    WHERE s.size >= coalesce(b.best_before, 0) * (1 - 4e-9)
    WINDOW earlier AS (ORDER BY s.d ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
    QUALIFY s.size >= best * (1 - 4e-9)
),

exact AS (
    SELECT u.d, u.pell_x
    FROM units AS u
    WHERE u.d <= (SELECT max(c.d)::BIGNUM FROM contenders AS c)
),

judged AS (
    SELECT
        c.*,
        x.pell_x,
        max(x.pell_x) OVER earlier AS best_x,
        max(c.size) FILTER (x.pell_x IS NULL) OVER earlier AS best_without_x
    FROM contenders AS c LEFT JOIN exact AS x ON x.d = c.d::BIGNUM
    WINDOW earlier AS (ORDER BY c.d ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
)

SELECT
    j.d::BIGNUM AS d,
    j.period_length,
    (j.size + ln(1 + exp(-2 * j.size)) - ln(2)) / ln(10) AS log10_x,
    j.pell_x
FROM judged AS j
WHERE CASE
    WHEN j.size > j.best * (1 + 4e-9) THEN true
    -- A census alone cannot tell 2 from 8, or 5 from 20: both have the same small x. Below 10^6 the
    -- logarithm still fixes x to the nearest integer, so a near tie there is a tie.
    WHEN j.size < ln(1e6) THEN false
    WHEN j.pell_x IS NOT NULL AND j.size > coalesce(j.best_without_x, 0) * (1 + 4e-9)
        THEN j.pell_x > j.best_x
    ELSE error(
        'The census cannot tell whether d = ' || j.d || ' is a record. '
        || 'Add it and the record before it with `catalog add d`.'
    )
END
ORDER BY j.d
