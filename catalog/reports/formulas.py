"""The report on a formula d: where the period of √d is proved, and its expansion there."""

from typing import Any, NamedTuple

from ..errors import InputError, OutOfTimeError, TooHardError
from ..formats.algebra import formula_of, term_of
from ..formats.formulas import Words, math
from ..formats.printers import plain
from ..formats.shortening import IN_A_CELL
from ..limits import DEFAULT_MAX_SECONDS
from ..maths.creepers import Proved
from ..maths.formula_verdicts import alpha_of, judge_powers, undecided
from ..maths.letters import Term, letters_of, substituted
from ..maths.polynomial_roots import BoundedClass, FormulaVerdict, judge_formula
from ..maths.power_sums import PowerSum
from ..maths.several_letters import CasesVerdict, judge_several_letters
from ..parsing.claims import Claim, read_claim
from ..parsing.formulas import claims_in, read_formula, read_polynomial, read_radicand, value_of
from ..parsing.integers import quoted
from ..parsing.polynomials import NoPolynomialError
from ..parsing.power_sums import NoPowerSumError, read_power_sum
from .formula_classes import class_data, class_section, earlier_values, holds_formula
from .parts import Inline, Paragraph, Report, Section
from .several_letters import claimed_cases, several_letters_report, verdict_paragraph
from .symbols import Symbols

_VERDICTS = {
    "sleeper": "is a sleeper",
    "creeper": "is a creeper",
    "partly": "is partly a sleeper",
    "unbounded": "has an unbounded period",
    "unknown": "is undecided",
}


class Judgement(NamedTuple):
    verdict: FormulaVerdict | CasesVerdict
    claimed: tuple[Any, ...]
    """The classes whose expansion the text stated. In one letter, the claim starts at `n_from`."""


def judge_text(text: str) -> FormulaVerdict | CasesVerdict:
    """The verdict on a formula as it was typed. A false claim in the text is refused."""
    return judge_with_claims(text).verdict


def judge_with_claims(text: str) -> Judgement:
    """`judge_text`, with where the text's claim holds.

    >>> [each.residue for each in judge_with_claims("sqrt(n^2+4) = [n; (n/2,2n)]").claimed]
    [0]
    """
    (radicand, (letter, *others)), stated = read_formula(text), claims_in(text)
    try:
        formula, claims = read_polynomial(radicand), list(map(read_claim, stated))
    except NoPolynomialError as error:
        if others:
            raise InputError(
                f"In several letters, only a polynomial gets a proof. {error} With numbers in "
                "place of all letters but one, `catalog formula ... --range 1..20` lists the "
                "periods."
            ) from error
        if stated:
            raise InputError(
                f"Only a claim in polynomials can be checked. {error} Leave the claim out. "
                + _advice_without_proof(radicand, letter)
            ) from error
        return Judgement(_judge_other(radicand, letter, error), ())
    if any(claims[0].first_difference(other) is not None for other in claims[1:]):
        raise InputError(f"The expansions in {quoted(text)} differ. Give one at a time.")
    letters = letters_of([formula])
    for claim in claims:
        if letters and (foreign := set(letters_of(claim.preperiod + claim.period)) - set(letters)):
            raise InputError(f"The claim has the letter {min(foreign)}, which its formula lacks.")
    if letters[1:]:
        cases = judge_several_letters(formula)
        return Judgement(cases, claimed_cases(cases, claims[0]) if claims else ())
    try:
        found = judge_formula(formula)
    except OutOfTimeError as error:
        raise TooHardError(
            "Schinzel's criterion needs the factors of the formula's discriminant, which take more "
            f"than the limit of {DEFAULT_MAX_SECONDS:g} s. `catalog formula ... --range 1..20` "
            "lists periods without them."
        ) from error
    return Judgement(found, _confirmed(found, claims[0]) if claims else ())


def _judge_other(radicand: str, letter: str, error: NoPolynomialError) -> FormulaVerdict:
    """The verdict on a formula that is no polynomial. It is refused if no range would serve."""
    try:
        d = read_power_sum(radicand)
    except InputError as refusal:
        if _has_a_range(radicand, letter):
            return without_proof(radicand, letter)
        if not isinstance(refusal, NoPowerSumError):
            raise
        raise NoPolynomialError(
            f"{_what_is_proved(letter)} {error} {_advice_without_proof(radicand, letter)}"
        ) from error
    return judge_powers(d) if isinstance(d, PowerSum) else judge_formula(d)


def without_proof(radicand: str, letter: str) -> FormulaVerdict:
    """The verdict on a formula of a kind that nothing is proved of."""
    return undecided(radicand, _what_is_proved(letter))


def _what_is_proved(letter: str) -> str:
    return f"Only a polynomial in {letter}, or in one power such as 2^{letter}, gets a proof."


def _has_a_range(radicand: str, letter: str) -> bool:
    try:
        for n in range(1, 21):
            value_of(radicand, letter, n)
    except InputError:
        return False
    return True


def _advice_without_proof(radicand: str, letter: str) -> str:
    if _has_a_range(radicand, letter):
        return (
            "For a table of its periods, give a range, as in `catalog formula ... --range 1..20`."
        )
    return (
        f"`catalog show` expands one value, with a number in place of {letter}. A table of "
        "periods needs a range on which the formula is an integer."
    )


def _confirmed(found: FormulaVerdict, claim: Claim) -> tuple[BoundedClass, ...]:
    """The classes that have the claimed expansion. If none has, the claim is refused."""
    proved = {each: Claim((each.a0,), each.period) for each in found.classes}
    differences = {each: claim.first_difference(own) for each, own in proved.items()}
    places = {each: place for each, place in differences.items() if place is not None}
    if agreeing := tuple(each for each in proved if each not in places):
        return tuple(_extended_down(found, each) for each in agreeing)
    if found.verdict == "unknown":
        raise InputError(f"The claim is none of the expansions that are proved. {found.reason}")
    if not places:
        raise InputError(f"The claim is false. {found.reason}")
    nearest, place = max(places.items(), key=lambda pair: pair[1])
    holds = holds_formula(found.formula.letters[0], nearest)
    raise InputError(
        f"The claim is false: for {plain(holds)}, a_{place} is "
        f"{_quoted_term(proved[nearest].term(place))}, and not {_quoted_term(claim.term(place))}. "
        "Give the formula alone to see its expansions."
    )


def _extended_down(found: FormulaVerdict, own: BoundedClass) -> BoundedClass:
    """Below `n_from` an expansion may still be right, though its period is not the least."""
    (letter,) = found.formula.letters
    for n, _, root, _ in reversed(list(earlier_values(found.formula, own))):
        a0, *period = (substituted(term, {letter: n}) for term in (own.a0, *own.period))
        stated = Claim((a0,), tuple(period))
        if root is None or stated.first_difference(Claim((root.a0,), root.period)) is not None:
            break
        own = own._replace(n_from=n)
    return own


def _quoted_term(term: Term) -> str:
    return plain(term_of(term), IN_A_CELL)


def formula_report(found: FormulaVerdict | CasesVerdict, claimed: tuple[Any, ...] = ()) -> Report:
    if isinstance(found, CasesVerdict):
        return several_letters_report(found, claimed)
    d = found.formula
    is_text = isinstance(d, str)
    written = math("#", Words(d)) if is_text else formula_of(d)
    title = math("√(#)", written)
    verdict = {"verdict": found.verdict, "reason": found.reason}
    letter = read_radicand(d)[1] if is_text else d.letters[0]
    words, ours = f" {_VERDICTS[found.verdict]}. {found.reason}", Symbols(letter)
    parts = [verdict_paragraph(written, words, verdict, ours)]
    proved = {"claim_holds": list(map(class_data, claimed))}
    for each in claimed:
        holds = holds_formula(d.letters[0], each)
        parts.append(Paragraph(["The claim is proved for ", holds, "."], data=proved))
    alpha = alpha_of(found)
    sections = [
        Section(None, parts),
        *(class_section(d, each) for each in found.classes),
        *(class_section(d, each, of_alpha=True) for each in alpha.classes),
    ]
    if remark := _remark_on_alpha(found, alpha, ours):
        sections.append(Section(None, [Paragraph(remark)]))
    data = {
        "formula": written,
        "letter": letter,
        "classes": (),
        "alpha_classes": (),
        "alpha_is_complete": alpha.is_all,
    }
    return Report("Formula", title, sections, data=data)


def _remark_on_alpha(found: FormulaVerdict, alpha: Proved, ours: Symbols) -> Inline:
    if not alpha.is_all and (found.classes or alpha.classes):
        return [
            "Nothing is proved of ",
            math("α"),
            " on any other class." if alpha.classes else ".",
        ]
    if found.classes and not alpha.classes:
        where = f"For large {found.formula.letters[0]} as above, "
        return [where, ours("d"), " is no discriminant, and so has no ", math("α"), "."]
    return None
