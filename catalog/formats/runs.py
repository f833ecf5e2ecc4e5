"""The formulas for an expansion with runs, and for the conditions under which it holds."""

from collections.abc import Iterable, Iterator, Sequence

from ..maths.letters import Formula, Term, constant_term, over_common_denominator
from ..maths.minus_fractions import MinusFraction
from ..maths.power_sums import INDEX
from ..maths.recurrences import Recurrence, RecurrentFormula, Value
from ..maths.runs import Bounds, Region, Run, RunExpansion
from .algebra import congruence_formula, formula_of, sum_of, term_of
from .formulas import Expansion, Math, Node, Repeat, flattened, joined, math

# A reader takes in a shorter run at a glance, and sees no pattern in a longer block.
_SHORTEST_RUN = 10
_LONGEST_BLOCK = 6


def run_terms(runs: Iterable[Run]) -> list[int | Math]:
    """The terms of a list, in which a run is one item."""
    items: list[int | Math] = []
    for run in runs:
        items += map(term_of, run.terms if run.count == 1 and not run.varies else [run])
    return items


def with_runs(formula: Math) -> Math:
    """The formula, with each long repetition in its periods as a run.

    >>> from .printers import plain
    >>> plain(with_runs(math("#", Expansion([3], [7, *[1, 2] * 6, 1, *[4] * 10, 6]))))
    '[3; (7,[1,2]^6,1,[4]^10,6)]'
    """
    items = (
        x._replace(period=list(_folded(x.period))) if isinstance(x, Expansion) else x
        for x in flattened(formula)
    )
    return Math(tuple(items))


def _folded(terms: Sequence[int | Math]) -> Iterator[int | Math]:
    start = 0
    while start < len(terms):
        for size in range(1, _LONGEST_BLOCK + 1):
            block, times = terms[start : start + size], 1
            while terms[start + times * size : start + (times + 1) * size] == block:
                times += 1
            if times > 2 and times * size >= _SHORTEST_RUN:
                yield math("#", Repeat(block, times))
                start += times * size
                break
        else:
            yield terms[start]
            start += 1


@term_of.register
def _run(run: Run, tight: bool = True) -> Math:
    return math(
        "#",
        Repeat(tuple(map(term_of, run.terms)), term_of(run.count), INDEX if run.varies else None),
    )


@term_of.register
def _recurrent(formula: RecurrentFormula, tight: bool = True) -> Math:
    values = dict(formula.values)

    def factor(name: str, is_last: bool) -> Node:
        if name not in values:
            return name
        written = _value_formula(values[name])
        # Without a space, what follows (-1)^n would seem a part of its exponent.
        return written if is_last or values[name].recurrence else math("# ", written)

    monomials, denominator = over_common_denominator(formula.polynomial)
    written = (
        (c, [(factor(x, x == monomial[-1][0]), power) for x, power in monomial])
        for c, monomial in monomials
    )
    return sum_of(written, denominator, tight)


def _value_formula(value: Value) -> Math:
    recurrence, index = value
    if recurrence:
        return math("#(#)", recurrence.name, term_of(index))
    return math("(-1)^(#)" if index.letters[1:] else "(-1)^#", term_of(index))


def recurrence_formula(recurrence: Recurrence) -> Math:
    """Its first values and its rule, as in f(0) = 0, f(1) = 1, f(i+1) = mf(i) + f(i-1)."""
    name, trace, determinant = recurrence
    is_a_sum = isinstance(trace, Formula) and len(trace.monomials) > 1
    times = math("" if trace == 1 else "(#)" if is_a_sum else "#", term_of(trace))
    rule = math("#(i+1) = ##(i) # #(i-1)", name, times, name, "-" if determinant > 0 else "+", name)
    return math("#(0) = 0,␣#(1) = 1,␣#", name, name, rule)


def runs_expansion(expansion: RunExpansion) -> Expansion:
    """The expansion as every medium prints it.

    >>> from .printers import plain
    >>> j, i = Formula.letter("j"), Formula.letter("i")
    >>> plain(runs_expansion(RunExpansion(j, (Run((4,), j - 1), Run((1, i + 2), j), Run((7,))))))
    '[j; ([4]^(j-1),[1,i+2]_(i<j),7)]'
    """
    return Expansion([term_of(expansion.a0)], run_terms(expansion.runs))


def minus_formula(expansion: MinusFraction) -> Math:
    """A minus continued fraction, which double brackets tell from an ordinary one.

    >>> from .printers import plain
    >>> plain(minus_formula(MinusFraction((Run((11,)),), (Run((2,), 19), Run((22,))))))
    '[[11; ([2]^19,22)]]'
    """
    return math("[#]", Expansion(run_terms(expansion.preperiod_runs), run_terms(expansion.runs)))


def region_formula(region: Region) -> Math:
    """The conditions as a person writes them, between commas.

    >>> from .printers import plain
    >>> a, b = Formula.letter("a"), Formula.letter("b")
    >>> plain(region_formula(Region((Bounds("a", 2, 1, 3), Bounds("b", 1, 0, 1, 4)), (a - b,))))
    'a odd, a ≥ 3, 1 ≤ b ≤ 4, a > b'
    """
    conditions = [each for bounds in region.where for each in _bounds_formulas(bounds)]
    equal: list[Term] = []
    for term in region.positive:
        if isinstance(term, Formula) and 2 - term in region.positive:
            conditions += [] if 2 - term in equal else [math("# = #", *_sides(term - 1))]
            equal.append(term)
        else:
            conditions.append(_positive_formula(term))
    return joined(",␣", conditions)


def bounds_for_programs(region: Region) -> Math:
    """The conditions in the few forms that the JSON key `holds` has, which programs may parse."""
    where = region.where
    conditions = [congruence_formula(*each[:3]) for each in where if each.modulus > 1]
    conditions += (math("# ≥ #", x.letter, x.least) for x in where if x.least is not None)
    conditions += (math("# ≤ #", x.letter, x.most) for x in where if x.most is not None)
    conditions += (math("# ≥ 1", formula_of(term)) for term in region.positive)
    return joined(",␣", conditions)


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
    return math("# > #", *_sides(term)) if is_strict else math("# ≥ #", *_sides(term - 1))


def _sides(difference: Formula) -> tuple[Math, Math]:
    monomials, _ = over_common_denominator(difference)
    left = sum_of((c, monomial) for c, monomial in monomials if c > 0)
    right = sum_of((-c, monomial) for c, monomial in monomials if c < 0)
    return left, right
