"""The report on a polynomial f: where √f(n) has a bounded period, and its expansion there."""

from collections.abc import Iterator
from typing import NamedTuple

from ..errors import InputError, OutOfTimeError, PeriodTooLongError, TooHardError
from ..formats.algebra import formula_of, root_expansion, scope_formula, term_of
from ..formats.formulas import Math, Terms, math
from ..formats.printers import plain
from ..formats.shortening import IN_A_CELL
from ..limits import DEFAULT_MAX_SECONDS, MAX_EARLIER
from ..maths.big import is_square
from ..maths.letters import Term, letters_of, substituted
from ..maths.polynomial_roots import BoundedClass, FormulaVerdict, judge_formula
from ..maths.residues import Case, Congruence, Scope
from ..maths.square_roots import SquareRoot, sqrt_expansion
from ..parsing.claims import Claim, read_claim
from ..parsing.formulas import claims_in, read_polynomial, read_radicand, value_of
from ..parsing.integers import quoted
from ..parsing.polynomials import NoPolynomialError
from .addresses import of_d, of_family
from .members import solution_fact
from .parts import Data, Fact, Inline, Link, Paragraph, Report, Section, Small, aside, terms_data

_EARLIER_PERIOD = 10_000
_VERDICTS = {
    "sleeper": "is a sleeper",
    "partly": "is partly a sleeper",
    "unbounded": "has an unbounded period",
    "unknown": "is undecided",
}


class Earlier(NamedTuple):
    """A value before a class's formula holds. It has either a root, or a remark on why not."""

    n: int
    d: int
    root: SquareRoot | None
    remark: str | None


class Judgement(NamedTuple):
    verdict: FormulaVerdict
    claimed: tuple[BoundedClass, ...]
    """The classes whose expansion the text stated, each with `n_from` where the claim starts."""


def judge_text(text: str) -> FormulaVerdict:
    """The verdict on a polynomial as it was typed. A false claim in the text is refused."""
    return judge_with_claims(text).verdict


def judge_with_claims(text: str) -> Judgement:
    """`judge_text`, with where the text's claim holds.

    >>> [each.residue for each in judge_with_claims("sqrt(n^2+4) = [n; (n/2,2n)]").claimed]
    [0]
    """
    (radicand, letter), stated = read_radicand(text), claims_in(text)
    try:
        formula, claims = read_polynomial(radicand), list(map(read_claim, stated))
    except NoPolynomialError as error:
        advice = _advice_without_proof(radicand, letter)
        if stated:
            raise InputError(
                f"Only a claim in polynomials can be checked. {error} Leave the claim out. {advice}"
            ) from error
        raise NoPolynomialError(f"Only a polynomial gets a proof. {error} {advice}") from error
    if any(claims[0].first_difference(other) is not None for other in claims[1:]):
        raise InputError(f"The expansions in {quoted(text)} differ. Give one at a time.")
    try:
        found = judge_formula(formula)
    except OutOfTimeError as error:
        raise TooHardError(
            "Schinzel's criterion needs the factors of the formula's discriminant, which take more "
            f"than the limit of {DEFAULT_MAX_SECONDS:g} s. `catalog formula F --range 1..20` lists "
            "periods without them."
        ) from error
    return Judgement(found, _confirmed(found, claims[0]) if claims else ())


def _advice_without_proof(radicand: str, letter: str) -> str:
    try:
        for n in range(1, 21):
            value_of(radicand, letter, n)
    except InputError:
        return (
            f"`catalog show` expands one value, with a number in place of {letter}. A table of "
            "periods needs a range on which the formula is an integer."
        )
    return "For a table of its periods, give a range, as in `catalog formula F --range 1..20`."


def _confirmed(found: FormulaVerdict, claim: Claim) -> tuple[BoundedClass, ...]:
    """The classes that have the claimed expansion. If none has, the claim is refused."""
    if others := set(letters_of(claim.preperiod + claim.period)) - set(found.formula.letters):
        raise InputError(f"The claim has the letter {min(others)}, which its formula lacks.")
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
    raise InputError(
        f"The claim is false: for {plain(_scope(found, nearest))}, a_{place} is "
        f"{_quoted_term(proved[nearest].term(place))}, and not {_quoted_term(claim.term(place))}. "
        "Give the formula alone to see its expansions."
    )


def _extended_down(found: FormulaVerdict, own: BoundedClass) -> BoundedClass:
    """Below `n_from` an expansion may still be right, though its period is not the least."""
    (letter,) = found.formula.letters
    for n, _, root, _ in reversed(list(_earlier(found, own))):
        a0, *period = (substituted(term, {letter: n}) for term in (own.a0, *own.period))
        stated = Claim((a0,), tuple(period))
        if root is None or stated.first_difference(Claim((root.a0,), root.period)) is not None:
            break
        own = own._replace(n_from=n)
    return own


def _quoted_term(term: Term) -> str:
    return plain(term_of(term), IN_A_CELL)


def _scope(found: FormulaVerdict, own: BoundedClass) -> Math:
    (letter,) = found.formula.letters
    case = Case().having(Congruence(letter, own.modulus, own.residue))
    return scope_formula(Scope(case, ((letter, own.n_from),)))


def formula_report(found: FormulaVerdict, claimed: tuple[BoundedClass, ...] = ()) -> Report:
    title = math("√(#)", formula_of(found.formula))
    lead: Inline = [title, f" {_VERDICTS[found.verdict]}. {found.reason}"]
    verdict = {"verdict": found.verdict, "reason": found.reason}
    parts = [Paragraph(lead, style="lead", data=verdict)]
    proved = {"claim_holds": list(map(_class_data, claimed))}
    for each in claimed:
        parts.append(Paragraph(["The claim is proved for ", _scope(found, each), "."], data=proved))
    sections = [Section(None, parts)]
    for each in found.classes:
        holds = _scope(found, each)
        facts = list(_class_facts(found, each, title, holds))
        sections.append(Section(["for ", holds], facts, among="classes"))
    data = {"formula": found.formula, "letter": found.formula.letters[0], "classes": ()}
    return Report("Formula", title, sections, data=data)


def _class_data(own: BoundedClass) -> Data:
    return {key: Small(getattr(own, key)) for key in ("modulus", "residue", "n_from")}


def _class_facts(
    found: FormulaVerdict, own: BoundedClass, title: Math, holds: Math
) -> Iterator[Fact]:
    (letter,), expansion = found.formula.letters, root_expansion(own.a0, own.period)
    stated = [math("d = #", formula_of(found.formula)), math("# = #, ~ #", title, expansion, holds)]
    data = {**_class_data(own), "holds": holds, **terms_data(expansion), "expansion": expansion}
    yield Fact("expansion", math("#", expansion), data, stated)
    count = own.n_from // own.modulus
    rest = {"family": None, "earlier_count": Small(count), "earlier": ()}
    yield Fact("period", own.period_length, rest)
    yield solution_fact(own.x, own.y, own.norm, [letter])
    if all(isinstance(term, int) for term in own.period[:-1]):
        key = math("#", Terms(own.period[:-1]))
        yield Fact("family", Link(key, of_family(own.period[:-1])), {"family": key})
    for n, d, root, remark in _earlier(found, own):
        terms = root and root_expansion(*root)
        value: Inline = [math("d = #", d), aside(", ", remark)]
        statements = None
        if terms:
            value = Link(math("√# = #", d, terms), of_d(d))
            statements = [math("# = #: ~ √# = #", letter, n, d, terms)]
        named = {"n": Small(n), "d": d, "expansion": terms, "remark": remark}
        yield Fact(math("# = #", letter, n), value, named, statements, among="earlier")
    if count > MAX_EARLIER:
        yield Fact("earlier", [f"these are the last {MAX_EARLIER} of ", count, " such values"])


def _earlier(found: FormulaVerdict, own: BoundedClass) -> Iterator[Earlier]:
    (letter,) = found.formula.letters
    for n in range(own.residue, own.n_from, own.modulus)[-MAX_EARLIER:]:
        d = found.formula.at(**{letter: n})
        if d < 0 or is_square(d):
            yield Earlier(n, d, None, "negative" if d < 0 else "a square")
            continue
        try:
            yield Earlier(n, d, sqrt_expansion(d, _EARLIER_PERIOD), None)
        except PeriodTooLongError:
            yield Earlier(n, d, None, f"with a period of over {_EARLIER_PERIOD:,} terms")
