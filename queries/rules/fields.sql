/*
title = "Every field up to a discriminant, or up to a radicand, which may be a quarter of that."
is_interval = true
*/
SELECT
    CASE WHEN $max_radicand::BIGNUM IS NULL THEN 'discriminant' ELSE 'radicand' END AS variable,
    complete_to('orders') // CASE WHEN $max_radicand::BIGNUM IS NULL THEN 1 ELSE 4 END AS reach,
    coalesce($max_radicand::BIGNUM, $max_discriminant::BIGNUM) AS asked
