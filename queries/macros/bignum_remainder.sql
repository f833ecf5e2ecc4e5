/*
title = "What a % b is for a BIGNUM: a DOUBLE with the sign of a, which is exact or an error."
is_table = false
parameters.a = { type = "integer", help = "any integer" }
parameters.b = { type = "integer", help = "up to 2^53 in size" }
*/
-- The error is a failed cast. With `error()` in it, even unreached, DuckDB would refuse every use of
-- an alias whose expression has a %.
list_transform(
    [{'a': $a::VARCHAR, 'b': $b::VARCHAR}],
    lambda _in: CASE
        WHEN regexp_matches(_in.a || ' ' || _in.b, '(^| )-?[0-9]{16}') IS NOT TRUE
            THEN mod(_in.a::DOUBLE, _in.b::DOUBLE)
        WHEN regexp_full_match(_in.a, '-?[0-9]+')
            AND abs(try_cast(_in.b AS HUGEINT)) <= 9007199254740992
            AND try_cast(_in.b AS HUGEINT) = _in.b::DOUBLE
            THEN CASE WHEN _in.a LIKE '-%' THEN -1 ELSE 1 END * mod(
                list_reduce(
                    list_reverse(big_limbs(_in.a, 18)),
                    lambda _rest, _limb: mod(_rest * 1000000000000000000 + _limb, _in.b::HUGEINT)
                ),
                _in.b::HUGEINT
            )::DOUBLE
        ELSE (
            'Refused: % of a long BIGNUM is exact only for a whole divisor up to 2^53, not '
            || _in.b || '. Use big_mod(x, m), or catalog sql.'
        )::DOUBLE
    END
)[1]
