/*
title = "Which d have a period of this length?"
topic = "periods"
see_also = "`catalog query sleeper_formulas` gives these d as formulas, with their expansions."
complete = "periods"
bfile = { value = "d" }
parameters.length = { type = "length", help = "the length of the least period of √d" }
parameters.max_d = { type = "integer", help = "the largest d", optional = true }
*/
SELECT p.d, p.period_length
FROM known_periods(max_d := $max_d, strict := false) AS p
WHERE p.period_length = $length::INTEGER
    AND (NOT $strict OR p.d <= periods_complete_to()::BIGNUM)
ORDER BY p.d
