/*
title = "Which d have these properties?"
topic = "periods"
description = """Rows of the census, with the norm of the least unit of Z[√d] and the class number \
of the field Q(√d). That is NULL past the catalogue's orders."""
complete = "filters"
bfile = { value = "d" }
parameters.min_d = { type = "integer", help = "the smallest d", optional = true }
parameters.max_d = { type = "integer", help = "the largest d", optional = true }
parameters.length = { type = "length", help = "the period length of √d", optional = true }
parameters.min_length = { type = "length", help = "its least value", optional = true }
parameters.max_length = { type = "length", help = "its greatest value", optional = true }
parameters.prime = { type = "flag", help = "whether d is prime", optional = true }
parameters.squarefree = { type = "flag", help = "whether d is squarefree", optional = true }
parameters.norm = { type = "choice", choices = ["1", "-1"], help = "-1 if x² − dy² = −1 is soluble, else 1", optional = true }
parameters.class_number = { type = "integer", help = "that of Q(√d)", optional = true }
parameters.modulus = { type = "integer", least = 1, most = 1_000_000_000_000_000_000, needs = "residue", help = "with residue: d ≡ residue", optional = true }
parameters.residue = { type = "integer", needs = "modulus", help = "with modulus", optional = true }
*/
WITH chosen AS (
    SELECT c.*, CASE WHEN mod(c.period_length, 2) = 1 THEN -1 ELSE 1 END AS unit_norm
    FROM census AS c
    WHERE c.d BETWEEN as_bound(coalesce($min_d::BIGNUM, '0'::BIGNUM))
            AND least(complete_to('census'), as_bound($max_d))
        AND ($length::INTEGER IS NULL OR c.period_length = $length::INTEGER)
        AND ($min_length::INTEGER IS NULL OR c.period_length >= $min_length::INTEGER)
        AND ($max_length::INTEGER IS NULL OR c.period_length <= $max_length::INTEGER)
        AND ($prime::BOOLEAN IS NULL OR c.is_prime = $prime::BOOLEAN)
        AND ($squarefree::BOOLEAN IS NULL OR c.is_squarefree = $squarefree::BOOLEAN)
        AND ($norm::INTEGER IS NULL OR (mod(c.period_length, 2) = 1) = ($norm::INTEGER = -1))
        AND CASE
            WHEN $modulus::BIGNUM IS NULL AND $residue::BIGNUM IS NULL THEN true
            WHEN $modulus::BIGNUM IS NULL OR $residue::BIGNUM IS NULL
                THEN error('Give modulus and residue together.')
            ELSE mod(c.d, as_bound($modulus)) = big_mod($residue::BIGNUM, $modulus::BIGNUM)
        END
)

-- The order Z[√d] has discriminant 4d, and names its field.
SELECT
    c.d, c.period_length, c.middle_term, c.regulator, c.is_squarefree, c.is_prime,
    c.unit_norm AS norm, f.class_number
FROM chosen AS c
LEFT JOIN orders AS o ON o.discriminant = 4 * c.d
LEFT JOIN orders AS f ON f.discriminant = o.field_discriminant
WHERE $class_number::BIGNUM IS NULL OR f.class_number = as_bound($class_number)
ORDER BY c.d
