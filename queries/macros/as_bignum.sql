/*
title = "x as a BIGNUM, or an error if it is a fraction or may have been rounded."
is_table = false
parameters.x = { type = "integer", help = "an integer, as text or any kind of number" }
*/
-- A one-element list names a value, which a macro would otherwise compute at each use.
list_transform(
    [$x],
    lambda _given: CASE
        WHEN typeof(_given) = 'BIGNUM' OR _given IS NULL THEN _given::BIGNUM
        WHEN regexp_full_match(_given::VARCHAR, ' *[+-]?[0-9]+ *') THEN trim(_given::VARCHAR)::BIGNUM
        WHEN regexp_full_match(_given::VARCHAR, '-?[0-9]+\.0*')
            AND abs(try_cast(_given::VARCHAR AS DOUBLE)) < 2 ^ 53
            THEN split_part(_given::VARCHAR, '.', 1)::BIGNUM
        ELSE error(
            _given::VARCHAR || ' is not an exact integer. In SQL, ^ and / give a rounded DOUBLE: '
            || 'write a large number in digits, or make it with big_mul.'
        )
    END
)[1]
