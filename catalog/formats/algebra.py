"""The formulas for polynomials, quadratic irrationals, units, palindromes and expansions."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, singledispatch
from typing import TYPE_CHECKING

from ..maths.big import to_decimal
from ..maths.doubling import Linear, Template
from ..maths.letters import Formula, Term, over_common_denominator
from ..maths.orders import Order
from ..maths.periodic import ContinuedFraction
from ..maths.quadratic import QuadraticIrrational
from . import printers
from .formulas import Expansion, Math, Node, Script, joined, math
from .printers import plain, write_terms

if TYPE_CHECKING:
    from ..maths.residues import Scope

Monomial = Sequence[tuple[Node, int]]
"""Letters with their exponents."""

NAME_AHEAD = re.compile(r"(?i:ln|lg|log|mod|abs|a?cos|acot|tan|tau|nan|cf|sqrt)")
"""A word that starts like a function or a constant is no product, as read or as written."""


def sum_of(
    terms: Iterable[tuple[int, Monomial]], denominator: int = 1, tight: bool = False
) -> Math:
    """A polynomial from its coefficients and monomials. `tight` leaves out the spaces."""
    gap = [] if tight or denominator > 1 else [" "]
    items: list[Node] = []
    count = 0
    for coefficient, monomial in terms:
        if coefficient:
            sign = "-" if coefficient < 0 else "+"
            if count or coefficient < 0:
                items += [*gap, sign, *gap] if count else ["-"]
            items += [abs(coefficient)] if abs(coefficient) != 1 or not monomial else []
            items += _factors(monomial)
            count += 1
    top = Math(tuple(items or [0]))
    return top if denominator == 1 else math("(#)/#" if count > 1 else "#/#", top, denominator)


def _factors(monomial: Monomial) -> Iterator[Node]:
    """The letters side by side, or with signs between them if they would spell a name like ln."""
    spelled = (f"{x if isinstance(x, str) else ' '}{' ' if n > 1 else ''}" for x, n in monomial)
    spells_a_name = len(monomial) > 1 and any(map(NAME_AHEAD.match, "".join(spelled).split()))
    for place, (x, power) in enumerate(monomial):
        if place and spells_a_name:
            yield "*"
        yield Script(x, "^", power) if power > 1 else x


def polynomial(
    coefficients: Sequence[int], letter: str, denominator: int = 1, tight: bool = False
) -> Math:
    """A polynomial in one letter, from its leading coefficient down.

    >>> plain(polynomial((1, 107, -49), "x"))
    'x^2 + 107x - 49'
    """
    degrees = reversed(range(len(coefficients)))
    monomials = ([(letter, degree)] if degree else [] for degree in degrees)
    return sum_of(zip(coefficients, monomials, strict=True), denominator, tight)


@singledispatch
def term_of(term: Term, tight: bool = True) -> int | Math:
    """An integer or a formula in letters. By default it is set as in a list of terms.

    Another kind of term, such as one with a letter in an exponent, registers its own writer.
    """
    return sum_of(*over_common_denominator(term), tight) if isinstance(term, Formula) else term


def formula_of(term: Term) -> Math:
    """An integer or a formula in letters, standing by itself."""
    return math("#", term_of(term, tight=False))


def congruence_formula(letter: str, modulus: int, residue: int) -> Math:
    if modulus == 2:
        return math('#" odd"' if residue else '#" even"', letter)
    return math('# ≡ #" (mod "#")"', letter, residue, modulus)


def scope_formula(scope: "Scope") -> Math:
    """The conditions on the letters, between commas."""
    conditions: list[Node] = [congruence_formula(*each) for each in scope.case.congruences]
    conditions += (math("# ≥ #", letter, least) for letter, least in scope.least)
    if scope.most is not None:
        conditions.append(math("# ≤ #", scope.least[0][0], scope.most))
    conditions += (math("# ≥ 1", formula_of(term)) for term in scope.positive)
    return joined(",␣", conditions)


def root_expansion(a0: Term, period: Sequence[Term]) -> Expansion:
    """That of a square root, whose terms may be formulas."""
    return Expansion([term_of(a0)], list(map(term_of, period)), is_mirrored=True)


def quadratic(number: QuadraticIrrational) -> Math:
    """The number over a positive denominator.

    >>> plain(quadratic(QuadraticIrrational(-3, 11, -7)))
    '(3-√11)/7'
    """
    p, d, q = number
    if p:
        top = math("#+√#", p, d) if q > 0 else math("#-√#", -p, d)
    else:
        top = math("√#" if q > 0 else "-√#", d)
    return top if abs(q) == 1 else math("(#)÷#" if p else "#÷#", top, abs(q))


def unit_of(order: Order) -> Math:
    """An order's fundamental unit, with no factor 2 that would cancel.

    >>> from ..maths.units import HalfUnit
    >>> plain(unit_of(Order(61, HalfUnit(39, 5, -1))))
    '(39 + 5√61)/2'
    """
    d, (u, v, _) = order
    x, y, d = (u, v, d) if u & 1 else (u >> 1, v >> 1, d) if d & 1 else (u >> 1, v, d >> 2)
    top = math("# + #√#", x, factor(y), d)
    return math("(#)/2", top) if u & 1 else top


def factor(number: int) -> Node:
    """A coefficient, which is not written if it is 1."""
    return Math(()) if number == 1 else number


@lru_cache(maxsize=64)
def _linear(term: Linear) -> Math:
    if term.slope % 2:
        return polynomial(term, "s", denominator=2)
    return polynomial((term.slope // 2, term.offset // 2), "s", tight=True)


def template_expansion(template: Template) -> Expansion:
    period = [
        _linear(term) if isinstance(term, Linear) else term_of(term) for term in template.terms
    ]
    return Expansion([_linear(Linear(2, 2 * template.a0_offset))], period, is_mirrored=True)


def write_unmarked(expansion: Expansion) -> str:
    """An expansion as the `sleepers` table has it: a0, then one whole period, unmarked."""
    return plain(Expansion([*expansion.preperiod, *expansion.period], ()))


def write_template(template: Template) -> str:
    """A template as the `sleepers` table has it.

    >>> from ..maths.doubling import double_symbolic
    >>> write_template(double_symbolic((2, 2), [1])[0])
    '[s; 1,4,(s-1)/2,1,2,2,1,(s-1)/2,4,1,2s]'
    """
    return write_unmarked(template_expansion(template))


def write_palindrome(terms: Sequence[int]) -> str:
    """The key of a family.

    >>> write_palindrome((2, 5, 5, 2)), write_palindrome(())
    ('[2,5,5,2]', '[]')
    """
    return f"[{','.join(write_terms(terms))}]"


def write_continued_fraction(expansion: ContinuedFraction, latex: bool = False) -> str:
    """The expansion, whole, in a form that `expand` reads.

    >>> write_continued_fraction(ContinuedFraction((-1, 1, 21), (9, 4, 9, 23)))
    '[-1; 1, 21, (9,4,9,23)]'
    """
    return (printers.latex if latex else plain)(Expansion(*expansion))


def write_label(discriminant: int) -> str:
    return f"2.2.{to_decimal(discriminant)}.1"
