"""What every case of a family with letters, or of a formula, has in JSON."""

from ..formats.algebra import formula_of
from ..formats.formulas import Math
from ..maths.letters import Term
from ..maths.runs import Bounds, Region, RunExpansion
from .parts import Data, Small

# Past this, many readers of JSON round a number.
_EXACT_IN_A_DOUBLE = 2**53


def case_data(expansion: RunExpansion, region: Region) -> Data:
    """The keys `a0`, `period_length`, `runs`, `where` and `positive`.

    `formats.runs` has the same two values for a reader. A length that no letter changes is a
    number, as it is in every other report.
    """
    length = expansion.period_length
    runs = [
        {"terms": list(map(_in_a_list, terms)), "count": formula_of(count)}
        for terms, count in expansion.runs
    ]
    return {
        "a0": formula_of(expansion.a0),
        "period_length": Small(length) if isinstance(length, int) else formula_of(length),
        "runs": runs,
        **region_data(region),
    }


def region_data(region: Region) -> Data:
    return {
        "where": {each.letter: _bounds_data(each) for each in region.where},
        "positive": list(map(formula_of, region.positive)),
    }


def _in_a_list(term: Term) -> int | Math:
    return term if isinstance(term, int) else formula_of(term)


def _bounds_data(bounds: Bounds) -> Data:
    numbers = zip(("modulus", "residue", "from", "to"), bounds[1:], strict=True)
    return {
        key: number if number is None or abs(number) > _EXACT_IN_A_DOUBLE else Small(number)
        for key, number in numbers
    }
