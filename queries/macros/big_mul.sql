/*
title = "a times b, exactly."
is_table = false
parameters.a = { type = "integer", help = "any integer" }
parameters.b = { type = "integer", help = "any integer" }
*/
if_bignums_are_sound(list_transform(
    [{'p': as_bignum($a)::VARCHAR, 'q': as_bignum($b)::VARCHAR}],
    lambda _in: CASE
        WHEN length(_in.p) + length(_in.q) <= 38
            THEN (_in.p::HUGEINT * _in.q::HUGEINT)::VARCHAR::BIGNUM
        WHEN _in.p IS NULL OR _in.q IS NULL THEN NULL
        WHEN _in.p = '0' OR _in.q = '0' THEN '0'::BIGNUM
        -- Long multiplication in base 10^15. A column's sum has fewer than 45 digits, so every
        -- third column can be laid end to end as text, and adding the three BIGNUMs carries.
        ELSE list_transform(
            list_transform(
                [{'p': big_limbs(_in.p, 15), 'q': big_limbs(_in.q, 15)}],
                lambda _limbs: list_transform(
                    [0, 1, 2],
                    lambda _shift: (
                        CASE WHEN (_in.p LIKE '-%') = (_in.q LIKE '-%') THEN '0' ELSE '-0' END
                        -- A list is written as text far sooner than its items are joined.
                        || replace(list_transform(
                            list_reverse(range(2 + _shift, len(_limbs.p) + len(_limbs.q) + 1, 3)),
                            lambda _column: lpad(list_sum(list_transform(
                                range(
                                    greatest(1, _column - len(_limbs.q)),
                                    least(len(_limbs.p) + 1, _column)
                                ),
                                lambda _i: _limbs.p[_i] * _limbs.q[_column - _i]
                            ))::VARCHAR, 45, '0')
                        )::VARCHAR, ', ', '')[2:-2] || repeat('0', 15 * _shift)
                    )::BIGNUM
                )
            ),
            lambda _parts: _parts[1] + _parts[2] + _parts[3]
        )[1]
    END
)[1])
