"""Numbers, expansions and units as a notebook typesets them. What is cut short says so."""

from ..maths.big import accelerated
from ..maths.display import as_text, typeset
from ..maths.letters import Formula
from ..maths.minus_fractions import MinusFraction
from ..maths.periodic import ContinuedFraction
from ..maths.power_sums import PowerSum
from ..maths.quadratic import QuadraticIrrational
from ..maths.recurrences import RecurrentFormula
from ..maths.runs import RunExpansion
from ..maths.square_roots import SquareRoot
from ..maths.units import Unit
from .algebra import factor, formula_of, quadratic, root_expansion, term_of
from .formulas import Expansion, Node, math
from .power_sums import power_sum_formula
from .printers import latex, plain
from .runs import minus_formula, runs_expansion
from .shortening import IN_A_NOTEBOOK


def register_typesetting() -> None:
    typeset.register(QuadraticIrrational, lambda number: in_notebook(quadratic(number)))
    typeset.register(ContinuedFraction, lambda terms: in_notebook(Expansion(*terms)))
    typeset.register(SquareRoot, lambda root: in_notebook(root_expansion(*root)))
    typeset.register(RunExpansion, lambda runs: in_notebook(runs_expansion(runs)))
    typeset.register(MinusFraction, lambda runs: in_notebook(minus_formula(runs)))
    typeset.register(Unit, _unit)
    term_of.register(PowerSum, power_sum_formula)
    for kind in (Formula, RecurrentFormula, PowerSum):
        typeset.register(kind, lambda formula: in_notebook(formula_of(formula)))
        as_text.register(kind, lambda formula: plain(formula_of(formula)))


def in_notebook(formula: Node, suffix: str = "") -> str:
    return rf"$\displaystyle {latex(formula, IN_A_NOTEBOOK)}{suffix}$"


def _unit(unit: Unit) -> str | None:
    """A unit does not hold its d, but x² − d·y² = norm gives it, unless y is 0."""
    x, y = accelerated(unit.x), accelerated(unit.y)
    if not y or (x * x - unit.norm) % (y * y):
        return None
    d = int((x * x - unit.norm) // (y * y))
    number = math("# # #√#", unit.x, "-" if y < 0 else "+", factor(abs(unit.y)), d)
    return in_notebook(number, rf" \quad (\text{{norm }} {{{unit.norm}}})")
