/*
title = "m as a BIGINT, or an error unless it is from 1 to 10^18."
is_table = false
parameters.m = { type = "integer", help = "the divisor of big_mod or big_div" }
*/
list_transform(
    [as_bignum($m)::VARCHAR],
    lambda _text: CASE
        WHEN _text IS NULL OR try_cast(_text AS BIGINT) BETWEEN 1 AND 1000000000000000000
            THEN try_cast(_text AS BIGINT)
        ELSE error('big_mod and big_div need a divisor from 1 to 10^18')
    END
)[1]
