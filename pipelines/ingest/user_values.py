"""The values that a user gives to `add`: listed, in a file, or both."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from catalog.errors import InputError
from catalog.parsing.columns import read_bytes
from catalog.parsing.field_names import is_label, radicand_of_label
from catalog.parsing.integers import parse_integer, parse_palindrome, quoted
from catalog.parsing.value_files import read_palindromes, read_radicands

Value = TypeVar("Value")


def gather_radicands(
    listed: Iterable[int | str], source: Path | None, column: str | None
) -> list[int]:
    values = [_typed_radicand(each) if isinstance(each, str) else each for each in listed]
    return _gather(values, source, lambda data: read_radicands(data, column))


def gather_palindromes(
    listed: Iterable[str], source: Path | None, column: str | None
) -> list[tuple[int, ...]]:
    values = list(map(parse_palindrome, listed))
    return _gather(values, source, lambda data: read_palindromes(data, column))


def _typed_radicand(text: str) -> int:
    if is_label(text):
        return radicand_of_label(text)
    if "." in text:
        raise InputError(f"{quoted(text)} may have been rounded. Write d with all its digits.")
    return parse_integer(text)


def _gather(
    values: list[Value],
    source: Path | None,
    parse: Callable[[bytes], list[Value]],
) -> list[Value]:
    if source:
        data = read_bytes(source)
        name = "standard input" if str(source) == "-" else source
        try:
            values = values + parse(data)
        except InputError as error:
            cause = f"{name}: {error.cause} Nothing was added."
            raise InputError(cause, advice=error.advice) from error
        if not values:
            raise InputError(f"There are no values in {name}. Nothing was added.")
    if not values:
        raise InputError(
            "There are no values to add.", advice="List some, or name a file with {from_file}."
        )
    return values
