"""Our own sentences, taken out of the errors in which DuckDB wraps them."""

import re

# Those of `lost_digits`, of a median, and of the stored macro `bignum_remainder`.
_SENTENCES = (
    r".* has lost digits as a DOUBLE, .* pass --allow-inexact\.",
    r".* is no integer\. Cast its values .*\.",
    r"% of a long BIGNUM .* or catalog sql\.",
)
_OURS = "|".join(_SENTENCES)
_WRAPPED = re.compile(
    rf"Conversion Error: Could not convert string '({_OURS})' to \w+|Invalid Input Error: ({_OURS})"
)
# What marks the sentence of one of our functions or overloads within DuckDB's error.
REFUSAL = "Refused by a function: "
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


def own_sentence(message: str) -> str | None:
    """None for an error that is DuckDB's own."""
    if refused := re.search(f"{REFUSAL}(.*)", message):
        return refused[1]
    if (missing := _NO_FUNCTION.match(message)) and "BIGNUM" in missing[2]:
        advice = _INSTEAD.get(missing[1], "Cast it, as in x::HUGEINT, if it has at most 38 digits")
        return f"DuckDB has no {missing[1]}({missing[2]}). {advice}."
    if "lcm value is out of range" in message:
        return "That lcm is too large for its type. Write lcm(a::BIGNUM, b)."
    found = _WRAPPED.match(message)
    return None if found is None else found[1] or found[2]
