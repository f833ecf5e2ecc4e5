"""The verdict on a formula that is no polynomial, and what is proved of any formula's α."""

from contextlib import suppress
from functools import lru_cache
from math import gcd

from ..errors import TooHardError
from .creepers import Proved, ProvedClass, prove_classes
from .polynomial_roots import (
    TRY_A_RANGE,
    FormulaVerdict,
    least_period_from,
    polynomial_part_of_root,
    search_classes,
)
from .power_sums import PowerSum
from .residues import Congruence
from .runs import Run, RunExpansion


def judge_powers(d: PowerSum) -> FormulaVerdict:
    """Prove the expansion of √d on every class of its letter, or on as many as can be.

    >>> from .power_sums import Exponent, power_sum
    >>> w = power_sum(10, "n", [(Exponent(1), 1)])
    >>> [judge_powers(d).verdict for d in (w * w + 4, (w + 9) ** 2 + 4 * w, w + 1)]
    ['sleeper', 'creeper', 'unknown']
    """
    try:
        classes, is_all = prove_classes(d)
    except TooHardError as error:
        return undecided(d, error.cause)
    if not is_all:
        where = " on the other classes" if classes else ""
        return undecided(d, f"No pattern could be proved{where}.")._replace(classes=classes)
    bounded = [isinstance(each.period_length, int) for each in classes]
    if all(bounded):
        return FormulaVerdict(d, "sleeper", f"The period is bounded for all {d.letter}.", classes)
    rest = " on some classes, and is constant on the others" if any(bounded) else ""
    reason = f"The period's length grows linearly with {d.letter}{rest}."
    return FormulaVerdict(d, "creeper", reason, classes)


def undecided(formula: PowerSum | str, why: str) -> FormulaVerdict:
    """The verdict `unknown`. A formula that is no polynomial and no sum of powers stays text."""
    return FormulaVerdict(formula, "unknown", f"{why} {TRY_A_RANGE}")


@lru_cache(maxsize=8)
def alpha_of(found: FormulaVerdict) -> Proved:
    """The expansions of α, on the n at which the verdict's formula is a discriminant."""
    with suppress(TooHardError):
        if isinstance(found.formula, PowerSum):
            return prove_classes(found.formula, of_alpha=True)
        if found.classes:
            return _alpha_of_a_polynomial(found)
    return Proved((), found.verdict == "unbounded")


def _alpha_of_a_polynomial(found: FormulaVerdict) -> Proved:
    """Its period is bounded just where that of √f is, so only those classes are searched."""
    f, residue = found.formula, found.classes[0].residue
    modulus = gcd(*(gcd(each.modulus, each.residue - residue) for each in found.classes))
    start = Congruence(f.letters[0], modulus, residue % modulus)
    roots, is_all = search_classes(f, polynomial_part_of_root(f), start, of_alpha=True)
    classes = (
        ProvedClass(*own[1:], least_period_from(own, period), RunExpansion(a0, (Run(period),)))
        for own, (a0, period) in sorted(roots.items())
    )
    return Proved(tuple(classes), is_all and (modulus == 1 or found.verdict == "partly"))
