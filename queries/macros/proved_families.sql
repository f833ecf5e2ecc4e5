/*
title = "The rows of `families` within `complete_terms`, as palindromes or as (m, …, m)."
parameters.depth = { type = "length", help = "how many first members each must have", optional = true }
*/
SELECT f.*
FROM families AS f, (
    SELECT
        complete_terms(depth := $depth) AS general,
        complete_terms(constant := true, depth := $depth) AS constant
) AS t
WHERE CASE
    WHEN f.m <= t.constant[f.n]::BIGNUM THEN true
    WHEN t.general[f.n] IS NOT NULL THEN f.n = 0 OR list_max(f.palindrome) <= t.general[f.n]::BIGNUM
END
