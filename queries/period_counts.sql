/*
title = "How many d have each period length?"
topic = "periods"
complete = "periods"
bfile = { index = "period_length", value = "count", missing = 0 }
parameters.max_d = { type = "integer", help = "the largest d", optional = true }
*/
SELECT p.period_length, count(*) AS count
FROM proved_periods(max_d := $max_d, strict := false) AS p
GROUP BY p.period_length
ORDER BY p.period_length
