"""The report on one real quadratic field."""

from collections.abc import Iterator

from ..fields import QuadraticField
from ..formats.algebra import unit_of
from ..formats.formulas import Math, joined, math
from ..maths.big import brief
from ..maths.pari import HOW_TO_INSTALL
from ..parsing.field_names import FieldName
from .addresses import in_the_lmfdb
from .parts import (
    Fact,
    Inline,
    Link,
    Report,
    Section,
    Small,
    Styled,
    aside,
    link_to_d,
    link_to_order,
    small,
)


def field_report(found: QuadraticField, name: FieldName) -> Report:
    """`name` is how the field was asked for."""
    title = math("ℚ(√#)", found.radicand)
    section = Section("invariants", list(field_facts(found)), "invariants")
    return Report("Real quadratic field", title, [section], list(_notes(found, name)))


def field_facts(found: QuadraticField) -> Iterator[Fact]:
    def fact(label: str, name: str, value: Inline, statement: Math | None = None) -> Fact:
        own = getattr(found, name)
        if own is None:
            return Fact(label, aside("not computed"), {name: None})
        if name in found.rests_on_grh:
            value = [value, " ", Styled("(assuming GRH)", "assumed")]
            statement = statement and math('# ~ "(assuming GRH)"', statement)
        if not isinstance(own, float):
            own = Small(own) if isinstance(own, int) else tuple(map(Small, own))
        return Fact(label, value, {name: own}, [statement] if statement else None)

    title, discriminant = math("ℚ(√#)", found.radicand), found.discriminant
    yield Fact("field", title, statements=[math("K = #, ~ D = #", title, discriminant)])
    yield Fact("radicand", link_to_d(found.radicand), {"radicand": found.radicand}, ())
    yield Fact("discriminant", link_to_order(discriminant), {"discriminant": discriminant}, ())
    label: Inline = ["2.2.", discriminant, ".1"]
    if outside := in_the_lmfdb(discriminant):
        label = Link(label, outside)
    yield Fact("LMFDB label", label, {"lmfdb_label": found.lmfdb_label})
    of_unit = {"u": found.u, "v": found.v, "unit_digits": small(found.unit_digits)}
    if found.integers:
        unit = unit_of(found.integers)
        yield Fact("fundamental unit", unit, of_unit, [math("ε = #", unit)])
    else:
        length = f"too long to write: in (u + v√D)/2, u has {found.unit_digits or 0:,} digits"
        yield fact("fundamental unit", "unit_digits", length)._replace(data=of_unit)
    norm, regulator = found.unit_norm or 0, found.regulator or 0.0
    yield fact("its norm", "unit_norm", math("#", norm), math("N(ε) = #", norm))
    yield fact("regulator", "regulator", regulator, math("R ≈ #", regulator))
    h, narrow = found.class_number or 0, found.narrow_class_number or 0
    yield fact("class number", "class_number", h, math("h = #", h))
    yield fact("narrow class number", "narrow_class_number", narrow, math("h^+ = #", narrow))
    group = group_formula(found.class_group or ())
    stated = math("Cl(K) ≅ #", group)
    yield fact("class group", "class_group", group if found.class_group else "trivial", stated)
    group = group_formula(found.narrow_class_group or ())
    shown: Inline = group if found.narrow_class_group else "trivial"
    yield fact("narrow class group", "narrow_class_group", shown, math("Cl^+(K) ≅ #", group))
    keys = "assumes_grh", "rests_on_grh", "probable_primes"
    assumed = {key: getattr(found, key) for key in keys}
    for prime in found.probable_primes:
        stated = math('"assuming that " # " is prime"', prime)
        yield Fact(
            "hypothesis", ["that ", prime, ", a probable prime, is prime"], assumed, [stated]
        )
    if found.assumes_grh:
        marked = "the generalised Riemann hypothesis (GRH), only where marked"
        yield Fact("hypotheses", marked, assumed)
    elif not found.probable_primes:
        yield Fact("hypotheses", "none", assumed)


def group_formula(orders: tuple[int, ...]) -> Math:
    """The product of cyclic groups of these orders."""
    return joined(" × ", [math("C_#", order) for order in orders] or [1])


def _notes(found: QuadraticField, name: FieldName) -> Iterator[str]:
    yield from name.notes
    if not name.is_label and name.d != found.radicand:
        asked, reduced = brief(name.d), brief(found.radicand)
        yield f"Q(√{asked}) is Q(√{reduced}): a square factor changes nothing."
    if found.class_group is None:
        regulator = "the regulator, the unit's norm and length, " if found.regulator is None else ""
        yield (
            f"The extra pari would add {regulator}the class numbers and the class groups. "
            f"{HOW_TO_INSTALL}"
        )
    elif found.narrow_class_group is None:
        yield "The narrow class group is left out, as PARI passed its limit of time or memory."
