"""Statements for questions about every number up to a bound."""

from typing import NamedTuple

from ....maths.big import brief
from ... import schema
from ...description import Interval
from .question import Question

LISTED = "are from catalogued families"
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
    # Other sources that must go as far.
    beside: tuple[str, ...] = ()


CENSUS = Scope(schema.CENSUS, "census")
# The expansions of every d take space that grows as the bound to the power 3/2.
RANGE = Scope(schema.RANGE, "build of practical size", "least_d", furthest=2_000_000)


def periods(question: Question) -> str:
    # Only a query with rows past the complete part has any use for `$strict`.
    fate = question.past(LISTED) if "$strict" in question.saved.body else LEFT_OUT
    return up_to(question, CENSUS, f"d {fate}")


def of_source(question: Question) -> str:
    interval = schema.INTERVALS[question.saved.complete]
    scope = Scope(interval, f"table of {interval.source}", interval.key, f"max_{interval.key}")
    return up_to(question, scope, f"ones {LEFT_OUT}")


def up_to(
    question: Question, scope: Scope, beyond: str, remedy: str | None = None, least: int = 0
) -> str:
    """The statement for an answer that is complete as far as its rule reaches.

    `beyond` follows "larger", and says what becomes of them. `remedy` is a command that reaches
    the bound asked for, to be named in place of a build of the interval. Where no bound is asked
    for, the build goes to `least`, or else to its default.
    """
    name, asked = scope.variable, question.arguments.get(scope.parameter)
    bound, is_complete = question.verdict.reach, question.verdict.is_complete
    if is_complete and asked is not None:
        if asked <= 0:
            return f"complete: no {name} is asked for"
        return f"complete for {name} ≤ {grouped(asked)}, as asked"
    text = f"complete for {name} ≤ {grouped(bound)}; larger {beyond}"
    if not bound:
        text = f"complete for no {name}; all {beyond.removeprefix('ones ')}"
    if is_complete:
        return text
    text = f"not complete as asked: {text}"
    target = asked or least or scope.interval.bound.default
    if remedy is None and target * scope.scale > (scope.furthest or scope.interval.bound.most):
        return f"{text}. No {scope.name} reaches {brief(target)}"
    command = question.command(
        remedy or scope.interval.command(target * scope.scale, *scope.beside)
    )
    return f"{text}. To reach {grouped(target)}: {command}"


def grouped(number: int) -> str:
    """With commas between its thousands, unless it is too long to read."""
    return f"{number:,}" if abs(number) < 10**30 else brief(number)
