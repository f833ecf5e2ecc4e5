/*
title = "A part of other rules: the constants of the palindrome's family, catalogued or not."
*/
-- The product of the matrices is kept while A_n is below 10^18, and modulo 2 at any size.
SELECT
    m.a, m.b, m.c,
    m.a - mod(m.a + mod((2 * mod(len($palindrome::BIGNUM[]), 2) - 1) * m.b * m.c, m.a), m.a)
        AS first_s,
    NOT (m.odd[2] AND m.odd[4]) AS has_sqrt
FROM (
    SELECT
        CASE WHEN p.product[1] < 1000000000000000000 THEN p.product[1] END AS a,
        CASE WHEN p.product[1] < 1000000000000000000 THEN p.product[2] END AS b,
        CASE WHEN p.product[1] < 1000000000000000000 THEN p.product[4] END AS c,
        p.odd
    FROM (
        SELECT
            list_reduce(
                list_transform($palindrome::BIGNUM[], lambda _term: [as_bound(_term)::HUGEINT]),
                lambda _at, _next: CASE WHEN _at[1] < 1000000000000000000 THEN [
                    _next[1] * _at[1] + _at[2], _at[1], _next[1] * _at[3] + _at[4], _at[3]
                ] END,
                [1, 0, 0, 1]::HUGEINT[]
            ) AS product,
            list_reduce(
                list_transform($palindrome::BIGNUM[], lambda _term: [big_is_odd(_term)]),
                lambda _at, _next: [
                    (_next[1] AND _at[1]) <> _at[2], _at[1], (_next[1] AND _at[3]) <> _at[4], _at[3]
                ],
                [true, false, false, true]
            ) AS odd
    ) AS p
) AS m
