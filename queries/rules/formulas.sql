/*
title = "The range has the family of every d up to its bound, however large the terms."
*/
-- A formula of discriminants whose first member is not primitive belongs to a longer palindrome
-- than its first value has, so no bound on d brings all of those.
SELECT
    CASE
        WHEN $kind::VARCHAR NOT IN ('radicand', 'discriminant')
            THEN error('The kind must be radicand or discriminant.')
        WHEN EXISTS (
            FROM families AS f WHERE f.family = replace($palindrome::BIGNUM[]::VARCHAR, ' ', '')
        ) THEN 'these are all such formulas of this family'
        WHEN $max_d::BIGNUM <= '0'::BIGNUM THEN 'no least_d is asked for'
    END AS reason,
    r.reach,
    $palindrome::BIGNUM[] IS NULL AND CASE
        WHEN $max_d::BIGNUM IS NULL THEN r.reach > 0
        ELSE as_bound($max_d) <= r.reach AND $kind::VARCHAR = 'radicand'
    END AS is_complete,
    bound_text('least_d', r.reach) || CASE
        WHEN $palindrome::BIGNUM[] IS NOT NULL THEN ', and lacks this family'
        WHEN $kind::VARCHAR = 'radicand' THEN ''
        ELSE ', with kind := ''radicand'' only'
    END AS scope
FROM (SELECT complete_to('range') AS reach) AS r
