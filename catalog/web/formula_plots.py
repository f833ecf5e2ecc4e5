"""The plot of a formula's period lengths against its letter."""

from math import log10
from typing import NamedTuple

from ..maths.linear_laws import linear_laws
from ..reports.formula_ranges import FormulaRow

_WIDTH, _HEIGHT = 600, 220
_MOST_LINEAR = 1000
_LEAST_LOGARITHMIC_RATIO = 30


class Plot(NamedTuple):
    """Each row beside its place, with the origin at the top left."""

    points: list[tuple[float, float, FormulaRow]]
    longest: int
    is_logarithmic: bool
    unplotted: int
    """The periods that passed the limit."""


def plot_of(rows: list[FormulaRow]) -> Plot:
    lengths = {row.n: row.period_length for row in rows if row.period_length}
    longest = max(lengths.values(), default=0)
    is_logarithmic = _calls_for_logarithms(lengths)
    scale = log10 if is_logarithmic else float
    points = [
        (
            _WIDTH * place / max(1, len(rows) - 1),
            _HEIGHT * (1 - scale(length) / scale(longest)),
            row,
        )
        for place, row in enumerate(rows)
        if (length := row.period_length)
    ]
    unplotted = sum(row.d > 0 and row.period_length is None for row in rows)
    return Plot(points, longest, is_logarithmic, unplotted)


def _calls_for_logarithms(lengths: dict[int, int]) -> bool:
    """They spread out long periods of many sizes, but would bend a creeper's straight line."""
    shortest, longest = min(lengths.values(), default=0), max(lengths.values(), default=0)
    is_spread = longest > max(_MOST_LINEAR, _LEAST_LOGARITHMIC_RATIO * shortest)
    return is_spread and not any(law.slope for law in linear_laws(lengths))
