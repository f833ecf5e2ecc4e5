"""Our errors, on their way through DuckDB, which carries only text."""

import json
import re
from contextlib import suppress

from ....errors import CatalogError

# An error's parts follow this mark, as JSON.
_MARK = "Refused: "
_TEXT = r'"(?:[^"\\]|\\.)*"'
_PACKED = re.compile(rf".*?{_MARK}(\[{_TEXT}(?:, {_TEXT})?\])")
# `bignum_remainder` fails by casting a marked sentence, which a plain shell shows as it is.
_FAILED_CAST = re.compile(rf"Conversion Error: [^']*'{_MARK}([^'\[][^']*)'")
_NO_FUNCTION = re.compile(
    r"Binder Error: (?:No function matches|Could not choose a best).*? "
    r"""['"]"?([^'"(]+)"?\((.*?)\)['"]"""
)
_INSTEAD = {
    **dict.fromkeys(("length", "len", "strlen"), "For its digits, write big_digits(x)"),
    **dict.fromkeys(("&", "bit_and"), "For its last bits, write x % 2^k"),
    **dict.fromkeys(("range", "generate_series"), "Write x + i for i in range(n)"),
    "<<": "Write x * 2::BIGNUM^k",
    ">>": "Write x // 2::BIGNUM^k",
}


def packed(cause: str, advice: str = "") -> str:
    """The text with which a function or a check fails, for `unpacked` to find."""
    return _MARK + json.dumps([cause, advice])


def unpacked(message: str, kind: type[CatalogError]) -> CatalogError | None:
    """None for an error that is DuckDB's own."""
    if found := _PACKED.match(message):
        with suppress(ValueError):
            cause, *advice = json.loads(found[1])
            return kind(cause, advice="".join(advice))
    if found := _FAILED_CAST.match(message):
        return kind(found[1])
    return None


def in_plain_words(message: str) -> str:
    """One of DuckDB's own messages, or what to write instead if it is about long integers."""
    if re.search(r"convert bignum '.*' to Double", message, re.IGNORECASE):
        return (
            "A BIGNUM here is too large for a DOUBLE, whose limit is 10^308. Use big_log10(x) "
            "for its logarithm, or big_digits(x) to compare its size."
        )
    if (missing := _NO_FUNCTION.match(message)) and "BIGNUM" in missing[2]:
        advice = _INSTEAD.get(missing[1], "Cast it, as in x::HUGEINT, if it has at most 38 digits")
        return f"DuckDB has no {missing[1]}({missing[2]}). {advice}."
    if "lcm value is out of range" in message:
        return "That lcm is too large for its type. Write lcm(a::BIGNUM, b)."
    return message.strip()
