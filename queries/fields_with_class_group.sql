/*
title = "Which real quadratic fields have this class group?"
topic = "fields"
description = "Any product of cyclic groups will do: 2,3 is the same as 6, and 2,4 as 4,2."
complete = "field_groups"
bfile = { value = "discriminant" }
parameters.group = { type = "group", help = "the orders of its cyclic factors, such as 3,3" }
parameters.narrow = { type = "flag", help = "go by the narrow class group", optional = true }
parameters.max_discriminant = { type = "integer", help = "the largest discriminant", optional = true }
parameters.max_radicand = { type = "integer", help = "go by radicand, up to this", optional = true }
*/
WITH wanted AS (SELECT invariant_factors($group) AS factors),

matching AS (
    SELECT g.*
    FROM class_groups AS g, wanted AS w
    WHERE w.factors = CASE WHEN $narrow::BOOLEAN THEN g.narrow_class_group ELSE g.class_group END
        AND g.discriminant <= complete_to('class_groups')
)

SELECT f.*, g.class_group, g.narrow_class_group
FROM proved_fields(
    max_discriminant := $max_discriminant, max_radicand := $max_radicand, strict := false
) AS f
JOIN matching AS g ON g.discriminant = f.discriminant
WHERE $max_radicand::BIGNUM IS NULL OR f.radicand <= complete_to('class_groups') // 4
ORDER BY CASE WHEN $max_radicand::BIGNUM IS NULL THEN f.discriminant ELSE f.radicand END
