/*
title = "Which real quadratic fields have this class number?"
topic = "fields"
description = "For class number 1, OEIS A003656, and by radicand A003172."
complete = "fields"
bfile = { value = "discriminant" }
parameters.class_number = { type = "integer", help = "the class number h" }
parameters.max_discriminant = { type = "integer", help = "the largest discriminant", optional = true }
parameters.max_radicand = { type = "integer", help = "go by radicand, up to this", optional = true }
*/
SELECT f.*
FROM proved_fields(
    max_discriminant := $max_discriminant, max_radicand := $max_radicand, strict := false
) AS f
WHERE f.class_number = as_bound($class_number)
ORDER BY CASE WHEN $max_radicand::BIGNUM IS NULL THEN f.discriminant ELSE f.radicand END
