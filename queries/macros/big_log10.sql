/*
title = "log10(x) as a DOUBLE, also where x itself is past DOUBLE's range."
is_table = false
parameters.x = { type = "integer", help = "a positive integer" }
*/
list_transform(
    [as_bignum($x)::VARCHAR],
    lambda _text: log10(left(_text, 20)::DOUBLE) + greatest(length(_text) - 20, 0)
)[1]
