"""Finding the period in a list of terms that marks none."""

from itertools import islice

from ..maths.periodic import ContinuedFraction, continued_fraction

Block = tuple[int, ...]


def repeating_end(terms: Block) -> tuple[Block, Block] | None:
    """The shortest preperiod and block that give these terms, if the block is there twice in full.

    The closing 1,1 of 2,1,1,1,4,1,1 is no period: the unfinished 1,1,1,4 accounts for more.

    >>> repeating_end((0, 2, 1, 3, 1, 3, 1)), repeating_end((2, 1, 1, 1, 4, 1, 1))
    (((0, 2), (1, 3)), None)
    """
    borders = _borders(terms[::-1])
    repeated = max(borders)
    span = borders.index(repeated) + 1
    length, start = span - repeated, len(terms) - span
    return (terms[:start], terms[start : start + length]) if repeated >= length else None


def _borders(terms: Block) -> list[int]:
    """For each prefix, the length of its longest proper prefix that is also its suffix."""
    borders = [0]
    for term in terms[1:]:
        border = borders[-1]
        while border and terms[border] != term:
            border = borders[border - 1]
        borders.append(border + (terms[border] == term))
    return borders


def likely_expansion(terms: Block) -> ContinuedFraction | None:
    """What a finite list may be the start of. It is for a hint, and never for an answer."""
    if len(terms) < 2 or min(terms[1:]) < 1:
        return None
    first, *middle, last = terms
    if last == 2 * first and middle == middle[::-1]:
        return continued_fraction([first], terms[1:])
    # PARI writes a closing a, 1 as a + 1, which is the same fraction.
    split = repeating_end(terms) or repeating_end(terms[:-1])
    if not split:
        return None
    expansion = continued_fraction(*split)
    *_, term, following = islice(expansion.terms(), len(terms) + 1)
    return expansion if last == term or (last, following) == (term + 1, 1) else None
