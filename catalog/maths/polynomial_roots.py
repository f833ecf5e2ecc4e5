"""The continued fraction of the square root of a polynomial f(n), proved for all large n.

The usual algorithm runs on polynomials, with each floor taken for large n, and n split into
residue classes where a floor needs that. Once Q is 1 again the result is an identity, so nothing
rests on samples. Schinzel (Acta Arith. 6, 1961) says where the period is unbounded instead.
"""

from collections import deque
from fractions import Fraction
from math import gcd, isqrt, prod
from typing import Any, NamedTuple

from ..errors import DomainError, TooHardError
from ..limits import DEFAULT_MAX_SECONDS, MAX_CASES, MAX_FORMULA_STEPS, MAX_QUADRATIC_STEPS
from .big import brief, is_square
from .binomials import SplitNeededError
from .continuants import convergents
from .factors import squarefree_part
from .letters import (
    Formula,
    NoQuotientError,
    Term,
    brief_term,
    constant_term,
    eventual_floor,
    eventual_quotient,
    is_integer_valued,
    leading_part,
    leading_term,
    require_whole_steps,
)
from .residues import Case, Congruence, last_run, too_many_cases
from .runs import Run, RunExpansion
from .square_roots import SquareRoot

# Where a class never ends, its coefficients grow without bound.
_MOST_BITS = 600
_UNBOUNDED = "so the period is unbounded on every residue class (Schinzel, 1961)."
TRY_A_RANGE = "`catalog formula ... --range 1..20` lists its periods."


class BoundedClass(NamedTuple):
    """For n ≡ residue (mod modulus) from n_from on, √f(n) = [a0; (period)] with the least period.

    x and y are the least solution of x² − f(n)·y² = norm.
    """

    modulus: int
    residue: int
    n_from: int
    a0: Term
    period: tuple[Term, ...]
    x: Term
    y: Term
    norm: int

    @property
    def period_length(self) -> int:
        return len(self.period)

    @property
    def runs(self) -> tuple[Run, ...]:
        return (Run(self.period),)

    @property
    def expansion(self) -> RunExpansion:
        return RunExpansion(self.a0, self.runs)


class FormulaVerdict(NamedTuple):
    """`verdict` is sleeper, creeper, partly, unbounded or unknown, and `reason` says why.

    `classes` are those on which the expansion of the root is proved: `BoundedClass`es if the
    formula is a `Formula`, and `creepers.ProvedClass`es if it is a `PowerSum`. Any other is text.
    """

    formula: Any
    verdict: str
    reason: str
    classes: tuple[Any, ...] = ()

    @property
    def alpha_classes(self) -> tuple[Any, ...]:
        """The `ProvedClass`es of the α whose discriminant the formula is, proved when asked for."""
        from .formula_verdicts import alpha_of

        return alpha_of(self).classes


def judge_formula(f: Term) -> FormulaVerdict:
    """Decide where √f(n) has a bounded period, for a polynomial in one letter.

    >>> n = Formula.letter("n")
    >>> (found,) = judge_formula(n * n + 2 * n).classes
    >>> found.a0, found.period, found.n_from
    (n, (1, 2n), 1)
    """
    _require_radicand(f)
    (letter,), (leading, degree) = f.letters, leading_term(f)
    if degree % 2:
        return FormulaVerdict(f, "unbounded", f"The degree is odd, {_UNBOUNDED}")
    if not is_square(leading.numerator * leading.denominator):
        return FormulaVerdict(f, "unbounded", f"The leading coefficient is no square, {_UNBOUNDED}")
    g = polynomial_part_of_root(f)
    if f == g * g:
        raise DomainError(f"{f} is the square of {g}, so its root has no period.")
    start, reason = _schinzel_class(f) if degree == 2 else (Congruence(letter, 1, 0), "")
    if start is None:
        return FormulaVerdict(f, "unbounded", reason)
    roots, is_all = search_classes(f, g, start)
    limits = f"the limits of {MAX_CASES} residue classes and {_most_steps(f):,} terms"
    if degree == 2 and not is_all:
        where = f"{letter} ≡ {brief(start.residue)} (mod {brief(start.modulus)})"
        raise TooHardError(
            f"By Schinzel's criterion the period is bounded exactly where {where}, but the "
            f"expansions there pass {limits}. Put a narrower class into the formula."
        )
    classes = tuple(_bounded_class(congruence, root) for congruence, root in sorted(roots.items()))
    if not is_all:
        which = "The other classes" if classes else "The expansion"
        reason = (
            f"{which} did not end within {limits}, and nothing is proved of that. {TRY_A_RANGE}"
        )
        return FormulaVerdict(f, "unknown", reason, classes)
    if start.modulus > 1:
        return FormulaVerdict(f, "partly", reason, classes)
    return FormulaVerdict(f, "sleeper", f"The period is bounded for all {letter}.", classes)


def _require_radicand(f: Term) -> None:
    if not isinstance(f, Formula):
        raise DomainError(
            f"The formula is the constant {brief_term(f)}. `catalog show` takes a single number."
        )
    if f.letters[1:]:
        raise DomainError(f"{f} has several letters, and a formula takes one.")
    if not is_integer_valued(f):
        raise DomainError(f"{f} is not an integer for every {f.letters[0]}.")
    if leading_term(f)[0] < 0:
        raise DomainError(
            f"{f} is negative for large {f.letters[0]}, so it has no real root there."
        )


def polynomial_part_of_root(f: Formula) -> Term:
    """The g for which f − g² is far smaller than g. `NoQuotientError` says that there is none."""
    ((monomial, leading),) = leading_part(f).monomials.items()
    top, bottom = leading.as_integer_ratio()
    if not is_square(top * bottom) or any(power % 2 for _, power in monomial):
        raise NoQuotientError
    powers = (Formula.letter(letter) ** (power // 2) for letter, power in monomial)
    g = first = prod(powers) * Fraction(isqrt(top), isqrt(bottom))
    rest = f - g * g
    while (more := eventual_quotient(leading_part(rest), 2 * first)[0]) != 0:
        g, rest = g + more, rest - more * (2 * g + more)
    return g


def expand_in_case(f: Term, g: Term, case: Case, terms: list[Term], steps: int) -> bool:
    """`_expand` within a residue class, in whose own letters the terms then are."""
    return _expand(case.inward(f), case.inward(g), terms, steps)


def _schinzel_class(f: Formula) -> tuple[Congruence | None, str]:
    """For A²n² + Bn + C with discriminant Δ: the n with Δ | 4(2A²n + B)², and that in words."""
    (letter,), monomials = f.letters, f.monomials
    square, b = (int(monomials.get(((letter, power),), 0)) for power in (2, 1))
    delta = b * b - 4 * square * int(constant_term(f))
    if 4 * gcd(2 * square, b) ** 2 % delta == 0:
        return Congruence(letter, 1, 0), ""
    # Δ divides 4m² exactly when `least` divides m.
    reduced = abs(delta) // gcd(delta, 4)
    free, probable_primes = squarefree_part(reduced, DEFAULT_MAX_SECONDS)
    least = free * isqrt(reduced // free)
    derivative = 2 * square * Formula.letter(letter) + b
    condition = f"the discriminant {brief(delta)} divides 4({derivative})²"
    source = "(Schinzel, 1961)." + "".join(
        f" That rests on the probable prime {brief(p)}." for p in probable_primes
    )
    common = gcd(2 * square, least)
    if b % common:
        return None, f"The period is bounded only where {condition}, which is nowhere {source}"
    modulus = least // common
    residue = -(b // common) * pow(2 * square // common, -1, modulus) % modulus
    return Congruence(letter, modulus, residue), (
        f"The period is bounded where {condition}, and unbounded on every other class {source}"
    )


def _most_steps(f: Formula) -> int:
    return MAX_QUADRATIC_STEPS if f.degree == 2 else MAX_FORMULA_STEPS


def search_classes(
    f: Formula, g: Term, start: Congruence, of_alpha: bool = False
) -> tuple[dict[Congruence, SquareRoot], bool]:
    """The expansions that end, on classes as coarse as can be, and whether they cover `start`.

    With `of_alpha` they are those of α, and need only cover the n at which f is a discriminant.
    """
    roots: dict[Congruence, SquareRoot] = {}
    first, steps = Case().having(start), _most_steps(f)
    primes: set[int] = set()
    waiting, classes, is_all = deque([first]), 1, True
    while waiting:
        case = waiting.popleft()
        terms: list[Term] = []
        try:
            if of_alpha:
                require_whole_steps(case.inward(f) / 4)
                if constant_term(case.inward(f)) % 4 > 1:
                    continue
            has_ended = _expand(case.inward(f), case.inward(g), terms, steps, of_alpha)
        except SplitNeededError as need:
            has_ended = False
            try:
                parts = case.split(need)
                if classes + len(parts) - 1 > MAX_CASES:
                    raise too_many_cases()
            except TooHardError:
                if g.degree == 1:
                    return {}, False
                if case == first:
                    raise
                is_all = False
            else:
                waiting += parts
                classes += len(parts) - 1
                primes.add(len(parts))
        else:
            is_all &= has_ended
        steps -= len(terms)
        if has_ended:
            a0, *period = map(case.outward, terms)
            # The last term of α is 2·a0 less the parity of f, which a wider class must keep.
            whole = [a0, *period, (f - 2 * a0 + period[-1]) / 4 if of_alpha else f]
            roots[_coarsest(case.of(start.letter), whole, primes)] = SquareRoot(a0, tuple(period))
    return roots, is_all


def _expand(f: Term, g: Term, terms: list[Term], steps: int, of_alpha: bool = False) -> bool:
    """Extend `terms` by a0 and the period, and say whether that ended within so many steps."""
    first_p, first_q = (f & 1, 2) if of_alpha else (0, 1)
    # One step of Newton's method from g is on the same side of g as √f is, and as near.
    root = eventual_floor(f + g * g, 2 * g)
    a0 = eventual_floor(first_p + root, 2) if of_alpha else root
    terms.append(a0)
    p = a0 * first_q - first_p
    q_before, q = first_q, (f - p * p) >> 1 if of_alpha else f - p * p
    is_quadratic = g.degree == 1
    while len(terms) <= steps and (is_quadratic or _bits(q) <= _MOST_BITS):
        a = eventual_floor(p + root, q)
        terms.append(a)
        if q == first_q:
            return True
        p, p_before = a * q - p, p
        q_before, q = q, q_before + a * (p_before - p)
    return False


def _bits(term: Term) -> int:
    return max(part.bit_length() for part in leading_term(term)[0].as_integer_ratio())


def _coarsest(congruence: Congruence, terms: list[Term], primes: set[int]) -> Congruence:
    """An expansion is an identity, so it holds on any class on which its terms are integers."""
    letter, modulus, residue = congruence
    for prime in (prime for prime in sorted(primes) if modulus % prime == 0):
        wider = Congruence(letter, modulus // prime, residue % (modulus // prime))
        if all(is_integer_valued(Case().having(wider).inward(term)) for term in set(terms)):
            return _coarsest(wider, terms, primes)
    return congruence


def least_period_from(congruence: Congruence, period: tuple[Term, ...]) -> int:
    """The n from which the terms are positive for ever, and no inner one equals the last."""
    *inner, last = period
    return last_run(congruence, period, (last - term for term in set(inner)))[0]


def _bounded_class(congruence: Congruence, root: SquareRoot) -> BoundedClass:
    n_from, inner = least_period_from(congruence, root.period), root.period[:-1]
    (x, y), norm = deque(convergents([root.a0, *inner]), maxlen=1)[0], (-1) ** len(root.period)
    return BoundedClass(congruence.modulus, congruence.residue, n_from, *root, x, y, norm)
