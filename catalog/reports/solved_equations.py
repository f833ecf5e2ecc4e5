"""A solved equation as Python gets it: its solutions, and the sentences that go with them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import isqrt
from operator import index

from ..formats.algebra import Monomial, factor, sum_of
from ..formats.formulas import Math, math
from ..formats.printers import PlainPrinter, plain
from ..formats.shortening import IN_A_REPORT
from ..limits import (
    DEFAULT_MAX_DIGITS,
)
from ..maths.big import is_square
from ..maths.conics import Conic, ConicSolutions, Rule, simplest_substitution
from ..maths.pell import Solution, Solutions
from ..maths.units import Unit
from ..parsing.equations import Equation
from .render_text import inline_text

_MONOMIALS: tuple[Monomial, ...] = (
    [("x", 2)],
    [("x", 1), ("y", 1)],
    [("y", 2)],
    [("x", 1)],
    [("y", 1)],
    [],
)
_MOST_NAMED = 8

Sentence = Sequence[str | Math]


@dataclass(frozen=True, repr=False)
class PellReport:
    """The solutions of an equation, with x and y as it was typed."""

    _equation: Equation
    _solutions: Solutions

    def __repr__(self) -> str:
        return f"<PellReport {self.summary}>"

    @property
    def d(self) -> int:
        return self._equation.d

    @property
    def n(self) -> int:
        return self._equation.n

    @property
    def classes(self) -> tuple[Solution, ...]:
        """The least solution in positive integers of each class, in increasing order."""
        return tuple(map(self._as_typed, self._solutions.classes))

    @property
    def trivial(self) -> tuple[Solution, ...]:
        """The solutions with x or y zero."""
        found = self._solutions.trivial
        return tuple(map(self._as_typed, (found, Solution(-found.x, -found.y)))) if found else ()

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences on how the equation was read."""
        return self._equation.notes

    @property
    def is_soluble(self) -> bool:
        """Whether it has a solution in integers."""
        return self.unit is not None

    @property
    def unit(self) -> Unit | None:
        """The least unit of Z[√d] with norm +1, or None if there is no solution."""
        return self._solutions.unit

    @property
    def probable_primes(self) -> tuple[int, ...]:
        """Factors of N that are not proved prime. Were one composite, a class could be missing."""
        return self._solutions.probable_primes

    def first(self, count: int, max_digits: int = DEFAULT_MAX_DIGITS) -> Iterator[Solution]:
        """The least solutions in positive integers, of all classes together, in order."""
        return map(self._as_typed, self._solutions.first(count, max_digits))

    def nth(self, k: int, max_digits: int = DEFAULT_MAX_DIGITS) -> Solution:
        """The last of `first(k)`, by powering."""
        return self._as_typed(self._solutions.nth(k, max_digits))

    @property
    def equation(self) -> str:
        """This and the texts below shorten a number that would fill several lines."""
        return plain(self.formula, IN_A_REPORT)

    @property
    def formula(self) -> Math:
        first, second = self._equation.unknowns[0], self._equation.unknowns[1]
        return math("#^2 - ##^2 = #", first, self.d, second, self.n)

    @property
    def summary(self) -> str:
        return f"{self.equation} {self.verdict}"

    @property
    def verdict(self) -> str:
        """The summary without its subject."""
        count = self._solutions.class_count
        found = (
            f"{count:,} class{'es' if count > 1 else ''} of solutions" if count else "no solutions"
        )
        return f"has {found} in integers."

    @property
    def rule(self) -> str | None:
        """From a solution to the next of its class."""
        return plain(self.rule_formula, IN_A_REPORT) if self.rule_formula else None

    @property
    def rule_formula(self) -> Math | None:
        if not self.unit:
            return None
        u, v, dv = self.unit.x, factor(self.unit.y), self.d * self.unit.y
        of_y, of_x = (v, dv) if self._equation.is_swapped else (dv, v)
        return math("(x, y) -> (#x + #y, #x + #y)", u, of_y, of_x, u)

    @property
    def rule_sentence(self) -> str:
        """The words that lead up to the rule."""
        return "The least of each class gives all further ones by"

    @property
    def sentences(self) -> tuple[str, ...]:
        """All but the classes, in words: how it was read, the rule, and what is not proved."""
        return self.told(full=False)

    def told(self, full: bool, way_out: str = "told(full=True)") -> tuple[str, ...]:
        """The `sentences`. With `full`, no number is shortened and no class is left out."""
        printer = PlainPrinter(None if full else IN_A_REPORT)
        parts: list[Sentence] = [[self.formula, f" {self.verdict}"]]
        if rule := self.rule_formula:
            parts.append([f"{self.rule_sentence} ", rule, "."])
        parts += self.remark_parts(None if full else _MOST_NAMED)
        lines = [*self.notes, *(inline_text(list(each), printer) for each in parts)]
        if printer.has_cut:
            lines.append(f"Long numbers are cut at the dots. {way_out} gives them whole.")
        return tuple(lines)

    @property
    def remarks(self) -> tuple[str, ...]:
        """Sentences on the solutions that are not listed, and on what is not proved."""
        printer = PlainPrinter(IN_A_REPORT)
        return tuple(inline_text(list(each), printer) for each in self.remark_parts(_MOST_NAMED))

    def remark_parts(self, most_named: int | None) -> Iterator[Sentence]:
        """The `remarks` as words and formulas, naming at most so many classes."""
        if self.unit:
            yield ["The signs of x and y are free."]
        if self.trivial:
            x, y = self.trivial[0]
            pair = math("(x, y) = (±#, 0)", x) if x else math("(x, y) = (0, ±#)", y)
            yield ["It also has ", pair, ", which is not counted as positive."]
        yield from self._hypotheses

    @property
    def _hypotheses(self) -> Iterator[Sentence]:
        for prime in self.probable_primes:
            yield [
                "That no solution is missing rests on ",
                math("#", prime),
                " being prime. It passes the Baillie–PSW test.",
            ]

    def _as_typed(self, solution: Solution) -> Solution:
        return Solution(solution.y, solution.x) if self._equation.is_swapped else solution


@dataclass(frozen=True, repr=False)
class ConicReport(PellReport):
    """The solutions of ax² + bxy + cy² + dx + ey + f = 0.

    `d`, `n` and `unit` are those of X² − d·Y² = n, with d = b² − 4ac, to which it reduces.
    """

    _conic: Conic
    _points: ConicSolutions

    @property
    def classes(self) -> tuple[Solution, ...]:
        """The least positive solution of each class, or every one if they are finitely many."""
        return self._points.least if self._points.rays else self._points.loose

    @property
    def trivial(self) -> tuple[Solution, ...]:
        a, _, c, d, e, f = self._conic
        on_axes = [(x, 0) for x in _integer_roots(a, d, f)] + [
            (0, y) for y in _integer_roots(c, e, f)
        ]
        return tuple(sorted(set(map(Solution._make, on_axes))))

    @property
    def is_soluble(self) -> bool:
        return bool(self.representatives)

    @property
    def representatives(self) -> tuple[Solution, ...]:
        """One solution of every class, positive or not."""
        return self._points.representatives

    def first(self, count: int, max_digits: int = DEFAULT_MAX_DIGITS) -> Iterator[Solution]:
        return self._points.first(index(count), max_digits)

    def nth(self, k: int, max_digits: int = DEFAULT_MAX_DIGITS) -> Solution:
        return self._points.nth(index(k), max_digits)

    @property
    def formula(self) -> Math:
        return math("# = 0", sum_of(zip(self._conic, _MONOMIALS, strict=True)))

    @property
    def verdict(self) -> str:
        if not (count := len(self.representatives)):
            return "has no solutions in integers."
        positive = "infinitely many" if self._points.rays else f"{len(self.classes) or 'none'}"
        found = f"{count:,} class{'es' if count > 1 else ''} of solutions in integers"
        return f"has {found}. In positive integers it has {positive}."

    @property
    def rule_formula(self) -> Math | None:
        return (
            _rule_formula(self._points.rule) if self.representatives and self._points.rule else None
        )

    @property
    def rule_sentence(self) -> str:
        return "The next solution of a class comes by"

    def remark_parts(self, most_named: int | None) -> Iterator[Sentence]:
        if (rule := self._points.rule) and self.representatives:
            yield ["The one before comes by ", _rule_formula(rule.inverse()), "."]
            named = self.representatives[:most_named]
            points = [part for point in named for part in (", ", math("(#, #)", *point))]
            more = len(self.representatives) - len(named)
            end = f" and {more:,} more, which `catalog pell --full` names." if more else "."
            yield ["The two rules give every solution from ", *points[1:], end]
        big_x, big_y, d, n = simplest_substitution(self._conic)
        first, second = math("X = #", _affine(big_x)), math("Y = #", _affine(big_y))
        reduced = math("X^2 - #Y^2 = #", d, n)
        yield ["With ", first, " and ", second, ", the equation is ", reduced, "."]
        yield from self._hypotheses


def _affine(coefficients: Sequence[int]) -> Math:
    return sum_of(zip(coefficients, _MONOMIALS[3:], strict=True))


def _rule_formula(rule: Rule) -> Math:
    return math("(x, y) -> (#, #)", _affine(rule[:3]), _affine(rule[3:]))


def _integer_roots(a: int, b: int, c: int) -> list[int]:
    if not is_square(discriminant := b * b - 4 * a * c):
        return []
    tops = (-b + sign * isqrt(discriminant) for sign in (1, -1))
    return [top // (2 * a) for top in tops if top % (2 * a) == 0]
