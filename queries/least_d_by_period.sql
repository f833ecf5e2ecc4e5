/*
title = "What is the least d of each period length?"
topic = "periods"
description = "OEIS A013646, and A059800 for primes."
complete = "periods"
bfile = { index = "period_length", value = "d", one_at = 0, one_unless = "primes" }
parameters.primes = { type = "flag", help = "true for the least prime", optional = true }
parameters.max_d = { type = "integer", help = "the largest d", optional = true }
*/
SELECT p.period_length, min(p.d)::BIGNUM AS d
FROM proved_periods(max_d := $max_d, strict := false) AS p
WHERE p.is_prime OR $primes::BOOLEAN IS NOT TRUE
GROUP BY p.period_length
ORDER BY p.period_length
