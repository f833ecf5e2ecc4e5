/*
title = "Every non-square d as far as none is missing, from the census and then from expansions."
description = "Only the census knows `is_prime` and `is_squarefree`: beyond it they are NULL."
complete = "periods"
parameters.max_d = { type = "integer", help = "the largest d", optional = true }
*/
SELECT c.d, c.period_length, c.regulator, c.is_prime, c.is_squarefree
FROM census AS c
WHERE c.d <= least(complete_to('census'), as_bound($max_d))
UNION ALL
SELECT e.d::VARCHAR::BIGINT, e.period_length, u.regulator, NULL, NULL
FROM expansions AS e JOIN units AS u ON u.d = e.d
WHERE e.d > complete_to('census')::BIGNUM
    AND e.d <= least(complete_to('range'), as_bound($max_d))::BIGNUM
