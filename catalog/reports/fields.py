"""The report on one real quadratic field."""

from collections.abc import Iterator

from ..fields import QuadraticField
from ..formats.algebra import unit_of
from ..formats.cells import digits
from ..formats.formulas import Math, joined, math
from ..maths.big import brief
from ..maths.pari import HOW_TO_INSTALL
from ..parsing.field_names import FieldName
from .addresses import in_the_lmfdb
from .parts import (
    Fact,
    Inline,
    Link,
    Record,
    Report,
    Section,
    Styled,
    aside,
    link_to_d,
    link_to_order,
)


def field_report(found: QuadraticField, name: FieldName) -> Report:
    """`name` is how the field was asked for."""
    title = math("ℚ(√#)", found.radicand)
    section = Section("invariants", list(_facts(found, title)), "invariants")
    return Report("Real quadratic field", title, [section], list(_notes(found, name)))


def _facts(found: QuadraticField, title: Math) -> Iterator[Fact]:
    def fact(label: str, name: str, value: Inline, statement: Math | None = None) -> Fact:
        if getattr(found, name) is None:
            return Fact(label, aside("not computed"), ())
        if name in found.rests_on_grh:
            value = [value, " ", Styled("(assuming GRH)", "assumed")]
            statement = statement and math('# ~ "(assuming GRH)"', statement)
        return Fact(label, value, [statement] if statement else ())

    defined = math("K = #, ~ D = #", title, found.discriminant)
    yield Fact("field", title, [defined])
    yield Fact("radicand", link_to_d(found.radicand), ())
    yield Fact("discriminant", link_to_order(found.discriminant), ())
    label: Inline = ["2.2.", found.discriminant, ".1"]
    outside = in_the_lmfdb(found.discriminant)
    yield Fact("LMFDB label", Link(label, outside) if outside else label, ())
    if found.integers:
        unit = unit_of(found.integers)
        yield Fact("fundamental unit", unit, [math("ε = #", unit)])
    else:
        length = f"too long to write: in (u + v√D)/2, u has {found.unit_digits or 0:,} digits"
        yield fact("fundamental unit", "unit_digits", length)
    norm, regulator = found.unit_norm or 0, found.regulator or 0.0
    yield fact("its norm", "unit_norm", math("#", norm), math("N(ε) = #", norm))
    yield fact("regulator", "regulator", regulator, math("R ≈ #", regulator))
    h, narrow = found.class_number or 0, found.narrow_class_number or 0
    yield fact("class number", "class_number", h)
    yield fact("narrow class number", "narrow_class_number", narrow)
    cyclic = [math("C_#", order) for order in found.class_group or ()]
    group = joined(" × ", cyclic or [1])
    stated = math("h = #, ~ h^+ = #, ~ Cl(K) ≅ #", h, narrow, group)
    yield fact("class group", "class_group", group if cyclic else "trivial", stated)
    for prime in found.probable_primes:
        assumed = math('"assuming that " # " is prime"', prime)
        yield Fact("hypothesis", ["that ", prime, ", a probable prime, is prime"], [assumed])
    if found.assumes_grh:
        yield Fact("hypotheses", "the generalised Riemann hypothesis (GRH), only where marked", ())
    elif not found.probable_primes:
        yield Fact("hypotheses", "none", ())


def _notes(found: QuadraticField, name: FieldName) -> Iterator[str]:
    yield from name.notes
    if not name.is_label and name.d != found.radicand:
        asked, reduced = brief(name.d), brief(found.radicand)
        yield f"Q(√{asked}) is Q(√{reduced}): a square factor changes nothing."
    if found.class_group is None:
        regulator = "the regulator, the unit's norm and length, " * (found.regulator is None)
        yield (
            f"The extra pari would add {regulator}the class numbers and the class group. "
            f"{HOW_TO_INSTALL}"
        )


def field_record(found: QuadraticField) -> Record:
    """The JSON of `catalog field`."""
    return {
        "radicand": digits(found.radicand),
        "discriminant": digits(found.discriminant),
        "lmfdb_label": found.lmfdb_label,
        "u": found.u and digits(found.u),
        "v": found.v and digits(found.v),
        "unit_digits": found.unit_digits,
        "unit_norm": found.unit_norm,
        "regulator": found.regulator,
        "class_number": found.class_number,
        "narrow_class_number": found.narrow_class_number,
        "class_group": found.class_group,
        "assumes_grh": found.assumes_grh,
        "rests_on_grh": found.rests_on_grh,
        "probable_primes": list(map(digits, found.probable_primes)),
    }
