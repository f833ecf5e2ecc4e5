/*
title = "With m fixed, how does the period length of (m, …, m) grow with n?"
topic = "palindromes"
description = """A row is a class of n with one parity of s, and its law a·n + b. A class appears \
once two of its n are catalogued. Each law is proved for every n ≥ 1 of its class, as \
`catalog family --n n --m m` derives it; `law_holds` says that the catalogued n agree."""
complete = "laws"
parameters.m = { type = "integer", help = "the repeated term", optional = true }
*/
WITH lengths AS (
    -- An even term swaps two states of the doubling transducer, and an odd one rotates all three.
    SELECT f.m, 2 + big_mod(f.m, 2) AS n_modulus, f.n, s.s_is_even, s.period_length
    FROM families AS f JOIN sleepers AS s ON s.family = f.family
    WHERE f.m IS NOT NULL AND ($m::BIGNUM IS NULL OR f.m = $m::BIGNUM)
        AND (NOT $strict OR f.m <= coalesce($m::BIGNUM, laws_complete_to()::BIGNUM))
),

classes AS (
    SELECT
        l.m,
        l.n_modulus,
        mod(l.n, l.n_modulus) AS n_residue,
        l.s_is_even,
        min(l.n) AS n_from,
        max(l.n) AS n_to,
        list({'n': l.n, 'length': l.period_length}) AS points,
        -- Three times a and b, which are then whole numbers.
        3 * (max(l.period_length) - min(l.period_length)) // (n_to - n_from) AS a3,
        3 * min(l.period_length) - a3 * n_from AS b3
    FROM lengths AS l
    GROUP BY l.m, l.n_modulus, n_residue, l.s_is_even
    HAVING count(*) > 1
)

SELECT
    c.m,
    c.n_modulus,
    c.n_residue,
    c.s_is_even,
    CASE WHEN mod(c.a3, 3) = 0 THEN (c.a3 // 3)::VARCHAR ELSE c.a3 || '/3' END AS a,
    CASE WHEN mod(c.b3, 3) = 0 THEN (c.b3 // 3)::VARCHAR ELSE c.b3 || '/3' END AS b,
    regexp_replace(
        CASE
            WHEN mod(c.a3, 3) = 0 THEN a || 'n + ' || b
            ELSE '(' || c.a3 || 'n + ' || c.b3 || ')/3'
        END,
        '\b1n',
        'n'
    ) AS law,
    c.n_from,
    c.n_to,
    list_bool_and(
        list_transform(c.points, lambda _at: 3 * _at.length = c.a3 * _at.n + c.b3)
    ) AS law_holds
FROM classes AS c
ORDER BY c.m, c.n_residue, c.s_is_even
