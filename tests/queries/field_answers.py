"""As `answers`, for the queries about fields. Class numbers are counts of cycles of forms."""

import math
import re
from collections import Counter
from functools import cache
from itertools import takewhile
from math import gcd, isqrt

import sympy

from catalog.maths.class_groups import class_group, narrow_class_group
from tests.oracles import nonsquares
from tests.queries.answers import claimed_bound, continuants, members, number, pick, root


def step(d, p, q):
    """The term of (p + √d)/q, and the next complete quotient."""
    term = (p + isqrt(d)) // q
    p = term * q - p
    return term, (p, (d - p * p) // q)


@cache
def class_number_of(d):
    """Each class has one cycle of reduced quotients (b + √d)/2a."""
    root, cycles = isqrt(d), 0
    reduced = {
        (b, 2 * a)
        for b in range(2 - d % 2, root + 1, 2)
        for a in range((root - b) // 2 + 1, (root + b) // 2 + 1)
        if (d - b * b) % (4 * a) == 0 and gcd(a, b, (d - b * b) // (4 * a)) == 1
    }
    while reduced:
        quotient, cycles = min(reduced), cycles + 1
        while quotient in reduced:
            reduced.remove(quotient)
            _, quotient = step(d, *quotient)
    return cycles


def alpha_period(d):
    s = isqrt(d) - (isqrt(d) - d) % 2
    _, quotient = step(d, s, 2)
    period = []
    while s not in period[-1:] or quotient != step(d, s, 2)[1]:
        term, quotient = step(d, *quotient)
        period.append(term)
    return tuple(period)


def radicand_of(d):
    return d // max(f * f for f in range(1, isqrt(d) + 1) if d % (f * f) == 0)


def discriminant_of(radicand):
    return radicand if radicand % 4 == 1 else 4 * radicand


def claimed(statement, variable, asked):
    """A statement that starts "complete" vouches for all that was asked."""
    if statement.startswith("complete") and asked is not None:
        return asked
    if statement.startswith("complete:"):
        return 300
    found = re.search(rf"complete for {variable} ≤ ([\d,]+)", statement)
    return number(found[1]) if found else 0


def claimed_fields(statement, max_discriminant=None, max_radicand=None):
    """Their discriminants, in the order of what is bounded."""
    if max_radicand is None:
        bound = claimed(statement, "discriminant", max_discriminant)
        return [d for d in nonsquares(2, bound) if d == discriminant_of(radicand_of(d))]
    bound = claimed(statement, "radicand", max_radicand)
    found = [discriminant_of(m) for m in nonsquares(2, bound) if m == radicand_of(m)]
    return [d for d in found if max_discriminant is None or d <= max_discriminant]


def fields_with_class_number(rows, statement, class_number, **bounds):
    found = (d for d in claimed_fields(statement, **bounds) if class_number_of(d) == class_number)
    expected = [(d, radicand_of(d), f"2.2.{d}.1") for d in found]
    return pick(rows, "discriminant", "radicand", "lmfdb_label"), expected


def prime_powers(group):
    return sorted(p**e for order in group for p, e in sympy.factorint(order).items())


def fields_with_class_group(rows, statement, group, narrow=False, **bounds):
    expected = [
        (d, list(class_group(d)), list(narrow_class_group(d)))
        for d in claimed_fields(statement, **bounds)
        if prime_powers((narrow_class_group if narrow else class_group)(d)) == prime_powers(group)
    ]
    return pick(rows, "discriminant", "class_group", "narrow_class_group"), expected


def least_field_by_class_number(rows, statement, **bounds):
    least = {class_number_of(d): d for d in reversed(claimed_fields(statement, **bounds))}
    return pick(rows, "class_number", "discriminant"), sorted(least.items())


def class_number_counts(rows, statement, primes=False, **bounds):
    counts = Counter(
        class_number_of(d)
        for d in claimed_fields(statement, **bounds)
        if not primes or all(d % divisor for divisor in range(2, isqrt(d) + 1))
    )
    return pick(rows, "class_number", "count"), sorted(counts.items())


def class_number_one_by_period(rows, statement, length=None, **bounds):
    expected = [
        (len(alpha_period(d)), radicand_of(d))
        for d in claimed_fields(statement, **bounds)
        if class_number_of(d) == 1 and length in (None, len(alpha_period(d)))
    ]
    return pick(rows, "alpha_period_length", "radicand"), sorted(expected)


def not_of_minimal_type(rows, statement, class_number=None, **bounds):
    def is_first(d):
        *palindrome, s = alpha_period(d)
        return s == next(members(palindrome))[0]

    expected = [
        (d, class_number_of(d))
        for d in claimed_fields(statement, **bounds)
        if not is_first(d) and class_number in (None, class_number_of(d))
    ]
    return pick(rows, "discriminant", "class_number"), expected


def family_fields(rows, statement, palindrome, max_discriminant=None):
    bound = claimed(statement, "discriminant", max_discriminant)
    a, b, c = continuants(palindrome)

    def k_of(s):
        return (s - (-1) ** len(palindrome) * b * c) // a

    def row_of(s, d):
        if d > bound:
            return k_of(s), s, d, None, None, None, True
        field = discriminant_of(radicand_of(d))
        return k_of(s), s, d, class_number_of(d), f"2.2.{field}.1", class_number_of(field), False

    within = list(takewhile(lambda member: member[1] <= bound, members(palindrome)))
    past = [next(members(palindrome, row["s"])) for row in rows if row["d"] > bound]
    if not statement.endswith(("as asked", "is asked for")):
        s, d = next(member for member in members(palindrome) if member[1] > bound)
        assert d >= 10**30 or f"from k = {k_of(s)} with d = {d:,}," in statement
    columns = "k s d class_number lmfdb_label field_class_number is_past_orders"
    return pick(rows, *columns.split()), [row_of(*member) for member in within + past]


def d_where(rows, statement, min_d=None, max_d=None, **filters):
    def has(d, name, value):
        length, core = len(root(d)[1]), math.prod(p for p, e in sympy.factorint(d).items() if e % 2)
        return {
            "length": lambda: length == value,
            "min_length": lambda: length >= value,
            "max_length": lambda: length <= value,
            "prime": lambda: sympy.isprime(d) == value,
            "squarefree": lambda: (core == d) == value,
            "norm": lambda: (-1) ** length == int(value),
            "class_number": lambda: class_number_of(core if core % 4 == 1 else 4 * core) == value,
            "modulus": lambda: (d - filters["residue"]) % value == 0,
            "residue": lambda: True,
        }[name]()

    bound = claimed_bound(statement, max_d)
    wanted = nonsquares(max(2, min_d or 0), bound)
    expected = [d for d in wanted if all(has(d, *each) for each in filters.items())]
    return [row["d"] for row in rows if row["d"] <= bound], expected
