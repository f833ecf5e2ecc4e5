"""Registering the functions of `number_theory` with DuckDB.

Each is a macro over a Python function that takes and returns text, so any integer passes whole.
The macros are in a schema that is searched after the user's own, and before DuckDB's.
"""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from threading import Lock
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import gmpy2
from duckdb import DuckDBPyConnection, TransactionException, sqltype
from duckdb.func import FunctionNullHandling, PythonUDFType
from duckdb.sqltypes import VARCHAR

from ... import number_theory
from ...errors import CatalogError, DomainError
from ...formats.printers import write_terms
from ...maths.big import from_decimal, to_decimal
from ...maths.cycles import cycles
from ...maths.deadlines import watched
from .exact.messages import packed
from .interrupts import CURSOR_VARIABLE, raise_if_stopped

_SCHEMA = "memory.number_theory"
_CALLED = re.compile(r'(\w+)"?\s*\(')


class Function(NamedTuple):
    parameters: str
    meaning: str
    """For the dictionary's page."""
    compute: Callable[..., list[Any]]
    result: str
    """SQL for its value, from `{}`, which is that value as text."""
    flag: str | None = None
    """A further parameter, which is false unless it is given. `compute` gets it as 0 or 1."""
    is_table: bool = False
    """If so, its value is a list of structs, which become its rows."""
    gives_terms: bool = False
    """If so, its value is a long list with few distinct terms, and `{}` is that BIGNUM[] itself."""

    def signature(self, name: str) -> str:
        flag = f", {self.flag} := false" if self.flag else ""
        return f"{'FROM ' if self.is_table else ''}{name}({self.parameters}{flag})"


def for_each_row(function: Callable[..., Any]) -> Callable[..., list[Any]]:
    def of_columns(look: number_theory.Look, *columns: number_theory.Column) -> list[Any]:
        values = []
        for row in zip(*columns, strict=True):
            look()
            values.append(function(*row))
        return values

    return of_columns


_CYCLE = (
    "STRUCT(a BIGINT, b BIGINT, c BIGINT, period BIGINT[], period_length BIGINT, "
    "class_order BIGINT, is_ambiguous BOOLEAN)"
)


def _cycles_text(discriminant: int, minus: int) -> str:
    return json.dumps([each._asdict() for each in cycles(discriminant, bool(minus))])


FUNCTIONS = {
    "gcd": Function("a, b", "The greatest common divisor.", for_each_row(gmpy2.gcd), "{}::BIGNUM"),
    "lcm": Function("a, b", "The least common multiple.", for_each_row(gmpy2.lcm), "{}::BIGNUM"),
    "isqrt": Function("n", "⌊√n⌋.", for_each_row(number_theory.integer_root), "{}::BIGNUM"),
    "is_square": Function(
        "n", "Whether n is a square.", for_each_row(gmpy2.is_square), "{}::BOOLEAN"
    ),
    "is_prime": Function(
        "n", "Whether n is prime, by proof.", for_each_row(number_theory.is_prime), "{}::BOOLEAN"
    ),
    "kronecker": Function(
        "a, n", "The Kronecker symbol (a/n).", for_each_row(gmpy2.kronecker), "{}::INTEGER"
    ),
    "valuation": Function(
        "n, p", "The exponent of p in n.", for_each_row(number_theory.valuation), "{}::INTEGER"
    ),
    "powmod": Function(
        "a, e, m", "a^e modulo m.", for_each_row(number_theory.powmod), "{}::BIGNUM"
    ),
    "factor": Function(
        "n",
        "The primes of n in increasing order, each as often as it divides.",
        for_each_row(number_theory.factor),
        "{}::BIGNUM[]",
    ),
    "period": Function(
        "d",
        "The period of √d, catalogued or not.",
        number_theory.periods,
        "{}",
        gives_terms=True,
    ),
    "minus_period": Function(
        "d",
        "The period of the minus continued fraction of √d.",
        for_each_row(number_theory.minus_period),
        "{}::BIGNUM[]",
    ),
    "cycles": Function(
        "d",
        "A row for each class of discriminant d, or each narrow class, with its period.",
        for_each_row(_cycles_text),
        f"{{}}::{_CYCLE}[]",
        "minus",
        is_table=True,
    ),
    "period_length": Function(
        "d",
        "The period length of √d, catalogued or not.",
        number_theory.period_lengths,
        "{}::BIGINT",
    ),
    "unit_mod": Function(
        "d, m",
        "u and v modulo m, for the fundamental unit (u + v√d)/2 of discriminant d.",
        number_theory.units_mod,
        "list_transform([{}::BIGNUM[]], lambda _unit: CASE WHEN _unit IS NOT NULL THEN "
        "struct_pack(u := _unit[1], v := _unit[2]) END)[1]",
    ),
    "class_number": Function(
        "d",
        "The class number of the order of discriminant d.",
        for_each_row(number_theory.class_number),
        "{}::BIGINT",
    ),
    "class_group": Function(
        "d",
        "The invariant factors of that order's class group, largest first.",
        for_each_row(number_theory.class_group),
        "{}::BIGINT[]",
    ),
    "narrow_class_group": Function(
        "d",
        "The invariant factors of its narrow class group.",
        for_each_row(number_theory.narrow_class_group),
        "{}::BIGINT[]",
    ),
}
# DuckDB has these for machine integers, and they keep their types.
_BUILT_IN = ("gcd", "lcm")
# From these on, several integers round to one value.
_EXACT_BELOW = {"FLOAT": 2**24, "DOUBLE": 2**53}

_REGISTERED: WeakKeyDictionary[DuckDBPyConnection, set[str]] = WeakKeyDictionary()
_REGISTERING = Lock()


def provide_functions(cursor: DuckDBPyConnection, owner: DuckDBPyConnection, text: str) -> None:
    """Let the cursor call each function that this SQL names, and those registered before."""
    with _REGISTERING:
        registered = _REGISTERED.setdefault(owner, set())
        for name in FUNCTIONS.keys() & set(_CALLED.findall(text.lower())) - registered:
            register_function(owner, name, _SCHEMA)
            registered.add(name)
    if registered:
        # An aborted transaction takes nothing but its ROLLBACK, which must get through.
        with suppress(TransactionException):
            cursor.execute(f"SET VARIABLE {CURSOR_VARIABLE} = {id(cursor)}")
            cursor.execute(f"SET search_path = 'pell_catalog.main,{_SCHEMA}'")


def register_function(owner: DuckDBPyConnection, name: str, schema: str) -> None:
    """Make one of `FUNCTIONS` a macro in this schema."""
    function = FUNCTIONS[name]
    parameters, signature = function.parameters.split(", "), function.parameters
    if function.flag:
        parameters.append(f"{function.flag}::BOOLEAN::INTEGER")
        signature += f", {function.flag} := false"
    owner.create_function(
        f"exact_{name}",
        _python_function(name),
        [VARCHAR] * 4,
        sqltype("BIGNUM[]") if function.gives_terms else VARCHAR,
        type=PythonUDFType.ARROW,
        null_handling=FunctionNullHandling.SPECIAL,
        # Otherwise DuckDB computes a whole table each time that it plans the query.
        side_effects=function.is_table,
    )
    passed = [*(f"{each}::VARCHAR" for each in parameters), "''", "''"][:3]
    types = ", ".join(f"split_part(typeof({each}), '(', 1)" for each in parameters)
    about = f"concat_ws(',', coalesce(getvariable('{CURSOR_VARIABLE}'), 0), {types})"
    value = function.result.format(f"exact_{name}({', '.join([about, *passed])})")
    # The parameters have no type, as DuckDB would round a DOUBLE to make a BIGNUM of it.
    body = f"TABLE SELECT unnest({value}, max_depth := 2)" if function.is_table else value
    forms = [f"({signature}) AS {body}"]
    if name in _BUILT_IN:
        forms += [
            f"(a {kind}, b {kind}) AS system.main.{name}(a, b)" for kind in ("BIGINT", "HUGEINT")
        ]
    owner.execute(f"CREATE SCHEMA IF NOT EXISTS {schema}")
    owner.execute(f"CREATE MACRO {schema}.{name}{', '.join(forms)}")


@cache
def _python_function(name: str) -> Callable[..., Any]:
    """It is kept for good, as a cursor that outlives its owner would call it after it is freed."""
    count = len(FUNCTIONS[name].parameters.split(", ")) + (1 if FUNCTIONS[name].flag else 0)
    # DuckDB counts a Python function's parameters, so all take three values. Before them
    # comes a list, as text, of the calling cursor's id and the values' types.
    return lambda about, a, b, c: _call(name, FUNCTIONS[name].compute, about, *(a, b, c)[:count])


def _call(name: str, compute: Callable[..., list[Any]], about: Any, *arrays: Any) -> Any:
    import pyarrow as pa

    cursor, *types = about[0].as_py().split(",")
    look = partial(raise_if_stopped, int(cursor))
    try:
        look()
        columns = [_integers(name, *typed) for typed in zip(types, arrays, strict=True)]
        with watched(look):
            if not any(array.null_count for array in arrays):
                values = compute(look, *columns)
            else:
                rows = list(zip(*columns, strict=True))
                known = [row for row in rows if None not in row]
                found = iter(compute(look, *zip(*known, strict=True)) if known else ())
                values = [None if None in row else next(found) for row in rows]
    except CatalogError as error:
        # A function of SQL takes no options, so no advice applies.
        raise CatalogError(packed(error.cause)) from None
    if FUNCTIONS[name].gives_terms:
        return _lists_of_terms(values)
    with suppress(pa.ArrowException, OverflowError, TypeError):
        return pa.array(values, pa.int64()).cast(pa.string())
    return pa.array(list(_texts(values)), pa.string())


def _lists_of_terms(values: list[Any]) -> Any:
    """DuckDB would take longer to read these from text than they take to compute."""
    import numpy as np

    from ..loading.arrow import lists_of_bignums, lists_of_small_bignums, spread

    lists = [each for each in values if each is not None]
    # A kernel gives arrays, whose terms are small.
    if all(isinstance(each, np.ndarray) or max(each, default=0) < 2**16 for each in lists):
        encoded = lists_of_small_bignums(lists)
    else:
        encoded = lists_of_bignums([list(map(int, each)) for each in lists])
    if len(lists) == len(values):
        return encoded
    return spread(encoded, np.array([each is not None for each in values]))


def _integers(name: str, sql_type: str, array: Any) -> list[Any]:
    import pyarrow as pa

    # Arrow would also read other text, such as 0x10.
    if sql_type.endswith(("INT", "INTEGER", "BIGNUM")):
        with suppress(pa.ArrowInvalid):
            return list(array.cast(pa.int64()).to_pylist())
    return [None if text is None else _integer(name, sql_type, text) for text in array.to_pylist()]


def _integer(name: str, sql_type: str, text: str) -> int:
    """The integer that DuckDB writes as this text, for a value of this type."""
    may_have_a_point = sql_type == "DECIMAL" or sql_type in _EXACT_BELOW
    whole = re.fullmatch(r"(-?[0-9]+)(\.0+)?" if may_have_a_point else "(-?[0-9]+)", text)
    # The digits of a BIT only look decimal.
    if whole and sql_type != "BIT":
        value = from_decimal(whole[1])
        if sql_type not in _EXACT_BELOW or abs(value) < _EXACT_BELOW[sql_type]:
            return value
    shown = f"the {sql_type} {text[:40]!r}{'…' if text[40:] else ''}"
    if sql_type in _EXACT_BELOW and (whole or "e+" in text):
        raise DomainError(
            f"{name} takes exact integers, and {shown} may be rounded. "
            "Compute it with BIGNUMs, as in 2::BIGNUM^61 - 1."
        )
    advice = " For a whole quotient, write a // b." if sql_type == "DOUBLE" else ""
    raise DomainError(f"{name} takes exact integers, in decimal, and {shown} is none.{advice}")


def _texts(values: list[Any]) -> Iterator[str | None]:
    for value in values:
        if isinstance(value, list | tuple):
            yield f"[{','.join(write_terms(value))}]"
        elif value is None or isinstance(value, str):
            yield value
        else:
            yield to_decimal(int(value))
