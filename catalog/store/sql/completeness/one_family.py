"""Statements for questions that name their palindrome."""

from math import isqrt

from ....maths.families import family
from .intervals import CENSUS, LISTED, up_to
from .question import Question
from .remedies import MEMBERS_FOR_LEAST_D, add_palindromes, reach_palindrome

# Past this a census takes minutes, where one family's members take seconds.
_QUICK_CENSUS = 10**7
# Well within what one `add` accepts.
_MOST_MEMBERS = 10**7


def least_d(question: Question) -> str:
    if question.verdict.is_complete:
        return "complete for this palindrome, as asked"
    palindrome = question.arguments["palindrome"]
    command = question.command(reach_palindrome(palindrome, MEMBERS_FOR_LEAST_D))
    return (
        "not complete: some square root has this palindrome, but the catalogue lacks the members "
        f"that prove the least. To add them: {command}"
    )


def every_d(question: Question) -> str:
    own, asked = family(question.arguments["palindrome"]), question.arguments["max_d"]
    remedy = None
    if asked is not None and asked > _QUICK_CENSUS:
        # A radicand is more than (s/2)², so none up to the bound has a larger s than this.
        members = max(1, (isqrt(4 * asked) - own.s0) // own.a_n - own.k_min + 1)
        if members <= _MOST_MEMBERS:
            remedy = add_palindromes([own.palindrome], members)
    return up_to(question, CENSUS, f"d {question.past(LISTED)}", remedy)
