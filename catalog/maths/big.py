"""Integers too long for Python's own multiplication and decimal conversion.

GMP is imported only when such a number turns up, so small questions start quickly.
"""

from math import isqrt
from operator import index
from typing import Any, TypeVar, cast

# For formulas that a build also applies to whole columns: an int, or a NumPy array of them.
Whole = TypeVar("Whole", bound=Any)

# Below this, Python's int multiplies as fast as GMP, and `str` accepts it under any setting
# of `sys.set_int_max_str_digits` (whose least value is 640 digits).
_SMALL_BITS = 2000
_SMALL_DIGITS = 600


def exact(*numbers: int) -> tuple[int, ...]:
    """A caller's integers as Python's own. NumPy's would overflow, and a float is a TypeError."""
    return tuple(map(index, numbers))


def is_exact_float(value: object) -> bool:
    """Whether it is a whole float that no other integer rounds to."""
    return isinstance(value, float) and value.is_integer() and abs(value) < 2**53


def is_square(number: int) -> bool:
    return number >= 0 and isqrt(number) ** 2 == number


def is_long(number: int) -> bool:
    return number.bit_length() > _SMALL_BITS


def accelerated(number: int) -> int:
    """The same number, held by GMP if it is long. Pass what you compute from it through `int`."""
    if not is_long(number):
        return number
    from gmpy2 import mpz

    return cast(int, mpz(number))


def to_decimal(number: int) -> str:
    """`str`, without Python's limit of 4,300 digits."""
    return str(accelerated(number))


def expression_text(value: Any) -> str:
    """`str`, without that limit on an integer, or on the numbers in a SymPy expression."""
    if isinstance(value, int):
        return to_decimal(value)
    if not hasattr(value, "free_symbols"):
        return str(value)
    from sympy import Rational, Symbol

    long = (each for each in value.atoms(Rational) if is_long(each.p) or is_long(each.q))
    # SymPy prints a symbol's name as it stands.
    names = {each: Symbol(f"({to_decimal(each.p)}/{to_decimal(each.q)})") for each in long}
    return str(value.xreplace(names))


def from_decimal(digits: str) -> int:
    """`int`, without Python's limit of 4,300 digits."""
    if len(digits) <= _SMALL_DIGITS:
        return int(digits)
    from gmpy2 import mpz

    return int(mpz(digits, 10))


def shorten_digits(digits: str, width: int = 40) -> str:
    """Decimal text cut to its ends and its digit count, if it is longer than `width`.

    >>> shorten_digits(str(3**100))
    '5153775207…2107522001 (48 digits)'
    """
    if len(digits) <= width:
        return digits
    return f"{digits[:10]}…{digits[-10:]} ({len(digits.lstrip('-')):,} digits)"


def brief(number: int) -> str:
    """A number as an error message names it."""
    return shorten_digits(to_decimal(number), width=80)
