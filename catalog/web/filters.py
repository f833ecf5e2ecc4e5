"""Filters in words, such as `period 7 prime 100<d<1000`, as the parameters of `d_where`."""

import re
from collections.abc import Iterator
from math import gcd, lcm

from ..errors import InputError
from ..maths.big import brief
from ..parsing.integers import keyboard_text, parse_integer, quoted

_PARAMETERS = {
    **dict.fromkeys(("period length", "period", "length"), "length"),
    **dict.fromkeys(("class number", "h"), "class_number"),
    **{"norm": "norm", "d": "d"},
}
_NAME = "|".join(_PARAMETERS).replace(" ", "[ _]")
_NUMBER = r"[-+]?(?:[0-9]{1,3}(?:,[0-9]{3})+|[0-9][0-9_]*(?:(?:\.[0-9]+)?e[0-9]+|\^[0-9]+)?)"
_FILTER = re.compile(
    r"(?<![\w^])(?:(?P<negated>not |non-?)?(?P<flag>prime|square-?free)s?"
    rf"|(?:d ?[=≡] ?)?(?P<residue>{_NUMBER}) ?\(?mod ?(?P<modulus>{_NUMBER})\)?"
    rf"|(?P<left>{_NUMBER}) ?(?P<towards>[<>]=?) ?(?P<between>{_NAME})"
    rf"(?: ?(?P<onwards>[<>]=?) ?(?P<right>{_NUMBER}))?"
    rf"|(?!d ?[=:]? ?[-+0-9])(?P<name>{_NAME}) ?(?P<sign>[<>]=?|[=:]|(?<= )|(?=[0-9])) ?"
    rf"(?P<value>{_NUMBER}))(?![^ ,])"
)
_WORD_OF_A_FILTER = re.compile(r"\b(?:period|length|class|norm|primes?|square-?free|mod )\b|[<>]")
_BETWEEN_FILTERS = re.compile(r"(?:[ ,]|and )*")
_SIGNS = str.maketrans({"≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">="})
_MIRRORED = str.maketrans("<>", "><")


def begins_with_a_filter(text: str) -> bool:
    return bool(_FILTER.match(_plain(text)))


def mentions_a_filter(text: str) -> bool:
    return bool(_WORD_OF_A_FILTER.search(_plain(text)))


def read_filters(text: str) -> dict[str, int | str]:
    """Every filter counts. Two of one kind are combined, or refused if no d could pass both.

    >>> read_filters("1 mod 4, 2 mod 3 and 10 < d ≤ 10,000")
    {'min_d': 11, 'max_d': 10000, 'residue': 5, 'modulus': 12}
    """
    given: dict[str, int | str] = {}
    congruence = None
    for found in _filters(_plain(text)):
        if found["flag"]:
            _add(given, found["flag"].replace("-", ""), "false" if found["negated"] else "true")
        elif found["modulus"]:
            own = _integer(found["residue"]), _integer(found["modulus"])
            if own[1] < 1:
                raise InputError(f"The modulus of {quoted(found[0])} must be at least 1.")
            congruence = _both(congruence, own) if congruence else own
        elif found["name"]:
            _compare(given, found["name"], found["sign"], found["value"])
        else:
            _compare(given, found["between"], found["towards"].translate(_MIRRORED), found["left"])
            if found["onwards"]:
                _compare(given, found["between"], found["onwards"], found["right"])
    return given | ({"residue": congruence[0], "modulus": congruence[1]} if congruence else {})


def _plain(text: str) -> str:
    return " ".join(keyboard_text(text).lower().translate(_SIGNS).split())


def _filters(plain: str) -> Iterator[re.Match[str]]:
    while plain := _BETWEEN_FILTERS.sub("", plain, count=1):
        if not (found := _FILTER.match(plain)):
            raise InputError(
                f"{quoted(plain)} is no filter. Filters are written like `period 7`, `h=3`, "
                "`norm -1`, `prime`, `not squarefree`, `1 mod 4` and `100<d<1000`."
            )
        yield found
        plain = plain[found.end() :]


def _integer(text: str) -> int:
    return parse_integer(text.replace(",", ""))


def _compare(given: dict[str, int | str], words: str, sign: str, number: str) -> None:
    name, value = _PARAMETERS[words.replace("_", " ")], _integer(number)
    if not sign.startswith(("<", ">")):
        _add(given, name, value)
    elif name not in ("d", "length"):
        raise InputError(f"Only d and the period take a bound. Give {words} one value.")
    elif sign.startswith("<"):
        most = value if sign == "<=" else value - 1
        given[f"max_{name}"] = min(most, int(given.get(f"max_{name}", most)))
    else:
        least = value if sign == ">=" else value + 1
        given[f"min_{name}"] = max(least, int(given.get(f"min_{name}", least)))


def _add(given: dict[str, int | str], name: str, value: int | str) -> None:
    if given.setdefault(name, value) != value:
        raise InputError(
            f"The filters give {name.replace('_', ' ')} two values, and no d has both. "
            "Ask for each in turn."
        )


def _both(first: tuple[int, int], second: tuple[int, int]) -> tuple[int, int]:
    """The residue and modulus of two congruences together, by the Chinese remainder theorem."""
    (a, m), (b, n) = first, second
    if (b - a) % (common := gcd(m, n)):
        raise InputError(
            f"No d is both {brief(a)} mod {brief(m)} and {brief(b)} mod {brief(n)}. "
            "Ask for each in turn."
        )
    steps = (b - a) // common * pow(m // common, -1, n // common)
    return (a + m * steps) % lcm(m, n), lcm(m, n)
