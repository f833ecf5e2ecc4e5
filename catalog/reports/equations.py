"""All that is known of one equation: x² − d·y² = N, or another that reduces to it."""

from collections.abc import Iterable, Iterator
from operator import index
from typing import SupportsIndex

from ..errors import InputError
from ..formats.formulas import math
from ..limits import (
    DEFAULT_MAX_DIGITS,
    DEFAULT_MAX_PERIOD,
    DEFAULT_MAX_ROOTS,
    DEFAULT_MAX_SECONDS,
)
from ..maths.big import expression_text
from ..maths.conics import Conic, solve_conic
from ..maths.pell import Solution, solve
from ..parsing.equations import Equation, read_equation, read_whole_number
from .addresses import of_d
from .parts import (
    Fact,
    Inline,
    Link,
    Paragraph,
    Part,
    Report,
    Rows,
    Section,
    Table,
    aside,
    link_to_field,
)
from .solved_equations import ConicReport, PellReport

_NAMED_ON_A_PAGE = 1000


def equation_report(
    solved: PellReport, count: int | None, nth: int | None, max_digits: int
) -> Report:
    """A report that lists the first solutions, the n-th, or by default the classes.

    They are computed as they are written, so the report can be rendered once.
    """
    solutions: Iterable[Solution] = solved.classes
    if count is not None:
        solutions = solved.first(count, max_digits)
    elif nth is not None and solved.is_soluble:
        solutions = [solved.nth(nth, max_digits)]
    listed = Rows(Solution._fields, solutions, nth or 1)
    sections = [Section(None, [Paragraph(f"It {solved.verdict}", style="lead")])]
    parts: list[Part] = []
    if rule := solved.rule_formula:
        classes = set(solved.classes)
        rows: Iterator[list[Inline]] = (
            [aside(place), *each, aside("least of its class" if each in classes else "")]
            for place, each in enumerate(solutions, start=listed.first)
        )
        if classes:
            columns = [None, *map(math, listed.columns), None]
            table = Table(columns, rows, anchor="solutions", of_words=[3])
            sections.append(Section("solutions in positive integers", [table]))
        parts += Paragraph(solved.rule_sentence), Paragraph(rule, style="rule")
    remarks: list[Inline] = [
        part for each in solved.remark_parts(_NAMED_ON_A_PAGE) for part in (" ", *each)
    ]
    nearby = [
        Fact("continued fraction", Link(math("√#", solved.d), of_d(solved.d))),
        Fact("field", link_to_field(solved.d)),
    ]
    sections += (
        Section(None, [*parts, Paragraph(remarks[1:])]),
        Section("nearby", nearby),
    )
    return Report("Pell’s equation", solved.formula, sections, list(solved.notes), rows=listed)


def pell(
    d: SupportsIndex | str,
    n: SupportsIndex | str | None = None,
    *,
    max_period: int = DEFAULT_MAX_PERIOD,
    max_roots: int = DEFAULT_MAX_ROOTS,
    max_digits: int = DEFAULT_MAX_DIGITS,
    max_seconds: float = DEFAULT_MAX_SECONDS,
) -> PellReport:
    """Solve x² − d·y² = n in integers. n is 1 by default, and `d` may be the whole equation.

    That may be any quadratic in two unknowns whose b² − 4ac is a positive non-square.

    >>> pell(7, -7).classes, pell("x^2 - 2y^2 = 1").nth(3)
    ((Solution(x=21, y=8),), Solution(x=99, y=70))
    """
    if getattr(d, "free_symbols", None):
        d = expression_text(d)
    if isinstance(d, str) and n is None:
        equation = read_equation(d)
    elif isinstance(d, str) and "=" in d:
        raise InputError("Give an equation, or D and N, but not both.")
    else:
        equation = Equation(_integer(d), 1 if n is None else _integer(n))
    limits = max_period, max_roots, max_digits, max_seconds
    if isinstance(equation, Equation):
        if equation.d < 0:
            a, c = (-equation.d, 1) if equation.is_swapped else (1, -equation.d)
            Conic(a, 0, c, 0, 0, -equation.n).require_hyperbola()
        return PellReport(equation, solve(equation.d, equation.n, *limits))
    conic, notes = equation
    conic.require_hyperbola()
    reduced = Equation(*conic.substitution[2:], notes=notes)
    solutions = solve(reduced.d, reduced.n, *limits)
    return ConicReport(reduced, solutions, conic, solve_conic(conic, solutions, max_period))


def _integer(value: SupportsIndex | str) -> int:
    return read_whole_number(value) if isinstance(value, str) else index(value)
