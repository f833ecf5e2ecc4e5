/*
title = "a times b, exactly."
is_table = false
parameters.a = { type = "integer", help = "any integer" }
parameters.b = { type = "integer", help = "any integer" }
*/
-- In an older DuckDB, array_to_string of an empty list is NULL, and so would some products be.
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
                    range(len(_limbs.p) + len(_limbs.q), 1, -1),
                    lambda _column: list_sum(list_transform(
                        range(
                            greatest(1, _column - len(_limbs.q)),
                            least(len(_limbs.p) + 1, _column)
                        ),
                        lambda _i: _limbs.p[_i] * _limbs.q[_column - _i]
                    ))
                )
            ),
            lambda _sums: list_reduce(
                list_transform(
                    [0, 1, 2],
                    lambda _shift: (
                        CASE WHEN (_in.p LIKE '-%') = (_in.q LIKE '-%') THEN '0' ELSE '-0' END
                        || array_to_string(
                            list_transform(
                                list_filter(
                                    _sums, lambda _sum, _at: mod(len(_sums) - _at, 3) = _shift
                                ),
                                lambda _sum: lpad(_sum::VARCHAR, 45, '0')
                            ),
                            ''
                        ) || repeat('0', 15 * _shift)
                    )::BIGNUM
                ),
                lambda _total, _part: _total + _part
            )
        )[1]
    END
)[1])
