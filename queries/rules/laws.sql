/*
title = "A law takes two n of its class, which is modulo 3 for odd m and modulo 2 for even m."
*/
WITH own AS (
    SELECT f.n, row_number() OVER (ORDER BY f.n) AS place FROM families AS f WHERE f.m = $m::BIGNUM
)

SELECT
    CASE WHEN $m::BIGNUM < '1'::BIGNUM THEN 'every term is at least 1' END AS reason,
    r.reach,
    CASE
        WHEN $m::BIGNUM IS NULL THEN r.reach > 0
        ELSE r.reach >= CASE WHEN big_is_odd($m::BIGNUM) THEN 6 ELSE 4 END
    END AS is_complete,
    CASE WHEN $m::BIGNUM IS NULL THEN 'no m' ELSE bound_text('n', r.reach) || ' with this m' END
        || ', and the laws take every n ≤ 6 for odd m, or 4 for even m' AS scope
FROM (
    SELECT CASE
        WHEN $m::BIGNUM IS NULL THEN laws_complete_to()
        ELSE (SELECT count(*) FROM own AS o WHERE o.n = o.place)
    END AS reach
) AS r
