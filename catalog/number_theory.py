"""The number-theoretic functions of `catalog sql`, which `store/sql/sql_functions` registers.

They know nothing of DuckDB. Those that a kernel speeds up take whole columns, without NULLs.
"""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from math import isqrt
from typing import TYPE_CHECKING, Any

import gmpy2

from .errors import DomainError, TooHardError
from .limits import (
    DEFAULT_MAX_STORED_PERIOD,
    MAX_ORDERS,
    MAX_POWMOD_DIGITS,
    MAX_PRIME_DIGITS,
)
from .maths import factors, minus_fractions
from .maths.big import brief, is_square
from .maths.half_periods import walk_half_period
from .maths.square_roots import sqrt_expansion

if TYPE_CHECKING:
    from .kernels.class_numbers import Orders

Column = Sequence[int]
Group = tuple[int, ...]
"""The invariant factors, largest first."""
Look = Callable[..., None]
"""A function to call now and then, which raises after Ctrl-C."""

# No composite below this passes the Baillie–PSW test.
_TESTED_WHOLE = 2**64
_SIEVED = 2**22
_LONG_EXPONENT = 2**1000
_ORDERS_A_BLOCK = 2**15
# With fewer values, loading a kernel takes longer than it saves.
_MANY, _MANY_PERIODS = 64, 1024
# Within these, the kernel of periods ends a call in about a second.
_SMALL_RADICAND, _LONGEST_PALINDROME = 2**28, 2**16
_LONGEST_PRIME, _LONGEST_POWMOD = 10**MAX_PRIME_DIGITS, 10**MAX_POWMOD_DIGITS


def integer_root(n: int) -> int:
    _require(n >= 0, "isqrt takes no negative number", n)
    return int(gmpy2.isqrt(n))


def valuation(n: int, p: int) -> int:
    _require(n != 0, "The valuation of 0 is infinite, so n must be another number", n)
    _require(abs(p) > 1, "valuation needs a p other than 0, 1 and −1", p)
    return int(gmpy2.remove(abs(n), abs(p))[1])


def powmod(a: int, e: int, m: int) -> int:
    _require(m != 0, "powmod needs a modulus other than 0", m)
    if max(abs(e), abs(m)) >= _LONGEST_POWMOD:
        raise TooHardError(f"powmod has a limit of {MAX_POWMOD_DIGITS:,} digits in e and in m.")
    _require(e >= 0 or gmpy2.gcd(a, m) == 1, "A negative power needs an a that is prime to m", a)
    if e >= _LONG_EXPONENT:
        # This one frees the interpreter's lock, without which Ctrl-C would wait for seconds.
        return int(gmpy2.powmod_base_list([a], e, abs(m))[0])
    if e <= -_LONG_EXPONENT:
        return powmod(powmod(a, -1, m), -e, m)
    return int(gmpy2.powmod(a, e, abs(m)))


def is_prime(n: int) -> bool:
    """True is proved, and so is False."""
    if n < _TESTED_WHOLE:
        return n > 1 and bool(gmpy2.is_strong_bpsw_prp(n))
    _require_testable(n)
    return factors.is_prime(n)


def factor(n: int) -> list[int]:
    """As in PARI, a negative number has the factor −1."""
    if 0 < n < _SIEVED:
        least, found = _least_factors(), []
        while n > 1:
            found.append(p := least[n] or n)
            n //= p
        return found
    _require(n != 0, "0 has no prime factors, so n must be another number", n)
    _require_testable(n)
    exponents = factors.factorise(abs(n))
    if not all(map(factors.is_prime, factors.probable_primes(exponents))):
        raise ArithmeticError(
            f"A factor of {brief(n)} passes the Baillie–PSW test, and is composite."
        )
    primes = [p for p, exponent in exponents.items() for _ in range(exponent)]
    return [-1, *primes] if n < 0 else primes


def period(d: int) -> tuple[int, ...]:
    """A square has the empty period."""
    _require(d >= 0, "A negative d has no real root", d)
    return () if is_square(d) else sqrt_expansion(d, DEFAULT_MAX_STORED_PERIOD).period


def periods(look: Look, values: Column) -> list[Any]:
    """`period` of each, as a tuple or an array."""
    small = [d for d in values if 0 < d < _SMALL_RADICAND and not is_square(d)]
    found = _small_periods(small) if len(small) >= _MANY_PERIODS else {}
    for d in values:
        if d not in found:
            look()
            found[d] = period(d)
    return [found[d] for d in values]


def _small_periods(values: Column) -> dict[int, Any]:
    """None at all, if one of them is too long."""
    import numpy as np

    from .kernels.walks import palindromes_of

    radicands, wholes = np.array(values), np.array(list(map(isqrt, values)))
    terms, starts, chosen = palindromes_of(radicands, wholes, _LONGEST_PALINDROME)
    if not len(chosen):
        return {}
    # For d ≡ 1 (mod 4), the palindrome of (1 + √d)/2 follows that of √d.
    counts = 1 + (radicands % 4 == 1)
    own = np.cumsum(counts) - counts
    # Each period ends in 2·⌊√d⌋, which moves the later ones along by one.
    closed, moved = np.insert(terms, starts[own + 1], 2 * wholes), np.arange(len(values))
    firsts, ends = (starts[own] + moved).tolist(), (starts[own + 1] + moved + 1).tolist()
    return {d: closed[first:end] for d, first, end in zip(values, firsts, ends, strict=True)}


def minus_period(d: int) -> tuple[int, ...]:
    """That of √d, written out. A square has the empty period."""
    return minus_fractions.minus_period(period(d))


def period_lengths(look: Look, values: Column) -> list[int]:
    """A square has length 0."""
    _require(min(values) >= 0, "A negative d has no real root", min(values))
    roots = [d for d in values if not is_square(d)]
    # √d has the period of the α of discriminant 4d.
    walked = _walked(look, [4 * d for d in roots], [0] * len(roots))
    lengths = {d: length for d, (length, _, _) in zip(roots, walked, strict=True)}
    return [lengths.get(d, 0) for d in values]


def units_mod(look: Look, discriminants: Column, moduli: Column) -> list[Sequence[int] | None]:
    """u and v, or None for a number that is no discriminant."""
    _require(min(moduli) > 0, "unit_mod needs a positive modulus", min(moduli))
    are_valid = list(map(_is_discriminant, discriminants))
    chosen = (
        [each for each, is_valid in zip(column, are_valid, strict=True) if is_valid]
        for column in (discriminants, moduli)
    )
    walked = iter(_walked(look, *chosen))
    return [next(walked)[1:] if is_valid else None for is_valid in are_valid]


def class_number(discriminant: int) -> int | None:
    """None for a number that is no discriminant."""
    if not _is_order("class_number", discriminant):
        return None
    return _class_numbers(discriminant // _ORDERS_A_BLOCK)[discriminant]


def class_group(discriminant: int) -> Group | None:
    if not _is_order("class_group", discriminant):
        return None
    return _class_groups(discriminant // _ORDERS_A_BLOCK)[discriminant][0]


def narrow_class_group(discriminant: int) -> Group | None:
    if not _is_order("narrow_class_group", discriminant):
        return None
    return _class_groups(discriminant // _ORDERS_A_BLOCK)[discriminant][1]


def _walked(look: Look, discriminants: Column, moduli: Column) -> list[Sequence[int]]:
    """For each, the period length of α, u and v."""
    is_many = len(discriminants) >= _MANY
    if is_many:
        import numpy as np

        from .kernels import walks

        if max(discriminants) < walks.MAX_DISCRIMINANT and max(moduli) < walks.MAX_MODULUS:
            return list(walks.walk_many(np.array(discriminants), np.array(moduli)).tolist())
    found = (
        walk_half_period(d, True, modulus, is_one_of_many=is_many, on_steps=look)
        for d, modulus in zip(discriminants, moduli, strict=True)
    )
    return [(each.length, *each.unit) for each in found]


def _is_discriminant(d: int) -> bool:
    _require(d >= 0 or d % 4 > 1, "Only real orders are known here, so D must be positive", d)
    return d % 4 < 2 and not is_square(d)


def _is_order(name: str, d: int) -> bool:
    """Whether d is a discriminant. One past the kernels' limit is refused, for this function."""
    if not _is_discriminant(d):
        return False
    if d > MAX_ORDERS:
        raise TooHardError(
            f"{name}({brief(d)}) would rest on GRH, as it passes the limit of {MAX_ORDERS:,}. "
            "`catalog field` gives a field's, and marks it so."
        )
    return True


def _orders(block: int) -> "Orders":
    from .kernels.class_numbers import orders_in

    low = block * _ORDERS_A_BLOCK
    return orders_in(max(1, low), min(MAX_ORDERS, low + _ORDERS_A_BLOCK - 1))


@lru_cache(maxsize=256)
def _class_numbers(block: int) -> dict[int, int]:
    found = _orders(block)
    return dict(zip(found.discriminant.tolist(), found.class_number.tolist(), strict=True))


@lru_cache(maxsize=256)
def _class_groups(block: int) -> dict[int, tuple[Group, Group]]:
    """The wide group and the narrow one. Few pairs are distinct, and each is held once."""
    from .kernels.class_groups import class_groups_of

    found = _orders(block)
    wide, narrow = (groups.as_tuples() for groups in class_groups_of(found))
    distinct: dict[tuple[Group, Group], tuple[Group, Group]] = {}
    pairs = (distinct.setdefault(pair, pair) for pair in zip(wide, narrow, strict=True))
    return dict(zip(found.discriminant.tolist(), pairs, strict=True))


@cache
def _least_factors() -> memoryview:
    """The least prime factor of each composite number, and 0 for a prime."""
    import numpy as np

    least = np.zeros(_SIEVED, np.uint16)
    for p in filter(is_prime, range(isqrt(_SIEVED), 1, -1)):
        least[p * p :: p] = p
    return least.data


def _require_testable(n: int) -> None:
    if abs(n) >= _LONGEST_PRIME:
        raise TooHardError(f"is_prime and factor have a limit of {MAX_PRIME_DIGITS:,} digits.")


def _require(is_met: bool, sentence: str, value: int) -> None:
    if not is_met:
        raise DomainError(f"{sentence}, and got {brief(value)}.")
