/*
title = "x, or an error in a DuckDB before 1.5.2, whose BIGNUM arithmetic can be wrong."
is_table = false
parameters.x = { type = "integer", help = "a value that such a DuckDB could get wrong" }
*/
-- There, a sum or difference that should be 0 can be any number, and another at each run, so the
-- version is asked and no sum is tried. The test is a constant, which the optimizer removes.
CASE
    WHEN regexp_matches(version(), '^v1\.([0-4]|5\.[01])\b') THEN error(
        'This needs DuckDB 1.5.2 or later: in ' || version() || ', BIGNUM arithmetic can be wrong.'
    )
    ELSE $x
END
