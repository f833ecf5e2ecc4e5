/*
title = "Which families' discriminants are sleepers, and with what expansion?"
topic = "superseded"
description = """Each row holds for k = k_from, k_from + k_step, … without end. Here d is a \
member's discriminant, s² − 4t."""
see_also = """These are the sleepers of discriminants, d = s² − 4t. `catalog query sleeper_formulas` \
gives them as formulas, with those of radicands, such as 41, 130, 269, …"""
complete = "families"
parameters.length = { type = "length", help = "the period length of √d", optional = true }
*/
SELECT s.family, s.k_from, s.k_step, s.s_is_even, s.period_length, s.template
FROM (
    FROM sleepers WHERE NOT $strict
    UNION ALL FROM sleepers SEMI JOIN proved_families() USING (family) WHERE $strict
) AS s
WHERE $length::INTEGER IS NULL OR s.period_length = $length::INTEGER
ORDER BY s.period_length, s.family, s.k_from
