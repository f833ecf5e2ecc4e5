"""A parser for arithmetic with square roots. A user's text is never run as code."""

import re
from fractions import Fraction

from ..errors import InputError
from ..maths.big import brief
from ..maths.quadratic import QuadraticIrrational
from ..maths.square_roots import require_irrational_root
from .continued_fractions import looks_like_continued_fraction, parse_continued_fraction
from .integers import parse_integer, quoted, with_ascii_minus
from .surds import Surd

MAX_DEPTH = 50
MAX_TOKENS = 500

_TOKEN = re.compile(r"[0-9][0-9_]*(?:\.[0-9]+)?(?:e\+?[0-9]+)?|\*\*|\\?[a-z]+|\S")
_SYNONYMS = {"**": "^", "sqrt": "√", "\\sqrt": "√", "×": "*", "·": "*", "\\cdot": "*"}
_CLOSING = {"(": ")", "[": "]", "{": "}"}


class _Parser:
    """Recursive descent, with a method for each level of precedence."""

    def __init__(self, text: str) -> None:
        self.text = text
        words = _TOKEN.findall(with_ascii_minus(text).lower().replace("$", ""))
        self.tokens = [_SYNONYMS.get(word, word) for word in reversed(words)]
        self.most_left = len(self.tokens) - MAX_TOKENS
        self.depth = 0
        self.radicands: list[Fraction] = []

    def whole(self) -> Surd:
        value = self.sum()
        if self.tokens:
            raise self.unexpected()
        return value

    def sum(self) -> Surd:
        value = self.product()
        while self.peek() in ("+", "-"):
            value += self.product()
        return value

    def product(self) -> Surd:
        value = self.signed()
        while True:
            if self.accept("/"):
                value *= self.signed().inverse()
                if self.peek() in ("√", "("):
                    raise InputError(
                        f"{quoted(self.text)} is ambiguous after its '/'. Add parentheses or a '*'."
                    )
            elif self.accept("*") or self.peek() in ("√", "("):
                value *= self.signed()
            else:
                return value

    def signed(self) -> Surd:
        negative = False
        while self.peek() in ("+", "-"):
            negative ^= self.take() == "-"
        value = self.atom()
        if self.accept("^"):
            self.descend()
            exponent = self.signed()
            if exponent.a.denominator == 2:
                self.radicands.append(value.a)
            value **= exponent
            self.depth -= 1
        return -value if negative else value

    def atom(self) -> Surd:
        self.descend()
        if self.accept("√"):
            radicand = -self.atom() if self.accept("-") else self.atom()
            self.radicands.append(radicand.a)
            value = radicand.sqrt()
        elif self.accept("\\frac"):
            value = self.atom() * self.atom().inverse()
        elif self.peek() in _CLOSING:
            closing = _CLOSING[self.take()]
            value = self.sum()
            if not self.accept(closing):
                raise self.unexpected()
        elif self.peek()[:1].isdigit():
            value = Surd(Fraction(parse_integer(self.take())))
        else:
            raise self.unexpected()
        self.depth -= 1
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

    def unexpected(self) -> InputError:
        found = f"has an unexpected {quoted(self.peek())}" if self.tokens else "ends too early"
        return InputError(
            f"{quoted(self.text)} {found}. Write an integer, an expression like (-7+sqrt(19))/5, "
            "or a continued fraction like [3; (1,1,1,1,6)]."
        )


def parse_number(text: str) -> QuadraticIrrational:
    """The number that an expression or a periodic continued fraction names.

    An integer d, however it is written, stands for √d, unless it came out of a square root.

    >>> parse_number("(-7+√19)/5"), parse_number("2^5-1")
    (QuadraticIrrational(p=-7, d=19, q=5), QuadraticIrrational(p=0, d=31, q=1))
    """
    if looks_like_continued_fraction(text):
        return parse_continued_fraction(text).value()
    parser = _Parser(text)
    value = parser.whole()
    if value.b:
        return value.as_irrational()
    for radicand in parser.radicands:
        if radicand.denominator == 1:
            require_irrational_root(radicand.numerator)
    if parser.radicands or value.a.denominator > 1:
        below = "" if value.a.denominator == 1 else f"/{brief(value.a.denominator)}"
        raise InputError(
            f"{quoted(text)} is the rational number {brief(value.a.numerator)}{below}, "
            "which has no period."
        )
    require_irrational_root(value.a.numerator)
    return QuadraticIrrational(0, value.a.numerator, 1)
