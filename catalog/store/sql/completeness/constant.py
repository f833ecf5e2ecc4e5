"""Statements for questions about the constant palindromes (m, …, m)."""

from ....limits import MAX_N
from ...coverage import constant_bounds, write_bounds
from .intervals import grouped
from .question import Question
from .remedies import FEW_FAMILIES, NO_BUILD, add_palindromes, build_constant

# A law takes two n of its class, and the classes are modulo 3 for odd m and modulo 2 for even m.
_N_FOR_ODD_M = 6
_N_FOR_EVEN_M = 4
_PROVED = "each law is proved for every n ≥ 1 of its class"
# What to suggest where neither the question nor the catalogue gives a bound.
_SOME_N = 20
_SOME_M = 100


def families(question: Question) -> str:
    bounds, n = constant_bounds(question.coverage), question.arguments.get("n")
    if n is None:
        if question.verdict.is_complete:
            scope = f"every (m, …, m) with {write_bounds(bounds)}"
            return f"complete for {scope}; other families may be missing"
        return (
            "not complete: only the families that happen to be catalogued; "
            f"{question.command(build_constant(_SOME_N, _SOME_M))} adds them systematically"
        )
    if question.verdict.is_complete:
        return f"complete for n = {n:,} and m ≤ {question.verdict.reach:,}; larger m may be missing"
    text = f"not complete: for n = {n:,}, only the families that happen to be catalogued"
    if n > MAX_N:
        return f"{text}. {NO_BUILD}"
    max_m = min(bounds[max(bounds)].term if bounds else _SOME_M, FEW_FAMILIES // n)
    return f"{text}. To reach m = {max_m:,}: {question.command(build_constant(n, max_m))}"


def creepers(question: Question) -> str:
    m = question.arguments["m"]
    if m is None:
        return _all_creepers(question)
    reached = question.verdict.reach
    needed = _N_FOR_ODD_M if m % 2 else _N_FOR_EVEN_M
    if question.verdict.is_complete:
        return f"complete for m = {grouped(m)}, as asked; {_PROVED}"
    if m * needed <= FEW_FAMILIES:
        remedy = build_constant(needed, m)
    else:
        remedy = add_palindromes(((m,) * n for n in range(reached + 1, needed + 1)), members=1)
    return (
        f"not complete: the laws of m = {grouped(m)} take every n ≤ {needed}. "
        f"To add them: {question.command(remedy)}"
    )


def _all_creepers(question: Question) -> str:
    bounds = constant_bounds(question.coverage)
    if question.verdict.is_complete:
        max_m = question.verdict.reach
        return (
            f"complete for m ≤ {max_m:,}, from every (m, …, m) with {write_bounds(bounds)}; "
            f"larger m may lack some laws; {_PROVED}"
        )
    max_m = min(bounds[1].term if 1 in bounds else _SOME_M, FEW_FAMILIES // _N_FOR_ODD_M)
    return (
        f"not complete: the laws of an odd m take every n ≤ {_N_FOR_ODD_M}. "
        f"To reach m = {max_m:,}: {question.command(build_constant(_N_FOR_ODD_M, max_m))}"
    )
