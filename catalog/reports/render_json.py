"""A report for a program: the data of all its parts, as one object."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..formats.algebra import formula_of
from ..formats.cells import digits
from ..formats.formulas import Expansion, Math, Terms
from ..formats.printers import plain, write_terms
from .parts import Data, Fact, Links, Part, Report, Small

_AS_THEY_ARE = (str, bool, float, Small)


def render_json(report: Report) -> Any:
    """The object, for `json_text` to write."""
    found = dict(report.data)
    for section in report.sections:
        _add(found, gathered(section.parts), section.among)
    return _written(found)


def gathered(parts: Iterable[Part]) -> Data:
    """The data of these parts together."""
    found: dict[str, Any] = {}
    for part in parts:
        if not isinstance(part, Links):
            _add(found, part.data, part.among if isinstance(part, Fact) else None)
    return found


def _add(found: dict[str, Any], data: Data, among: str | None) -> None:
    """Several parts may each give some keys of one inner object."""
    if among:
        found[among] = found.get(among) or []
        found[among].append(data)
        return
    for key, value in data.items():
        is_begun = isinstance(value, dict) and found.get(key)
        found[key] = found[key] | value if is_begun else value


def _written(value: Any) -> Any:
    # Nearly every value is told here, several times as fast as by a pattern.
    if value is None or isinstance(value, _AS_THEY_ARE):
        return value
    match value:
        case int():
            return digits(value)
        case Math() | Expansion() | Terms():
            return plain(value)
        case list() | tuple():
            is_of_terms = set(map(type, value)) == {int}
            return write_terms(value) if is_of_terms else list(map(_written, value))
        case Mapping():
            return {key: _written(each) for key, each in value.items()}
    return plain(formula_of(value))
