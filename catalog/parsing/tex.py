"""Typeset mathematics, as TeX or as pasted characters, turned into what a keyboard would type."""

import re
import unicodedata
from itertools import groupby

from ..errors import InputError
from .integers import keyboard_text, quoted

_LENGTH = r"\s*[+-]?[0-9.]+\s*(?:mu|pt|em|ex|mm|cm)"
_SPACING = re.compile(
    rf"\\(?:m?kern|[mh]skip){_LENGTH}|\\[hm]space\*?\s*\{{[^{{}}]*\}}|\\[,;:!> \\]|[~&]"
    r"|\\(?:begin|end)\{(?:equation|align|gather|displaymath)\*?\}|\\[\[\]()]"
)
_THOUSANDS = re.compile(r"(?<![0-9])[0-9]{1,3}(?:(?:\\,|\{,\}|[\u2009\u202f])[0-9]{3})+(?![0-9])")
_COMMAND = re.compile(r"\\([A-Za-z]+)")
_MEANINGS = {
    name: meaning
    for meaning, names in {
        "": "left right middle big bigl bigr Big Bigl Bigr bigg biggl biggr Bigg Biggl Biggr",
        " ": "quad qquad enspace thinspace medspace thickspace negthinspace displaystyle textstyle",
        "\\frac": "dfrac tfrac cfrac nicefrac",
        "\\overline": "bar widebar",
        "...": "dots ldots cdots dotsc dotsb",
        "*": "cdot times",
        "/": "div",
        "√": "surd",
        "[": "lbrack langle",
        "]": "rbrack rangle",
        "{": "lbrace",
        "}": "rbrace",
    }.items()
    for name in names.split()
}
_CHARACTERS = str.maketrans(
    {"$": "", "…": "...", "⋯": "...", "×": "*", "·": "*", "⋅": "*", "÷": "/", "⁄": "/"}
    | {"⟨": "[", "⟩": "]", "\u0304": "\u0305", "\ufeff": "", "\u200b": ""}
)
_NOT_ASCII = re.compile(r"[^\0-\x7f]+")
# Unicode has no raised slash, so people borrow these.
_RAISED_SLASHES = "ᐟ⸍"
_VULGAR_FRACTION = re.compile("[¼-¾⅐-⅞]")
_BARRED_ROOT = re.compile("√((?:[0-9]\u0305)+)(?![0-9])")
_BARRED = re.compile("(?<![0-9\u0305])[0-9]\u0305(?:[,; \u0305]*[0-9]\u0305)*(?![0-9])")
_ARGUMENT_COUNTS = {"\\frac": 2, "\\sqrt": 1, "\\overline": 1, "\\dot": 1}
_TOKEN = re.compile(r"\\[A-Za-z]+|.", re.DOTALL)


def untypeset(text: str) -> str:
    r"""The text without what only lays it out, and with braces around each command's arguments.

    >>> print(untypeset(r"$\tfrac12\,\bigl(1+\sqrt5\bigr)$"))
    \frac{1}{2} (1+\sqrt{5})
    """
    plain = _THOUSANDS.sub(lambda match: re.sub("[^0-9]", "", match[0]), keyboard_text(text))
    plain = _NOT_ASCII.sub(lambda match: _on_the_line(match[0]), plain)
    # A space takes the place of each, or the terms on either side would run together.
    plain = _SPACING.sub(" ", plain.translate(_CHARACTERS))
    plain = _COMMAND.sub(_meaning, plain).replace("\\{", "{").replace("\\}", "}")
    plain = _VULGAR_FRACTION.sub(
        lambda match: "\\frac{" + _decomposed(match[0]).replace("⁄", "}{") + "}", plain
    )
    return _with_braces(_with_overlines(" ".join(plain.split()), text), text)


def _on_the_line(characters: str) -> str:
    """Each run of superscripts as an exponent, and italic or bold characters as plain ones."""
    written = []
    for style, run in groupby(characters, _style):
        text = "".join(run)
        if style == "<super>":
            text = "^(" + re.sub(f"[{_RAISED_SLASHES}]", "/", _decomposed(text)) + ")"
        written.append(_decomposed(text) if style == "<font>" else text)
    return "".join(written)


def _style(character: str) -> str:
    if character in _RAISED_SLASHES:
        return "<super>"
    return unicodedata.decomposition(character).partition(" ")[0]


def _decomposed(characters: str) -> str:
    return keyboard_text(unicodedata.normalize("NFKC", characters))


def _meaning(command: re.Match[str]) -> str:
    name = command[1]
    if name in _MEANINGS:
        return _MEANINGS[name]
    # Unicode spells lambda without its b.
    letter = name.removeprefix("var").replace("lambda", "lamda")
    try:
        return unicodedata.lookup(f"GREEK SMALL LETTER {letter}")
    except KeyError:
        return command[0]


def _with_overlines(plain: str, text: str) -> str:
    """Combining bars and dots, as the commands that draw them."""
    plain = _BARRED_ROOT.sub(lambda match: "√" + match[1].replace("\u0305", ""), plain)
    plain = _BARRED.sub(lambda match: "\\overline{" + match[0].replace("\u0305", "") + "}", plain)
    if "\u0305" in plain:
        raise InputError(f"{quoted(text)} has a bar that does not cover whole terms.")
    return re.sub("(?<![0-9])([0-9]+)\u0307", r"\\dot{\1}", plain)


def _with_braces(plain: str, text: str) -> str:
    r"""An argument without braces is one token, so \frac12 is a half."""
    written = []
    # For each open bracket, how many arguments the last command inside it still takes.
    awaited = [0]
    tokens = _TOKEN.findall(plain)
    for token, following in zip(tokens, [*tokens[1:], ""], strict=False):
        if token in "{([":
            awaited[-1] = max(awaited[-1] - 1, 0)
            awaited.append(0)
        elif token in "})]" and len(awaited) > 1:
            awaited.pop()
        elif awaited[-1] and token.isalnum():
            awaited[-1] -= 1
            if not awaited[-1] and token.isdigit() and following.isdigit():
                raise InputError(
                    f"{quoted(text)} is ambiguous: without braces, TeX takes one digit as an "
                    "argument. Put braces around each argument."
                )
            token = f"{{{token}}}"
        elif awaited[-1] and token != " ":
            raise InputError(f"{quoted(text)} needs braces around the argument at {quoted(token)}.")
        elif token in _ARGUMENT_COUNTS:
            awaited[-1] = _ARGUMENT_COUNTS[token]
        written.append(token)
    return "".join(written)
