"""All that is known of one number, computed without a catalogue."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from ..errors import InputError
from ..fields import QuadraticField, quick_field
from ..formats.algebra import polynomial, quadratic, unit_of, write_palindrome
from ..formats.cells import digits
from ..formats.counts import counted
from ..formats.formulas import Expansion, Math, joined, math
from ..formats.printers import plain, write_terms
from ..limits import MAX_CONVERGENT_BITS
from ..maths.big import brief
from ..maths.continuants import Convergent, convergents, finite_expansion
from ..maths.families import Member, member_of_discriminant, member_of_radicand
from ..maths.orders import Order, order_of
from ..maths.periodic import ContinuedFraction, expand
from ..maths.quadratic import QuadraticIrrational
from ..maths.sleepers import RadicandFormula, radicand_formula
from ..maths.units import Unit
from ..parsing.field_names import is_label
from ..parsing.integers import quoted
from ..parsing.numbers import read_fraction, read_number
from .addresses import address
from .families import unit_record
from .fields import field_record
from .parts import (
    Display,
    Fact,
    Inline,
    Link,
    Part,
    Record,
    Report,
    Section,
    Styled,
    Table,
    Values,
    aside,
    link_to_field,
    link_to_order,
    place_in_family,
)


class PellFacts(NamedTuple):
    """For √d: the primitive members with that radicand and (if any) that discriminant."""

    of_radicand: Member
    of_discriminant: Member | None
    unit: Unit
    pell: Unit


class NumberFacts(NamedTuple):
    number: QuadraticIrrational
    expansion: ContinuedFraction
    convergents: list[Convergent]
    facts: PellFacts | None
    order: Order
    field: QuadraticField | None
    """As much of it as is quick, and proved."""


class FractionFacts(NamedTuple):
    number: Fraction
    terms: tuple[int, ...]
    convergents: list[Convergent]


def read_facts(
    text: str, max_period: int, convergents: int
) -> tuple[NumberFacts | FractionFacts, list[str]]:
    """The facts of a number as it was typed, and notes on how that was read."""
    if is_label(text):
        raise InputError(f"{quoted(text)} is the label of a field. `catalog field` takes it.")
    fraction, notes = read_fraction(text) or (None, ())
    if fraction is not None and fraction.denominator > 1:
        return fraction_facts(fraction, convergents), list(notes)
    number, notes = read_number(text)
    if fraction is not None:
        integer = brief(int(fraction))
        notes = (f"{quoted(text)} is the integer {integer}, which stands for its root.", *notes)
    return number_facts(number, max_period, convergents), list(notes)


def number_facts(number: QuadraticIrrational, max_period: int, convergents: int) -> NumberFacts:
    facts = None
    if (number.p, number.q) == (0, 1):
        member = member_of_radicand(number.d, max_period)
        expansion = ContinuedFraction((member.s // 2,), member.alpha_period)
        # This member's period is at most about three times as long, so only the first can refuse.
        other = member_of_discriminant(number.d, 4 * max_period) if number.d % 4 < 2 else None
        orders = [Order(each.d, each.fundamental_unit()) for each in (member, other) if each]
        unit = orders[0].unit.over_radicand()
        facts = PellFacts(member, other, unit, unit.positive())
    else:
        expansion = expand(number, max_period)
        orders = [order_of(number, expansion.period)]
    listed = _first_convergents(expansion.terms(), convergents)
    field = quick_field(number.d, orders, max_period)
    return NumberFacts(number, expansion, listed, facts, orders[0], field)


def fraction_facts(number: Fraction, convergents: int) -> FractionFacts:
    terms = finite_expansion(number.numerator, number.denominator)
    return FractionFacts(number, terms, _first_convergents(terms, convergents))


def number_report(found: NumberFacts | FractionFacts) -> Report:
    if isinstance(found, FractionFacts):
        kind, title = "Fraction", math("#÷#", *found.number.as_integer_ratio())
        caption = f"It has {counted(len(found.terms), 'term')} and no period, as it is rational."
        sections = [_opening(title, Expansion(found.terms, ()), caption)]
    else:
        kind = "Square root" if found.facts else "Quadratic irrational"
        title = quadratic(found.number)
        sections = list(_irrational_sections(found, title))
    if found.convergents:
        rows = [(place, p, q) for place, (p, q) in enumerate(found.convergents)]
        listed = joined(", ", [math("#÷#", p, q) for p, q in found.convergents])
        table = Table([math("i"), math("p_i"), math("q_i")], rows, [listed])
        sections.append(Section("convergents", [table], "convergents"))
    return Report(kind, title, sections)


def _opening(title: Math, expansion: Expansion, caption: Inline) -> Section:
    stated = math("# = #", title, expansion)
    return Section(None, [Display(math("#", expansion), caption, [stated], "expansion", title)])


def _irrational_sections(found: NumberFacts, title: Math) -> Iterator[Section]:
    period, facts = found.expansion.period, found.facts
    caption: list[Inline] = [f"The period has {counted(len(period), 'term')}"]
    if facts and len(period) > 1:
        caption += ": a ", Styled("palindrome", "palindrome"), " about its "
        caption += Styled("centre", "centre"), ", and then twice the integer part"
    elif facts:
        caption.append(": the empty palindrome, and then twice the integer part")
    yield _opening(title, Expansion(*found.expansion, is_mirrored=bool(facts)), [*caption, "."])
    if facts:
        yield Section("Pell’s equation", list(_pell_parts(found.number.d, facts, found.order)))
    else:
        yield Section("algebra", list(_algebra_parts(found.number, found.order)))
    yield Section("field", list(_field_parts(found)))
    if facts:
        yield Section("families" if facts.of_discriminant else "family", list(_family_parts(facts)))


def _pell_parts(d: int, facts: PellFacts, order: Order) -> Iterator[Part]:
    def equation(n: int) -> Link:
        return Link(math("x^2 - dy^2 = #", n), address("/pell", d=d, n=n))

    unit, pell = facts.unit, facts.pell
    solved = [math("#^2 - # · #^2 = #", x, d, y, n) for x, y, n in dict.fromkeys((unit, pell))]
    yield Fact(equation(1), Values([("x", pell.x), ("y", pell.y)]), solved, "pell")
    if unit.norm < 0:
        yield Fact(equation(-1), Values([("x", unit.x), ("y", unit.y)]), (), "negative-pell")
    else:
        insoluble = math('x^2 - # y^2 = -1 " has no solution"', d)
        reason = aside(", as the period’s length is even")
        yield Fact(equation(-1), ["no solution", reason], [insoluble], "negative-pell")
    yield Fact("regulator", [order.regulator, aside(", of the ring ", math("ℤ[√d]"))], ())


def _algebra_parts(number: QuadraticIrrational, order: Order) -> Iterator[Part]:
    minimal = polynomial(number.minimal_polynomial, "x")
    yield Fact("minimal polynomial", minimal, [math("# = 0", minimal)])
    yield Fact("algebraic integer", "yes" if number.is_algebraic_integer else "no", ())
    yield Fact("order", ["of discriminant ", link_to_order(order.discriminant)], ())
    yield Fact("its unit", _unit_with_norm(order), [math("ε = #", unit_of(order))])
    yield Fact("its regulator", order.regulator, ())


def _unit_with_norm(order: Order) -> Inline:
    return [unit_of(order), aside(", of norm ", math("#", order.unit.norm))]


def _field_parts(found: NumberFacts) -> Iterator[Part]:
    if (field := found.field) is None:
        slow = aside(", which is not quick to find: see `catalog field`")
        yield Fact("field", [link_to_field(found.number.d), slow], (), "field")
        return
    discriminant = aside(", of discriminant ", field.discriminant)
    yield Fact("field", [link_to_field(field.radicand), discriminant], (), "field")
    if field.integers:
        yield Fact("fundamental unit", _unit_with_norm(field.integers), ())
        yield Fact("its regulator", field.integers.regulator, ())
    elsewhere = aside("see `catalog field ", field.radicand, "`")
    yield Fact("class number", field.class_number or elsewhere, ())


def _family_parts(facts: PellFacts) -> Iterator[Part]:
    own = [*place_in_family(facts.of_radicand), aside(": the palindrome above")]
    yield Fact("as a radicand", own, (), "family")
    formula, j = _place_in_formula(facts.of_radicand)
    yield Fact("its formula", [math("d = #", formula), " at ", math("j = #", j)], (), "formula")
    if other := facts.of_discriminant:
        whose = aside(": the palindrome of ", math("(1+√d)/2" if other.d & 1 else "√d/2"))
        yield Fact("as a discriminant", [*place_in_family(other), whose], (), "discriminant-family")


def _place_in_formula(member: Member) -> tuple[Math, int]:
    """The one formula of radicands that has this member's, and the j at which it does."""
    formula = radicand_formula(member.family) or RadicandFormula(member)
    return polynomial(formula.d, "j"), formula.j_of(member)


def number_record(found: NumberFacts | FractionFacts) -> Record:
    """The JSON of `catalog show`."""
    if isinstance(found, FractionFacts):
        return _fraction_record(found)
    number, (preperiod, period), listed, facts, order, field = found
    record: Record = {
        "number": plain(quadratic(number)),
        "minimal_polynomial": list(map(digits, number.minimal_polynomial)),
        "is_algebraic_integer": number.is_algebraic_integer,
        **_expansion_record(preperiod, period),
    }
    if facts:
        member, other, unit, pell = facts
        formula, j = _place_in_formula(member)
        record |= {
            "d": digits(number.d),
            **unit_record(unit, pell),
            "family": write_palindrome(member.family.palindrome),
            "k": digits(member.k),
            "formula": plain(formula),
            "j": digits(j),
            "discriminant_family": other and write_palindrome(other.family.palindrome),
            "discriminant_k": other and digits(other.k),
        }
    record["order"] = {
        "discriminant": digits(order.discriminant),
        "u": digits(order.unit.u),
        "v": digits(order.unit.v),
        "unit_norm": order.unit.norm,
        "regulator": order.regulator,
    }
    record["field"] = field and field_record(field)
    return record | _convergents_record(listed)


def _fraction_record(found: FractionFacts) -> Record:
    """All its terms are the preperiod."""
    p, q = found.number.as_integer_ratio()
    return {
        "number": f"{digits(p)}/{digits(q)}",
        "minimal_polynomial": [digits(q), digits(-p)],
        "is_algebraic_integer": q == 1,
        **_expansion_record(found.terms, ()),
        **_convergents_record(found.convergents),
    }


def _first_convergents(terms: Iterable[int], count: int) -> list[Convergent]:
    first = list(islice(terms, count))
    if sum(term.bit_length() for term in first) > MAX_CONVERGENT_BITS:
        raise InputError(
            f"Those convergents pass the limit of {MAX_CONVERGENT_BITS:,} bits. Ask for fewer."
        )
    return list(convergents(first))


def _expansion_record(preperiod: tuple[int, ...], period: tuple[int, ...]) -> Record:
    return {
        "a0": digits((preperiod or period)[0]),
        "preperiod": write_terms(preperiod),
        "period": write_terms(period),
        "period_length": len(period),
    }


def _convergents_record(listed: list[Convergent]) -> Record:
    return {"convergents": [{"p": digits(p), "q": digits(q)} for p, q in listed]} if listed else {}
