/*
title = "Which real quadratic fields are not of minimal type?"
topic = "fields"
description = "Kawamoto and Tomita's term: α is not its family's first member."
complete = "fields"
bfile = { value = "discriminant" }
parameters.class_number = { type = "integer", help = "only this class number", optional = true }
parameters.max_discriminant = { type = "integer", help = "the largest discriminant", optional = true }
*/
SELECT f.discriminant, f.radicand, f.lmfdb_label, f.class_number, f.alpha_period_length
FROM proved_fields(max_discriminant := $max_discriminant, strict := false) AS f
WHERE NOT f.is_minimal_type
    AND ($class_number::BIGNUM IS NULL OR f.class_number = as_bound($class_number))
ORDER BY f.discriminant
