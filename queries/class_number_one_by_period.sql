/*
title = "Which fields of class number one have each period length?"
topic = "fields"
description = """Mollin and Williams's question. The period is that of α, which generates the ring \
of integers. Lengths 1 to 8 are OEIS A050950 to A050957."""
complete = "fields"
bfile = { value = "radicand", bounded = "radicand", needs = "length" }
parameters.length = { type = "length", help = "only this period length of α", optional = true }
parameters.max_discriminant = { type = "integer", help = "the largest discriminant", optional = true }
*/
SELECT f.alpha_period_length, f.radicand, f.discriminant, f.lmfdb_label
FROM proved_fields(max_discriminant := $max_discriminant, strict := false) AS f
WHERE f.class_number = 1 AND ($length::INTEGER IS NULL OR f.alpha_period_length = $length::INTEGER)
ORDER BY f.alpha_period_length, f.radicand
