/*
title = "A bound in words, such as d ≤ 1,000."
is_table = false
parameters.letter = { type = "text", help = "what is bounded" }
parameters.bound = { type = "integer", help = "a BIGINT, which is 0 for none" }
*/
CASE WHEN $bound > 0 THEN format('{} ≤ {:,}', $letter, $bound) ELSE 'no ' || $letter END
