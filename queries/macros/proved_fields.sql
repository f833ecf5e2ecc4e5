/*
title = "The rows of `fields` as far as none is missing."
description = "With `max_radicand`, as far as no radicand is: a quarter of the orders' bound."
complete = "fields"
parameters.max_discriminant = { type = "integer", help = "the largest discriminant", optional = true }
parameters.max_radicand = { type = "integer", help = "go by radicand, up to this", optional = true }
*/
SELECT f.*
FROM fields AS f
WHERE f.discriminant <= least(complete_to('orders'), as_bound($max_discriminant))
    AND (
        $max_radicand::BIGNUM IS NULL
        OR f.radicand <= least(complete_to('orders') // 4, as_bound($max_radicand))
    )
