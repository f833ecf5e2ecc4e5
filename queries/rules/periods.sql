/*
title = "The period of every d up to max_d."
is_interval = true
*/
SELECT 'd' AS variable, periods_complete_to(primes := $primes) AS reach, $max_d::BIGNUM AS asked
