"""What a page says of the search that led to it."""

import shlex
from typing import Any
from urllib.parse import unquote, urlsplit

from flask import has_request_context, request

from .readers import FLAGS, READERS
from .searching import TYPED, search

# For the first part of an address: its command, and the parameters that are that command's words.
_COMMANDS = {
    "d": ("show", ()),
    "number": ("show", ("x",)),
    "field": ("field", ("x",)),
    "family": ("family", ("palindrome",)),
    "formula": ("formula", ("f",)),
    "pell": ("pell", ("d", "n")),
}


def search_values() -> dict[str, Any]:
    """For every template: what was typed, how it was taken, and its other readings."""
    if has_request_context() and (typed := request.args.get(TYPED, "")):
        readings = search(typed).readings
        # Anyone can write an address, and its text need not be what led here.
        if readings and unquote(urlsplit(readings[0].address).path) == request.path:
            return {"typed": typed, "taken": readings[0], "others": readings[1:]}
    return {"typed": "", "taken": None, "others": []}


def failure_values() -> dict[str, Any]:
    """For a page that failed: the text to correct, and for a search the reading that came nearest.

    A search may fail only at the page that it was sent on to. The address then has its text.
    """
    if request.path != "/search":
        return {"typed": request.args.get(TYPED) or _text_of_the_address()}
    found = search(typed := request.args.get("q", ""))
    return {"typed": typed, "nearest": found.nearest, "others": found.readings}


def _text_of_the_address() -> str:
    """It has a command's name in front only if it would lead elsewhere without."""
    page, _, rest = request.path[1:].partition("/")
    if page not in _COMMANDS:
        return ""
    (command, parameters), given = _COMMANDS[page], request.args
    words = [each for each in (rest, *map(given.get, parameters)) if each]
    reader = next(each for each in READERS if each.command == command)
    for key in filter(given.get, reader.options):
        words += [
            f"--{key.replace('_', '-')}",
            *([] if key in FLAGS else [shlex.quote(given[key])]),
        ]
    if not (text := " ".join(words)):
        return ""
    bare, named = search(text), search(f"{command} {text}")
    is_enough = bare.nearest == reader.kind if bare.error else bare.readings[:1] == named.readings
    return text if is_enough else f"{command} {text}"
