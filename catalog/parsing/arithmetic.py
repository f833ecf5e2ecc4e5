"""A parser for arithmetic with square roots and unknowns. A user's text is never run as code."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from math import floor
from typing import NamedTuple

from ..errors import DomainError, InputError
from ..limits import MAX_DEPTH, MAX_TOKENS
from .continued_fractions import read_continued_fraction
from .fibonacci_numbers import FUNCTIONS, fibonacci_or_lucas
from .integers import integer_literal, quoted
from .polynomials import Value, larger_root
from .surds import Surd, quadratic_generator
from .tokens import (
    BRACKETED_EXPANSION,
    CLOSING,
    depths,
    inside_brackets,
    is_unknown,
    joined,
    tokenise,
)


class NoExpressionError(InputError):
    """The text is not arithmetic. Only the caller knows what should be written instead."""


class Evaluation(NamedTuple):
    value: Value
    radicands: list[Fraction]
    """What each square root was taken of."""
    has_unknowns: bool
    """Whether one was written, even if it cancelled."""
    notes: list[str]
    """A sentence for each convention that the reading rests on."""


def evaluate(
    plain: str,
    values: Mapping[str, int] | None = None,
    lettered_power: Callable[[Value, Value], Value] | None = None,
) -> Evaluation:
    """The exact value of an expression that `untypeset` has been through.

    `values` gives numbers for letters, which may then stand anywhere. `lettered_power` takes a
    base and an exponent with an unknown in it. Without it, such a power is refused.

    >>> evaluate("x^2 - 13y^2").value.rational, evaluate("45/16").value.rational
    (x^2 - 13y^2, Fraction(45, 16))
    """
    parser = _Parser(plain, values or {}, lettered_power)
    value = parser.sum()
    if parser.tokens:
        raise parser.unexpected()
    return Evaluation(value, parser.radicands, parser.has_unknowns, parser.notes)


def radicand_text(plain: str) -> str | None:
    """F, if the whole of text that `untypeset` has been through is the square root of F.

    >>> [radicand_text(text) for text in ("Sqrt[n+1]", "(n+1)**0.5", "(n+1)^1/2", "√(n)+√(2)")]
    ['n+1', 'n+1', None, None]
    """
    tokens = tokenise(plain)
    for _ in range(MAX_DEPTH):
        if not (inner := inside_brackets(tokens)):
            break
        tokens = list(inner)
    if 0 not in (open_after := depths(tokens)):
        return None
    if tokens[0].word == "√":
        base = tokens[1:]
    else:
        end = open_after.index(0) + 1
        base, power = tokens[:end], tokens[end:]
        if not (power and power[0].word == "^" and _is_a_half(joined(power[1:]))):
            return None
    return joined(base if len(base) == 1 else inside_brackets(base) or []) or None


def _is_a_half(exponent: str) -> bool:
    parser = _Parser(exponent, {})
    with suppress(InputError, DomainError):
        return parser.signed() == Value.of(Surd(Fraction(1, 2))) and not parser.tokens
    return False


def _reciprocal(divisor: Value) -> Value:
    return Value.of(divisor.constant("a divisor").inverse())


class _Parser:
    """Recursive descent, with a method for each level of precedence."""

    def __init__(
        self,
        text: str,
        values: Mapping[str, int],
        lettered_power: Callable[[Value, Value], Value] | None = None,
    ) -> None:
        self.text, self.values, self.lettered_power = text, values, lettered_power
        found = tokenise(text, with_expansions=True)[::-1]
        self.tokens = [token.word for token in found]
        self.follows_a_space = [bool(token.space) for token in found]
        self.most_left = len(self.tokens) - MAX_TOKENS
        self.depth = 0
        self.radicands: list[Fraction] = []
        self.has_unknowns = False
        self.notes: list[str] = []

    def sum(self) -> Value:
        value = self.product()
        while self.peek() in ("+", "-"):
            value += self.product()
        return value

    def product(self) -> Value:
        value = self.signed()
        while True:
            if self.accept("/"):
                value *= _reciprocal(self.signed())
                if self.at_factor():
                    self.require_end_of_divisor()
            elif self.accept("//"):
                value = self.rounded_down(value, self.signed())
            elif self.accept("*") or self.at_factor():
                value *= self.signed()
            else:
                return value

    def rounded_down(self, dividend: Value, divisor: Value) -> Value:
        if self.at_factor():
            raise InputError(
                f"{quoted(self.text)} is ambiguous after its '//'. Add parentheses or a '*'."
            )
        if not (dividend.is_whole and divisor.is_whole):
            raise InputError(f"{quoted(self.text)} needs whole numbers on both sides of '//'.")
        quotient = dividend * _reciprocal(divisor)
        if quotient.is_whole:
            return quotient
        self.notes.append("Read // as division rounded down, as Python does.")
        return Value.of(
            Surd(Fraction(floor(quotient.constant("a '//' that leaves a remainder").a)))
        )

    def at_factor(self) -> bool:
        return self.peek() in ("√", "(", "goldenratio", *FUNCTIONS) or is_unknown(self.peek())

    def require_end_of_divisor(self) -> None:
        """Mathematica prints a third of a sum as 1/3 (2 + Sqrt[7]), but 1/2√3 is read both ways."""
        is_spaced = self.follows_a_space[len(self.tokens) - 1]
        if not is_spaced or (self.peek() == "√" and "Sqrt[" not in self.text):
            raise InputError(
                f"{quoted(self.text)} is ambiguous after its '/'. Add parentheses or a '*'."
            )
        self.notes.append("Read a/b c as (a/b)*c, as Mathematica does.")

    def signed(self) -> Value:
        negative = False
        while self.peek() in ("+", "-"):
            negative ^= self.take() == "-"
        is_root = self.peek() == "√"
        value = self.atom()
        if self.accept("!"):
            if is_root:
                raise InputError(f"{quoted(self.text)} is ambiguous at its '!'. Add parentheses.")
            value = Value.of(value.constant("a factorial").factorial())
        if self.accept("^"):
            self.descend()
            value = self.power(value, self.signed())
            self.depth -= 1
        return -value if negative else value

    def power(self, base: Value, exponent: Value) -> Value:
        if exponent.unknowns and self.lettered_power:
            return self.lettered_power(base, exponent)
        number = exponent.constant("an exponent")
        if number.a.denominator == 2 and not base.unknowns:
            self.radicands.append(base.constant().a)
        return base**number

    def atom(self) -> Value:
        self.descend()
        if self.peek() in CLOSING:
            value = self.group()
        elif self.accept("\\frac"):
            value = self.atom() * _reciprocal(self.atom())
        elif self.peek() in self.values:
            value = Value.of(Surd(Fraction(self.values[self.take()])))
        elif is_unknown(self.peek()):
            self.has_unknowns = True
            value = Value.letter(self.take())
        else:
            value = Value.of(self.number())
        self.depth -= 1
        return value

    def group(self) -> Value:
        closing = CLOSING[self.take()]
        value = self.sum()
        if self.accept("\\over"):
            value *= _reciprocal(self.sum())
        self.expect(closing)
        return value

    def number(self) -> Surd:
        if self.accept("√"):
            inside = -self.atom() if self.accept("-") else self.atom()
            radicand = inside.constant("a square root")
            self.radicands.append(radicand.a)
            return radicand.sqrt()
        if self.accept("factorial"):
            return self.atom().constant("a factorial").factorial()
        if self.peek() in FUNCTIONS:
            function = self.take()
            if self.peek() not in CLOSING:
                raise self.unexpected()
            return fibonacci_or_lucas(function, self.group().constant("an index"))
        if self.accept("goldenratio"):
            return self.irrational(quadratic_generator(Surd(Fraction(5))))
        if self.accept("quadgen"):
            return self.irrational(quadratic_generator(self.atom().constant("a discriminant")))
        if self.accept("mod"):
            return self.polmod()
        if self.peek()[:1].isdigit():
            return Surd(Fraction(integer_literal(self.take())))
        if BRACKETED_EXPANSION.fullmatch(self.peek()):
            expansion, notes = read_continued_fraction(self.take())
            self.notes += notes
            p, d, q = expansion.value()
            return self.irrational(Surd(Fraction(p, q), Fraction(1, q), d))
        raise self.unexpected()

    def polmod(self) -> Surd:
        """PARI's Mod(x + 1, x^2 - 3)."""
        had_unknowns = self.has_unknowns
        self.expect("(")
        residue = self.sum()
        self.expect(",")
        modulus = self.sum()
        self.expect(")")
        self.has_unknowns = had_unknowns
        root = self.irrational(larger_root(modulus))
        if residue.unknowns not in ([], modulus.unknowns):
            raise InputError(f"{quoted(self.text)} has an unknown that its modulus lacks.")
        self.notes.append(f"Read {modulus.unknowns[0]} as the larger root of the modulus.")
        return residue.at(root)

    def irrational(self, value: Surd) -> Surd:
        self.radicands.append(Fraction(value.d))
        return value

    def descend(self) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise InputError(f"The expression is nested past the limit of {MAX_DEPTH} levels.")

    def peek(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def take(self) -> str:
        if len(self.tokens) <= self.most_left:
            raise InputError(f"The expression passes the limit of {MAX_TOKENS} numbers and signs.")
        return self.tokens.pop()

    def accept(self, token: str) -> bool:
        return self.peek() == token and bool(self.take())

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.unexpected()

    def unexpected(self) -> InputError:
        found = f"has an unexpected {quoted(self.peek())}" if self.tokens else "ends too early"
        return NoExpressionError(f"{quoted(self.text)} {found}.")
