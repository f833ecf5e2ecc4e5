/*
title = "Every (m, …, m) of one length, or of any, as far as its largest m."
*/
SELECT
    CASE WHEN $n::INTEGER = 0 THEN 'the empty palindrome has no m' END AS reason,
    coalesce(t.terms[$n::INTEGER], 0) AS reach,
    CASE WHEN $n::INTEGER IS NULL THEN t.terms IS NOT NULL ELSE t.terms[$n::INTEGER] > 0 END
        AS is_complete,
    coalesce(
        '(m, …, m) of some lengths up to ' || list_max(map_keys(t.terms)) || ', but not this one',
        'no length of (m, …, m)'
    ) AS scope
FROM (SELECT complete_terms(constant := true) AS terms) AS t
