/*
title = "Which d have this palindrome in their least period?"
topic = "palindromes"
description = "That is, √d = [a0; (palindrome, 2·a0)]: d is the radicand of a primitive member."
complete = "family_radicands"
bfile = { value = "d" }
parameters.palindrome = { type = "palindrome", help = "the terms, such as 2,5,5,2" }
parameters.max_d = { type = "integer", help = "the largest d", optional = true }
*/
WITH candidates AS (
    SELECT c.d, floor(sqrt(c.d))::BIGINT AS a0
    FROM census AS c
    WHERE c.d <= least(complete_to('census'), as_bound($max_d))
        AND c.period_length = len($palindrome::BIGNUM[]) + 1
),

-- The census stores no periods, so walk the complete quotients (p + √d)/q of each candidate.
from_census AS (
    SELECT c.d::BIGNUM AS d, c.a0::BIGNUM AS a0
    FROM candidates AS c
    WHERE expands_as(
        c.d, c.a0, c.a0, c.d - c.a0 * c.a0, $palindrome::BIGNUM[]
    )
),

from_expansions AS (
    SELECT e.d, e.a0
    FROM expansions AS e
    WHERE e.period_length = len($palindrome::BIGNUM[]) + 1
        AND e.period[:-2] = $palindrome::BIGNUM[]
        AND e.d > complete_to('census')::BIGNUM
        AND ($max_d::BIGNUM IS NULL OR e.d <= $max_d::BIGNUM)
        AND (NOT $strict OR e.d <= coalesce($max_d::BIGNUM, periods_complete_to()::BIGNUM))
)

SELECT
    r.d,
    r.a0,
    list_append($palindrome::BIGNUM[], r.a0 + r.a0) AS period,
    (len($palindrome::BIGNUM[]) + 1)::INTEGER AS period_length
FROM (FROM from_census UNION ALL FROM from_expansions) AS r
ORDER BY r.d
