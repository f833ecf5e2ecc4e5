/*
title = "How many real quadratic fields have each class number?"
topic = "fields"
complete = "fields"
bfile = { index = "class_number", value = "count", missing = 0 }
parameters.primes = { type = "flag", help = "true for prime discriminants only", optional = true }
parameters.max_discriminant = { type = "integer", help = "the largest discriminant", optional = true }
*/
SELECT f.class_number, count(*) AS count
FROM proved_fields(max_discriminant := $max_discriminant, strict := false) AS f
-- By genus theory, the narrow class number is odd just when the discriminant is 8 or a prime.
WHERE $primes::BOOLEAN IS NOT TRUE OR (mod(f.narrow_class_number, 2) = 1 AND f.discriminant <> 8)
GROUP BY f.class_number
ORDER BY f.class_number
