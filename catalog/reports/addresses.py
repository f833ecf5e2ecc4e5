"""The address of each page. One names what is shown and nothing else, so it can be kept."""

import re
from collections.abc import Sequence
from urllib.parse import quote, urlencode

from ..formats.algebra import write_label
from ..formats.printers import write_terms
from ..limits import MAX_TYPED_DIGITS
from ..maths.big import from_decimal, to_decimal
from ..maths.families import Member

# The LMFDB has every real quadratic field up to this discriminant.
_IN_THE_LMFDB = 2_000_000
_LONGEST_PALINDROME = 500
# The server reads no longer address.
_LONGEST_ADDRESS = 100_000
# A few digits further on, PARI's class group takes longer than a page allows it.
_FIELD_DIGITS = 30


def address(path: str, /, **arguments: object) -> str:
    """Arguments that are None or empty are left out."""
    given = {
        name: to_decimal(value) if type(value) is int else value
        for name, value in arguments.items()
        if value not in (None, "")
    }
    return quote(path, safe="/,") + (f"?{urlencode(given, safe=',')}" if given else "")


def is_within_limits(address: str) -> bool:
    """False if the page would refuse so long a number. Then nothing links there.

    >>> is_within_limits(of_field(10**20 + 39)), is_within_limits(of_field(10**80 + 1))
    (True, False)
    """
    digits = max(map(len, re.findall("[0-9]+", address)), default=0)
    most = _FIELD_DIGITS if address.startswith("/field/") else MAX_TYPED_DIGITS
    return digits <= most and len(address) <= _LONGEST_ADDRESS


def of_d(d: int | str) -> str:
    return address(f"/d/{_text(d)}")


def of_order(discriminant: int | str) -> str:
    """The page of a number that generates the order: √(D/4), or (1 + √D)/2."""
    d = from_decimal(discriminant) if isinstance(discriminant, str) else discriminant
    return address("/number", x=f"(1+sqrt({_text(d)}))/2") if d % 4 else of_d(d // 4)


def of_field(name: int | str) -> str:
    return address(f"/field/{_text(name)}")


def of_family(palindrome: Sequence[int] | str, k: str | None = None) -> str:
    """From its terms, or its key."""
    terms = palindrome[1:-1] if isinstance(palindrome, str) else ",".join(write_terms(palindrome))
    return address(f"/family/{terms or '[]'}", k=k)


def of_family_with(member: Member, k: str | None = None) -> str:
    """A palindrome can be too long for an address, and then a primitive member's d names it."""
    if member.family.n > _LONGEST_PALINDROME:
        return address("/family", d=member.d, k=k)
    return of_family(member.family.palindrome, k)


def in_the_lmfdb(discriminant: int) -> str | None:
    if discriminant > _IN_THE_LMFDB:
        return None
    return f"https://www.lmfdb.org/NumberField/{write_label(discriminant)}"


def _text(value: int | str) -> str:
    return value if isinstance(value, str) else to_decimal(value)
