"""The statement that goes with each answer of a saved query.

The query's rule decides whether the answer is complete, and these modules put that in words. A
statement starts "complete", with a scope in the terms of the question, or else "not complete",
and then quotes the command that closes the gap if there is one.
"""

from collections.abc import Callable

from . import constant, fields, intervals, one_family, palindromes
from .question import Question

__all__ = ["Question", "statement_for"]

Statement = Callable[[Question], str]

# By the `complete` of a query's header. Any other is the name of an interval's source.
_OF_RULE: dict[str, Statement] = {
    "constant": constant.families,
    "families": palindromes.families,
    "family_orders": fields.of_family,
    "family_radicands": one_family.every_d,
    "field_groups": fields.every_group,
    "fields": fields.every_field,
    "filters": fields.d_where,
    "formulas": palindromes.formulas,
    "laws": constant.creepers,
    "least_radicands": palindromes.least_d,
    "periods": intervals.periods,
}


def statement_for(question: Question) -> str:
    if reason := question.verdict.reason:
        return f"complete: {reason}"
    return _OF_RULE.get(question.saved.complete, intervals.of_source)(question)
