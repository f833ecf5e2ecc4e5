"""Formulas in letters, as people type them: a polynomial, a list of them, or any radicand in n."""

import re

from ..errors import DomainError, InputError
from ..maths.letters import Term
from .arithmetic import NoExpressionError, evaluate, radicand_text
from .fibonacci_numbers import both_readings, spelled_out
from .integers import quoted
from .labels import split_sides
from .polynomials import Value
from .tex import untypeset
from .tokens import is_unknown, tokenise

_NAME = re.compile(r"[^\W\d]\w*(?:(?<=_)\{\w+\})?(?: ?\([A-Za-z]\))?")
_EXPANSION = re.compile(r"[\[{(].*[,;]")


def letters_in(text: str) -> list[str]:
    """The letters that stand for numbers.

    >>> letters_in("sqrt(2^n + n! + 1e6)")
    ['n']
    """
    words = {token.word for token in tokenise(untypeset(text))}
    return sorted(word for word in words if re.fullmatch("[A-Za-z]", word))


def read_polynomial(text: str) -> Term:
    """An integer, or a polynomial with rational coefficients."""
    if (term := _evaluated(untypeset(text), {}).rational) is None:
        raise InputError(f"{quoted(text)} has an irrational coefficient.")
    return term


def under_the_root(text: str) -> str | None:
    """F, if the text is the square root of some F with letters in it, or a claim about that."""
    names, sides, claims = _parts(text)
    inner = radicand_text(sides[0]) if len(sides) == 1 else None
    # In √d = [2; (4)] the root is a name.
    if inner is None or not all(map(letters_in, claims)):
        return None
    letters = letters_in(spelled_out([inner])[0])
    if not letters and _is_a_formula_in_f_or_l(inner):
        raise both_readings(text)
    # x = √(x + 1) is an equation.
    is_formula = letters and set(letters).isdisjoint(names)
    return inner if is_formula else None


def claims_in(text: str) -> list[str]:
    """The expansions that the root of a formula is said to equal."""
    return _parts(text)[2]


def read_radicand(text: str) -> tuple[str, str]:
    """`read_formula`, of a formula that must have one letter.

    >>> read_radicand("d = 2^n + 1"), read_radicand("Sqrt[k^2+1] = [k; (2k)]")
    (('2^n + 1', 'n'), ('k^2+1', 'k'))
    """
    plain, letters = read_formula(text)
    if letters[1:]:
        raise InputError(
            f"{quoted(text)} has the letters {' and '.join(letters)}, and a range takes one. "
            "Put numbers in place of the others."
        )
    return plain, letters[0]


def read_formula(text: str) -> tuple[str, list[str]]:
    """A formula without any name, root sign or claim around it, and its letters.

    >>> read_formula("sqrt(a^2 + F_b)")
    ('a^2 + fibonacci(b)', ['a', 'b'])
    """
    _, sides, _ = _parts(text)
    if len(sides) != 1:
        raise InputError(
            f"{quoted(text)} is not one formula. Write one like k^2+k, or a claim like "
            "sqrt(k^2+k) = [k; (2,2k)]."
        )
    typed = radicand_text(sides[0]) or sides[0]
    (plain,) = spelled_out([typed])
    letters = letters_in(plain)
    if not letters and _is_a_formula_in_f_or_l(typed):
        raise both_readings(text)
    if not letters and any(is_unknown(token.word) for token in tokenise(plain)):
        raise InputError(
            f"{quoted(text)} has no Latin letter. Write the formula in one, such as n."
        )
    if not letters:
        # A word that is not understood gets the parser's error.
        _evaluated(plain, {})
        raise InputError(f"{quoted(text)} is constant. `catalog show` takes a single number.")
    return plain, letters


def _is_a_formula_in_f_or_l(typed: str) -> bool:
    """Whether text like F(10) + 1 is also a formula in one letter, here 10F + 1."""
    if len(letters := letters_in(typed)) != 1:
        return False
    try:
        _evaluated(typed, {letters[0]: 1})
    except NoExpressionError:
        return False
    except (InputError, DomainError):
        # It is arithmetic, though it has no value at 1.
        return True
    return True


def value_of(plain: str, letter: str, n: int) -> int:
    """The value of what `read_radicand` gave, which must be an integer."""
    try:
        value = _evaluated(plain, {letter: n}).constant()
    except InputError as error:
        raise InputError(f"At {letter} = {n}: {error}") from error
    if value.b or value.a.denominator > 1:
        raise InputError(f"At {letter} = {n}, {quoted(plain)} is not an integer.")
    return value.a.numerator


def _evaluated(plain: str, values: dict[str, int]) -> Value:
    return evaluate(plain, values).value


def _parts(text: str) -> tuple[list[str], list[str], list[str]]:
    """The sides of '=': the names that lead, the formulas, and the expansions."""
    parts = split_sides(untypeset(text))
    claims = [part for part in parts if _EXPANSION.match(part)]
    names, sides = [], [part for part in parts if not _EXPANSION.match(part)]
    while len(sides) > 1 and _NAME.fullmatch(radicand_text(sides[0]) or sides[0]):
        names.append(sides.pop(0))
    return names, sides, claims
