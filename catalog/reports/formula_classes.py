"""A section for each residue class on which the expansion of a formula's √d, or α, is proved."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from ..errors import PeriodTooLongError
from ..formats.algebra import formula_of, root_expansion
from ..formats.formulas import Math, Terms, Words, math
from ..formats.runs import region_formula, runs_expansion
from ..limits import MAX_EARLIER
from ..maths.big import is_square
from ..maths.continuants import convergents
from ..maths.creepers import ProvedClass, expanded
from ..maths.letters import Term
from ..maths.periods import period_limit
from ..maths.polynomial_roots import BoundedClass
from ..maths.runs import Bounds, Expanded, Region
from .addresses import of_d, of_family, of_order
from .cases import case_data
from .members import solution_fact
from .parts import Data, Fact, Inline, Link, Section, Small, aside, terms_data
from .symbols import Symbols

AnyClass: TypeAlias = BoundedClass | ProvedClass

_EARLIER_PERIOD = 10_000
# The solution of a longer period of powers would take seconds, and fill pages.
_MOST_TERMS_SOLVED = 60


class Earlier(NamedTuple):
    """A value before a class's formula holds. It has an expansion, or a remark on why not."""

    n: int
    d: int | None
    root: Expanded | None
    remark: str | None


def class_section(d: Term, own: AnyClass, of_alpha: bool = False) -> Section:
    holds = holds_formula(d.letters[0], own)
    facts = [*_class_facts(d, own, of_alpha), *_earlier_facts(d, own, of_alpha)]
    if of_alpha:
        return Section([_alpha(d, own), ", for ", holds], facts, among="alpha_classes")
    return Section(["for ", holds], facts, among="classes")


def holds_formula(letter: str, own: AnyClass) -> Math:
    return region_formula(_region(letter, own))


def class_data(own: AnyClass) -> Data:
    return {key: Small(getattr(own, key)) for key in ("modulus", "residue", "n_from")}


def earlier_values(d: Term, own: AnyClass, of_alpha: bool = False) -> Iterator[Earlier]:
    """The last values of the class before its `n_from`, each expanded directly."""
    for n in range(own.residue, own.n_from, own.modulus)[-MAX_EARLIER:]:
        value = d.at(**{d.letters[0]: n})
        if not isinstance(value, int):
            yield Earlier(n, None, None, "no integer")
        elif value < 0 or is_square(value):
            yield Earlier(n, value, None, "negative" if value < 0 else "a square")
        elif of_alpha and value % 4 > 1:
            yield Earlier(n, value, None, "no discriminant")
        else:
            try:
                yield Earlier(n, value, expanded(value, of_alpha, _EARLIER_PERIOD), None)
            except PeriodTooLongError:
                limit = period_limit(value, _EARLIER_PERIOD)
                yield Earlier(n, value, None, f"with a period of over {limit:,} terms")


def _region(letter: str, own: AnyClass) -> Region:
    return Region((Bounds(letter, own.modulus, own.residue, own.n_from),))


def _alpha(d: Term, own: AnyClass) -> Math:
    is_odd = d.at(**{d.letters[0]: own.n_from}) % 2
    return Symbols(d.letters)("α = (1 + √d)/2" if is_odd else "α = √d/2")


def _class_facts(d: Term, own: AnyClass, of_alpha: bool) -> Iterator[Fact]:
    whole, length = own.expansion, own.period_length
    holds = holds_formula(d.letters[0], own)
    period = whole.runs[0].terms if isinstance(length, int) else None
    written = root_expansion(own.a0, period) if period else runs_expansion(whole)
    data = {
        **class_data(own),
        "holds": holds,
        **case_data(whole, _region(d.letters[0], own)),
        **(terms_data(written) if period else {"period": None}),
        "expansion": written,
    }
    subject = Symbols(d.letters)("α" if of_alpha else "√d")
    stated = [math('# = #, ~ "period "#', subject, written, formula_of(length))]
    yield Fact("expansion", math("#", written), data, stated)
    rest: Data = {"earlier_count": Small(own.n_from // own.modulus), "earlier": ()}
    if not of_alpha:
        rest = {**dict.fromkeys(("x", "y", "norm", "family")), **rest}
    yield Fact("period", length if period else formula_of(length), rest, ())
    if period and not of_alpha:
        yield from _sleeper_facts(d, own, period)


def _sleeper_facts(d: Term, own: AnyClass, period: tuple[Term, ...]) -> Iterator[Fact]:
    if isinstance(own, BoundedClass):
        yield solution_fact(own.x, own.y, own.norm, Symbols(d.letters))
    elif len(period) <= _MOST_TERMS_SOLVED:
        x, y = deque(convergents([own.a0, *period[:-1]]), maxlen=1)[0]
        yield solution_fact(x, y, (-1) ** len(period), Symbols(d.letters))
    if all(isinstance(term, int) for term in period[:-1]):
        key = math("#", Terms(period[:-1]))
        yield Fact("family", Link(key, of_family(period[:-1])), {"family": key})


def _earlier_facts(d: Term, own: AnyClass, of_alpha: bool) -> Iterator[Fact]:
    (letter,) = d.letters
    name = Symbols(d.letters)("d")
    for place, (n, value, root, remark) in enumerate(earlier_values(d, own, of_alpha)):
        terms = root and root_expansion(*root)
        shown: Inline = [name, " is ", remark]
        stated = math('#" is "#', name, Words(remark or ""))
        if value is not None and terms:
            number = math(("(1 + √#)/2" if value % 2 else "√#/2") if of_alpha else "√#", value)
            shown = Link(math("# = #", number, terms), (of_order if of_alpha else of_d)(value))
            stated = math("# = #", number, terms)
        elif value is not None:
            shown = [math("# = #", name, value), aside(", ", remark)]
            stated = math("# = #,␣#", name, value, Words(remark or ""))
        named = {"n": Small(n), "d": value, "expansion": terms, "remark": remark}
        label = math("# = #", letter, n)
        fact = Fact(label, shown, named, [math("#: ~ #", label, stated)], among="earlier")
        yield fact if place else fact.after("Before that range:")
    if (count := own.n_from // own.modulus) > MAX_EARLIER:
        yield Fact("earlier", [f"these are the last {MAX_EARLIER} of ", count, " such values"])
