"""The arithmetic of a batch, a column at a time.

A column is a NumPy array of Python's own integers. It is as exact as they are, and spares the
interpreter a loop over members.
"""

from collections.abc import Collection, Sequence, Sized
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from catalog.maths import units
from catalog.maths.big import accelerated, is_long
from catalog.maths.doubling import Linear, Template
from catalog.store.loading.arrow import CodedLists, bignums

Column = NDArray[np.object_]
Flags = NDArray[np.bool_]
Places = NDArray[np.int64]


class Units(NamedTuple):
    """x + y√d, of norm ±1."""

    x: Column
    y: Column
    norm: Places


class Expansions(NamedTuple):
    """A column of continued fractions that share templates: entry i is `templates[chosen[i]]`."""

    templates: list[Template]
    chosen: Places

    def assign(self, place: int, template: Template) -> None:
        """Give one entry a template of its own."""
        self.chosen[place] = len(self.templates)
        self.templates.append(template)

    def only(self, is_kept: Flags) -> "Expansions":
        return Expansions(self.templates, self.chosen[is_kept])

    def followed_by(self, others: "Expansions") -> "Expansions":
        chosen = np.concatenate([self.chosen, len(self.templates) + others.chosen])
        return Expansions(self.templates + others.templates, chosen)

    def a0_offsets(self) -> Column:
        return column([each.a0_offset for each in self.templates])[self.chosen]


def column(values: Collection[Any]) -> Column:
    return np.fromiter(values, object, len(values))


def columns_of(rows: Sequence[Sequence[Any]], width: int) -> list[tuple[Any, ...]]:
    return list(zip(*rows, strict=True)) if rows else [()] * width


def lengths_of(items: Collection[Sized]) -> Places:
    return np.fromiter(map(len, items), np.int64, len(items))


def least_whole_powers(u: Column, v: Column, norm: Places) -> Units:
    """`HalfUnit.least_whole_power`, of each (u + v√d)/2."""
    x, y = np.empty_like(u), np.empty_like(u)
    is_whole, u_is_odd = ~(v & 1).astype(bool), (u & 1).astype(bool)
    squared, cubed = ~is_whole & ~u_is_odd, ~is_whole & u_is_odd
    x[is_whole], y[is_whole] = u[is_whole] >> 1, v[is_whole] >> 1
    for chosen, power in ((squared, units.square_of_half), (cubed, units.cube_of_half)):
        x[chosen], y[chosen] = _exactly(power, u[chosen], v[chosen], norm[chosen].astype(object))
    return Units(x, y, np.where(squared, 1, norm))


def unit_columns(found: Units) -> list[Any]:
    """Those of the table `units` that follow d. A solution for +1 is encoded only once."""
    x, y, norm = found
    negative = np.flatnonzero(norm < 0)
    squares = _exactly(units.square_of_negative, x[negative], y[negative])
    places = np.arange(len(x))
    places[negative] = len(x) + np.arange(len(negative))
    least = [bignums(x), bignums(y)]
    pell = [
        pa.concat_arrays([first, bignums(square)]).take(places)
        for first, square in zip(least, squares, strict=True)
    ]
    regulators = np.fromiter(map(units.regulator, x.tolist(), norm.tolist()), float, len(x))
    return [*least, norm, *pell, regulators]


def _exactly(formula: Any, x: Column, *others: Column) -> list[Column]:
    """A formula's results, by way of GMP if x is long."""
    if not is_long(x.max(initial=0)):
        return list(formula(x, *others))
    results = formula(column([*map(accelerated, x)]), *others)
    return [column([*map(int, each)]) for each in results]


def periods(expansions: Expansions, s: Column) -> pa.ListArray:
    """The period of each entry at its own s. Only the terms in s are made anew."""
    used, chosen = np.unique(expansions.chosen, return_inverse=True)
    templates = [expansions.templates[at] for at in used.tolist()]
    _, constants, linears = columns_of(templates, len(Template._fields))
    places = np.fromiter(chain.from_iterable(linears), int)
    terms = list(chain.from_iterable(map(dict.values, linears)))
    slopes, offsets = map(column, columns_of(terms, len(Linear._fields)))
    rows, picked = _runs(lengths_of(linears), chosen)
    values = (slopes[picked] * s[rows] + offsets[picked]) >> 1
    lists = CodedLists.of(constants).take(chosen)
    return lists.with_terms(rows, places[picked], values).to_arrow()


def _runs(counts: Places, chosen: Places) -> tuple[Places, Places]:
    """Of runs with these counts laid end to end: who chose each item of a chosen run, and which."""
    sizes = counts[chosen]
    choosers = np.repeat(np.arange(len(chosen)), sizes)
    shifts = (np.cumsum(counts) - counts)[chosen] - (np.cumsum(sizes) - sizes)
    return choosers, np.arange(len(choosers)) + shifts[choosers]
