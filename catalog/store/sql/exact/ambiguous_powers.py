"""Refusing `-x^2` and `a^b^c`, which DuckDB reads in one way and a mathematician in the other.

This reads the words as they were typed, since a syntax tree keeps no parentheses.
"""

import re

from ....errors import InputError
from .ratios import constant
from .scanning import Token, tokens
from .trees import parse

# After one of these, as after an operator, a minus is a sign.
_BEFORE_A_VALUE = {
    *("select", "distinct", "all", "where", "on", "by", "having", "qualify", "limit", "offset"),
    *("and", "or", "not", "between", "case", "when", "then", "else", "from", "as", "default"),
    "returning",
}
# The patterns are over `_shape`, with the inside of brackets left out.
_OPERAND = r"(?:[a.]|\(\))(?:\(\)|\.a)*"
_TOWER = re.compile(rf"({_OPERAND})\^(-*{_OPERAND})\^(-*{_OPERAND})")
_SIGNED = re.compile(rf"(?<![a.)])-({_OPERAND})\^(-*{_OPERAND})")


def require_one_reading(text: str) -> None:
    words = tokens(text)
    for depth in {word.depth for word in words if _shape(text, word) == "^"}:
        level = [word for word in words if word.depth <= depth]
        shapes = "".join(_shape(text, word) for word in level)
        for found in (*_TOWER.finditer(shapes), *_SIGNED.finditer(shapes)):
            a, b, *rest = (
                text[level[start].start : level[end].start].strip() for start, end in found.regs[1:]
            )
            if rest:
                (c,) = rest
                raise _ambiguous(f"{a}^{b}^{c}", f"{a}^({b}^{c})", f"({a}^{b})^{c}")
            if not _is_odd(b):
                raise _ambiguous(f"-{a}^{b}", f"-({a}^{b})", f"(-{a})^{b}")


def _shape(text: str, token: Token) -> str:
    """One character: `a` for a name or a value, `.` for what joins two, a space for the rest."""
    if text.startswith(("^", "**"), token.start):
        return "^"
    if text.startswith((".", "::"), token.start):
        return "."
    if re.match(r"""[\w'"$?]""", token.word) and token.word not in _BEFORE_A_VALUE:
        return "a"
    return {"-": "-", "(": "(", "[": "(", ")": ")", "]": ")"}.get(token.word, " ")


def _is_odd(exponent: str) -> bool:
    query = parse(f"SELECT {exponent}")
    return query is not None and (constant(query["select_list"][0]) or 0) % 2 == 1


def _ambiguous(typed: str, on_paper: str, in_duckdb: str) -> InputError:
    return InputError(
        f"{typed} is ambiguous. Write {on_paper} or {in_duckdb}: a mathematician means the first, "
        "and DuckDB would compute the second."
    )
