"""Statements for questions about all palindromes, of which a catalogue holds only some."""

from ....limits import MAX_N
from ...coverage import BoundsByLength, bounds_by_length, write_bounds
from . import one_family
from .intervals import LISTED, RANGE, grouped, up_to
from .question import Question
from .remedies import MEMBERS_FOR_LEAST_D, NO_BUILD, add_palindromes, is_buildable, reach_length

# What to suggest where neither the question nor the catalogue gives a bound.
_SOME_N = 8
_SOME_TERM = 3


def families(question: Question) -> str:
    return _within_bounds(question, members=1)


def least_d(question: Question) -> str:
    if question.arguments["palindrome"] is not None:
        return one_family.least_d(question)
    return _within_bounds(question, MEMBERS_FOR_LEAST_D)


def formulas(question: Question) -> str:
    asked, verdict = question.arguments, question.verdict
    if (palindrome := asked["palindrome"]) is not None:
        command = question.command(add_palindromes([palindrome], members=1))
        return f"not complete: the catalogue lacks this family. To add it: {command}"
    beyond = f"ones {question.past(LISTED)}"
    if asked["kind"] == "radicand":
        return up_to(question, RANGE, beyond)
    others = "of discriminants whose first member is not primitive"
    if asked["max_d"] is None or asked["max_d"] > verdict.reach:
        text = up_to(question, RANGE, f"{beyond}, as are those {others}")
    else:
        bound = grouped(asked["max_d"])
        text = f"not complete as asked: complete for least_d ≤ {bound} of the kind radicand"
    if asked["max_d"] is None:
        return text
    return f"{text}. No build has every formula {others}, so ask for the kind radicand"


def _within_bounds(question: Question, members: int) -> str:
    max_n = question.arguments.get("max_n")

    def asked_of(source: str) -> BoundsByLength:
        bounds = bounds_by_length(question.coverage, source, members)
        return {n: bound for n, bound in bounds.items() if max_n is None or n <= max_n}

    scopes = {"every palindrome": asked_of("palindromes"), "every (m, …, m)": asked_of("constant")}
    scope = ", and ".join(
        f"{which} with {write_bounds(bounds)}" for which, bounds in scopes.items() if bounds
    )
    covered = f"complete for {scope}; other families may be missing"
    if question.verdict.is_complete:
        return covered
    if scope:
        text = f"not complete as asked: {covered}"
    elif members > 1:
        text = f"not complete: a least d may take {members} members, and no length has so many"
    else:
        text = "not complete: only the families that happen to be catalogued"
    target = _SOME_N if max_n is None else max_n
    if length := question.arguments.get("length"):
        target = (length - 1) // 5
    if target > MAX_N:
        return f"{text}. {NO_BUILD}"
    if length and not is_buildable(target):
        return f"{text}. No build of practical size has enough palindromes of length {target:,}"
    built = bounds_by_length(question.coverage, "palindromes")
    term = built[max(built)].term if built else _SOME_TERM
    return (
        f"{text}. To reach n = {target:,}: {question.command(reach_length(target, term, members))}"
    )
