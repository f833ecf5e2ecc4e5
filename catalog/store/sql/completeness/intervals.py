"""Statements for questions about every number up to a bound."""

from typing import NamedTuple

from ....maths.big import brief
from ... import schema
from ...description import Interval
from ...spans import complete_to
from .question import Question

LISTED = "d are from catalogued families"
NO_LENGTH_0 = "complete: no period has length 0"
LEFT_OUT = "are left out, as nothing is proved of them"


class Scope(NamedTuple):
    """An interval, in the terms of a question."""

    interval: Interval
    # As in "no census reaches so far".
    name: str
    # What the question counts, and the parameter that bounds it.
    variable: str = "d"
    parameter: str = "max_d"
    # How far the source must go for each unit of the variable.
    scale: int = 1
    # The furthest build to advise, where that is short of the source's limit.
    furthest: int | None = None


CENSUS = Scope(schema.CENSUS, "census")
# The expansions of every d take space that grows as the bound to the power 3/2.
RANGE = Scope(schema.RANGE, "build of practical size", "least_d", furthest=2_000_000)


def listed(question: Question) -> str:
    return up_to(question, CENSUS, periods_bound(question), LISTED)


def proved(question: Question) -> str:
    return up_to(question, CENSUS, periods_bound(question), f"d {LEFT_OUT}")


def with_period(question: Question) -> str:
    if question.arguments["length"] == 0:
        return NO_LENGTH_0
    return listed(question)


def periods_bound(question: Question) -> int:
    """The range serves as well as the census, except that it does not know the primes."""
    sources = ["census"] if question.arguments.get("primes") else ["census", "range"]
    return complete_to(question.coverage, *sources)


def up_to(
    question: Question, scope: Scope, bound: int, beyond: str, remedy: str | None = None
) -> str:
    """The statement for an answer that is complete to `bound`.

    `beyond` follows "larger", and says what becomes of them. `remedy` is a command that reaches
    the bound asked for, to be named in place of a build of the interval.
    """
    name, asked = scope.variable, question.arguments.get(scope.parameter)
    if asked is not None and asked <= 0:
        return f"complete: no {name} is asked for"
    if asked is not None and asked <= bound:
        return f"complete for {name} ≤ {grouped(asked)}, as asked"
    text = f"complete for {name} ≤ {grouped(bound)}; larger {beyond}"
    if not bound:
        text = f"complete for no {name}; all {beyond.removeprefix('ones ')}"
    if asked is None and bound:
        return text
    text = f"not complete as asked: {text}"
    target = asked or scope.interval.bound.default
    if remedy is None and target * scope.scale > (scope.furthest or scope.interval.bound.most):
        return f"{text}. No {scope.name} reaches {brief(target)}"
    command = question.command(remedy or scope.interval.command(target * scope.scale))
    return f"{text}. To reach {grouped(target)}: {command}"


def grouped(number: int) -> str:
    """With commas between its thousands, unless it is too long to read."""
    return f"{number:,}" if abs(number) < 10**30 else brief(number)
