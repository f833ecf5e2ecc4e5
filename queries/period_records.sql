/*
title = "Which d have a longer period than every smaller d?"
topic = "periods"
description = "OEIS A013645, whose first term, the square 1, only a b-file has."
complete = "periods"
bfile = { value = "d", one_at = 1 }
parameters.max_d = { type = "integer", help = "the largest d", optional = true }
*/
SELECT l.d, l.period_length
FROM least_d_by_period(max_d := $max_d, strict := false) AS l
QUALIFY l.period_length = max(l.period_length) OVER (ORDER BY l.d)
ORDER BY l.d
