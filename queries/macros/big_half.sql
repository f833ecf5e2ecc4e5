/*
title = "Half of a BIGNUM that is not negative, rounded down, which is far quicker than big_div."
is_table = false
parameters.x = { type = "integer", help = "a BIGNUM, at least 0" }
*/
-- It is 5x without its last digit.
if_bignums_are_sound(('0' || (($x + $x + $x + $x + $x)::VARCHAR)[:-2])::BIGNUM)
