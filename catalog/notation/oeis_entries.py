"""The terms of an OEIS entry in its internal format: the lines %S, %T and %U."""

import re

from .cells import Cell, content_lines
from .integers import quoted

_FIELD = re.compile(r"%([A-Za-z])(?:\s+(A[0-9]{6,}))?(?:\s+(.*))?")
_NUMBERS_ALONE = re.compile(r"[-0-9,\s]+")
# Older entries give absolute values in the first three, and the signed terms in the others.
_UNSIGNED, _SIGNED = "STU", "VWX"


def entry_terms(text: str) -> list[Cell] | None:
    """The terms, each with its line. None unless the text is such an entry."""
    if not re.search(r"^[ \t]*%[STU][ \t]+(?:A[0-9]{6}|-?[0-9])", text, re.MULTILINE):
        return None
    fields: dict[str, Cell] = {}
    entries = set()
    for line in content_lines(text):
        if _NUMBERS_ALONE.fullmatch(line.text):
            raise line.refuse(
                f"{quoted(line.text)} is outside the %S, %T and %U lines. "
                "Join it to the line it belongs to, or remove it."
            )
        field = _FIELD.fullmatch(line.text)
        if not field or field[1] not in _UNSIGNED + _SIGNED:
            continue
        entries.add(field[2])
        if field[1] in fields or len(entries) > 1:
            raise line.refuse("a second sequence starts here. Give one entry at a time.")
        fields[field[1]] = Cell(line.place, field[3] or "")
    letters = _SIGNED if fields.keys() & set(_SIGNED) else _UNSIGNED
    given = [letter for letter in letters if letter in fields]
    terms = []
    for expected, letter in zip(letters, given, strict=False):
        place, listed = fields[letter]
        if letter != expected:
            raise fields[letter].refuse(f"%{letter} has no %{expected} line, so terms are missing.")
        terms += [Cell(place, term.strip()) for term in listed.removesuffix(",").split(",")]
    return terms or None
