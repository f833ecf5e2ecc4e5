/*
title = "The m up to which `creepers` has every law, as (m, …, m) is there for n ≤ 6, or 0."
is_table = false
*/
(
    SELECT list_min(list_transform([1, 2, 3, 4, 5, 6], lambda _n: coalesce(t.terms[_n], 0)))
    FROM (SELECT complete_terms(constant := true) AS terms) AS t
)
