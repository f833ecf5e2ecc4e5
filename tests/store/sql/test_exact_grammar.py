"""Statements drawn from a grammar, against Python's integers and fractions: right or refused."""

import math
import operator
import os
import random
from fractions import Fraction

import pytest

import catalog

SEEDS = range(int(os.environ.get("EXACT_SQL_SEEDS", "4")))
CONSTANTS = {
    "2": 2,
    "3": 3,
    "(-7)": -7,
    "0.5": Fraction(1, 2),
    "1e6": 10**6,
    "(10^18)": 10**18,
    "(2^53)": 2**53,
    "9007199254740993": 2**53 + 1,
    str(2**128): 2**128,
}
COMPARISONS = {"=": operator.eq, "<>": operator.ne, "<": operator.lt, ">=": operator.ge}
ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
DIVISIONS = {"//": lambda a, b: math.trunc(a / b), "%": lambda a, b: a - b * math.trunc(a / b)}
ROUNDINGS = {
    "floor": math.floor,
    "ceil": math.ceil,
    "trunc": math.trunc,
    "round": lambda a: math.trunc(a + Fraction(1 if a > 0 else -1, 2)),
}


def applied(template, function, *parts):
    """An expression is its SQL, and its value in each row."""
    columns = [values for _, values in parts]
    text = template.format(*(text for text, _ in parts))
    return text, [Fraction(function(*row)) for row in zip(*columns, strict=True)]


class Grammar:
    def __init__(self, seed):
        self.draw = random.Random(seed)
        self.columns = {name: [] for name in "abc"}
        for centre in self.draw.sample([2**26, 2**52, 2**53, 2**64, 2**127, 2**128], 3):
            for values in self.columns.values():
                sign = self.draw.choice([1, 1, -1])
                values.append(Fraction(sign * (centre + self.draw.randint(-2, 2))))
        listed = zip(range(3), *self.columns.values(), strict=True)
        rows = ", ".join("({}, {}::BIGNUM, {}::BIGNUM, {}::BIGNUM)".format(*row) for row in listed)
        self.table = f"(VALUES {rows}) AS t(n, a, b, c)"

    def pick(self, choices):
        return self.draw.choice(list(choices.items()))

    def constant(self, choices=CONSTANTS):
        text, value = self.pick(choices)
        return text, [Fraction(value)] * 3

    def whole(self, depth):
        """With a BIGNUM in it, so SQL should give an integer."""
        if not depth:
            return self.pick(self.columns)
        left, rule = self.whole(depth - 1), self.draw.randrange(6)
        if rule == 0:
            return applied("abs({})", abs, left)
        if rule == 1:
            return applied("({} ^ 2)", lambda a: a * a, left)
        sign, function = self.pick({k: v for k, v in (ARITHMETIC | DIVISIONS).items() if k != "/"})
        constant = self.constant({k: v for k, v in CONSTANTS.items() if k != "0.5"})
        right = constant if rule == 2 else self.whole(self.draw.randrange(depth))
        return applied(f"({{}} {sign} {{}})", function, left, right)

    def number(self, depth):
        if not depth:
            return self.whole(self.draw.randrange(2))
        sign, function = self.pick(ARITHMETIC)
        right = self.draw.choice([self.constant, lambda: self.number(0)])()
        parts = self.draw.sample([self.number(depth - 1), right], 2)
        return applied(f"({{}} {sign} {{}})", function, *parts)

    def decision(self, value):
        rule = self.draw.randrange(4)
        if rule == 0:
            name, function = self.pick(ROUNDINGS)
            return applied(name + "({})", function, value)
        if rule == 1:
            return applied("({} % 2 = 0)", lambda a: a % 2 == 0, value)
        sign, function = self.pick(COMPARISONS)
        other = (
            self.number(1)
            if rule == 2
            else applied("({} + 1 / 3)", lambda a: a + Fraction(1, 3), value)
        )
        return applied(f"({{}} {sign} {{}})", function, value, other)

    def statement(self):
        """Its SQL, its answer, and whether it may be refused."""
        rule = self.draw.randrange(5)
        if rule == 0:
            text, answer = self.whole(3)
            return f"SELECT {text} FROM {self.table} ORDER BY n", answer, False
        text, values = self.number(self.draw.randint(1, 2))
        if rule == 1:
            return f"SELECT count(DISTINCT {text}) FROM {self.table}", [len(set(values))], True
        if rule == 2:
            decided, answer = self.decision(("v", values))
            inner = f"SELECT *, {text} AS v FROM {self.table}"
            return f"SELECT {decided} FROM ({inner}) ORDER BY n", answer, True
        decided, answer = self.decision((text, values))
        return f"SELECT {decided} FROM {self.table} ORDER BY n", answer, False


@pytest.mark.parametrize("seed", SEEDS)
def test_each_statement_is_right_or_refused(small, seed):
    with catalog.open_catalogue(small) as catalogue:
        for number in range(10):
            try:
                statement, answer, may_refuse = Grammar(f"{seed} {number}").statement()
            except ZeroDivisionError:
                continue
            try:
                found = [value for (value,) in catalogue.sql(statement).rows]
            except catalog.InputError as refusal:
                assert may_refuse and "has lost digits" in str(refusal), statement
            else:
                assert found == answer, statement
