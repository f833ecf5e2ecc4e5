/*
title = "A product of cyclic groups as `class_groups` writes it, or NULL if it is too large for that."
is_table = false
parameters.cyclic = { type = "group", help = "the orders of its factors, such as [2, 4, 3]" }
*/
-- Each order is merged into a chain of divisors. For each prime, gcd and lcm sort its exponents.
CASE
    WHEN NOT list_bool_and(list_transform(
        $cyclic::VARCHAR[], lambda _order: regexp_full_match(coalesce(_order, ''), '[1-9][0-9]*')
    )) THEN error('The order of a cyclic group is a whole number, at least 1.')
    WHEN coalesce(list_product($cyclic::VARCHAR[]::DOUBLE[]), 1) < 2147483648 THEN list_filter(
        list_reduce(
            [[1]] || list_transform($cyclic::VARCHAR[], lambda _order: [_order::INTEGER]),
            lambda _chain, _next: list_transform(
                _chain || [1],
                lambda _factor, _at: gcd(coalesce(_chain[_at - 1], 0), lcm(_factor, _next[1]))::INTEGER
            )
        ),
        lambda _factor: _factor > 1
    )
END
