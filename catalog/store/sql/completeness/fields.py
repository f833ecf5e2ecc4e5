"""Statements for questions about fields.

They rest on the orders alone. A theorem that no larger field qualifies is not our completeness.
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


def every_field(question: Question) -> str:
    arguments, bound = question.arguments, complete_to(question.coverage, "orders")
    if (class_number := arguments.get("class_number")) is not None and class_number < 1:
        return "complete: every class number is at least 1"
    if arguments.get("length") == 0:
        return "complete: no period has length 0"
    if arguments.get("max_radicand") is None:
        return up_to(question, ORDERS, bound, f"ones {LEFT_OUT}")
    text = up_to(question, _RADICANDS, bound // _RADICANDS.scale, f"ones {LEFT_OUT}")
    if (limit := arguments["max_discriminant"]) is None:
        return text
    return f"{text}; only discriminants ≤ {grouped(limit)} are considered"


def of_family(question: Question) -> str:
    """No member lies between the orders' bound and the first one past it."""
    own, asked = family(question.arguments["palindrome"]), question.arguments["max_discriminant"]
    bound = complete_to(question.coverage, "orders")
    past = _first_past(own, bound)
    if asked is not None and asked < past.d:
        bound = max(bound, asked)
    elif asked is None and past.k == own.k_min:
        # An answer without a single field is not what was asked for.
        least = past.d if bound else max(past.d, DEFAULT_ORDERS)
        question = question._replace(arguments={ORDERS.parameter: least})
    fate = "listed without their fields where catalogued" if bound else "left out"
    beyond = f"members, from k = {brief(past.k)} with d = {grouped(past.d)}, are {fate}"
    return up_to(question, ORDERS, bound, beyond)


def _first_past(own: Family, bound: int) -> Member:
    # s < √d < s + 2, so the members with a smaller s than this one's are all within the bound.
    member = own.member(max(own.k_min, (isqrt(bound) - 2 - own.s0) // own.a_n))
    while member.d <= bound:
        member = own.member(member.k + 1)
    return member


def d_where(question: Question) -> str:
    """The census decides every filter but the class number, which needs the order Z[√d]."""
    asked = question.arguments
    census = complete_to(question.coverage, "census")
    classed = complete_to(question.coverage, "orders") // 4
    if asked["class_number"] is None:
        text = up_to(question, CENSUS, census, f"d {LEFT_OUT}")
        if min(census, asked["max_d"] or census) > classed and text.startswith("complete"):
            return f"{text}; class_number is NULL past d = {classed:,}"
        return text
    target = asked["max_d"] or DEFAULT_CENSUS
    both = f"build --only census --only orders --census {target} --orders {4 * target}"
    if 2 * target > DEFAULT_MAX_CENSUS_ROWS:
        both += f" --max-census-rows {4 * target}"
    scope = CENSUS._replace(name=ORDERS.name, furthest=MAX_ORDERS // 4)
    remedy = both if 4 * target <= MAX_ORDERS else None
    return up_to(question, scope, min(census, classed), f"d {LEFT_OUT}", remedy)
