"""Factoring and proofs of primality, by FLINT.

FLINT cannot be interrupted. So this process does only what is sure to be short, and leaves the rest
to a worker with a deadline.
"""

from collections import Counter
from collections.abc import Iterable
from math import prod
from time import monotonic
from typing import NamedTuple

from ..errors import DomainError, OutOfTimeError
from ..limits import DEFAULT_MAX_SECONDS
from .big import accelerated, brief, exact, is_square
from .deadlines import call_within

# Below this, `factorise` proves its primes. The bound is part of what `pell` and `field` report.
PROVED_BELOW = 3_317_044_064_679_887_385_961_981

# Below this, dividing takes far less time than importing FLINT, which `show` would feel.
_TINY = 10**8
# The primes below 10^6.
_TRIAL_PRIMES = 78_498
# Each of these is the most that takes FLINT about a tenth of a second, or less.
_QUICKLY_FACTORED_BITS, _QUICKLY_PROVED_BITS, _QUICKLY_TESTED_BITS = 64, 256, 5000
# Up to this size, the quadratic sieve is quicker than a further search with elliptic curves.
_SIEVED_BITS = 200


class Squarefree(NamedTuple):
    part: int
    probable_primes: tuple[int, ...]
    """The part is squarefree if these factors of it are prime."""


def factorise(n: int, max_seconds: float = DEFAULT_MAX_SECONDS) -> dict[int, int]:
    """The primes of n ≥ 1, in increasing order, with their exponents.

    Those from PROVED_BELOW up are probable primes, and `probable_primes` names them. Raises
    TooHardError if that takes more than `max_seconds`.

    >>> factorise(4729494)
    {2: 1, 3: 1, 7: 1, 11: 1, 29: 1, 353: 1}
    """
    (n,) = exact(n)
    if n < 1:
        raise DomainError(f"Only a positive integer has prime factors, and this is {brief(n)}.")
    started = monotonic()
    found, rest = _quick_factors(n)
    if rest > 1:
        found += _slow_factors(rest, max_seconds, started)
    if prod(accelerated(p) ** exponent for p, exponent in found.items()) != n:
        raise ArithmeticError(f"The factors found for {brief(n)} do not multiply to it.")
    return dict(sorted(found.items()))


def squarefree_part(n: int, max_seconds: float = DEFAULT_MAX_SECONDS) -> Squarefree:
    """n ≥ 1 without its largest square factor. With no seconds to spend, no worker is started.

    >>> squarefree_part(2**3 * 3**2 * 61)
    Squarefree(part=122, probable_primes=())
    """
    (n,) = exact(n)
    started = monotonic()
    found, rest = _quick_factors(n)
    if not is_square(rest):
        found += _slow_factors(rest, max_seconds, started)
    primes = sorted(p for p, exponent in found.items() if exponent % 2)
    return Squarefree(prod(primes), probable_primes(primes))


def is_prime(n: int, max_seconds: float = DEFAULT_MAX_SECONDS) -> bool:
    """True is proved, and so is False. Raises TooHardError if that takes more than `max_seconds`.

    >>> is_prime(2**127 - 1), is_prime(2**128 + 1)
    (True, False)
    """
    (n,) = exact(n)
    if n.bit_length() <= _QUICKLY_PROVED_BITS:
        return _proves_prime(n)
    if n.bit_length() <= _QUICKLY_TESTED_BITS and not _passes_as_prime(n):
        return False
    try:
        return call_within(max_seconds, "FLINT", _proves_prime, n)
    except TimeoutError:
        raise out_of_time(f"Proving {brief(n)} prime", max_seconds) from None


def out_of_time(task: str, max_seconds: float) -> OutOfTimeError:
    cause = f"{task} takes more than the limit of {max_seconds:g} s."
    return OutOfTimeError(cause, advice="Raise {max_seconds} to wait longer.")


def probable_primes(primes: Iterable[int]) -> tuple[int, ...]:
    """Those of `factorise` that passed the Baillie–PSW test, but are not proved prime."""
    return tuple(p for p in primes if p >= PROVED_BELOW)


def _quick_factors(n: int) -> tuple[Counter[int], int]:
    """The primes of n that are found at once, with their exponents, and what is left of n."""
    if n < _TINY:
        return _tiny_factors(n), 1
    from flint import fmpz

    if n.bit_length() <= _QUICKLY_FACTORED_BITS:
        return Counter({int(p): int(exponent) for p, exponent in fmpz(n).factor()}), 1
    found: Counter[int] = Counter()
    rest = 1
    for part, exponent in fmpz(n).factor(trial_limit=_TRIAL_PRIMES):
        base, power = _as_power(int(part))
        if base.bit_length() <= _QUICKLY_TESTED_BITS and _passes_as_prime(base):
            found[base] += power * int(exponent)
        elif base.bit_length() <= _QUICKLY_FACTORED_BITS:
            for p, times in _quick_factors(base)[0].items():
                found[p] += times * power * int(exponent)
        else:
            rest *= int(part**exponent)
    return found, rest


def _tiny_factors(n: int) -> Counter[int]:
    found: Counter[int] = Counter()
    p = 2
    while p * p <= n:
        if n % p:
            p += 1 + p % 2
        else:
            found[p] += 1
            n //= p
    return found + Counter([n] if n > 1 else [])


def _as_power(n: int) -> tuple[int, int]:
    """b and e with n = b^e > 1, for the largest e."""
    from flint import fmpz

    base, power, e = fmpz(n), 1, 2
    while base.is_perfect_power():
        while (root := base.root(e)) ** e != base:
            e += 1
        base, power = root, power * e
    return int(base), power


def _passes_as_prime(n: int) -> bool:
    from flint import fmpz

    return _proves_prime(n) if n < PROVED_BELOW else bool(fmpz(n).is_probable_prime())


def _proves_prime(n: int) -> bool:
    from flint import fmpz

    return n > 1 and bool(fmpz(n).is_prime())


def _slow_factors(n: int, max_seconds: float, started: float) -> Counter[int]:
    try:
        return call_within(started + max_seconds - monotonic(), "FLINT", _all_factors, n)
    except TimeoutError:
        raise out_of_time(f"Factoring {brief(n)}", max_seconds) from None


def _all_factors(n: int) -> Counter[int]:
    """A worker calls this. FLINT's `factor` would prove each prime, which for a long one is slow.

    So a long number is searched for ever larger factors, until what is left can be sieved.
    """
    from flint import fmpz

    found: Counter[int] = Counter()
    waiting = [(n, 1, 32)]
    while waiting:
        part, exponent, bits = waiting.pop()
        if _passes_as_prime(part):
            found[part] += exponent
        elif part.bit_length() <= max(_SIEVED_BITS, 3 * bits):
            waiting += ((int(p), exponent * int(e), bits) for p, e in fmpz(part).factor())
        else:
            parts = fmpz(part).factor_smooth(bits, proved=0)
            waiting += ((int(p), exponent * int(e), bits + 8) for p, e in parts)
    return found
