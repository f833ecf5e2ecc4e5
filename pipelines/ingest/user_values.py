"""The values that a user gives to `add`: listed, in a file, or as ranges."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TypeVar

from catalog.errors import InputError
from catalog.limits import MAX_ADDED_BITS, MAX_ADDED_FAMILIES, MAX_CONSTANT_N, MAX_FAMILY_BITS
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


def constant_palindromes(ns: tuple[int, int], ms: tuple[int, int]) -> Iterator[tuple[int, ...]]:
    """The palindromes of n copies of m. Each pair has the least and the largest value."""
    (least_n, most_n), (least_m, most_m) = ns, ms
    if least_n < 1:
        raise InputError("The length, n, must be at least 1.")
    if least_m < 1:
        raise InputError("The repeated term, m, must be at least 1.")
    if most_n > MAX_CONSTANT_N or most_n * most_m.bit_length() > MAX_FAMILY_BITS:
        raise InputError(
            f"A palindrome has a limit of {MAX_CONSTANT_N:,} terms, and of {MAX_FAMILY_BITS:,} "
            "bits in those together."
        )
    families = (most_n - least_n + 1) * (most_m - least_m + 1)
    bits = families * (least_n + most_n) // 2 * most_m.bit_length()
    if families > MAX_ADDED_FAMILIES or bits > MAX_ADDED_BITS:
        raise InputError(
            f"One `add constant` has a limit of {MAX_ADDED_FAMILIES:,} families, and of "
            f"{MAX_ADDED_BITS:,} bits in their terms together. Add fewer at a time."
        )
    return ((m,) * n for n in range(least_n, most_n + 1) for m in range(least_m, most_m + 1))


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
