"""PARI, from the extra `pari`. This is the only module that knows of it.

It runs in a worker process. Importing cypari replaces the handler of SIGINT, its stack is not safe
in threads, and only a process can be stopped at a deadline on every platform.
"""

from importlib.util import find_spec
from typing import NamedTuple

from ..errors import TooHardError
from ..limits import MAX_PARI_STACK_BYTES
from .deadlines import call_within

HOW_TO_INSTALL = "In the checkout, run `pip install '.[pari]'`."

# `factor_proven` makes the test that d is squarefree a proof. The regulator R is below about √d, so
# the precision gives its whole part and over 100 bits more.
#
# `quadclassunit` leaves out the unit's norm, and `bnfinit` is a hundred times slower. The norm is
# the first coefficient of the form at Shanks's distance R from the principal one. Squaring a form
# about doubles its distance, and steps of reduction make up the rest. Arriving at ±1 checks R too.
#
# The unit ε is (u + v√D)/2 with u = ε + sign/ε. Adding a half keeps log u clear of a power of ten.
#
# Rédei's matrix is written for a d with no prime 3 modulo 4, as only then is its rank needed.
_FIELD = """
default(factor_proven, 1);
my(d = {radicand:#x});
if(!issquarefree(d), error("a probable prime in the radicand has a square factor"));
localbitprec(128 + exponent(d));
my(D = quaddisc(d), K = quadclassunit(D), R = K.reg);
my(b = sqrtint(D) - (sqrtint(D) - D) % 2, form = [Qfb(1, b, (b^2 - D) / 4), 0.]);
forstep(halvings = exponent(R), 0, -1,
    form = qfbcomp(form, form);
    while(form[2] < R / 2^halvings - 5 * log(D), form = qfbred(form, 1)));
while(form[2] < R - 1e-9, form = qfbred(form, 1));
my(sign = component(form[1], 1));
if(abs(sign) != 1 || abs(form[2] - R) > 1e-9, error("no unit lies at the regulator's distance"));
my(tail = exp(-min(R, 1000)), log_u = R + log(1 + tail / 2 + sign * tail^2));
my(P = factor(d)[, 1], is_sum = !#select(p -> p % 4 == 3, P));
my(M = matrix(#P, #P, i, j, kronecker(quaddisc(P[j]), P[i]) < 0));
for(i = 1, #P, M[i, i] = vecsum(M[i, ]));
my(four_rank = #P - 1 - matrank(Mod(M, 2)));
concat([round(R << {bits}), floor(log_u / log(10)) + 1, sign, is_sum, four_rank], K.cyc)
"""
_FRACTION_BITS = 64
_NARROW_GROUP = "bnfnarrow(bnfinit(quadpoly({discriminant:#x})))[2]"


class Invariants(NamedTuple):
    """What Buchmann's algorithm finds of a field. It assumes GRH."""

    regulator: float
    unit_digits: int
    unit_norm: int
    is_norm_proved: bool
    class_group: tuple[int, ...]
    is_sum_of_two_squares: bool
    narrow_four_rank: int
    """It has a meaning only if the radicand is a sum of two squares."""


def is_installed() -> bool:
    return find_spec("cypari") is not None


def invariants(radicand: int, seconds: float) -> Invariants:
    """Those of Q(√radicand), for a squarefree radicand. Raises TimeoutError after `seconds`."""
    program = _FIELD.format(radicand=radicand, bits=_FRACTION_BITS)
    task = program, MAX_PARI_STACK_BYTES
    scaled, digits, norm, is_sum, four_rank, *group = call_within(seconds, "PARI", _evaluate, task)
    # Without GRH the unit is still a power of the fundamental one, so a norm of −1 stands.
    is_norm_proved = norm == -1 or not is_sum
    regulator = scaled / 2**_FRACTION_BITS
    return Invariants(
        regulator, digits, norm, is_norm_proved, tuple(group), bool(is_sum), four_rank
    )


def narrow_class_group(discriminant: int, seconds: float) -> tuple[int, ...]:
    """That of a field, under GRH. It is far slower than `invariants`, and raises as that does."""
    task = _NARROW_GROUP.format(discriminant=discriminant), MAX_PARI_STACK_BYTES
    return tuple(call_within(seconds, "PARI", _evaluate, task))


def _evaluate(task: tuple[str, int]) -> list[int]:
    """The vector of integers that a program in GP returns, in so many bytes. A worker calls it."""
    from cypari import PariError, pari

    program, stack = task
    pari.default("debugmem", 0)
    pari.allocatemem(2**25, stack, silent=True)
    try:
        return [int(number) for number in pari(" ".join(program.split()))]
    except PariError as error:
        if "stack overflows" in str(error):
            raise TooHardError(
                f"The number is too large: PARI would pass its limit of {stack >> 20:,} MiB of "
                "memory."
            ) from None
        raise TooHardError(f"PARI stopped without an answer: {error}") from None
