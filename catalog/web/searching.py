"""From what is typed in the search box to the address of its page."""

import re
import shlex
from contextlib import suppress

from ..errors import DomainError, InputError
from ..formats.algebra import term_of
from ..formats.formulas import Terms
from ..formats.printers import plain
from ..parsing.family_names import has_letters, named_palindrome
from ..parsing.field_names import names_a_field, read_field
from ..parsing.formulas import read_radicand, under_the_root, value_of
from ..parsing.integers import keyboard_text, parse_integer, parse_palindrome, quoted
from ..parsing.numbers import read_fraction, read_number
from ..reports.addresses import address, of_d, of_family, of_field
from ..store.sql.saved import saved_queries

_COMMAND = re.compile(r"(?:catalog\s+)?(show|family|formula|field|pell)\s+(.+)", re.DOTALL)
_OPTIONS = {
    "show": ("convergents",),
    "family": ("n", "m", "fibonacci_word", "k"),
    "formula": ("range",),
    "field": (),
    "pell": ("count", "nth"),
}
_FLAG_OF_SHOW = re.compile(r"(?<!\S)--(steps|cycles|minus)(?!\S)")
_TERMS = re.compile(r"[\[({][0-9,; ]*[\])}]|[0-9]+(?:[,; ]+[0-9]+)+")
_BLOCKS = re.compile(r"[^;=]*\[[^;=\[\]]+\]\^[({]?\d*[A-Za-z]\b")
_LETTERED_TERMS = re.compile(
    r"(?=.*[A-Za-z])(?!.*[A-Za-z]{3})\[?[-+*/^(\w )]+(?:,[-+*/^(\w )]+)+\]?"
)
# No term is written with a leading zero, so 1,001 is not the palindrome 1,1.
_THOUSANDS = re.compile(r".*[0-9][, ]0[0-9]{2}(?![0-9]).*")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[, ][0-9]{3}){1,9}")
_VALUE_OF_A_LETTER = re.compile(r"([A-Za-z]+) ?= ?([0-9]+)")
_D_AND_N = re.compile(r"([0-9]+)\s+(-?[0-9]+)")
_UNKNOWN = re.compile(r"(?<![A-Za-z\\])[A-Za-z](?![A-Za-z])")
_QUERY = re.compile(r"(?:(?:catalog\s+)?query\s+)?(\w+)")
# Words before a number, with the saved query and the parameter that they ask for.
_PHRASES = {
    r"period(?:[ _]length)?\s*[=:]?": ("d_with_period", "length"),
    r"(?:h|class[ _]number\s*[=:]?)": ("fields_with_class_number", "class_number"),
}
_FILTERS = {
    **dict.fromkeys(("period length", "period", "length"), "length"),
    **dict.fromkeys(("class number", "h"), "class_number"),
    **{"norm": "norm", "d": "d"},
}
_COMPARISON = re.compile(
    rf"({'|'.join(_FILTERS).replace(' ', '[ _]')}) ?([<>]=?|[=:])? ?([-+]?[0-9]+(?:[e^][0-9]+)?)"
)


def destination(typed: str) -> str:
    """A command's name in front settles what would otherwise be told from the text's shape."""
    if not (text := typed.strip()):
        return "/"
    if named := _COMMAND.fullmatch(text):
        return _of_command(named[1], named[2])
    if question := _of_question(text):
        return question
    if (named := _VALUE_OF_A_LETTER.fullmatch(text)) and named[1] not in "dDx":
        raise InputError(
            f"{quoted(text)} could be a filter or a number, and {named[1]} is no filter. "
            f"For the square root, type {named[2]} alone."
        )
    if names_a_field(text):
        return _of_field(text)
    is_listed = _LETTERED_TERMS.fullmatch(text) or _BLOCKS.match(text)
    if is_listed and has_letters(terms := named_palindrome(text)):
        return of_family(plain(Terms(list(map(term_of, terms)))))
    as_terms = None
    if _TERMS.fullmatch(text) and not _THOUSANDS.fullmatch(text):
        try:
            return of_family(parse_palindrome(text))
        except (InputError, DomainError) as error:
            as_terms = error
    if (pair := _D_AND_N.fullmatch(keyboard_text(text))) and not _THOUSANDS.fullmatch(text):
        return address("/pell", d=pair[1], n=pair[2])
    try:
        if as_terms and ";" not in text:
            # A list that is no palindrome is a mistake more often than a finite fraction.
            read_number(text)
        return _of_number(text)
    except (InputError, DomainError) as error:
        # The F of F(n) is no second unknown.
        if _is_a_formula(text):
            return address("/formula", f=text)
        if len(set(_UNKNOWN.findall(text))) > 1:
            return address("/pell", d=text)
        if _GROUPED.fullmatch(text):
            raise InputError(
                f"{quoted(text)} is no palindrome. For one number, type {re.sub('[, ]', '', text)}."
            ) from error
        if as_terms:
            raise InputError(f"{as_terms}\nNor is it a number: {error}") from error
        raise


def _is_a_formula(text: str) -> bool:
    with suppress(InputError):
        radicand, letter = read_radicand(text)
        return letter in _UNKNOWN.findall(text) and value_of(radicand, letter, 2) is not None
    return False


def _of_question(text: str) -> str | None:
    if (named := _QUERY.fullmatch(text)) and named[1] in saved_queries():
        return address(f"/query/{named[1]}")
    for words, (name, parameter) in _PHRASES.items():
        if asked := re.fullmatch(rf"{words}\s*([0-9]+)", text, re.IGNORECASE):
            return address(f"/query/{name}", **{parameter: asked[1]})
    return _of_filters(keyboard_text(text).lower().replace("≤", "<=").replace("≥", ">="))


def _of_filters(text: str) -> str | None:
    """The search by properties, if the text is nothing but filters such as `period 7 prime`."""
    arguments: dict[str, object] = {}
    while text := text.removeprefix("and ").lstrip(" ,"):
        if found := re.match(r"(not |non-?)?(prime|square-?free)s?\b", text):
            arguments[found[2].replace("-", "")] = "false" if found[1] else "true"
        elif found := re.match(r"(?:d ?[=≡] ?)?(-?[0-9]+) ?\(?mod ?([0-9]+)\)?", text):
            arguments |= {"residue": found[1], "modulus": found[2]}
        elif found := _COMPARISON.match(text):
            name, sign, value = (
                _FILTERS[found[1].replace("_", " ")],
                found[2] or "=",
                parse_integer(found[3]),
            )
            if sign in "=:" and name != "d":
                arguments[name] = value
            elif name in ("d", "length") and sign not in "=:":
                is_most = sign[0] == "<"
                strictly = 0 if sign[1:] else -1 if is_most else 1
                arguments[f"{'max' if is_most else 'min'}_{name}"] = value + strictly
            else:
                return None
        else:
            return None
        text = text[found.end() :].lstrip(" ,")
    return address("/query/d_where", **arguments)


def _of_number(text: str, convergents: str | None = None) -> str:
    """The text stays in the address if there is anything to say of how it was read."""
    if under_the_root(text):
        return address("/formula", f=text)
    if not read_fraction(text):
        number, notes = read_number(text)
        if (number.p, number.q) == (0, 1) and not notes and not convergents:
            return of_d(number.d)
    return address("/number", x=text, convergents=convergents)


def _of_field(text: str) -> str:
    name = read_field(text)
    if name.notes:
        return address("/field", x=text)
    return of_field(f"2.2.{text.rstrip('/').split('.')[-2]}.1" if name.is_label else name.d)


def _of_command(name: str, rest: str) -> str:
    if name == "show" and (flags := _FLAG_OF_SHOW.findall(rest)):
        words, options = _split(name, _FLAG_OF_SHOW.sub("", rest))
        return address("/number", x=" ".join(words), **options, **dict.fromkeys(flags, 1))
    words, options = _split(name, rest)
    text = " ".join(words)
    if name == "show":
        return _of_number(text, options.get("convergents"))
    if name == "formula":
        return address("/formula", f=text, **options)
    if name == "field":
        return _of_field(text)
    if name == "pell":
        is_pair = len(words) == 2 and "=" not in text
        return address("/pell", d=words[0] if is_pair else text, n=is_pair * words[-1], **options)
    if not words:
        return address("/family", **options)
    if options.keys() - {"k"}:
        raise InputError("Name one family: a palindrome, n copies of m, or a Fibonacci word.")
    return of_family(plain(Terms(list(map(term_of, named_palindrome(text))))), options.get("k"))


def _split(name: str, rest: str) -> tuple[list[str], dict[str, str]]:
    """A command's words and options. Quotes group as in a shell, but a backslash is LaTeX's."""
    lexer = shlex.shlex(rest, posix=True)
    lexer.whitespace_split, lexer.escape, lexer.commenters = True, "", ""
    remaining = rest.split()
    with suppress(ValueError):
        remaining = list(lexer)
    words, options = [], {}
    while remaining:
        word = remaining.pop(0)
        if not (option := re.fullmatch(r"--(?!sqrt)([a-z][-a-z0-9]*)(?:=(.*))?", word)):
            words.append(word)
        elif (key := option[1].replace("-", "_")) not in _OPTIONS[name]:
            raise InputError(f"The page for `catalog {name}` has no option {quoted(word)}.")
        elif option[2] is None and not remaining:
            raise InputError(f"{word} needs a value.")
        else:
            options[key] = remaining.pop(0) if option[2] is None else option[2]
    if not words and name != "family":
        raise InputError(f"Say what `catalog {name}` is to look up.")
    return words, options
