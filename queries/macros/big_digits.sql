/*
title = "The number of decimal digits of x."
is_table = false
parameters.x = { type = "integer", help = "any integer" }
*/
length(ltrim(as_bignum($x)::VARCHAR, '-'))
