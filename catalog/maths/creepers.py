"""The continued fraction of √d or α, for every n, where d is a sum of powers with n in them.

`creeper_guesses` proposes an expansion from one large n, and `creeper_proofs` proves it on as
coarse a class as it can. This module asks for more until every class has one. Below the bound of
a proof, each n is expanded directly.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from math import ceil, gcd, lcm, log2
from time import thread_time
from typing import NamedTuple

from ..errors import DomainError, TooHardError
from ..limits import MAX_CASES, MAX_CREEPER_BITS, MAX_CREEPER_SECONDS
from .big import is_square
from .creeper_guesses import guess_expansion, guess_root, unit_of
from .creeper_proofs import Start, conditions_of, stays_an_integer
from .letters import Formula, Term
from .periodic import expand
from .power_sums import PowerSum, power_at
from .quadratic import QuadraticIrrational
from .runs import Bounds, Expanded, Run, RunExpansion

# The least power in a probe has at least these bits, and this many times those of d's constants.
_PROBE_BITS, _TIMES_THE_CONSTANTS = 384, 12
_PROBE_EXPONENT = 60
_SECOND_TRY = 4
# So many n in a row are tried, even if none shows a pattern.
_LEAST_TRIED = 12


class ProvedClass(NamedTuple):
    """For n ≡ residue (mod modulus) from n_from on, `expansion` has the least period."""

    modulus: int
    residue: int
    n_from: int
    expansion: RunExpansion

    @property
    def a0(self) -> Term:
        return self.expansion.a0

    @property
    def runs(self) -> tuple[Run, ...]:
        return self.expansion.runs

    @property
    def period_length(self) -> Term:
        return self.expansion.period_length


class Proved(NamedTuple):
    classes: tuple[ProvedClass, ...]
    """No two of them overlap."""
    is_all: bool
    """Whether nothing is left undecided. For α, only large n that give a discriminant count."""


def prove_classes(d: PowerSum, of_alpha: bool = False) -> Proved:
    """The expansions of √d, or of α, that can be proved.

    >>> from .power_sums import Exponent, power_sum
    >>> w = power_sum(2, "n", [(Exponent(1), 1)])
    >>> (shanks,), is_all = prove_classes((w + 3) ** 2 - 8, of_alpha=True)
    >>> shanks.runs, shanks.n_from, is_all
    ((Run(terms=(2^i, 2^(n-i-1)), count=n), Run(terms=(2^n + 1,), count=1)), 1, True)
    """
    if any(slope < 0 or slope.denominator > 1 or rest != [0, 0] for (slope, *rest), _ in d.powers):
        raise _not_whole(d)
    probes, deadline = _probes(d), thread_time() + MAX_CREEPER_SECONDS
    _require_radicand(d, probes[0])
    left_out = _without_alpha(d, probes[0]) if of_alpha else []
    found: list[ProvedClass] = []
    for first in probes:
        for n in count(first):
            taken = [*left_out, *(Bounds(d.letter, each.modulus, each.residue) for each in found)]
            period = lcm(*(each.modulus for each in taken))
            if n >= first + max(period, _LEAST_TRIED) or thread_time() > deadline:
                break
            if not _has(taken, n) and (own := _class_of(d, of_alpha, n, taken)):
                found.append(own)
    is_all = all(_has(taken, n) for n in range(period))
    return Proved(tuple(sorted(found, key=lambda each: each[:2])), is_all)


def expanded(d: int, of_alpha: bool, max_period: int) -> Expanded:
    """√d, or α for a discriminant d, expanded directly. The period follows a0, and is the least."""
    p, q = _start(d, of_alpha)
    preperiod, period = expand(QuadraticIrrational(p, d, q), max_period)
    # Only (1 + √5)/2 is reduced, and has no preperiod.
    return Expanded((preperiod or period)[0], period)


def _start(d: int, of_alpha: bool) -> Start:
    return Start(d % 2, 2) if of_alpha else Start(0, 1)


def _has(classes: Sequence[Bounds], n: int) -> bool:
    return any(each.allows(n) for each in classes)


def _probes(d: PowerSum) -> list[int]:
    """An n at which the powers dwarf the constants, and a larger one for a second try."""
    constants = max(abs(c.numerator * c.denominator).bit_length() for _, c in d.powers)
    bits, of_base = max(_PROBE_BITS, _TIMES_THE_CONSTANTS * constants), log2(d.base)
    first = ceil(max(_PROBE_EXPONENT, bits / of_base) / unit_of(d))
    steepest = max(exponent.of_letter for exponent, _ in d.powers)
    tries = (first, first * _SECOND_TRY)
    if probes := [n for n in tries if (n + MAX_CASES) * steepest * of_base <= MAX_CREEPER_BITS]:
        return probes
    raise TooHardError(
        f"To look for a pattern, d would have to pass the limit of {MAX_CREEPER_BITS:,} bits."
    )


def _require_radicand(d: PowerSum, n: int) -> None:
    if not stays_an_integer(d, n, 1):
        raise _not_whole(d)
    if d.powers[0][1] < 0:
        raise DomainError(f"{d} is negative for large {d.letter}, so it has no real root there.")
    if all(is_square(d.at(**{d.letter: each})) for each in (n, n + 1)):
        root = guess_root(d, n)
        if root is not None and root * root == d:
            raise DomainError(f"{d} is the square of {root}, so its root has no period.")


def _not_whole(d: PowerSum) -> DomainError:
    return DomainError(f"{d} is not an integer for every large {d.letter}.")


def _without_alpha(d: PowerSum, first: int) -> list[Bounds]:
    """The classes on which d is proved to be 2 or 3 modulo 4, from `first` on."""
    for modulus in range(1, MAX_CASES + 1):
        later = power_at(d, **{d.letter: Formula.letter(d.letter) + modulus})
        if stays_an_integer((later - d) / 4, first, 1):
            ns = (n for n in range(first, first + modulus) if d.at(**{d.letter: n}) % 4 > 1)
            return [Bounds(d.letter, modulus, n % modulus) for n in ns]
    return []


def _class_of(d: PowerSum, of_alpha: bool, n: int, taken: Sequence[Bounds]) -> ProvedClass | None:
    """The coarsest class of n, apart from those taken, on which the pattern at n is proved."""
    value = d.at(**{d.letter: n})
    if is_square(value) or (of_alpha and value % 4 > 1):
        return None
    start = _start(value, of_alpha)
    guess = guess_expansion(d, start, n)
    if not (guess and (conditions := conditions_of(d, start, guess))):
        return None
    for modulus in _free_moduli(n, taken):
        if conditions.hold_from(n, modulus):
            first = conditions.first(n, modulus)
            while first >= modulus and _is_right_at(d, of_alpha, guess.expansion, first - modulus):
                first -= modulus
            return ProvedClass(modulus, n % modulus, first, guess.expansion)
    return None


def _free_moduli(n: int, taken: Sequence[Bounds]) -> Iterator[int]:
    period = lcm(*(each.modulus for each in taken))
    for modulus in range(1, MAX_CASES + 1):
        is_apart = all((n - each.residue) % gcd(modulus, each.modulus) for each in taken)
        if is_apart and lcm(modulus, period) <= MAX_CASES:
            yield modulus


def _is_right_at(d: PowerSum, of_alpha: bool, expansion: RunExpansion, n: int) -> bool:
    value = d.at(**{d.letter: n})
    if not isinstance(value, int) or value < 0 or is_square(value) or (of_alpha and value % 4 > 1):
        return False
    with suppress(DomainError):
        stated = expansion.at(**{d.letter: n})
        # The limit on a period shrinks for a long d, by no more than its bits.
        limit = (len(stated.period) + 2) * (1 + value.bit_length() // 64)
        return stated == expanded(value, of_alpha, limit)
    return False
