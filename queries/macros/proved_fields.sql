/*
title = "The rows of `fields` as far as none is missing."
description = "With `max_radicand`, as far as no radicand is: a quarter of the orders' bound."
parameters.max_discriminant = { type = "integer", help = "the largest discriminant", optional = true }
parameters.max_radicand = { type = "integer", help = "go by radicand, up to this", optional = true }
*/
-- Not from the view: DuckDB would confuse its bare column names with a calling macro's parameters.
SELECT f.*
FROM (
    SELECT
        o.discriminant,
        o.discriminant // CASE WHEN mod(o.discriminant, 4) = 1 THEN 1 ELSE 4 END AS radicand,
        '2.2.' || o.discriminant || '.1' AS lmfdb_label,
        o.class_number, o.narrow_class_number, o.unit_norm,
        o.regulator, o.alpha_period_length, o.is_minimal_type
    FROM orders AS o
    WHERE o.conductor = 1
) AS f
WHERE f.discriminant <= least(complete_to('orders'), as_bound($max_discriminant))
    AND (
        $max_radicand::BIGNUM IS NULL
        OR f.radicand <= least(complete_to('orders') // 4, as_bound($max_radicand))
    )
