r"""Repeated blocks in a list of terms: [1,2]^j, (1,2)^j, m,...,m and \underbrace{m,...,m}_{n}."""

import re
from collections.abc import Callable
from contextlib import suppress

from ..errors import InputError
from ..limits import MAX_CONSTANT_N
from ..maths.letters import Formula, Term, letters_of
from ..maths.runs import Run
from .formulas import letters_in
from .integers import quoted

_DOTS = "..."
_HAS_A_BLOCK = re.compile(r"\] ?\^|\.\.\.|\\(?:under|over)brace|[,;][^()]*\) ?\^")
_POWER = re.compile(r"([\[(].*[\])]) ?\^ ?(\w+|[({].*[)}])")
_BRACE = re.compile(r"\\(?:under|over)brace ?\{(.*)\} ?[_^] ?(\w|\{.*\})")
_TIMES = re.compile(r" ?(?:\\(?:text|textrm|mbox|mathrm) ?\{ ?(times|terms) ?\}|(times|terms))$")
_DEPTHS = {**dict.fromkeys("([{", 1), **dict.fromkeys(")]}", -1)}
_MOST_NESTING = 10
_MOST_WRITTEN_OUT = 4

Reader = Callable[[str], Term]


def has_blocks(plain: str) -> bool:
    """Whether text that `untypeset` has been through may have a repeated block."""
    return bool(_HAS_A_BLOCK.search(plain))


def read_blocks(plain: str, read: Reader) -> tuple[Term | Run, ...]:
    """The terms and runs of a list. `read` reads one term. A count that is a number is written out.

    >>> from .family_names import read_term
    >>> read_blocks("[1,2]^2, [m]^(j+1), 3", read_term)
    (1, 2, 1, 2, Run(terms=(m,), count=j + 1), 3)
    """
    return _items(_words(_inside(plain) or plain), read, 0)


def repeated(block: tuple[Term | Run, ...], count: Term) -> tuple[Term | Run, ...]:
    if isinstance(count, Formula):
        if any(isinstance(each, Run) for each in block):
            raise InputError("Blocks whose counts have letters cannot stand one inside another.")
        return (Run(block, count),)
    if not isinstance(count, int) or count < 0:
        raise InputError("The count of a block must be a whole number, and at least 0.")
    _require_short(len(block) * count)
    return block * count


def _items(words: list[str], read: Reader, depth: int) -> tuple[Term | Run, ...]:
    if depth > _MOST_NESTING:
        raise InputError(f"Blocks pass the limit of {_MOST_NESTING} levels.")
    items: list[Term | Run] = []
    for word in words:
        items += [_DOTS] if word == _DOTS else _item(word, read, depth + 1)
        _require_short(len(items))
    return _without_dots(items) if _DOTS in words else tuple(items)


def _item(word: str, read: Reader, depth: int) -> tuple[Term | Run, ...]:
    if brace := _BRACE.fullmatch(word):
        return _braced(brace[1], _inside(brace[2]) or brace[2], read, depth)
    if (power := _POWER.fullmatch(word)) and (inner := _inside(power[1])):
        words = _words(inner)
        is_one_count = power[2].isalnum() or _inside(power[2])
        if is_one_count and (words[1:] or word.startswith("[")):
            if re.fullmatch(r"\d+[A-Za-z]\w*|[A-Za-z]\w+", power[2]):
                raise _unclear_count(word)
            count = read(_inside(power[2]) or power[2])
            if isinstance(count, int) and count >= 0 and count != 1 and _is_a_base(words, read):
                raise _power_or_block(word, inner, count)
            return repeated(_items(words, read, depth), count)
    if start := re.match(r"\[[^\]]*\] ?\^|\([^()]*[,;][^()]*\) ?\^", word):
        # [m+1]^2 + 1 is arithmetic, but the j of [m]^2 + j could belong to a count.
        if (letters := letters_in(start[0])) and letters == letters_in(word):
            with suppress(InputError):
                return (read(word),)
        raise _unclear_count(word)
    return (read(word),)


def _is_a_base(words: list[str], read: Reader) -> bool:
    """Whether these are one term that people bracket to raise it. A lone letter needs none."""
    if words[1:] or letters_in(words[0]) in ([], words):
        return False
    try:
        read(words[0])
    except InputError:
        return False
    return True


def _braced(inner: str, label: str, read: Reader, depth: int) -> tuple[Term | Run, ...]:
    """Under m,...,m the label counts terms. Under a longer block it must say "times"."""
    unit = _TIMES.search(label)
    count, words = read(label[: unit.start()] if unit else label), _words(inner)
    if _DOTS in words:
        place = words.index(_DOTS)
        words, after = words[:place], words[place + 1 :]
        if len({*words, *after}) == 1:
            words = words[:1]
        elif words != after:
            raise _unclear_dots()
    if not words or (words[1:] and not (unit and "times" in unit.groups())):
        raise InputError(
            f"Under {quoted(inner)}, {quoted(label)} could count the terms or the blocks. Write "
            "the block in brackets, with the number of blocks, as in [1,2]^j."
        )
    return repeated(_items(words, read, depth), count)


def _without_dots(items: list[Term | Run]) -> tuple[Term | Run, ...]:
    """Each m,...,m as n copies of m, with any further m beside it."""
    if "n" in letters_of(part for item in items for part in _parts(item)):
        raise InputError("Dots stand for n terms, and n is taken. Write a count, as in [m]^j.")
    dotted = []
    while _DOTS in items:
        start = end = items.index(_DOTS)
        term = items[start - 1] if start else None
        if term is None or isinstance(term, Run) or items[end + 1 : end + 2] != [term]:
            raise _unclear_dots()
        while start and items[start - 1] == term:
            start -= 1
        while items[end + 1 : end + 2] == [term]:
            end += 1
        items[start : end + 1] = [Run((term,), Formula.letter("n"))]
        dotted.append(term)
    # In a palindrome, two runs that mirror each other have one length.
    if dotted[2:] or dotted[0] != dotted[-1]:
        raise InputError(
            "These dots could stand for one length or for several. Write each count, as in "
            "[1]^j,[2]^n,[1]^j."
        )
    return tuple(items)


def _parts(item: Term | Run) -> tuple[Term, ...]:
    return (*item.terms, item.count) if isinstance(item, Run) else (item,)


def _words(text: str) -> list[str]:
    """The text, parted at the commas and semicolons that are in no bracket."""
    words, depth, start = [], 0, 0
    for place, character in enumerate(text):
        depth += _DEPTHS.get(character, 0)
        if character in ",;" and not depth:
            words.append(text[start:place].strip())
            start = place + 1
    return [*words, text[start:].strip()]


def _inside(text: str) -> str | None:
    """What is in the brackets, if one pair encloses all the text."""
    depth = 0
    for place, character in enumerate(text, start=1):
        if (depth := depth + _DEPTHS.get(character, 0)) <= 0:
            is_whole = place == len(text) and text[0] + character in ("()", "[]", "{}")
            return text[1:-1].strip() if is_whole else None
    return None


def _require_short(size: int) -> None:
    if size > MAX_CONSTANT_N:
        raise InputError(f"The blocks pass the limit of {MAX_CONSTANT_N:,} terms.")


def _power_or_block(word: str, term: str, count: int) -> InputError:
    _require_short(count)
    is_short = 0 < count <= _MOST_WRITTEN_OUT
    block = ",".join([term] * count) if is_short else rf"\underbrace{{{term}}}_{{{count}}}"
    return InputError(
        f"{quoted(word)} could be a power or a repeated term. Write ({term})^{count} for the "
        f"power, or {block} for the repeated term."
    )


def _unclear_count(word: str) -> InputError:
    return InputError(
        f"{quoted(word)} is no block with one count. Put the whole count in parentheses, as in "
        "[1,2]^(2j+1), and a comma after it."
    )


def _unclear_dots() -> InputError:
    return InputError(
        "Dots must stand between equal terms, as in m,...,m. Write a longer block like [1,2]^j."
    )
