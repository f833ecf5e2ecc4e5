/*
title = "Whether the continued fraction of (p + √d)/q starts with these terms."
is_table = false
parameters.d = { type = "integer", help = "a non-square BIGINT" }
parameters.root = { type = "integer", help = "the integer part of √d" }
parameters.p = { type = "integer", help = "a BIGINT, such that (p + √d)/q is reduced" }
parameters.q = { type = "integer", help = "a BIGINT that divides d − p²" }
parameters.terms = { type = "palindrome", help = "a list of integers" }
*/
-- The walk of the complete quotients, which a term that differs makes NULL.
list_reduce(
    list_prepend(
        {'_p': $p::BIGINT, '_q': $q::BIGINT},
        list_transform(
            $terms::BIGNUM[],
            lambda _term: {'_p': try_cast(_term::VARCHAR AS BIGINT), '_q': 0::BIGINT}
        )
    ),
    lambda _at, _next: CASE WHEN ($root + _at._p) // _at._q = _next._p THEN {
        '_p': _next._p * _at._q - _at._p,
        '_q': ($d - (_next._p * _at._q - _at._p) * (_next._p * _at._q - _at._p)) // _at._q
    } END
)._q IS NOT NULL
