/*
title = "With n fixed, which m give (m, …, m) the same period length?"
topic = "palindromes"
description = """Example 13. A row is the catalogued m of one parity, from `m_from` to `m_to`, \
that share a length, with the template of the first."""
complete = "constant"
parameters.n = { type = "length", help = "the length of the palindrome", optional = true }
parameters.k = { type = "integer", help = "only templates that hold at this k", optional = true }
*/
SELECT
    f.n,
    big_mod(f.m, 2) = 0 AS m_is_even,
    s.s_is_even,
    s.period_length,
    min(f.m) AS m_from,
    max(f.m) AS m_to,
    count(*) AS families,
    first(s.template ORDER BY f.m) AS first_template
FROM families AS f JOIN sleepers AS s ON s.family = f.family
WHERE f.m IS NOT NULL
    AND (NOT $strict OR f.m <= complete_terms(constant := true)[f.n]::BIGNUM)
    AND ($n::INTEGER IS NULL OR f.n = $n::INTEGER)
    AND (
        $k::BIGNUM IS NULL
        -- Not k − k_from: when that is 0, a DuckDB before 1.5.2 gets it wrong.
        OR ($k::BIGNUM >= s.k_from AND big_mod($k, s.k_step) = big_mod(s.k_from, s.k_step))
    )
GROUP BY f.n, m_is_even, s.s_is_even, s.period_length
ORDER BY f.n, m_from, s.s_is_even
