"""The square roots of d modulo a prime power, whether or not the prime divides d."""

from itertools import count


def count_roots(d: int, p: int, exponents: range) -> int:
    """How many roots a nonzero d has modulo p^e, summed over the exponents, without finding any.

    >>> count_roots(17, 2, range(5, 6)), count_roots(81, 3, range(4, 5))
    (4, 9)
    """
    u, v = _without(d, p)
    for_each_unit_root = 0 if v & 1 else p ** (v // 2)
    return sum(
        p ** (e // 2) if e <= v else for_each_unit_root * _count_unit_roots(u, p, e - v)
        for e in exponents
    )


def square_roots(d: int, p: int, e: int) -> list[int]:
    """Every z with z² ≡ d and 0 ≤ z < p^e, for a prime p and a nonzero d.

    >>> square_roots(17, 2, 5), square_roots(63, 3, 3)
    ([7, 9, 23, 25], [3, 6, 12, 15, 21, 24])
    """
    u, v = _without(d, p)
    if e <= v:
        return list(range(0, p**e, p ** ((e + 1) // 2)))
    if v & 1:
        return []
    # z = p^(v/2)·w, where w² ≡ u (mod p^(e − v)).
    scale = p ** (v // 2)
    return sorted(
        z for w in _unit_roots(u, p, e - v) for z in range(scale * w, p**e, p**e // scale)
    )


def _without(d: int, p: int) -> tuple[int, int]:
    """u and v, where d = u·p^v and p does not divide u."""
    from gmpy2 import remove

    u, v = remove(d, p)
    return int(u), int(v)


def _count_unit_roots(u: int, p: int, e: int) -> int:
    from gmpy2 import legendre

    if p > 2:
        return 1 + int(legendre(u, p))
    modulus = 1 << min(e, 3)
    return modulus // 2 if u % modulus == 1 else 0


def _unit_roots(u: int, p: int, e: int) -> set[int]:
    """The roots of a u that p does not divide, by Newton's method from one modulo p, or 8."""
    from gmpy2 import invert

    if not _count_unit_roots(u, p, e):
        return set()
    modulus = p**e
    z = 1 if p == 2 else _root_modulo_odd_prime(u % p, p)
    while excess := (z * z - u) % modulus:
        half = (excess + modulus * (excess & 1)) // 2
        z = int((z - half * invert(z, modulus)) % modulus)
    shifts = (0, modulus // 2) if p == 2 and e > 2 else (0,)
    return {(sign * z + shift) % modulus for sign in (1, -1) for shift in shifts}


def _root_modulo_odd_prime(u: int, p: int) -> int:
    """Cipolla's method: where w = a² − u is no square, the root is (a + √w)^((p + 1)/2).

    FLINT's `sqrtmod` takes a time that is quadratic in the exponent of 2 in p − 1, which is 2 s for
    3·2^2208 + 1, and cannot be interrupted.
    """
    from gmpy2 import legendre, mpz

    a = next(a for a in count() if legendre(a * a - u, p) < 0)
    w = a * a - u
    x, y = mpz(1), mpz(0)
    for bit in f"{(p + 1) // 2:b}":
        x, y = (x * x + w * y * y) % p, 2 * x * y % p
        if bit == "1":
            x, y = (a * x + w * y) % p, (x + a * y) % p
    return int(x)
