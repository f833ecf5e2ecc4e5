/*
title = "The census decides every filter but the class number, which needs the order Z[√d]."
is_interval = true
*/
SELECT
    'd' AS variable,
    least(
        complete_to('census'),
        CASE WHEN $class_number::BIGNUM IS NOT NULL THEN complete_to('orders') // 4 END
    ) AS reach,
    -- Without a largest d, at least the smallest must be within reach.
    coalesce($max_d::BIGNUM, CASE WHEN $min_d::BIGNUM > '0'::BIGNUM THEN $min_d::BIGNUM END) AS asked
