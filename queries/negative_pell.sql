/*
title = "For which d is x² − d·y² = −1 soluble?"
topic = "periods"
description = "Those with an odd period: OEIS A031396, whose square 1 only a b-file has."
complete = "periods"
bfile = { value = "d", one_at = 1 }
parameters.max_d = { type = "integer", help = "the largest d", optional = true }
*/
SELECT p.d, p.period_length
FROM known_periods(max_d := $max_d, strict := false) AS p
WHERE mod(p.period_length, 2) = 1
    AND (NOT $strict OR p.d <= periods_complete_to()::BIGNUM)
ORDER BY p.d
