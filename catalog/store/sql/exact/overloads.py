"""Overloads of `*`, `//`, `%`, `^` and `abs` for BIGNUMs, which DuckDB would round to DOUBLEs.

DuckDB picks an overload as it binds, so they hold wherever arithmetic can stand. Other types keep
their own arithmetic.
"""

from collections.abc import Callable
from functools import partial
from math import log10
from operator import mul
from threading import Lock
from typing import Any
from weakref import WeakKeyDictionary, WeakSet

import gmpy2
from duckdb import DuckDBPyConnection, sqltype
from duckdb.func import PythonUDFType

from ....errors import InputError
from ....limits import MAX_POWER_DIGITS
from .messages import packed

# A function lives as long as the cursor that registered it.
_REGISTRARS: WeakKeyDictionary[DuckDBPyConnection, DuckDBPyConnection] = WeakKeyDictionary()
_PROVIDED: WeakSet[DuckDBPyConnection] = WeakSet()
_REGISTERING = Lock()


def provide_overloads(cursor: DuckDBPyConnection, owner: DuckDBPyConnection) -> None:
    """Make arithmetic on BIGNUMs exact on `cursor`, which is `owner` or one of its cursors.

    A transaction that has begun already does not see the overloads.
    """
    with _REGISTERING:
        if owner not in _REGISTRARS:
            # A new cursor does not see the file's `%` macro, whose name DuckDB would call taken.
            _REGISTRARS[owner] = _registered(owner.cursor())
    if cursor not in _PROVIDED:
        # That macro is for plain shells, and would be found before the overload.
        cursor.execute('CREATE OR REPLACE TEMP MACRO "%"(a, b) AS system.main."%"(a, b)')
        _PROVIDED.add(cursor)


def has_overloads(owner: DuckDBPyConnection) -> bool:
    """DuckDB cannot take them back from a connection, nor keep them from any of its cursors."""
    return owner in _REGISTRARS


def _registered(cursor: DuckDBPyConnection) -> DuckDBPyConnection:
    bignum = sqltype("BIGNUM")
    for names, function, count in (
        (("*", "multiply"), partial(_binary, mul), 2),
        (("//", "divide"), partial(_binary, gmpy2.t_div), 2),
        (("%", "mod"), partial(_binary, gmpy2.t_mod), 2),
        (("^", "**", "pow", "power"), partial(_binary, _power), 2),
        (("abs", "@"), lambda a: _for_each_row(abs, a), 1),
    ):
        for name in names:
            cursor.create_function(
                name, function, [bignum] * count, bignum, type=PythonUDFType.ARROW
            )
    return cursor


def _binary(operator: Callable[..., Any], a: Any, b: Any) -> Any:
    """DuckDB counts a Python function's parameters."""
    return _for_each_row(operator, a, b)


def _for_each_row(operator: Callable[..., Any], *columns: Any) -> Any:
    """DuckDB leaves out the rows that have a NULL."""
    # Only here, as it imports Arrow.
    from ...bignums import bignums, integers_of

    try:
        return bignums(list(map(int, map(operator, *map(integers_of, columns)))))
    except ZeroDivisionError:
        raise InputError(packed("Division by zero. For a NULL, write nullif(b, 0).")) from None
    except InputError as error:
        raise InputError(packed(error.cause)) from None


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
