"""Overloads of `*`, `//`, `%`, `^` and `abs` for BIGNUMs, which DuckDB would round to DOUBLEs.

DuckDB picks an overload as it binds, so they hold wherever arithmetic can stand. Other types keep
their own arithmetic.
"""

from collections.abc import Callable
from functools import cache, partial
from itertools import permutations
from math import log10
from operator import mul
from threading import Lock
from typing import Any
from weakref import WeakSet

import gmpy2
from duckdb import DuckDBPyConnection, sqltype
from duckdb.func import PythonUDFType

from ....errors import InputError
from ....limits import MAX_POWER_DIGITS
from ....maths.big import is_exact_float
from .messages import packed

# Its names, its function, its parameters' types and its result's.
_Overload = tuple[tuple[str, ...], Callable[..., Any], tuple[str, ...], str]
# Each operator on integers, by its names in SQL.
_Operators = dict[tuple[str, ...], Callable[..., Any]]

_DIVISION_BY_ZERO = "Division by zero. For a NULL, write nullif(b, 0)."

_OWNERS: WeakSet[DuckDBPyConnection] = WeakSet()
_PROVIDED: WeakSet[DuckDBPyConnection] = WeakSet()
_REGISTERING = Lock()


def provide_overloads(cursor: DuckDBPyConnection, owner: DuckDBPyConnection) -> None:
    """Make arithmetic on BIGNUMs exact on `cursor`, which is `owner` or one of its cursors.

    A transaction that has begun already does not see the overloads.
    """
    with _REGISTERING:
        if owner not in _OWNERS:
            _register(owner, _OF_BIGNUMS)
            _OWNERS.add(owner)
    if cursor not in _PROVIDED:
        # That macro is for plain shells, and would be found before the overload.
        cursor.execute('CREATE OR REPLACE TEMP MACRO "%"(a, b) AS system.main."%"(a, b)')
        _PROVIDED.add(cursor)


def has_overloads(owner: DuckDBPyConnection) -> bool:
    """DuckDB cannot take them back from a connection, nor keep them from any of its cursors."""
    return owner in _OWNERS


def register_unchecked_overloads(owner: DuckDBPyConnection) -> None:
    """The overloads for SQL that is not rewritten.

    Left to itself, DuckDB would round a FLOAT to make a BIGNUM of it, and round x in `x % 10^9`.
    So a BIGNUM gets overloads with a DOUBLE. Those would take every bounded integer too, but for
    the ones with a HUGEINT, which DuckDB prefers. And those would round a FLOAT beside a HUGEINT,
    so that pair has its own.
    """
    for overloads in (_OF_BIGNUMS, *_of_mixed_types()):
        _register(owner, overloads)


def _register(owner: DuckDBPyConnection, overloads: list[_Overload]) -> None:
    # A new cursor sees neither the file's `%` macro nor what another cursor has registered, whose
    # names DuckDB would call taken.
    cursor = owner.cursor()
    for names, function, parameters, result in overloads:
        for name in names:
            types: list[Any] = list(map(sqltype, parameters))
            cursor.create_function(name, function, types, sqltype(result), type=PythonUDFType.ARROW)


def _binary(operator: Callable[..., Any], a: Any, b: Any) -> Any:
    """DuckDB counts a Python function's parameters."""
    return _for_each_row(operator, a, b)


def _for_each_row(operator: Callable[..., Any], *columns: Any) -> Any:
    """DuckDB leaves out the rows that have a NULL."""
    # Only here, as it imports Arrow.
    from ...bignums import bignums

    try:
        return bignums(list(map(int, map(operator, *map(_integers, columns)))))
    except ZeroDivisionError:
        raise InputError(packed(_DIVISION_BY_ZERO)) from None
    except InputError as error:
        raise InputError(packed(error.cause)) from None


def _integers(column: Any) -> list[int]:
    """The values of a column of BIGNUMs, of HUGEINTs, or of DOUBLEs that are exact integers."""
    import pyarrow as pa

    from ...bignums import integers_of

    if column.type == "double":
        return list(map(_whole, column.to_pylist()))
    if getattr(column.type, "type_name", None) == "bignum":
        return integers_of(column)
    # Arrow's decimals stop at 38 digits, and a HUGEINT may have 39.
    return [
        int.from_bytes(word, "little", signed=True)
        for chunk in column.chunks
        for word in getattr(chunk, "storage", chunk).view(pa.binary(16)).to_pylist()
    ]


def _whole(value: float) -> int:
    if not is_exact_float(value):
        raise InputError(
            f"The DOUBLE {value!r} beside a BIGNUM is no exact integer. For a whole power, write "
            "2::BIGNUM^k. For a real number, cast the BIGNUM, as in x::DOUBLE."
        )
    return int(value)


def _real_products(a: Any, b: Any) -> Any:
    """A BIGNUM times a DOUBLE is a DOUBLE. A product of two integers must not be rounded to one."""
    import pyarrow as pa

    doubles, integers = (a, b) if a.type == "double" else (b, a)
    products = []
    for x, factor in zip(_integers(integers), doubles.to_pylist(), strict=True):
        try:
            products.append(x * factor)
        except OverflowError:
            raise InputError(packed("A BIGNUM here is too large for a DOUBLE.")) from None
        if factor.is_integer() and abs(products[-1]) >= 2**53:
            raise InputError(
                packed(
                    f"A BIGNUM times the DOUBLE {factor!r} would be rounded. For a whole power, "
                    "write 2::BIGNUM^k. For a real number, cast the BIGNUM, as in x::DOUBLE."
                )
            )
    return pa.array(products, pa.float64())


def _of_floats(operation: str, a: Any, b: Any) -> Any:
    """What DuckDB itself makes of a real and a bounded integer. `operation` is NumPy's name."""
    import numpy as np
    import pyarrow as pa

    real = a if pa.types.is_floating(a.type) else b
    kind = real.to_numpy().dtype
    x, y = (np.array(each if each is real else _integers(each), kind) for each in (a, b))
    if operation != "multiply" and not y.all():
        raise InputError(packed(_DIVISION_BY_ZERO))
    with np.errstate(all="ignore"):
        return pa.array(getattr(np, operation)(x, y))


def _power(base: int, exponent: int) -> Any:
    if abs(base) == 1:
        return base if exponent % 2 else 1
    if exponent < 0:
        raise InputError(
            "A power with a negative exponent is no integer. Write 1 / x^n, or x::DOUBLE ^ n."
        )
    if not base:
        return 0 if exponent else 1
    if exponent > MAX_POWER_DIGITS / log10(abs(base)):
        raise InputError(
            f"A power has more than {MAX_POWER_DIGITS:,} digits. "
            "For its size, write n * big_log10(x)."
        )
    return gmpy2.mpz(base) ** exponent


def _exact(operators: _Operators, *types: str) -> list[_Overload]:
    return [(names, partial(_binary, each), types, "BIGNUM") for names, each in operators.items()]


_PRODUCT_NAMES = ("*", "multiply")
_DIVISIONS: _Operators = {("//", "divide"): gmpy2.t_div, ("%", "mod"): gmpy2.t_mod}
_ARITHMETIC: _Operators = {_PRODUCT_NAMES: mul, **_DIVISIONS}
_POWERS: _Operators = {("^", "**", "pow", "power"): _power}

# DuckDB holds a function only for the cursor that registered it, and others would call it after it
# is freed. So these are made once, and kept.
_OF_BIGNUMS: list[_Overload] = [
    *_exact(_ARITHMETIC | _POWERS, "BIGNUM", "BIGNUM"),
    (("abs", "@"), lambda a: _for_each_row(abs, a), ("BIGNUM",), "BIGNUM"),
]


@cache
def _of_mixed_types() -> list[list[_Overload]]:
    """A list for each pair of types, in each order."""
    found: list[list[_Overload]] = []
    for types in permutations(("BIGNUM", "HUGEINT")):
        # A power's overload here would take DuckDB's own powers of a HUGEINT.
        found.append(_exact(_ARITHMETIC, *types))
    for types in permutations(("BIGNUM", "DOUBLE")):
        product = (_PRODUCT_NAMES, _real_products, types, "DOUBLE")
        found.append([product, *_exact(_DIVISIONS | _POWERS, *types)])
    for types in permutations(("FLOAT", "HUGEINT")):
        named = zip(_ARITHMETIC, ("multiply", "divide", "fmod"), strict=True)
        found.append([(names, partial(_of_floats, each), types, "FLOAT") for names, each in named])
    for types in permutations(("DOUBLE", "HUGEINT")):
        # DuckDB has no // for a DECIMAL, which would otherwise be cut to a FLOAT.
        found.append([(("//", "divide"), partial(_of_floats, "divide"), types, "DOUBLE")])
    return found
