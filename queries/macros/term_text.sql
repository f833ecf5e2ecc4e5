/*
title = "A term of a formula as text, such as 25j^2, without a coefficient of 1."
is_table = false
parameters.coefficient = { type = "integer", help = "a positive integer" }
parameters.letters = { type = "text", help = "what follows it" }
*/
CASE WHEN $coefficient::BIGNUM <> '1'::BIGNUM THEN $coefficient::VARCHAR ELSE '' END || $letters
