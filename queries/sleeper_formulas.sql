/*
title = "Which formulas d(j) have one expansion of √d for every j?"
topic = "formulas"
description = """For j = 0, 1, …, d = quadratic·j² + linear·j + least_d, and √d is the expansion. \
Every non-square is a value of exactly one formula of the kind radicand. Those of the kind \
discriminant are the rows of `sleepers`."""
complete = "formulas"
parameters.length = { type = "length", help = "the period length of √d", optional = true }
parameters.kind = { type = "choice", choices = ["radicand", "discriminant"], help = "radicand or discriminant", optional = true }
parameters.palindrome = { type = "palindrome", help = "only this family", optional = true }
parameters.max_d = { type = "integer", help = "the largest least_d", optional = true }
*/
-- SQL multiplies BIGNUMs slowly. So rows are chosen and sorted by sums alone, and a product is
-- taken only for a row that is read.
WITH first_members AS NOT MATERIALIZED (
    SELECT
        f.family, f.n, f.a_n, f.b_n, f.k_min, f.has_sqrt, m.is_primitive,
        m.is_primitive AND m.radicand IS NOT NULL AS is_least_root,
        CASE WHEN m.s IS NULL THEN f.s0 + big_mul(f.k_min, f.a_n) ELSE m.s END AS s,
        CASE WHEN m.t IS NULL THEN f.t0 - big_mul(f.k_min, f.b_n) ELSE m.t END AS t
    FROM families AS f
    LEFT JOIN (FROM members AS e WHERE e.is_first) AS m ON m.family = f.family
    WHERE $palindrome::BIGNUM[] IS NULL
        OR f.family = replace($palindrome::BIGNUM[]::VARCHAR, ' ', '')
),

-- A formula starts `skipped` members after the first, and takes every `k_step`-th from there.
starts AS (
    -- Only the first member can repeat a shorter period. A word does if it lies inside its square.
    SELECT
        f.*, 'radicand' AS formula_kind, f.n + 1 AS period_length, NULL AS template,
        CASE
            WHEN f.is_least_root THEN 0
            WHEN big_is_odd(f.s) THEN 1
            WHEN list_transform(
                [',' || f.family[2:-2] || ',' || f.s::VARCHAR],
                lambda _word: f.n > 0 AND contains((_word || _word)[2:-2], _word)
            )[1] THEN 1 + big_is_odd(f.a_n)::INTEGER
            ELSE 0
        END AS skipped
    FROM first_members AS f
    WHERE f.has_sqrt
        AND $kind::VARCHAR IS DISTINCT FROM 'discriminant'
        AND ($length::INTEGER IS NULL OR f.n = $length::INTEGER - 1)
    UNION ALL
    SELECT f.*, 'discriminant', z.period_length, z.template, (z.k_from - f.k_min)::VARCHAR::INTEGER
    FROM first_members AS f JOIN sleepers AS z ON z.family = f.family
    WHERE $kind::VARCHAR IS DISTINCT FROM 'radicand'
        AND ($length::INTEGER IS NULL OR z.period_length = $length::INTEGER)
        AND (NOT $strict OR $palindrome::BIGNUM[] IS NOT NULL OR f.is_primitive OR z.k_from > f.k_min)
),

moved AS (
    SELECT
        r.family, r.a_n, r.b_n, r.formula_kind, r.period_length, r.template,
        r.s + small_multiple(r.skipped, r.a_n) AS s,
        small_multiple(r.skipped, r.b_n) - r.t AS minus_t
    FROM starts AS r
),

-- least_d is a0² + excess with an excess of at most 2·a0, so the pair sorts as least_d does.
roots AS (
    SELECT
        r.*,
        CASE
            WHEN r.template IS NULL THEN r.s
            WHEN starts_with(r.template, '[s;') THEN r.s + r.s
            ELSE r.s + r.s + '2'::BIGNUM
        END AS twice_a0,
        CASE
            WHEN r.template IS NULL THEN r.minus_t
            WHEN starts_with(r.template, '[s;') THEN small_multiple(4, r.minus_t)
            ELSE small_multiple(4, r.minus_t) - r.s - r.s - '1'::BIGNUM
        END AS excess
    FROM moved AS r
),

bound AS (
    SELECT coalesce(
        $max_d::BIGNUM,
        CASE WHEN $strict AND $palindrome::BIGNUM[] IS NULL THEN complete_to('range')::BIGNUM END
    ) AS most
),

chosen AS (
    SELECT r.* FROM roots AS r, bound AS b
    WHERE CASE
        WHEN b.most IS NULL THEN true
        -- A power of ten above 2√max_d rules out most rows without a product.
        WHEN r.twice_a0 > ('1' || repeat('0', length(b.most::VARCHAR) // 2 + 1))::BIGNUM
            THEN false
        ELSE big_mul(r.twice_a0, r.twice_a0) <= small_multiple(4, b.most - r.excess)
    END
    ORDER BY r.twice_a0, r.excess, r.formula_kind DESC, r.family
),

-- From one j to the next, s grows by twice `half_step`, and −t by `t_step`.
stepped AS (
    SELECT
        r.*,
        big_div(r.twice_a0, 2) AS a0,
        CASE WHEN big_is_odd(r.a_n) THEN r.a_n ELSE big_div(r.a_n, 2) END AS half_step,
        CASE WHEN big_is_odd(r.a_n) THEN r.b_n + r.b_n ELSE r.b_n END AS t_step
    FROM chosen AS r
),

-- A radicand is (s/2)² − t, and a discriminant is four times that.
coefficients AS (
    SELECT
        r.*,
        CASE WHEN r.template IS NULL THEN r.half_step ELSE r.half_step + r.half_step END AS slope,
        big_mul(r.a0, r.a0) + r.excess AS least_d,
        small_multiple(
            CASE WHEN r.template IS NULL THEN 1 ELSE 4 END, big_mul(r.s, r.half_step) + r.t_step
        ) AS linear,
        big_mul(slope, slope) AS quadratic,
        -- What a template halves: s, s − 1 or s − 2.
        regexp_extract(r.template, '\(s-[12]\)/2|s/2') AS halved
    FROM stepped AS r
)

SELECT
    c.least_d,
    c.period_length::INTEGER AS period_length,
    term_text(c.quadratic, 'j^2') || ' + ' || term_text(c.linear, 'j') || ' + '
        || c.least_d::VARCHAR AS formula,
    '[' || term_text(c.slope, 'j') || '+' || c.a0::VARCHAR || '; (' || CASE
        WHEN c.template IS NULL THEN ltrim(c.family[2:-2] || ',', ',')
        ELSE replace(
            regexp_extract(c.template, '; (.*,)', 1),
            CASE WHEN c.halved = '' THEN 's' ELSE c.halved END,
            term_text(c.half_step, 'j') || '+' || big_div(
                c.s - CASE WHEN c.halved = '(s-2)/2' THEN '2' ELSE '0' END::BIGNUM, 2
            )::VARCHAR
        )
    END || term_text(c.slope + c.slope, 'j') || '+' || c.twice_a0::VARCHAR || ')]' AS expansion,
    c.formula_kind AS kind,
    c.family,
    c.linear,
    c.quadratic
FROM coefficients AS c
