/*
title = "Every d whose period length the catalogue knows, once: the census, then expansions."
complete = "periods"
parameters.max_d = { type = "integer", help = "the largest d", optional = true }
*/
SELECT c.d::BIGNUM AS d, c.period_length
FROM census AS c
WHERE c.d <= least(complete_to('census'), as_bound($max_d))
UNION ALL
SELECT e.d, e.period_length
FROM expansions AS e
WHERE e.d > complete_to('census')::BIGNUM AND ($max_d::BIGNUM IS NULL OR e.d <= $max_d::BIGNUM)
