/*
title = "x divided by m and rounded down, exactly."
is_table = false
parameters.x = { type = "integer", help = "any integer" }
parameters.m = { type = "integer", help = "from 1 to 10^18" }
*/
-- Long division, of the multiple of m at or below x. That is 0 for an x from 0 to m − 1.
if_bignums_are_sound(list_transform(
    [{'text': (as_bignum($x) - big_mod($x, $m)::BIGNUM)::VARCHAR, 'divisor': small_divisor($m)}],
    lambda _in: (
        CASE WHEN _in.text LIKE '-%' THEN '-' ELSE '' END || list_reduce(
            list_transform(
                list_reverse(big_limbs('000000000000000000' || ltrim(_in.text, '-'), 18)),
                lambda _limb: {'rest': _limb, 'quotient': ''}
            ),
            lambda _done, _next: {
                'rest': mod(_done.rest * 1000000000000000000 + _next.rest, _in.divisor),
                'quotient': _done.quotient || lpad(
                    ((_done.rest * 1000000000000000000 + _next.rest) // _in.divisor)::VARCHAR,
                    18,
                    '0'
                )
            }
        ).quotient
    )::BIGNUM
)[1])
