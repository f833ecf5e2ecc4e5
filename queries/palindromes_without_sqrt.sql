/*
title = "Which palindromes belong to no square root?"
topic = "palindromes"
description = "Those that fail Friesen's condition: every member has an odd s."
complete = "families"
parameters.max_n = { type = "length", help = "the longest palindrome", optional = true }
*/
SELECT f.family, f.n, f.a_n, f.b_n, f.b_prev
FROM (
    FROM families WHERE NOT $strict UNION ALL FROM proved_families() WHERE $strict
) AS f
WHERE NOT f.has_sqrt AND ($max_n::INTEGER IS NULL OR f.n <= $max_n::INTEGER)
ORDER BY f.n, f.a_n, f.family
