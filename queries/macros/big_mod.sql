/*
title = "x modulo m, exactly, from 0 to m − 1."
is_table = false
parameters.x = { type = "integer", help = "any integer" }
parameters.m = { type = "integer", help = "from 1 to 10^18" }
*/
list_transform(
    [{'text': as_bignum($x)::VARCHAR, 'modulus': small_divisor($m)}],
    lambda _in: mod(
        _in.modulus + mod(
            CASE
                WHEN length(_in.text) <= 38 THEN _in.text::HUGEINT
                ELSE CASE WHEN _in.text LIKE '-%' THEN -1 ELSE 1 END * list_reduce(
                    list_reverse(big_limbs(_in.text, 18)),
                    lambda _rest, _limb: mod(_rest * 1000000000000000000 + _limb, _in.modulus)
                )
            END,
            _in.modulus
        ),
        _in.modulus
    )::BIGINT
)[1]
