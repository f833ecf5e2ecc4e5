"""Checks of single rows. Each yields what is wrong with a row, and nothing for a sound one."""

import re
from collections.abc import Iterator
from functools import lru_cache
from math import isclose, log
from typing import Any

from gmpy2 import is_square, isqrt

from catalog.maths.big import accelerated, from_decimal, is_long

from .textbook import (
    is_least_expansion,
    is_power_of_a_unit,
    least_block,
    log_of_least_unit,
    matrix_of,
    period_of,
)

Row = dict[str, Any]

_KEY = re.compile(r"\[(?:[1-9][0-9]*(?:,[1-9][0-9]*)*)?\]")
_LINEAR = re.compile(r"\(?(2?)s([+-][0-9]+)?\)?(/2)?")
_FAR_STEPS = 10**30


class _Family:
    """A family's constants, worked out again from its key."""

    def __init__(self, key: str) -> None:
        self.terms = [from_decimal(word) for word in re.findall("[0-9]+", key)]
        self.is_sound = bool(_KEY.fullmatch(key)) and self.terms == self.terms[::-1]
        self.a, self.b, self.b_prev = map(
            accelerated, matrix_of(self.terms if self.is_sound else [])
        )
        self.s0 = (-1) ** len(self.terms) * self.b * self.b_prev

    def s_and_t(self, k: int) -> tuple[int, int]:
        """t from the equation of α, not from t0."""
        s = self.s0 + k * self.a
        return int(s), int(-(s * self.b + self.b_prev) // self.a)


_family = lru_cache(maxsize=8)(_Family)


def _differing(row: Row, **expected: Any) -> Iterator[str]:
    return (f"{name} is wrong" for name, value in expected.items() if row[name] != value)


def _is_radicand(d: int) -> bool:
    return d > 1 and not is_square(d)


def check_family(row: Row) -> Iterator[str]:
    own = _family(row["family"])
    if not own.is_sound:
        yield "the key is not a palindrome"
        return
    s, _ = own.s_and_t(row["k_min"])
    if not 1 <= s <= own.a:
        yield "k_min is wrong"
    yield from _differing(
        row,
        palindrome=own.terms,
        n=len(own.terms),
        m=own.terms[0] if len(set(own.terms)) == 1 else None,
        a_n=own.a,
        b_n=own.b,
        b_prev=own.b_prev,
        s0=own.s0,
        t0=own.s_and_t(0)[1],
        has_sqrt=s % 2 == 0 or own.a % 2 == 1,
    )


def check_member(row: Row) -> Iterator[str]:
    own = _family(row["family"])
    s, t = own.s_and_t(row["k"])
    if not own.is_sound or s < 1:
        yield "there is no such member"
        return
    d = accelerated(s) ** 2 - 4 * t
    # t was solved from the equation of [s; (palindrome, s)], so that is the expansion of α.
    block = [*own.terms, s]
    period = least_block(block) if is_long(d) else period_of(int(d), len(block), s, 2)
    # The unit is the eigenvalue of the least period's matrix, whose last column is (v, corner).
    v, corner, _ = matrix_of(period[:-1])
    trace = matrix_of(period)[0] + corner
    yield from _differing(
        row,
        s=s,
        t=t,
        d=d,
        radicand=None if s % 2 else d // 4,
        alpha_period_length=len(period),
        is_primitive=period == block,
        is_first=s <= own.a,
        u=trace,
        v=v,
    )


def check_expansion(row: Row) -> Iterator[str]:
    d, period = row["d"], row["period"]
    if not _is_radicand(d):
        yield "d is a square, or not positive"
        return
    a0 = int(isqrt(d))
    if not (
        is_least_expansion(d, a0, period) if is_long(d) else period_of(d, len(period)) == period
    ):
        yield "period is not the least period of √d"
    yield from _differing(row, a0=a0, period_length=len(period))


def check_unit(row: Row) -> Iterator[str]:
    d, x, y, norm = row["d"], accelerated(row["x"]), accelerated(row["y"]), row["norm"]
    if not (_is_radicand(d) and min(x, y) > 0 and norm in (1, -1) and x * x - d * y * y == norm):
        yield "x and y do not solve x² − d·y² = norm"
        return
    regulator = _regulator_if_least(d, row["x"])
    if regulator is None:
        yield "x and y are not the least solution"
    elif not isclose(row["regulator"], regulator, rel_tol=1e-9):
        yield "regulator is wrong"
    pell_x, pell_y = (x, y) if norm == 1 else (x * x + d * y * y, 2 * x * y)
    yield from _differing(row, pell_x=pell_x, pell_y=pell_y)


def _regulator_if_least(d: int, x: int) -> float | None:
    """The logarithm of the unit x + y√d, or None if there is a smaller unit."""
    # This is within 0.2 of that logarithm, and within 1/d.
    size = log(2 * x)
    if is_long(d):
        return None if is_power_of_a_unit(d, x) else size
    # Every solution is a power of the least, whose logarithm is at least ln(1 + √2) = 0.88.
    least = log_of_least_unit(d, size + 1)
    return None if abs(least - size) > 0.4 else least


def check_sleeper(row: Row) -> Iterator[str]:
    """At k_from, at the next k and far beyond, and that it does not hold one step before."""
    own = _family(row["family"])
    words = re.split("; |,", row["template"][1:-1])
    if not own.is_sound or not all(word.isdecimal() or _LINEAR.fullmatch(word) for word in words):
        yield "the family or the template cannot be read"
        return
    k_from, k_step = row["k_from"], 1 + own.a % 2
    s_is_even = own.s_and_t(k_from)[0] % 2 == 0
    yield from _differing(row, k_step=k_step, s_is_even=s_is_even, period_length=len(words) - 1)
    if not all(_holds(words, own, k_from + steps * k_step) for steps in (0, 1, _FAR_STEPS)):
        yield "template is not the least period of √d"
    elif _holds(words, own, k_from - k_step):
        yield "k_from is not the least"


def _holds(words: list[str], own: _Family, k: int) -> bool:
    s, t = own.s_and_t(int(k))
    if s < 1:
        return False
    known = {word: _term(word, s) for word in set(words)}
    a0, *period = (known[word] for word in words)
    return is_least_expansion(accelerated(s) ** 2 - 4 * t, a0, period)


def _term(word: str, s: int) -> int:
    """0, which is no term, where half of an odd number is asked for."""
    linear = _LINEAR.fullmatch(word) if "s" in word else None
    if linear is None:
        return from_decimal(word)
    top = int(linear[1] or 1) * s + int(linear[2] or 0)
    return top if not linear[3] else 0 if top % 2 else top // 2
