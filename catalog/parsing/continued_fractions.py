"""Reading periodic continued fractions, in the notations of other systems and in ours."""

import re
from fractions import Fraction
from itertools import islice

from ..errors import InputError
from ..formats.algebra import write_continued_fraction
from ..maths.big import brief
from ..maths.continuants import continuants
from ..maths.periodic import ContinuedFraction, continued_fraction
from .integers import parse_terms, quoted
from .minus_fractions import finite_minus_value, is_minus_fraction, read_minus_fraction
from .repeats import evident_repeat, likely_expansion, repeating_end, root_beginning_with
from .tokens import BRACKETED_EXPANSION

_LONGEST_QUOTED = 200

_OVERLINE = re.compile(r"\\overline ?\{([^{}]*)\}")
# Hardy and Wright put a dot over the first and the last term of the period.
_DOTTED = re.compile(r"\\dot ?\{([0-9]+)\}(?:([^\\]*)\\dot ?\{([0-9]+)\}|(?= ?[\])}]$))")
_ONE_BRACKET = str.maketrans("{(})", "[[]]")
_TERMS = r"([^\[\]]*)"
_TWO_LISTS = re.compile(rf"\[ ?\[{_TERMS}\] ?, ?\[{_TERMS}\] ?\]")
_PERIOD_LAST = re.compile(rf"\[{_TERMS}\[{_TERMS}\] ?(?:\* ?)?\]")
_UNMARKED = re.compile(rf"\[{_TERMS}\]")
# A list, here written [], beside a sign of arithmetic. Sage's star after a period is none.
_OPERAND = re.compile(r"[-+*/^] ?\[\]|\[\] ?(?:[-+/^]|\* ?[^\])} ])|\\frac.*\[\]")
_DOTS = re.compile(r"\.(?: ?\.){1,5}$")


def looks_like_continued_fraction(plain: str) -> bool:
    """Whether text that `untypeset` has been through is a list of terms, and not arithmetic."""
    if is_minus_fraction(plain):
        return True
    has_separator = "," in plain or ";" in plain
    around, count = BRACKETED_EXPANSION.subn("[]", plain)
    if count and not re.search("[,;]", around) and _OPERAND.search(around):
        return False
    if re.search(r"\\(?:overline|dot)\b", plain):
        return True
    if plain.startswith(("[", "{")):
        return has_separator or not re.search(r"[+/^!√\\]|qrt", plain)
    is_thousands = re.fullmatch(r"-?[0-9]{1,3}(?:,[0-9]{3})+", plain)
    return has_separator and not is_thousands and not re.search(r"[^-0-9,;.*(){}\[\] ]", plain)


def read_continued_fraction(plain: str) -> tuple[ContinuedFraction, list[str]]:
    """The expansion in text that `untypeset` has been through, and notes on how it was read.

    The notation may be that of Sage, SymPy, Mathematica, Maple, Project Euler, the OEIS or LaTeX.
    """
    if is_minus_fraction(plain):
        return read_minus_fraction(plain), [
            "Read the double brackets as a minus continued fraction."
        ]
    marked = _DOTTED.sub(lambda match: rf"\overline{{{''.join(match.groups(''))}}}", plain)
    lists = _OVERLINE.sub(r"[\1]", marked).translate(_ONE_BRACKET)
    # The OEIS leaves the outer brackets off, but 2(1,234) may be a product.
    enclosed = [] if re.search(r"[0-9] ?\[", lists) else [f"[{lists}]"]
    for whole in enclosed if _is_barred_terms(marked) else [lists, *enclosed]:
        if match := _TWO_LISTS.fullmatch(whole) or _PERIOD_LAST.fullmatch(whole):
            return _marked(_terms(match[1]), _terms(match[2], ends=","), plain)
        if match := _UNMARKED.fullmatch(whole):
            listed, dots = _DOTS.subn("", match[1].strip())
            if not dots:
                raise _no_period(plain, _terms(listed))
            expansion = _continued(plain, _terms(listed))
            return expansion, [f"Read the dots as repeating for ever: {_described(expansion)}."]
    raise InputError(
        f"{quoted(plain)} is not a periodic continued fraction. "
        "Write one like [3; (1,1,1,1,6)], with the period last."
    )


def _is_barred_terms(plain: str) -> bool:
    """Whether the whole text is a period, with no brackets inside its bar or around it."""
    match = _OVERLINE.fullmatch(plain)
    return bool(match and not match[1].strip().startswith(("[", "(")))


def _terms(text: str, ends: str = ",;") -> tuple[int, ...]:
    """A separator may end the list, as in Python's (2,)."""
    text = text.strip()
    return parse_terms(text[:-1] if text.endswith(tuple(ends)) else text)


def _marked(
    preperiod: tuple[int, ...], period: tuple[int, ...], plain: str
) -> tuple[ContinuedFraction, list[str]]:
    if not (plain.startswith("{") and period and max(period) < 0 and max(preperiod, default=0) < 1):
        return continued_fraction(preperiod, period), []
    # Mathematica expands a negative number by negating every term of its absolute value.
    positive = continued_fraction((-term for term in preperiod), (-term for term in period))
    count = len(positive.preperiod) + 3 * len(positive.period)
    a0, a1, a2, *rest = islice(positive.terms(), count)
    head = [-a0 - 1, 1, a1 - 1, a2] if a1 > 1 else [-a0 - 1, a2 + 1]
    note = f"Read the negative terms as Mathematica does: minus {_described(positive)}."
    return continued_fraction(head + rest, positive.period), [note]


def _continued(plain: str, terms: tuple[int, ...]) -> ContinuedFraction:
    if not (split := repeating_end(terms) if terms else None):
        raise InputError(
            f"{quoted(plain)} ends in dots, but does not show its repeating block twice in full. "
            f"Give more terms, or put the block in parentheses{_example(terms)}."
        )
    expansion, root = continued_fraction(*split), root_beginning_with(terms)
    is_another = root is not None and expansion.value() != (0, root, 1)
    if is_another or not evident_repeat(terms):
        other = f"the start of √{brief(root)}" if root else "the start of a longer period"
        raise InputError(
            f"{quoted(plain)} is ambiguous: it may be {_described(expansion)}, or {other}. "
            "Put the period in parentheses."
        )
    return expansion


def dotted_terms(plain: str) -> tuple[int, ...] | None:
    """The terms of a list that ends in dots and marks no period. None for any other text."""
    inner = plain.translate(_ONE_BRACKET).removeprefix("[").removesuffix("]")
    listed, dots = _DOTS.subn("", inner.strip())
    return _terms(listed) if dots and not re.search(r"[\[\]\\]", listed) else None


def finite_value(plain: str, is_labelled: bool = False) -> Fraction | None:
    """The value of a list like [2; 1, 4, 3]. One that looks like a period left unmarked is refused,
    unless it `is_labelled` with a value, which the caller must check.

    >>> finite_value("[2; 1, 4, 3]"), finite_value("[2; (4)]")
    (Fraction(45, 16), None)
    """
    if is_minus_fraction(plain):
        return finite_minus_value(plain, is_labelled)
    match = _UNMARKED.fullmatch(plain.translate(_ONE_BRACKET))
    if not match or re.search(r"[.\\]", plain) or plain.startswith("("):
        return None
    terms = _terms(match[1])
    if len(terms) < 2 or min(terms[1:]) < 1:
        return None
    p, _, q, _ = continuants(terms)
    if not is_labelled and (likely_expansion(terms) or root_beginning_with(terms[:-1])):
        raise InputError(
            f"{_no_period(plain, terms)} For the finite fraction, write {brief(p)}/{brief(q)}."
        )
    return Fraction(p, q) if q > 1 else None


def _no_period(plain: str, terms: tuple[int, ...]) -> InputError:
    cause = f"{quoted(plain)} marks no period. Put the repeating terms in parentheses"
    is_form = len(terms) == 3 and plain.startswith("(")
    form = f" For the form, write Qfb({','.join(map(brief, terms))})." if is_form else ""
    return InputError(f"{cause}{_example(terms)}.{form}")


def _example(terms: tuple[int, ...]) -> str:
    """A number is named only if the terms given point to it."""
    if expansion := likely_expansion(terms):
        return f": perhaps you mean {_described(expansion)}"
    if root := root_beginning_with(terms[:-1]):
        return f": these begin √{brief(root)}"
    return ", as in [a; b, (c,d)]"


def _described(expansion: ContinuedFraction) -> str:
    """Whole, or else in words: with terms left out it would be another number."""
    written = write_continued_fraction(expansion)
    if len(written) <= _LONGEST_QUOTED:
        return written
    return f"a period of length {len(expansion.period):,} from a_{len(expansion.preperiod)} on"
