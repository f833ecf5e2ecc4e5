/*
title = "The bound up to which the census or the range has the period of every d, or 0."
is_table = false
parameters.primes = { type = "flag", help = "true if it must know the primes, as only the census does", optional = true }
*/
greatest(
    complete_to('census'), CASE WHEN $primes::BOOLEAN IS NOT TRUE THEN complete_to('range') END
)
