/*
title = "The least d of palindromes. The query itself shows one only where it is proved."
# Only the first member can repeat a shorter period, and one of the next two has an even s.
values = { depth = 3 }
*/
SELECT
    CASE
        WHEN len($palindrome::BIGNUM[]) > $max_n::INTEGER THEN format(
            'this palindrome has more than {:,} terms, so none is asked for', $max_n::INTEGER
        )
        WHEN $palindrome::BIGNUM[] IS NOT NULL AND NOT o.has_sqrt
            THEN 'no square root has this palindrome, as it fails Friesen''s condition'
    END AS reason,
    l.reach,
    CASE
        WHEN $palindrome::BIGNUM[] IS NULL THEN l.is_complete
        ELSE EXISTS (FROM _answer WHERE $palindrome::BIGNUM[] IS NOT NULL)
    END AS is_complete,
    l.scope || CASE
        WHEN $palindrome::BIGNUM[] IS NULL THEN ''
        ELSE ', and lacks the members that prove the least d of this one'
    END AS scope
FROM @lengths AS l, @own_family AS o
