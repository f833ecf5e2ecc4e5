"""Integers, bounds, ranges and palindromes as people type them."""

import re

from ..errors import DomainError, InputError
from ..limits import MAX_POWER_DIGITS
from ..maths.big import from_decimal
from ..maths.families import require_palindrome

_PLAIN = re.compile(r"[+-]?[0-9]+(?:_[0-9]+)*")
_SCIENTIFIC = re.compile(r"([+-]?[0-9]+)(?:\.([0-9]+))?[eE]\+?([0-9]{1,9})")
_POWER = re.compile(r"([0-9]{1,100})(?:\^|\*\*)([0-9]{1,9})([+-][0-9]{1,100})?")
# Without one of these, 1-10 is more likely a range, and 12/3 a date.
_ARITHMETIC = re.compile(r"[*^!√]|//|(?i:sqrt|factorial)")
_DASH = re.compile(r"[0-9)}!] ?-")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_AS_TYPED = _FULL_WIDTH | str.maketrans("−–、・･。〔〕【】", "--,...[][]")


def keyboard_text(text: str) -> str:
    """Pasted text, with its minus signs and its full-width characters as ASCII."""
    return text.translate(_AS_TYPED)


def quoted(text: str, width: int = 60) -> str:
    """A user's text as an error message shows it: on one line, and cut if long."""
    return repr(text if len(text) <= width else text[:width] + "…")


def plain_integer(text: str) -> int | None:
    """The integer written out in `text`, with optional underscores, else None."""
    text = keyboard_text(text.strip())
    return from_decimal(text.lstrip("+").replace("_", "")) if _PLAIN.fullmatch(text) else None


def parse_integer(text: str) -> int:
    """An integer in any of the forms of a bound, read exactly.

    >>> {parse_integer(text) for text in ["1000000", "1_000_000", "1e6", "10^6"]}
    {1000000}
    >>> parse_integer("2^31-1")
    2147483647
    >>> parse_integer("(10⁶-1)//9")
    111111
    """
    computed = None if _POWER.fullmatch(keyboard_text(text.strip())) else _computed(text)
    return integer_literal(text) if computed is None else computed


def _computed(text: str) -> int | None:
    """The value of arithmetic that has more than sums and quotients. None for other text."""
    if plain_integer(text) is not None:
        return None
    # The parser reads its own digits with this module.
    from .arithmetic import evaluate
    from .tex import untypeset

    if not _ARITHMETIC.search(plain := untypeset(text)):
        return None
    try:
        result = evaluate(plain)
    except (InputError, DomainError) as error:
        raise InputError(f"{quoted(text)} is not a whole number: {error}") from error
    if result.has_unknowns or not result.value.is_whole:
        return None
    value = result.value.constant().a.numerator
    if value <= 0 and _DASH.search(plain):
        raise InputError(
            f"{quoted(text)} could be a difference or a range. Write the number, or FROM..TO."
        )
    return value


def integer_literal(text: str) -> int:
    """An integer in digits, in scientific notation, or as one power, which may be very long."""
    if (plain := plain_integer(text)) is not None:
        return plain
    compact = keyboard_text(text.strip())
    if match := _SCIENTIFIC.fullmatch(compact):
        fraction = (match[2] or "").rstrip("0")
        if (exponent := int(match[3]) - len(fraction)) >= 0:
            return from_decimal(match[1].lstrip("+") + fraction) * _power(10, exponent, text)
    if match := _POWER.fullmatch(compact):
        return _power(int(match[1]), int(match[2]), text) + int(match[3] or 0)
    raise InputError(
        f"{quoted(text)} is not a whole number. Write it like 1000000, 1_000_000, 1e6 or 10^6."
    )


def power_is_too_long(base: int, exponent: int) -> bool:
    """Whether base^exponent certainly passes MAX_POWER_DIGITS, judged without computing it."""
    return (abs(base).bit_length() - 1) * abs(exponent) * 3 > MAX_POWER_DIGITS * 10


def _power(base: int, exponent: int, text: str) -> int:
    if power_is_too_long(base, exponent):
        raise InputError(f"{quoted(text)} passes the limit of {MAX_POWER_DIGITS:,} digits.")
    return int(base**exponent)


def parse_range(text: str) -> tuple[int, int]:
    """The two ends, both included, of `FROM..TO` or of a single integer.

    >>> parse_range("-11..-9")
    (-11, -9)
    """
    first, dots, last = text.partition("..")
    low, high = parse_integer(first), parse_integer(last if dots else first)
    if low > high:
        raise InputError(f"The range {quoted(text)} is empty: write the smaller end first.")
    return low, high


def read_range(text: str) -> range:
    """`parse_range`, as Python's own kind of range."""
    low, high = parse_range(text)
    return range(low, high + 1)


_BRACKETS = ("[]", "()", "{}")
_SEPARATOR = re.compile(r"\s*[,;]\s*|\s+")
_PARTING_SPACE = re.compile(r"[^,;\s]\s+[^,;\s]")


def parse_terms(text: str) -> tuple[int, ...]:
    """Integers between commas, semicolons or spaces, with or without brackets around them."""
    inner = keyboard_text(text).strip()
    if inner[:1] + inner[-1:] in _BRACKETS:
        inner = inner[1:-1].strip()
    if not inner:
        return ()
    terms, has_spaces = [], _PARTING_SPACE.search(inner)
    for place, word in enumerate(_SEPARATOR.split(inner), start=1):
        if (term := plain_integer(word)) is None and not has_spaces:
            term = _computed_term(word)
        if term is None:
            found = quoted(word) if word else "empty"
            raise InputError(
                f"Term {place} of {quoted(text)} is {found}, where a whole number should be."
            )
        terms.append(term)
    return tuple(terms)


def _computed_term(word: str) -> int | None:
    if (term := _computed(word)) == 1:
        raise InputError(f"{quoted(word)} could be the term 1, or a run of ones. Write them out.")
    return term


def parse_palindrome(text: str) -> tuple[int, ...]:
    """A palindrome of positive integers. The empty one is `[]`.

    >>> parse_palindrome("(2 5 5 2)")
    (2, 5, 5, 2)
    """
    terms = parse_terms(text)
    require_palindrome(terms)
    return terms
