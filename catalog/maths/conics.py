"""The integer points of a hyperbola ax² + bxy + cy² + dx + ey + f = 0, by way of Pell's equation.

With Δ = b² − 4ac, completing the square twice gives X² − Δ·Y² = N, where X = Δy + bd − 2ae and
Y = 2ax + by + d. The automorph M of the form (a, b, c), acting about the centre, multiplies
X + Y√Δ by a unit. M or M² keeps integer points, and that is the rule. A class is all the points
that the rule and its inverse reach from one.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from heapq import merge
from itertools import islice
from math import gcd, log10
from typing import NamedTuple

from ..errors import DomainError
from .big import accelerated, brief, is_square, to_decimal
from .families import member_of_discriminant
from .pell import Solution, Solutions, require_few_digits
from .units import product


class Conic(NamedTuple):
    a: int
    b: int
    c: int
    d: int
    e: int
    f: int

    @property
    def discriminant(self) -> int:
        return self.b * self.b - 4 * self.a * self.c

    @property
    def substitution(self) -> "Substitution":
        a, b, _, d, e, f = self
        delta, shift = self.discriminant, b * d - 2 * a * e
        n = shift * shift - delta * (d * d - 4 * a * f)
        return Substitution((0, delta, shift), (2 * a, b, d), delta, n)

    def point_at(self, big_x: int, big_y: int) -> Solution | None:
        """The point that `substitution` takes to X and Y. None if it is no integer point."""
        y, y_rest = divmod(big_x - self.b * self.d + 2 * self.a * self.e, self.discriminant)
        x, x_rest = divmod(big_y - self.b * y - self.d, 2 * self.a)
        return None if y_rest or x_rest else Solution(x, y)

    def require_hyperbola(self) -> None:
        """Refuse, with the reason, whatever does not lead to Pell's equation."""
        delta = self.discriminant
        named = f"b² − 4ac is {brief(delta)}"
        if delta < 0:
            raise DomainError(
                f"{named}, which is negative, so this is an ellipse and no Pell equation. "
                + _ellipse_advice(self)
            )
        if delta == 0:
            raise DomainError(f"{named}, so this is a parabola or parallel lines, and has no unit.")
        a, b, c, d, e, f = self
        if delta * f + a * e * e - b * d * e + c * d * d == 0:
            raise DomainError("This is a pair of lines through one point, and no Pell equation.")
        if is_square(delta):
            raise DomainError(
                f"{named}, a square, so the equation factors, and has finitely many solutions."
            )


class Substitution(NamedTuple):
    """X and Y, as their coefficients of x, y and 1, for which X² − d·Y² = n."""

    big_x: tuple[int, int, int]
    big_y: tuple[int, int, int]
    d: int
    n: int

    def at(self, point: Solution) -> tuple[int, int]:
        first, second = (of_x * point.x + of_y * point.y + one for of_x, of_y, one in self[:2])
        return first, second


class Rule(NamedTuple):
    """The map (x, y) → (xx·x + xy·y + x0, yx·x + yy·y + y0), of determinant 1."""

    xx: int
    xy: int
    x0: int
    yx: int
    yy: int
    y0: int

    def __call__(self, point: Solution) -> Solution:
        x, y = map(accelerated, point)
        return Solution(
            int(self.xx * x + self.xy * y + self.x0), int(self.yx * x + self.yy * y + self.y0)
        )

    def after(self, first: "Rule") -> "Rule":
        linear = self._replace(x0=0, y0=0)
        of_x, of_y = linear(Solution(first.xx, first.yx)), linear(Solution(first.xy, first.yy))
        shift = self(Solution(first.x0, first.y0))
        return Rule(of_x.x, of_y.x, shift.x, of_x.y, of_y.y, shift.y)

    def inverse(self) -> "Rule":
        linear = Rule(self.yy, -self.xy, 0, -self.yx, self.xx, 0)
        shift = linear(Solution(-self.x0, -self.y0))
        return linear._replace(x0=shift.x, y0=shift.y)

    def power(self, exponent: int) -> "Rule":
        result = Rule(1, 0, 0, 0, 1, 0)
        for bit in f"{exponent:b}":
            result = result.after(result)
            if bit == "1":
                result = result.after(self)
        return result


class Ray(NamedTuple):
    """A positive point from which the rule raises both x and y for ever."""

    start: Solution
    rule: Rule

    def points(self) -> Iterator[Solution]:
        point = self.start
        while True:
            yield point
            point = self.rule(point)


@dataclass(frozen=True)
class ConicSolutions:
    """All integer points. The positive ones are the `loose` ones and those of the `rays`."""

    rule: Rule | None = None
    representatives: tuple[Solution, ...] = ()
    """A point of each class, near the centre."""
    least: tuple[Solution, ...] = ()
    """The least positive point of each class that has one."""
    loose: tuple[Solution, ...] = ()
    rays: tuple[Ray, ...] = ()

    def first(self, count: int, max_digits: int) -> Iterator[Solution]:
        """The least positive points, by x and then y. There may be fewer than `count`."""
        if count < 0:
            raise DomainError("A count cannot be negative.")
        if self.rays:
            require_few_digits(count * self._digits(count // 2), max_digits)
        points = merge(self.loose, *(ray.points() for ray in self.rays))
        # `islice` takes no count past a machine word.
        return (point for _, point in zip(range(count), points, strict=False))

    def nth(self, k: int, max_digits: int) -> Solution:
        """The last of `first(k)`, by skipping whole rounds of the rays with a power of the rule."""
        if k < 1:
            raise DomainError("Solutions are counted from 1.")
        if not self.rays:
            if k > len(self.loose):
                raise DomainError(
                    f"The solutions in positive integers number only {len(self.loose)}."
                )
            return self.loose[k - 1]
        require_few_digits(self._digits(k), max_digits)
        margin = 2
        while (rounds := (k - len(self.loose)) // len(self.rays) - margin) > 0:
            powers = {rule: rule.power(rounds - 1) for rule in {ray.rule for ray in self.rays}}
            skipped = [Ray(powers[rule](start), rule) for start, rule in self.rays]
            rest = merge(*(islice(ray.points(), 1, None) for ray in skipped))
            found = next(islice(rest, k - 1 - len(self.loose) - rounds * len(skipped), None))
            # The count is right if all that was skipped comes before it.
            if max([*self.loose, *(ray.start for ray in skipped)]) < found:
                return found
            margin *= 2
        return next(islice(merge(self.loose, *(ray.points() for ray in self.rays)), k - 1, None))

    def _digits(self, k: int) -> Fraction:
        """About how many digits x has in the k-th positive point."""
        (x, _), rule = self.rays[0]
        return Fraction(log10(x)) + k // len(self.rays) * Fraction(log10(rule.xx + rule.yy))


def solve_conic(conic: Conic, pell: Solutions, max_period: int) -> ConicSolutions:
    """Find every class, from the solutions of the equation of `conic.substitution`."""
    if not pell.unit:
        return ConicSolutions()
    rule, substitution = _rule(conic, max_period), conic.substitution
    back = rule.inverse()

    def is_past_the_vertex(point: Solution) -> bool:
        big_x, big_y = substitution.at(point)
        return not big_x or not big_y or (big_x > 0) == (big_y > 0)

    def nearest(point: Solution) -> Solution:
        while not is_past_the_vertex(point):
            point = rule(point)
        while is_past_the_vertex(before := back(point)):
            point = before
        return point

    representatives, least, loose, rays = [], [], [], []
    for point in sorted(set(map(nearest, _integer_points(conic, pell)))):
        (ahead, onward), (behind, backward) = _positive(point, rule), _positive(back(point), back)
        own = [*ahead, *behind, *(ray.start for ray in onward + backward)]
        representatives.append(min(point, back(point), key=lambda each: abs(each.x) + abs(each.y)))
        least += sorted(own)[:1]
        loose += ahead + behind
        rays += onward + backward
    if rays and all(ray.rule == back for ray in rays):
        rule = back
    return ConicSolutions(
        rule, tuple(representatives), tuple(sorted(least)), tuple(sorted(loose)), tuple(rays)
    )


def simplest_substitution(conic: Conic) -> Substitution:
    """The substitution with the smallest numbers, of those that complete one square first.

    >>> simplest_substitution(Conic(1, 0, -2, 1, 0, 0))
    Substitution(big_x=(2, 0, 1), big_y=(0, 1, 0), d=8, n=1)
    """
    a, b, c, d, e, f = conic
    (_, of_x, shift), (of_y, mixed, one), delta, n = Conic(c, b, a, e, d, f).substitution
    found = []
    for whole in (conic.substitution, Substitution((of_x, 0, shift), (mixed, of_y, one), delta, n)):
        (left, p), (right, q) = _primitive(whole.big_x), _primitive(whole.big_y)
        # p²·left² − Δq²·right² = N, and either term can be made a square by itself.
        common = gcd(p * p, delta * q * q, whole.n)
        first, second, rest = p * p // common, delta * q * q // common, whole.n // common
        for form, times, other, sign in ((left, first, right, 1), (right, second, left, -1)):
            scaled = (times * form[0], times * form[1], times * form[2])
            found.append(Substitution(scaled, other, first * second, sign * times * rest))
    return min(found, key=lambda each: each.d * abs(each.n))


def _ellipse_advice(conic: Conic) -> str:
    """Its solutions if it has one real point or none, or else a line of GP that lists them."""
    (_, delta, shift), (twice_a, b, d), _, n = conic.substitution
    if n == 0 and (only := conic.point_at(0, 0)):
        return f"Its only solution is (x, y) = ({brief(only.x)}, {brief(only.y)})."
    if n <= 0:
        return "It has no solutions in integers."
    # `qfbsolve` gives one of each pair ±(X, Y), and its flag 3 includes the imprimitive ones.
    line = (
        "[p | s <- qfbsolve(Qfb(1,0,{}),{},3); e <- [1,-1]; "
        "p <- [matsolve([0,{};{},{}], e*s~ - [{},{}]~)~], denominator(p) == 1]"
    ).format(*map(to_decimal, (-delta, n, delta, twice_a, b, shift, d)))
    return f"It may have solutions, finitely many. In PARI/GP, this lists every [x, y]:\n{line}"


def _primitive(form: tuple[int, int, int]) -> tuple[tuple[int, int, int], int]:
    """The form over its content, with a positive first coefficient, and that content."""
    content = gcd(*form) * (1 if next(filter(None, form)) > 0 else -1)
    return (form[0] // content, form[1] // content, form[2] // content), content


def _rule(conic: Conic, max_period: int) -> Rule:
    """M about the centre if that has a whole shift, and otherwise M²."""
    (a, b, c, d, e, _), delta = conic, conic.discriminant
    u, v, norm = member_of_discriminant(delta, 4 * max_period).fundamental_unit()
    if norm < 0:
        u, v = u * u + 2, u * v
    # The centre, times Δ.
    centre = Solution(2 * c * d - b * e, 2 * a * e - b * d)
    linear = Rule((u - b * v) // 2, -c * v, 0, a * v, (u + b * v) // 2, 0)
    for power in (linear, linear.after(linear)):
        moved = power(centre)
        (x0, x_rest), (y0, y_rest) = (
            divmod(centre.x - moved.x, delta),
            divmod(centre.y - moved.y, delta),
        )
        if not (x_rest or y_rest):
            return power._replace(x0=x0, y0=y0)
    # M² − 1 is M times M − M⁻¹, which takes the centre to an integer point.
    raise ArithmeticError("The square of an automorph always keeps integer points.")


def _integer_points(conic: Conic, pell: Solutions) -> Iterator[Solution]:
    """At least one of each class. The square of Pell's unit is a power of the rule."""
    delta, point = conic.discriminant, conic.point_at
    modulus, unit = abs(2 * conic.a * delta), pell.unit
    assert unit
    # Residues tell which are integer points, and are far shorter.
    factors = [(sign * x, sign * y) for x, y in ((1, 0), (unit.x, unit.y)) for sign in (1, -1)]
    residues = [(x % modulus, y % modulus) for x, y in factors]
    for big_x, big_y in pell.classes:
        small = big_x % modulus, big_y % modulus
        for factor, residue in zip(factors, residues, strict=True):
            if point(*product(delta, small, residue)):
                yield from filter(None, [point(*product(delta, (big_x, big_y), factor))])


def _positive(point: Solution, rule: Rule) -> tuple[list[Solution], list[Ray]]:
    """The positive points from this one on: some loose ones, and perhaps a ray.

    A coordinate's steps obey z″ = trace·z′ − z with a trace of at least 3. So once a step is as
    long as the one before and of its sign, all later ones are.
    """
    loose: list[Solution] = []
    following = rule(point)
    while True:
        after = rule(following)
        steps = [(q - p, r - q) for p, q, r in zip(point, following, after, strict=True)]
        if any(then <= step < 0 and p <= 0 for (step, then), p in zip(steps, point, strict=True)):
            return loose, []
        if min(point) > 0:
            if all(then >= step > 0 for step, then in steps):
                return loose, [Ray(point, rule)]
            loose.append(point)
        point, following = following, after
