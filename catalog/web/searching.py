"""From what is typed in the search box to its page. Each reader is asked, and none is hidden."""

import re
import shlex
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import urlencode

from ..errors import CatalogError, DomainError, InputError
from ..parsing.formulas import under_the_root
from ..parsing.integers import quoted
from ..parsing.tex import untypeset
from .readers import FLAGS, READERS, Fit, Reader, Reading

TYPED = "typed"
"""The parameter that tells a page of the search that led to it, if that had other readings."""

_BY_COMMAND = {each.command: each for each in READERS if each.command}
_COMMAND = re.compile(
    rf"(?:catalog\s+)?({'|'.join(_BY_COMMAND)})(?:\s+(.+))?", re.DOTALL | re.IGNORECASE
)
_OPTION = re.compile(r"--(?!sqrt)([a-z][-a-z0-9]*)(?:=(.*))?")
_SETTING = re.compile(r"([nmk]) ?= ?([^\s,=]+)[\s,]*")


class Search(NamedTuple):
    readings: list[Reading]
    """The likeliest is first."""
    error: CatalogError | None = None
    """Why the reader that came nearest could not read the text. Then no reading is taken."""
    nearest: str | None = None
    """That reader's kind."""


def destination(typed: str) -> str:
    """The address of the likeliest reading, or else the error of the one that came nearest."""
    if not (text := typed.strip()):
        return "/"
    readings, error, _ = search(text)
    if error:
        raise error
    likeliest = readings[0].address
    if not readings[1:]:
        return likeliest
    return likeliest + ("&" if "?" in likeliest else "?") + urlencode({TYPED: text}, safe=",")


def search(typed: str) -> Search:
    """Every reading of the text.

    >>> [each.words for each in search("[2; 1, 2]").readings]
    ['the fraction 8/3', 'the family [2,1,2]']
    """
    try:
        command, text, options = _parts(typed.strip())
        ranked = _ranked(command, text, options)
    except (InputError, DomainError) as error:
        return Search([], error)
    read: list[tuple[Fit, Reading]] = []
    failed: list[tuple[Fit, CatalogError, str]] = []
    for fit, reader in ranked:
        try:
            read.append((fit, reader.read(text, options)))
        except (InputError, DomainError) as error:
            failed.append((fit, error, reader.kind))
    readings = list(dict.fromkeys(reading for _, reading in read))
    if not read or (failed and failed[0][0] is Fit.OWN and read[0][0] is not Fit.OWN):
        return Search(readings, *failed[0][1:])
    return Search(readings)


def _ranked(command: str | None, text: str, options: dict[str, str]) -> list[tuple[Fit, Reader]]:
    """The readers to ask, the nearest first. A command's name, or an option, rules out others."""
    if not text and not (options and command in (None, "family")):
        raise InputError("Say what is to be looked up, as in `show 61` or `family 2,2`.")
    if command == "show" and under_the_root(text):
        command = "formula"
    readers = [_BY_COMMAND[command]] if command else list(READERS)
    for key in options:
        if not (readers := [each for each in readers if key in each.options]):
            whose = f"The page for `catalog {command}`" if command else "This search"
            raise InputError(f"{whose} has no option {quoted('--' + key.replace('_', '-'))}.")
    if not command:
        plain = untypeset(text)
        if fits := [(fit, each) for each in readers if (fit := each.fit(plain))]:
            return sorted(fits, key=lambda pair: -pair[0])
    return [(Fit.OWN, readers[0])]


def _parts(text: str) -> tuple[str | None, str, dict[str, str]]:
    """The command that the text names, if any, then what it asks about, and its options."""
    named = _COMMAND.fullmatch(text)
    command, rest = (named[1].lower(), named[2] or "") if named else (None, text)
    settings = _SETTING.findall(rest)
    if command in (None, "family") and settings[1:] and not _SETTING.sub("", rest):
        return "family", "", _once(settings)
    if command or any(map(_OPTION.fullmatch, rest.split())):
        return command, *_split(rest)
    return None, text, {}


def _split(rest: str) -> tuple[str, dict[str, str]]:
    """A command's words and options. Quotes group as in a shell, but a backslash is LaTeX's."""
    lexer = shlex.shlex(rest, posix=True)
    lexer.whitespace_split, lexer.escape, lexer.commenters = True, "", ""
    remaining = rest.split()
    with suppress(ValueError):
        remaining = list(lexer)
    words, options = [], []
    while remaining:
        word = remaining.pop(0)
        if not (option := _OPTION.fullmatch(word)):
            words.append(word)
        elif (key := option[1].replace("-", "_")) in FLAGS:
            if option[2] is not None:
                raise InputError(f"--{key} takes no value.")
            options.append((key, "1"))
        elif option[2] is None and not remaining:
            raise InputError(f"{word} needs a value.")
        else:
            options.append((key, remaining.pop(0) if option[2] is None else option[2]))
    return " ".join(words), _once(options)


def _once(options: list[tuple[str, str]]) -> dict[str, str]:
    found: dict[str, str] = {}
    for key, value in options:
        if found.setdefault(key, value) != value:
            raise InputError(f"{key} is given two values. Ask for each in turn.")
    return found
