"""All that is known of one number, computed without a catalogue."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice
from math import prod
from typing import NamedTuple

from ..errors import InputError
from ..fields import QuadraticField, quick_field, quick_group
from ..formats.algebra import polynomial, quadratic, unit_of
from ..formats.counts import counted
from ..formats.formulas import Expansion, Math, Terms, joined, math
from ..limits import MAX_CONVERGENT_BITS, MAX_CYCLES
from ..maths.big import brief
from ..maths.class_groups import class_group
from ..maths.continuants import Convergent, convergents, finite_expansion
from ..maths.cycles import Form, discriminant_of, is_principal, least_form, require_listable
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
from .fields import field_facts, group_formula
from .parts import (
    Data,
    Display,
    Fact,
    Inline,
    Link,
    Part,
    Report,
    Section,
    Small,
    Styled,
    Table,
    Values,
    aside,
    link_to_field,
    link_to_order,
    place_in_family,
    small,
    terms_data,
)
from .render_json import gathered


class PellFacts(NamedTuple):
    """For √d: the primitive members with that radicand and (if any) that discriminant."""

    of_radicand: Member
    of_discriminant: Member | None
    unit: Unit
    pell: Unit


class ClassFacts(NamedTuple):
    """The class group of a number's order, if it was counted, and the number's own class."""

    group: tuple[int, ...] | None
    form: Form
    is_narrow_principal: bool


class NumberFacts(NamedTuple):
    number: QuadraticIrrational
    expansion: ContinuedFraction
    convergents: list[Convergent]
    facts: PellFacts | None
    order: Order
    field: QuadraticField | None
    """As much of it as is quick, and proved."""
    classes: ClassFacts


class FractionFacts(NamedTuple):
    number: Fraction
    terms: tuple[int, ...]
    convergents: list[Convergent]


def read_facts(
    text: str, max_period: int, convergents: int, for_cycles: bool = False
) -> tuple[NumberFacts | FractionFacts, list[str]]:
    """The facts of a number as it was typed, and notes on how that was read.

    `for_cycles` refuses at once a number whose cycles cannot be listed, and counts any other's.
    """
    if is_label(text):
        raise InputError(f"{quoted(text)} is the label of a field. `catalog field` takes it.")
    fraction, notes = read_fraction(text) or (None, ())
    if fraction is not None and fraction.denominator > 1:
        if for_cycles:
            raise InputError(f"{quoted(text)} is rational, so it has no discriminant or cycles.")
        return fraction_facts(fraction, convergents), list(notes)
    number, notes = read_number(text)
    if fraction is not None:
        integer = brief(int(fraction))
        notes = (f"{quoted(text)} is the integer {integer}, which stands for its root.", *notes)
    if for_cycles:
        require_listable(discriminant_of(number))
    found = number_facts(number, max_period, convergents)
    if for_cycles and found.classes.group is None:
        group = class_group(found.order.discriminant)
        found = found._replace(classes=found.classes._replace(group=group))
    return found, list(notes)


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
    classes = ClassFacts(
        quick_group(orders[0].discriminant, field),
        least_form(number, expansion),
        is_principal(number, expansion, is_narrow=True),
    )
    return NumberFacts(number, expansion, listed, facts, orders[0], field, classes)


def fraction_facts(number: Fraction, convergents: int) -> FractionFacts:
    terms = finite_expansion(number.numerator, number.denominator)
    return FractionFacts(number, terms, _first_convergents(terms, convergents))


def number_report(found: NumberFacts | FractionFacts) -> Report:
    if isinstance(found, FractionFacts):
        p, q = found.number.as_integer_ratio()
        kind, title, minimal = "Fraction", math("#÷#", p, q), [q, -p]
        caption = f"It has {counted(len(found.terms), 'term')} and no period, as it is rational."
        sections = [_opening(title, Expansion(found.terms, ()), caption)]
    else:
        kind = "Square root" if found.facts else "Quadratic irrational"
        title, minimal = quadratic(found.number), list(found.number.minimal_polynomial)
        sections = list(_irrational_sections(found, title))
    if found.convergents:
        rows = [(place, p, q) for place, (p, q) in enumerate(found.convergents)]
        listed = joined(", ", [math("#÷#", p, q) for p, q in found.convergents])
        named = {"convergents": [{"p": p, "q": q} for p, q in found.convergents]}
        table = Table([math("i"), math("p_i"), math("q_i")], rows, [listed], data=named)
        sections.append(Section("convergents", [table], "convergents"))
    data = {"number": title, "minimal_polynomial": minimal, "is_algebraic_integer": minimal[0] == 1}
    return Report(kind, title, sections, data=data)


def _opening(title: Math, expansion: Expansion, caption: Inline) -> Section:
    stated = math("# = #", title, expansion)
    data = {**terms_data(expansion), "preperiod": expansion.preperiod}
    shown = Display(math("#", expansion), caption, [stated], "expansion", title, data)
    return Section(None, [shown])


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
        yield Section("algebra", list(_algebra_parts(found.number)))
    # The unit of Z[√d] is among the solutions of Pell's equation.
    named, *of_unit = _order_facts(found.order)
    shown = [named, *([] if facts else of_unit), *_class_facts(found.classes, found.order)]
    yield Section("order", [each.under("order") for each in shown], "order")
    yield Section("field", list(_field_parts(found)))
    if facts:
        yield Section("families" if facts.of_discriminant else "family", list(_family_parts(facts)))


def _pell_parts(d: int, facts: PellFacts, order: Order) -> Iterator[Part]:
    def solved(n: int, anchor: str, solution: Unit, data: Data) -> Fact:
        label = Link(math("x^2 - dy^2 = #", n), address("/pell", d=d, n=n))
        x, y, norm = solution
        if norm == n:
            stated = math("#^2 - # · #^2 = #", x, d, y, n)
            return Fact(label, Values([("x", x), ("y", y)]), data, [stated], anchor)
        stated = math('x^2 - # y^2 = -1 " has no solution"', d)
        reason = aside(", as the period’s length is even")
        return Fact(label, ["no solution", reason], data, [stated], anchor)

    unit, pell = facts.unit, facts.pell
    yield solved(1, "pell", pell, {"d": d, "pell_x": pell.x, "pell_y": pell.y})
    yield solved(-1, "negative-pell", unit, {"x": unit.x, "y": unit.y, "norm": Small(unit.norm)})
    # The ring is the number's order, and the solutions above are its units.
    data = {"regulator": unit.regulator, "order": gathered(_order_facts(order))}
    yield Fact("regulator", [order.regulator, aside(", of the ring ", math("ℤ[√d]"))], data)


def _algebra_parts(number: QuadraticIrrational) -> Iterator[Part]:
    minimal = polynomial(number.minimal_polynomial, "x")
    yield Fact("minimal polynomial", minimal, statements=[math("# = 0", minimal)])
    yield Fact("algebraic integer", "yes" if number.is_algebraic_integer else "no")


def _order_facts(order: Order) -> Iterator[Fact]:
    d, (u, v, norm) = order
    yield Fact("order", ["of discriminant ", link_to_order(d)], {"discriminant": d})
    yield _unit_fact("its unit", order)._replace(data={"u": u, "v": v, "unit_norm": Small(norm)})
    yield Fact("its regulator", order.regulator, {"regulator": order.regulator})


def _class_facts(classes: ClassFacts, order: Order) -> Iterator[Fact]:
    group, form, is_narrow_principal = classes
    h = None if group is None else prod(group)
    data = {"class_number": small(h), "class_group": group and tuple(map(Small, group))}
    way = ": --cycles counts it" if order.discriminant <= MAX_CYCLES else ""
    yield Fact("its class number", h or aside(f"not quick to prove{way}"), data)
    if group:
        yield Fact("its class group", group_formula(group))
    standing = "principal" if form.a == 1 else "not principal"
    if form.a == 1 and not is_narrow_principal:
        standing += ", but not in the narrow sense"
    own = {"form": form, "is_principal": form.a == 1, "is_narrow_principal": is_narrow_principal}
    value: Inline = ["that of the form ", math("(#, #, #)", *form), f": {standing}"]
    stated = math(f'"its class: "(#, #, #)", {standing}"', *form)
    yield Fact("the number’s class", value, own, [stated], "class")


def _unit_fact(label: str, order: Order) -> Fact:
    unit, norm = unit_of(order), order.unit.norm
    stated = math(f'"{label} "ε = #, ~ N(ε) = #', unit, norm)
    return Fact(label, [unit, aside(", of norm ", math("#", norm))], statements=[stated])


def _field_parts(found: NumberFacts) -> Iterator[Part]:
    """A summary of the field's own report, whose data it has whole."""
    if (field := found.field) is None:
        slow = aside(", which is not quick to find: see `catalog field`")
        yield Fact("field", [link_to_field(found.number.d), slow], {"field": None}, anchor="field")
        return
    named: Inline = [link_to_field(field.radicand), aside(", of discriminant ", field.discriminant)]
    yield Fact("field", named, {"field": gathered(field_facts(field))}, anchor="field")
    if field.integers:
        yield _unit_fact("fundamental unit", field.integers)
        yield Fact("its regulator", field.integers.regulator)
    elsewhere = aside("see `catalog field ", field.radicand, "`")
    yield Fact("class number", field.class_number or elsewhere)
    if field.class_group:
        yield Fact("class group", group_formula(field.class_group))


def _family_parts(facts: PellFacts) -> Iterator[Part]:
    def placed(label: str, member: Member, whose: Inline, prefix: str, anchor: str) -> Fact:
        key = Terms(member.family.palindrome)
        value: Inline = [*place_in_family(member), aside(": the palindrome ", whose)]
        stated = math(f'"{label}: "#" at "k = #', key, member.k)
        return Fact(
            label, value, {f"{prefix}family": key, f"{prefix}k": member.k}, [stated], anchor
        )

    member = facts.of_radicand
    yield placed("as a radicand", member, "above", "", "family")
    # One formula of radicands has this member's.
    own = radicand_formula(member.family) or RadicandFormula(member)
    formula, j = polynomial(own.d, "j"), own.j_of(member)
    value: Inline = [math("d = #", formula), " at ", math("j = #", j)]
    data = {"formula": formula, "j": j, "discriminant_family": None, "discriminant_k": None}
    yield Fact("its formula", value, data, [math('d = #" at "j = #', formula, j)], "formula")
    if other := facts.of_discriminant:
        whose: Inline = ["of ", math("(1+√d)/2" if other.d & 1 else "√d/2")]
        yield placed("as a discriminant", other, whose, "discriminant_", "discriminant-family")


def _first_convergents(terms: Iterable[int], count: int) -> list[Convergent]:
    first = list(islice(terms, count))
    if sum(term.bit_length() for term in first) > MAX_CONVERGENT_BITS:
        raise InputError(
            f"Those convergents pass the limit of {MAX_CONVERGENT_BITS:,} bits. Ask for fewer."
        )
    return list(convergents(first))
