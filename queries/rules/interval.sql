/*
title = "Every number up to a bound, from the one source that a query names as its `complete`."
is_interval = true
*/
SELECT $key AS variable, complete_to($source) AS reach, $bound::BIGNUM AS asked
