"""Where expected values come from: schoolbook methods, PARI/GP, and published sequences."""

import ast
import re
import shutil
import subprocess
from fractions import Fraction
from itertools import product
from math import isqrt
from pathlib import Path

import pytest
from hypothesis import strategies as st

from catalog.maths import pari
from tests.skips import NO_SHARED_FILES

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT.parent / "shared" / "reference"

needs_gp = pytest.mark.skipif(not shutil.which("gp"), reason="PARI/GP is not installed")
needs_pari = pytest.mark.skipif(not pari.is_installed(), reason="the extra `pari` is not installed")


def is_nonsquare(d):
    return isqrt(d) ** 2 != d


def nonsquares(low, high):
    return [d for d in range(low, high + 1) if is_nonsquare(d)]


def naive_root(d):
    """(a0, period) of √d, over the whole period."""
    a0 = isqrt(d)
    p, q, term, period = 0, 1, a0, []
    while term != 2 * a0:
        p = term * q - p
        q = (d - p * p) // q
        term = (a0 + p) // q
        period.append(term)
    return a0, tuple(period)


def naive_alpha(d):
    """(a0, period) of (1 + √d)/2 or √d/2, for a discriminant d, until a quotient comes again."""
    p, q, terms, seen = d % 2, 2, [], set()
    while (p, q) not in seen:
        if terms:
            seen.add((p, q))
        terms.append((p + isqrt(d)) // q)
        p = terms[-1] * q - p
        q = (d - p * p) // q
    return terms[0], tuple(terms[1:])


def naive_unit(d):
    """The first convergent of √d with x² − d·y² = ±1, and that norm."""
    a0, period = naive_root(d)
    x, x_prev, y, y_prev = a0, 1, 1, 0
    for term in period[:-1]:
        x, x_prev, y, y_prev = term * x + x_prev, x, term * y + y_prev, y
    return x, y, x * x - d * y * y


def naive_pell(d):
    x, y, norm = naive_unit(d)
    return (x, y) if norm == 1 else (x * x + d * y * y, 2 * x * y)


def all_palindromes(max_n, max_term):
    for n in range(max_n + 1):
        for half in product(range(1, max_term + 1), repeat=(n + 1) // 2):
            yield half + half[: n // 2][::-1]


terms = st.integers(1, 6) | st.integers(1, 2**70)
palindromes = st.builds(
    lambda half, middle: (*half, *middle, *reversed(half)),
    st.lists(terms, max_size=8),
    st.lists(terms, max_size=1),
)
radicands = st.integers(2, 10**7).filter(is_nonsquare)
word_boundaries = [
    sign * (2**bits + offset)
    for bits in (0, 7, 8, 15, 16, 31, 32, 53, 56, 63, 64, 127, 128, 2047, 2048)
    for offset in (-1, 0, 1)
    for sign in (1, -1)
]


def gp(script, stack="200M"):
    """The value that a GP script prints, as Python reads it."""
    done = subprocess.run(
        ["gp", "-q", "-f", "-s", stack], input=script, capture_output=True, text=True
    )
    assert not done.stderr
    return ast.literal_eval(done.stdout)


def pari_orders(discriminants):
    """Each with its field's, its conductor, h, the narrow h, its unit's norm and its regulator."""
    return gp(
        "row(D) = my(c = quadclassunit(D), F = coredisc(D, 1), sign = quadunitnorm(D)); "
        "[D, F[1], F[2], c.no, c.no * (3 + sign) / 2, sign, c.reg];\n"
        f"print(apply(row, {list(discriminants)}))"
    )


def published(name):
    """An OEIS b-file, by index."""
    path = REFERENCE / f"{name}.txt"
    if not REFERENCE.exists():
        pytest.skip(NO_SHARED_FILES)
    lines = (line.split() for line in path.read_text().splitlines() if line.strip()[:1].isdigit())
    return {int(index): int(value) for index, value in lines}


def value_at(formula, **values):
    """A formula that we printed, evaluated by Python's own arithmetic."""
    text = re.sub(r"(?<=[0-9a-zA-Z)])(?=[a-zA-Z(])", "*", str(formula)).replace("^", "**")
    names = {letter: Fraction(value) for letter, value in values.items()}
    value = eval(text, {}, names)
    assert value.denominator == 1, (formula, values)
    return int(value)


def expansion_at(text, **values):
    """The integer part and the period of an expansion such as [5j+6; (2,2,10j+12)]."""
    a0, period = re.fullmatch(r"\[(.*); \((.*)\)\]", text).groups()
    return (value_at(a0, **values),), tuple(value_at(term, **values) for term in period.split(","))
