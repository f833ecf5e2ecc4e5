/*
title = "What is the least real quadratic field of each class number?"
topic = "fields"
description = "OEIS A081364, and by radicand A081363."
complete = "fields"
bfile = { index = "class_number", value = "discriminant" }
parameters.max_discriminant = { type = "integer", help = "the largest discriminant", optional = true }
parameters.max_radicand = { type = "integer", help = "go by radicand, up to this", optional = true }
*/
WITH least_fields AS (
    SELECT arg_min(
        p.discriminant,
        CASE WHEN $max_radicand::BIGNUM IS NULL THEN p.discriminant ELSE p.radicand END
    ) AS discriminant
    FROM proved_fields(
        max_discriminant := $max_discriminant, max_radicand := $max_radicand, strict := false
    ) AS p
    GROUP BY p.class_number
)

SELECT f.class_number, f.discriminant, f.radicand, f.lmfdb_label
FROM fields AS f JOIN least_fields AS l ON l.discriminant = f.discriminant
ORDER BY f.class_number
