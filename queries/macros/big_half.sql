/*
title = "Half of a BIGNUM that is not negative, rounded down, which is far quicker than big_div."
is_table = false
parameters.x = { type = "integer", help = "a BIGNUM, at least 0" }
*/
if_bignums_are_sound(CASE
    WHEN $x < '1000000000000000000'::BIGNUM THEN ($x::BIGINT >> 1)::BIGNUM
    -- It is 5x without its last digit.
    ELSE (($x + $x + $x + $x + $x)::VARCHAR)[:-2]::BIGNUM
END)
