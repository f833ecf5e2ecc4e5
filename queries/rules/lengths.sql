/*
title = "A part of other rules: how far the palindromes reach, with `depth` members each."
*/
SELECT
    t.reach,
    coalesce(
        -- Doubling writes at most five terms for each of the n + 1 in the period of α.
        coalesce($max_n::INTEGER, ($length::INTEGER - 1) // 5) <= t.reach, t.has_any
    ) AS is_complete,
    CASE
        WHEN t.reach < 0 THEN 'no length of palindromes'
        ELSE 'palindromes of length n ≤ ' || t.reach || ', with terms up to complete_terms()'
    END AS scope
FROM (
    SELECT
        -- The first length that is missing, less one.
        list_filter(
            range(len(b.built) + 1), lambda _n: NOT list_contains(b.built, _n)
        )[1] - 1 AS reach,
        len(b.built) > 0 OR b.constant IS NOT NULL AS has_any
    FROM (
        SELECT
            coalesce(map_keys(complete_terms(depth := $depth)), []) AS built,
            complete_terms(constant := true, depth := $depth) AS constant
    ) AS b
) AS t
