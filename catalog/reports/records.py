"""All that is known of one number, or of one family, computed without a catalogue."""

from typing import Any, NamedTuple

from ..errors import InputError
from ..maths.continuants import Convergent
from ..maths.families import Family, Member, member_of_discriminant, member_of_radicand
from ..maths.periodic import ContinuedFraction, expand
from ..maths.quadratic import QuadraticIrrational, quadratic_irrational
from ..maths.sleepers import Sleeper, sleepers
from ..maths.units import Unit
from ..notation.algebra import write_polynomial, write_quadratic, write_template
from ..notation.formats import digits
from ..notation.palindromes import write_palindrome, write_terms

MAX_CONVERGENTS = 10_000
MAX_CONVERGENT_BITS = 100_000
MAX_MEMBERS = 10_000
# The bits of all the members' s together: their units are several times as long.
MAX_FAMILY_BITS = 2_000_000

Record = dict[str, Any]


class PellFacts(NamedTuple):
    """For √d: the primitive members with that radicand and (if any) that discriminant."""

    of_radicand: Member
    of_discriminant: Member | None
    unit: Unit
    pell: Unit


class NumberReport(NamedTuple):
    number: QuadraticIrrational
    expansion: ContinuedFraction
    convergents: list[Convergent]
    facts: PellFacts | None


def report_number(number: QuadraticIrrational, max_period: int, convergents: int) -> NumberReport:
    facts = None
    if (number.p, number.q) == (0, 1):
        member = member_of_radicand(number.d, max_period)
        expansion = ContinuedFraction((member.s // 2,), member.alpha_period)
        # This member's period is at most about three times as long, so only the first can refuse.
        other = member_of_discriminant(number.d, 4 * max_period) if number.d % 4 < 2 else None
        unit = member.fundamental_unit().over_radicand()
        facts = PellFacts(member, other, unit, unit.positive())
    else:
        expansion = expand(number, max_period)
    terms = zip(range(convergents), expansion.terms(), strict=False)
    if sum(term.bit_length() for _, term in terms) > MAX_CONVERGENT_BITS:
        raise InputError(
            f"Those convergents pass the limit of {MAX_CONVERGENT_BITS:,} bits. Ask for fewer."
        )
    return NumberReport(number, expansion, expansion.convergents(convergents), facts)


def number_record(report: NumberReport) -> Record:
    """The JSON of `catalog show`."""
    number, (preperiod, period), convergents, facts = report
    record: Record = {
        "number": write_quadratic(number),
        "minimal_polynomial": list(map(digits, number.minimal_polynomial)),
        "is_algebraic_integer": number.is_algebraic_integer,
        "a0": digits((preperiod or period)[0]),
        "preperiod": write_terms(preperiod),
        "period": write_terms(period),
        "period_length": len(period),
    }
    if facts:
        member, other, unit, pell = facts
        record |= {
            "d": digits(number.d),
            **_unit_record(unit, pell),
            "family": write_palindrome(member.family.palindrome),
            "k": digits(member.k),
            "discriminant_family": other and write_palindrome(other.family.palindrome),
            "discriminant_k": other and digits(other.k),
        }
    if convergents:
        record["convergents"] = [{"p": digits(p), "q": digits(q)} for p, q in convergents]
    return record


def family_record(family: Family, ks: range, a0: int | None) -> Record:
    """The columns of `families`, and the family's rows of `sleepers` and `entries`."""
    count = ks.stop - ks.start
    largest_s = family.member(ks.start).s + count * family.a_n
    if count > MAX_MEMBERS or count * largest_s.bit_length() > MAX_FAMILY_BITS:
        raise InputError(
            f"That passes the limit of {MAX_MEMBERS:,} members, or of {MAX_FAMILY_BITS:,} bits in "
            "their values of s. Ask for fewer with --k."
        )
    key, m = write_palindrome(family.palindrome), family.m
    shared = {
        "palindrome": list(map(digits, family.palindrome)),
        "n": family.n,
        "m": m and digits(m),
    }
    members = [
        {"family": key, "k": digits(k)} | shared | _member_record(family.member(k), a0) for k in ks
    ]
    least = family.least_sqrt()
    return {
        "family": key,
        **shared,
        **{name: digits(getattr(family, name)) for name in Family._fields[1:]},
        "has_sqrt": family.has_sqrt,
        "s": write_polynomial((family.a_n, family.s0), "k"),
        "t": write_polynomial((-family.b_n, family.t0), "k"),
        "d": write_polynomial(family.d_polynomial, "k"),
        "least_sqrt": least and {"k": digits(least.k), "radicand": digits(least.d // 4)},
        "sleepers": [{"family": key} | _sleeper_record(each) for each in sleepers(family)],
        "members": members,
    }


def _sleeper_record(sleeper: Sleeper) -> Record:
    return {
        "k_from": digits(sleeper.k_from),
        "k_step": sleeper.k_step,
        "s_is_even": sleeper.s_is_even,
        "period_length": sleeper.period_length,
        "template": write_template(sleeper.template),
    }


def _member_record(member: Member, a0: int | None) -> Record:
    root, half_unit = member.expansion(), member.fundamental_unit()
    unit = half_unit.least_whole_power()
    return {
        **{name: digits(getattr(member, name)) for name in ("s", "t", "d")},
        "radicand": member.radicand and digits(member.radicand),
        "alpha_period_length": len(member.alpha_period),
        "is_primitive": member.is_primitive,
        "is_first": member.k == member.family.k_min,
        "u": digits(half_unit.u),
        "v": digits(half_unit.v),
        "a0": digits(root.a0),
        "period": list(map(digits, root.period)),
        "period_length": len(root.period),
        **_unit_record(unit, unit.positive()),
        **({} if a0 is None else {"shifted": _shifted(member, a0)}),
    }


def _unit_record(unit: Unit, pell: Unit) -> Record:
    return {
        "x": digits(unit.x),
        "y": digits(unit.y),
        "norm": unit.norm,
        "pell_x": digits(pell.x),
        "pell_y": digits(pell.y),
        "regulator": unit.regulator,
    }


def _shifted(member: Member, a0: int) -> Record:
    """Corollary 1's number a0 + α."""
    return {
        "a0": digits(a0),
        "number": write_quadratic(quadratic_irrational(2 * a0 - member.s, member.d, 2)),
        "minimal_polynomial": list(map(digits, member.minimal_polynomial(a0))),
    }
