"""The SQL files of `queries/`: a TOML header in a comment, then one statement or expression."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache
from importlib.resources import files
from typing import Any

from ...errors import DomainError, InputError
from ...formats.algebra import write_palindrome
from ...formats.bfiles import Numbering
from ...maths.big import is_exact_float, to_decimal
from ...options import plain_value
from ...parsing.integers import keyboard_text, parse_integer, parse_palindrome, parse_terms, quoted
from ..coverage import tables_query

_FILE = re.compile(r"/\*(?P<header>.*?)\*/(?P<body>.*)", re.DOTALL)
_CYCLIC_PRODUCT = re.compile(r"C_?[0-9]+(?: ?[×x] ?C_?[0-9]+)*")
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_MAX_LENGTH = 2**31 - 1
# The heading for each `topic` of a header, in the order of every list that people read.
_TOPICS = {
    "formulas": "Sleepers as formulas",
    "periods": "Periods and Pell’s equation",
    "palindromes": "Palindromes and their families",
    "fields": "Fields and class numbers",
    "superseded": "Superseded",
}

Argument = int | bool | str | tuple[int, ...] | None


def _parse_group(text: str) -> tuple[int, ...]:
    """The orders of some cyclic groups, as a list or as a report writes the group.

    >>> _parse_group("4,2"), _parse_group("C_4 × C_2"), _parse_group("trivial")
    ((4, 2), (4, 2), ())
    """
    if text.strip() == "trivial":
        return ()
    is_product = _CYCLIC_PRODUCT.fullmatch(text.strip())
    orders = parse_terms(",".join(re.findall("[0-9]+", text)) if is_product else text)
    if min(orders, default=1) < 1:
        raise InputError("The order of a cyclic group is at least 1. The trivial group is 1 or [].")
    return orders


_LISTS = {"palindrome": parse_palindrome, "group": _parse_group}


def in_sql(parameter: str) -> str:
    """A parameter's name as a macro has it: in quotes, if SQL reserves the word."""
    return f'"{parameter}"' if parameter == "group" else parameter


@dataclass(frozen=True)
class Parameter:
    """`type` is length (0 to 2^31 − 1), integer (unbounded), flag, palindrome, group or choice."""

    name: str
    type: str
    help: str
    optional: bool = False
    choices: Sequence[str] = ()
    least: int | None = None
    most: int | None = None
    # Another parameter that must come with this one.
    needs: str | None = None

    def read(self, value: Any) -> Argument:
        """A value typed on the command line, or given from Python."""
        if value is None:
            return None
        value = plain_value(value)
        read_list = _LISTS.get(self.type)
        if read_list and isinstance(value, list | tuple):
            # A term that is no integer is named by the parser.
            terms = (int(each) if is_exact_float(each) else each for each in value)
            return read_list(f"[{','.join(str(bindable(term)) for term in terms)}]")
        if is_exact_float(value):
            value = int(value)
        elif isinstance(value, float) and self.type != "flag":
            raise InputError(f"{value!r} is a float, and may be inexact. Give an int, like 10**18.")
        text = to_decimal(value) if isinstance(value, int) else str(value)
        if read_list:
            return read_list(text)
        if self.type == "choice":
            if (
                choice := keyboard_text(text).strip().lower().removeprefix("+")
            ) not in self.choices:
                hint = suggestion(text, list(self.choices))
                raise InputError(f"There is no {self.name} {quoted(text)}. {hint}")
            return choice
        if self.type == "flag":
            if text.lower() not in _TRUTH:
                raise InputError(f"{quoted(text)} is neither true nor false.")
            return _TRUTH[text.lower()]
        number = parse_integer(text)
        if self.type == "length" and not 0 <= number <= _MAX_LENGTH:
            raise InputError(f"{quoted(text)} is not a length from 0 to {_MAX_LENGTH:,}.")
        if self.least is not None and number < self.least:
            raise InputError(f"It must be at least {self.least}.")
        if self.most is not None and number > self.most:
            raise InputError(f"It passes the limit of {self.most:,}.")
        return number


@dataclass(frozen=True)
class SavedSql:
    """A saved query, or one of the macros that queries and users share."""

    name: str
    body: str
    parameters: tuple[Parameter, ...]
    title: str
    description: str = ""
    # Where a saved query is listed: a key of `_TOPICS`.
    topic: str = ""
    # A sentence that follows each answer, on where else to look.
    see_also: str = ""
    is_table: bool = True
    # The rule of completeness, which brings `strict`: see `rules`. Few shared macros have one.
    complete: str = ""
    # How an answer makes a b-file, if it is a sequence.
    bfile: Numbering | None = None

    @property
    def signature(self) -> str:
        names = [in_sql(one.name) + (" := NULL" if one.optional else "") for one in self.parameters]
        if self.complete:
            names.append("strict := NULL")
        return f"{self.name}({', '.join(names)})"

    @property
    def positional(self) -> list[str]:
        """The parameters that may go without a name: the required ones, or else an only one."""
        # Nobody could tell which of several optional parameters a bare value is for.
        return [one.name for one in self.parameters if not one.optional or not self.parameters[1:]]

    def with_positional(self, values: Sequence[Any], named: Mapping[str, Any]) -> dict[str, Any]:
        """Name each of `values`, and add them to the parameters that are `named` already."""
        if len(values) > len(self.positional):
            names = ", ".join(one.name for one in self.parameters) or "no parameter"
            raise InputError(f"Say by name what each value is for: {self.name} takes {names}.")
        given = dict(zip(self.positional, values, strict=False))
        if twice := [name for name in given if name in named]:
            raise InputError(f"The parameter {quoted(twice[0])} is given twice.")
        return {**given, **named}

    def arguments(self, given: Mapping[str, Any]) -> dict[str, Argument]:
        """A typed value for every parameter, None for those left out."""
        names = [parameter.name for parameter in self.parameters]
        for name in given:
            if name not in names:
                raise InputError(
                    f"{self.name} has no parameter {quoted(name)}. {suggestion(name, names)}"
                )
        values = {}
        for parameter in self.parameters:
            name = parameter.name
            try:
                values[name] = parameter.read(given.get(name))
            except (InputError, DomainError) as error:
                raise InputError(f"Parameter {name}: {error}") from error
            if values[name] is None and not parameter.optional:
                raise InputError(f"{self.name} needs {name}=VALUE: {parameter.help}.")
        for each in self.parameters:
            if each.needs and values[each.name] is not None and values[each.needs] is None:
                raise InputError(f"Give {each.name} and {each.needs} together.")
        return values

    def numbering(self, arguments: Mapping[str, Argument]) -> Numbering:
        """That of the b-file for these arguments."""
        if self.bfile is None:
            sequences = ", ".join(each.name for each in saved_queries().values() if each.bfile)
            raise InputError(
                f"{self.name} is not a sequence of integers, so it makes no b-file. "
                f"These do: {sequences}."
            )
        if self.bfile.needs and arguments[self.bfile.needs] is None:
            raise InputError(
                f"{self.name} is a sequence for each {self.bfile.needs}, "
                f"so a b-file needs {self.bfile.needs}=VALUE."
            )
        if arguments.get("max_radicand") is not None:
            return replace(self.bfile, value="radicand", bounded="radicand")
        if self.bfile.one_unless and arguments.get(self.bfile.one_unless):
            return replace(self.bfile, one_at=None)
        return self.bfile


def bindable(value: Any) -> Any:
    """DuckDB binds no integer over 128 bits, and the SQL casts each parameter, so bind text."""
    if isinstance(value, tuple):
        return write_palindrome(value)
    return to_decimal(value) if type(value) is int else value


def suggestion(wrong: str, known: list[str]) -> str:
    """Every name that has the typed words in it, or else the one that is spelt most like them."""
    typed = wrong.replace("-", "_").lower()
    having = [name for name in known if f"_{typed}" in f"_{name}"] if typed else []
    if close := having or get_close_matches(typed, known, n=1):
        *others, last = close
        return f"Did you mean {', '.join(others) + ' or ' if others else ''}{last}?"
    return f"Choose from: {', '.join(known)}." if known else "It takes none."


@cache
def read_files(package: str) -> dict[str, tuple[dict[str, Any], str]]:
    """The header and the body of each SQL file, by its name."""
    found = {}
    for entry in sorted(files(package).iterdir(), key=lambda entry: entry.name):
        if entry.name.endswith(".sql"):
            parts = _FILE.match(entry.read_text(encoding="utf-8"))
            assert parts, f"{entry.name} must open with a header"
            name = entry.name.removesuffix(".sql")
            found[name] = tomllib.loads(parts["header"]), parts["body"].strip()
    return found


@cache
def _read_folder(package: str) -> dict[str, SavedSql]:
    found = {}
    for name, (header, body) in read_files(package).items():
        rest = dict(header)
        described = rest.pop("parameters", {}).items()
        parameters = tuple(Parameter(name, **fields) for name, fields in described)
        if "bfile" in rest:
            rest["bfile"] = Numbering(**rest["bfile"])
        found[name] = SavedSql(name, body, parameters, **rest)
    return found


def saved_queries() -> dict[str, SavedSql]:
    return _read_folder("catalog.queries")


def queries_by_topic() -> dict[str, list[SavedSql]]:
    """The saved queries under each heading, with the main job first."""
    listed: dict[str, list[SavedSql]] = {heading: [] for heading in _TOPICS.values()}
    for query in saved_queries().values():
        listed[_TOPICS[query.topic]].append(query)
    return listed


@cache
def shared_macros() -> dict[str, SavedSql]:
    title = "How far each table is complete: its `table_name`, `complete_to` and `statement`."
    completeness = SavedSql("completeness", tables_query(), (), title)
    return _read_folder("catalog.queries.macros") | {completeness.name: completeness}


def saved_query(name: str) -> SavedSql:
    if name not in saved_queries():
        hint = suggestion(name, list(saved_queries()))
        raise InputError(f"There is no saved query {quoted(name)}. {hint}")
    return saved_queries()[name]
