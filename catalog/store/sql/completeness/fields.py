"""Statements for questions about fields.

They rest on our tables alone. A theorem that no larger field qualifies is not our completeness.
"""

from math import isqrt

from ....limits import DEFAULT_CENSUS, DEFAULT_MAX_CENSUS_ROWS, DEFAULT_ORDERS, MAX_ORDERS
from ....maths.big import brief
from ....maths.families import Family, Member, family
from ... import schema
from ...spans import complete_to
from .intervals import CENSUS, LEFT_OUT, Scope, grouped, up_to
from .question import Question

ORDERS = Scope(schema.ORDERS, "table of orders", "discriminant", "max_discriminant")
# The field of a radicand has that discriminant, or four times it.
_RADICANDS = ORDERS._replace(variable="radicand", parameter="max_radicand", scale=4)


def every_field(question: Question, beside: tuple[str, ...] = ()) -> str:
    arguments = question.arguments
    if arguments.get("max_radicand") is None:
        return up_to(question, ORDERS._replace(beside=beside), f"ones {LEFT_OUT}")
    text = up_to(question, _RADICANDS._replace(beside=beside), f"ones {LEFT_OUT}")
    if (limit := arguments["max_discriminant"]) is None:
        return text
    return f"{text}; only discriminants ≤ {grouped(limit)} are considered"


def every_group(question: Question) -> str:
    return every_field(question, beside=(schema.class_groups.name,))


def of_family(question: Question) -> str:
    bound = question.verdict.reach
    past = _first_past(family(question.arguments["palindrome"]), bound)
    fate = question.past("are listed without their fields where catalogued")
    beyond = f"members, from k = {brief(past.k)} with d = {grouped(past.d)}, "
    beyond += fate if bound else "are left out"
    return up_to(question, ORDERS, beyond, least=past.d if bound else max(past.d, DEFAULT_ORDERS))


def _first_past(own: Family, bound: int) -> Member:
    # s < √d < s + 2, so the members with a smaller s than this one's are all within the bound.
    member = own.member(max(own.k_min, (isqrt(bound) - 2 - own.s0) // own.a_n))
    while member.d <= bound:
        member = own.member(member.k + 1)
    return member


def d_where(question: Question) -> str:
    asked, reach = question.arguments, question.verdict.reach
    least = max(asked["min_d"] or 0, DEFAULT_CENSUS)
    if asked["class_number"] is None:
        text = up_to(question, CENSUS, f"d {LEFT_OUT}", least=least)
        classed = complete_to(question.coverage, "orders") // _RADICANDS.scale
        if question.verdict.is_complete and min(reach, asked["max_d"] or reach) > classed:
            return f"{text}; class_number is NULL past d = {classed:,}"
        return text
    target = asked["max_d"] or least
    both = f"build --only census --only orders --census {target} --orders {4 * target}"
    if 2 * target > DEFAULT_MAX_CENSUS_ROWS:
        both += f" --max-census-rows {4 * target}"
    scope = CENSUS._replace(name=ORDERS.name, furthest=MAX_ORDERS // 4)
    remedy = both if 4 * target <= MAX_ORDERS else None
    return up_to(question, scope, f"d {LEFT_OUT}", remedy, least)
