/*
title = "A bound on d as a BIGINT, to compare with the census. NULL and 10^18 or more give 10^18."
is_table = false
parameters.bound = { type = "integer", help = "any integer" }
*/
greatest(least($bound::BIGNUM, '1000000000000000000'::BIGNUM), '0'::BIGNUM)::VARCHAR::BIGINT
