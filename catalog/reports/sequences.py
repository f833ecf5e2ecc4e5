"""How far the answer of a saved query is a sequence that lacks no term."""

from ..formats.bfiles import Numbering
from ..store.sql.completeness import Question


def complete_range(question: Question, numbering: Numbering) -> int:
    """The bound up to which an answer lacks no d, discriminant or radicand."""
    arguments, verdict = question.arguments, question.verdict

    def as_asked(parameter: str) -> int:
        if (asked := arguments.get(parameter)) is None:
            return verdict.reach
        return int(asked if verdict.is_complete else min(verdict.reach, asked))

    # A discriminant may be four times its radicand.
    if arguments.get("max_radicand") is not None:
        reach, limit = as_asked("max_radicand"), arguments["max_discriminant"]
        return reach if limit is None else min(reach, int(limit) // 4)
    if "max_discriminant" in arguments:
        return as_asked("max_discriminant") // (4 if numbering.bounded == "radicand" else 1)
    return as_asked("max_d")
