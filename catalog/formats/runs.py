"""The formulas for an expansion with runs, and for the conditions under which it holds."""

from collections.abc import Iterable, Iterator

from ..maths.letters import Formula, Term, constant_term, over_common_denominator
from ..maths.runs import Bounds, Region, Run, RunExpansion
from .algebra import congruence_formula, formula_of, sum_of, term_of
from .formulas import Expansion, Math, Repeat, joined, math


def run_terms(runs: Iterable[Run], index: str | None = None) -> list[int | Math]:
    """The terms of a list, in which a run is one item. `index` counts within a run."""
    items: list[int | Math] = []
    for terms, count in runs:
        written = list(map(term_of, terms))
        varies = any(index in getattr(term, "letters", ()) for term in terms)
        if count == 1 and not varies:
            items += written
        else:
            items.append(math("#", Repeat(written, term_of(count), index if varies else None)))
    return items


def runs_expansion(expansion: RunExpansion) -> Expansion:
    """The expansion as every medium prints it.

    >>> from .printers import plain
    >>> j, i = Formula.letter("j"), Formula.letter("i")
    >>> plain(runs_expansion(RunExpansion(j, (Run((4,), j - 1), Run((1, i + 2), j), Run((7,))))))
    '[j; ([4]^(j-1),[1,i+2]_(i<j),7)]'
    """
    return Expansion([term_of(expansion.a0)], run_terms(expansion.runs, expansion.index))


def region_formula(region: Region) -> Math:
    """The conditions as a person writes them, between commas.

    >>> from .printers import plain
    >>> a, b = Formula.letter("a"), Formula.letter("b")
    >>> plain(region_formula(Region((Bounds("a", 2, 1, 3), Bounds("b", 1, 0, 1, 4)), (a - b,))))
    'a odd, a ≥ 3, 1 ≤ b ≤ 4, a > b'
    """
    conditions = [each for bounds in region.where for each in _bounds_formulas(bounds)]
    return joined(",␣", [*conditions, *map(_positive_formula, region.positive)])


def _bounds_formulas(bounds: Bounds) -> Iterator[Math]:
    letter, modulus, residue, least, most = bounds
    if least is not None and least == most:
        yield math("# = #", letter, least)
        return
    if modulus > 1:
        yield congruence_formula(letter, modulus, residue)
    if least is not None and most is not None:
        yield math("# ≤ # ≤ #", least, letter, most)
    elif least is not None:
        yield math("# ≥ #", letter, least)
    elif most is not None:
        yield math("# ≤ #", letter, most)


def _positive_formula(term: Term) -> Math:
    """term ≥ 1, with no fraction and no minus sign."""
    if not isinstance(term, Formula):
        return math("# ≥ 1", formula_of(term))
    is_strict = not constant_term(term) and over_common_denominator(term)[1] == 1
    monomials, _ = over_common_denominator(term if is_strict else term - 1)
    left = sum_of((c, monomial) for c, monomial in monomials if c > 0)
    right = sum_of((-c, monomial) for c, monomial in monomials if c < 0)
    return math("# > #" if is_strict else "# ≥ #", left, right)
