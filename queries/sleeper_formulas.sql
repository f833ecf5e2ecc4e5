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
-- taken only for a row that is read. Most rows need just one, as the first member's d and unit
-- hold the others.
WITH first_members AS NOT MATERIALIZED (
    SELECT
        f.family, f.n, f.a_n, f.b_n, f.k_min, f.has_sqrt, m.is_primitive,
        -- The unit of a primitive member has u = s·A_n + 2·B_n.
        CASE WHEN m.is_primitive THEN m.u - f.b_n - f.b_n END AS first_sa,
        m.d AS first_d,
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
        r.skipped, r.first_sa, r.first_d,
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
        big_half(r.twice_a0) AS a0,
        CASE WHEN big_is_odd(r.a_n) THEN r.a_n ELSE big_half(r.a_n) END AS half_step,
        CASE WHEN big_is_odd(r.a_n) THEN r.b_n + r.b_n ELSE r.b_n END AS t_step
    FROM chosen AS r
),

squared AS (
    SELECT
        r.*,
        CASE
            -- Most steps are so short that their square is a BIGINT.
            WHEN r.half_step < '3000000000'::BIGNUM
                THEN (r.half_step::BIGINT * r.half_step::BIGINT)::BIGNUM
            ELSE big_mul(r.half_step, r.half_step)
        END AS step_squared
    FROM stepped AS r
),

with_a_squared AS (
    SELECT
        r.*,
        small_multiple(CASE WHEN big_is_odd(r.a_n) THEN 1 ELSE 4 END, r.step_squared) AS a_squared
    FROM squared AS r
),

-- s·A_n and the discriminant at j = 0. Both are NULL without a primitive first member.
with_sa AS (
    SELECT r.*, r.first_sa + small_multiple(r.skipped, r.a_squared) AS sa FROM with_a_squared AS r
),

with_d AS (
    SELECT
        r.*,
        r.first_d + CASE
            WHEN r.skipped = 0 AND r.sa IS NOT NULL THEN '0'::BIGNUM
            ELSE small_multiple(r.skipped, r.first_sa + r.sa + small_multiple(4, r.b_n))
        END AS d
    FROM with_sa AS r
),

-- A radicand is (s/2)² − t, and a discriminant is four times that.
of_radicand AS (
    SELECT
        r.*,
        CASE WHEN r.template IS NULL THEN big_half(r.d) END AS half_d,
        r.t_step + CASE
            WHEN r.sa IS NULL THEN big_mul(r.s, r.half_step)
            WHEN big_is_odd(r.a_n) THEN r.sa
            ELSE big_half(r.sa)
        END AS radicand_linear
    FROM with_d AS r
),

coefficients AS (
    SELECT
        r.*,
        CASE WHEN r.template IS NULL THEN r.half_step ELSE r.half_step + r.half_step END AS slope,
        CASE
            WHEN r.d IS NULL THEN big_mul(r.a0, r.a0) + r.excess
            WHEN r.template IS NULL THEN big_half(r.half_d)
            ELSE r.d
        END AS least_d,
        small_multiple(CASE WHEN r.template IS NULL THEN 1 ELSE 4 END, r.radicand_linear) AS linear,
        small_multiple(CASE WHEN r.template IS NULL THEN 1 ELSE 4 END, r.step_squared) AS quadratic,
        -- What a template halves: s, s − 1 or s − 2.
        CASE
            WHEN contains(r.template, '(s-1)/2') THEN '(s-1)/2'
            WHEN contains(r.template, '(s-2)/2') THEN '(s-2)/2'
            WHEN contains(r.template, 's/2') THEN 's/2'
            ELSE 's'
        END AS halved,
        CASE WHEN halved = '(s-2)/2' THEN r.s - '2'::BIGNUM ELSE r.s END AS to_halve
    FROM of_radicand AS r
)

SELECT
    c.least_d,
    c.period_length::INTEGER AS period_length,
    concat(
        term_text(c.quadratic, 'j^2'), ' + ', term_text(c.linear, 'j'), ' + ', c.least_d::VARCHAR
    ) AS formula,
    concat(
        '[', term_text(c.slope, 'j'), '+', c.a0::VARCHAR, '; (',
        CASE
            WHEN c.template IS NOT NULL THEN replace(
                -- The period without its last term, which is 2s or 2s+2.
                CASE
                    WHEN starts_with(c.template, '[s;') THEN c.template[5:-4] ELSE c.template[7:-6]
                END,
                c.halved,
                term_text(c.half_step, 'j') || '+' || big_half(c.to_halve)::VARCHAR
            )
            WHEN c.family <> '[]' THEN c.family[2:-2] || ','
        END,
        term_text(c.slope + c.slope, 'j'), '+', c.twice_a0::VARCHAR, ')]'
    ) AS expansion,
    c.formula_kind AS kind,
    c.family,
    c.linear,
    c.quadratic
FROM coefficients AS c
