"""Composing the classes of forms ax² + bxy + cy² of a discriminant D = b² − 4ac > 0.

Equivalence is proper, so a has a sign. `root` is ⌊√D⌋. A reduced form has coefficients below √D,
and no value in a composition passes a few times D^(3/2). So 64 bits are ample up to MAX_ORDERS.
"""

from ..compiler import inner
from .periods import Integers

Form = tuple[int, int, int]


@inner
def _neighbour(form: Form, root: int) -> Form:
    """The next form of a cycle. From a form that is not reduced, it is a step towards one."""
    a, b, c = form
    term = (b + max(root, abs(a))) // (2 * abs(a))
    shift = term if a > 0 else -term
    return c + shift * (shift * a - b), 2 * shift * a - b, a


@inner
def reduced(form: Form, root: int) -> Form:
    while (form[0] < 0) == (form[2] < 0) or abs(form[0] + form[2]) >= form[1]:
        form = _neighbour(form, root)
    return form


@inner
def _bezout(a: int, b: int) -> tuple[int, int, int]:
    """g, x and y with g = ±gcd(a, b) = x·a + y·b."""
    x, y, next_x, next_y = 1, 0, 0, 1
    while b:
        quotient = a // b
        a, b = b, a - quotient * b
        x, y, next_x, next_y = next_x, next_y, x - quotient * next_x, y - quotient * next_y
    return a, x, y


@inner
def times(first: Form, second: Form, root: int) -> Form:
    """Dirichlet's composition of two reduced forms, arranged so that b is never squared."""
    (a1, b1, _), (a2, b2, c2) = first, second
    mean = (b1 + b2) // 2
    common, of_a2, _ = _bezout(a2, a1)
    content, of_mean, of_common = _bezout(mean, common)
    part1, part2 = a1 // content, a2 // content
    shift = (of_a2 * of_common * (mean - b2) - of_mean * c2) % part1
    c = (c2 * content + shift * (b2 + part2 * shift)) // part1
    return reduced((part1 * part2, b2 + 2 * part2 * shift, c), root)


@inner
def power(form: Form, exponent: int, root: int) -> Form:
    """The exponent must be positive."""
    bit, result = 1, form
    while 2 * bit <= exponent:
        bit *= 2
    while bit > 1:
        bit //= 2
        result = times(result, result, root)
        if exponent & bit:
            result = times(result, form, root)
    return result


@inner
def _key(positive: int, b: int) -> int:
    """A reduced form's b and its positive outer coefficient give it, or its mirror (c, b, a)."""
    return positive << 32 | b


@inner
def list_principal(d: int, root: int, keys: Integers) -> int:
    """Write the keys of the principal cycle, and count them. Its second half mirrors the first."""
    b = root - (root - d) % 2
    form, count = ((b * b - d) // 4, b, 1), 0
    while True:
        keys[count] = _key(max(form[0], form[2]), form[1])
        count += 1
        b, form = form[1], _neighbour(form, root)
        if form[1] == b:
            return count


@inner
def is_principal(form: Form, keys: Integers, is_narrow: bool) -> bool:
    """In the wide sense, a reduced form (a, b, c) is also principal if (−a, b, −c) is."""
    a, b, c = form
    own = _key(max(a, c), b)
    negated = own if is_narrow else _key(-min(a, c), b)
    matches = 0
    # With no early exit, this loop is vectorised.
    for place in range(len(keys)):
        matches += (keys[place] == own) | (keys[place] == negated)
    return matches > 0
