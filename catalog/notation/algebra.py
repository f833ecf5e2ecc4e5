"""Writing polynomials, quadratic irrationals and sleeper templates as plain arithmetic."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from ..maths.big import to_decimal
from ..maths.doubling import Linear, Template
from ..maths.quadratic import QuadraticIrrational
from .palindromes import write_terms

WriteInteger = Callable[[int], str]


def write_polynomial(
    coefficients: Sequence[int], variable: str, write: WriteInteger = to_decimal
) -> str:
    """A polynomial, from its leading coefficient down.

    >>> write_polynomial((1, 107, -49), "x")
    'x^2 + 107x - 49'
    """
    text = ""
    for degree, coefficient in reversed(list(enumerate(reversed(coefficients)))):
        if coefficient:
            size = "" if degree and abs(coefficient) == 1 else write(abs(coefficient))
            power = {0: "", 1: variable}.get(degree, f"{variable}^{degree}")
            signs = (" + ", " - ") if text else ("", "-")
            text += signs[coefficient < 0] + size + power
    return text or "0"


def write_quadratic(
    number: QuadraticIrrational, write: WriteInteger = to_decimal, latex: bool = False
) -> str:
    """The number over a positive denominator.

    >>> write_quadratic(QuadraticIrrational(-3, 11, -7))
    '(3-√11)/7'
    """
    p, d, q = number
    top = rf"\sqrt{{{write(d)}}}" if latex else f"√{write(d)}"
    if q < 0:
        top = (write(-p) if p else "") + "-" + top
    elif p:
        top = f"{write(p)}+{top}"
    if abs(q) == 1:
        return top
    if latex:
        return rf"\frac{{{top}}}{{{write(abs(q))}}}"
    return f"({top})/{write(abs(q))}" if p else f"{top}/{write(abs(q))}"


@lru_cache(maxsize=64)
def _write_linear(term: Linear) -> str:
    if term.slope % 2 == 0:
        return write_polynomial((term.slope // 2, term.offset // 2), "s").replace(" ", "")
    top = write_polynomial(term, "s").replace(" ", "")
    return f"({top})/2" if term.offset else f"{top}/2"


def write_template(template: Template) -> str:
    """A template as the `sleepers` table has it: a0, then one whole period.

    >>> from ..maths.doubling import double_symbolic
    >>> write_template(double_symbolic((2, 2), [1])[0])
    '[s; 1,4,(s-1)/2,1,2,2,1,(s-1)/2,4,1,2s]'
    """
    words = write_terms(template.constants)
    for place, term in template.linear.items():
        words[place] = _write_linear(term)
    a0 = f"s+{template.a0_offset}" if template.a0_offset else "s"
    return f"[{a0}; {','.join(words)}]"
