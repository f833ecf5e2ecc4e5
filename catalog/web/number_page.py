"""The page of a d, of any other quadratic irrational, or of a fraction."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import accumulate, count, islice
from pathlib import Path

from flask import request

from ..errors import PeriodTooLongError
from ..formats.algebra import quadratic
from ..formats.cells import Format
from ..formats.printers import plain
from ..formats.shortening import IN_A_CELL
from ..limits import (
    MAX_CONVERGENT_BITS,
    MAX_CYCLES,
    MAX_PAGE_CONVERGENTS,
    MAX_PAGE_PERIOD,
    MAX_STEP_DIGITS,
)
from ..maths.big import is_square, to_decimal
from ..maths.families import Member
from ..maths.periodic import first_terms
from ..maths.periods import period_limit
from ..parsing.numbers import read_number
from ..reports.addresses import address, of_family_with
from ..reports.cycles import with_minus_and_cycles
from ..reports.holdings import covered, table_with
from ..reports.numbers import (
    FractionFacts,
    NumberFacts,
    PellFacts,
    fraction_facts,
    number_report,
    read_facts,
)
from ..reports.parts import (
    Fact,
    Inline,
    Link,
    Links,
    Paragraph,
    Part,
    Section,
    Styled,
    link_to_d,
    link_to_field,
)
from ..reports.steps import digits_of_steps, report_with_steps
from .cuts import cut, download_link, is_a_download, link_to_the_command, this_page_with
from .limits import bounded
from .opening import opened
from .recipes import Recipe, command, literal
from .rendering import COMPUTED, Page, render, report_page

_FIRST_CONVERGENTS = _FIRST_TERMS = 20
# A download has limits of time and memory that the command has not.
_MOST_STEP_DIGITS = MAX_STEP_DIGITS // 10
# Each is a parameter, a flag of `show`, and the anchor of the section that it adds.
_ADDED_BY = {"steps": "Steps", "cycles": "Cycles", "minus": "Minus continued fraction"}
_STANDING = {
    "expansions": "In the catalogue",
    "census": "In the census, which has its period length and regulator. The rest is computed.",
    None: COMPUTED,
}


def number_page(db: Path, text: str) -> Page:
    listed = bounded("convergents", 0, MAX_PAGE_CONVERGENTS) or 0
    asked = [name for name in _ADDED_BY if name in request.args]
    try:
        found, notes = read_facts(text, MAX_PAGE_PERIOD, listed, "cycles" in asked)
    except PeriodTooLongError as error:
        if is_a_download():
            raise
        return _first_terms_page(text, error)
    if isinstance(found, FractionFacts) and not listed:
        most = _most_convergents(found)
        found = fraction_facts(
            found.number, most if is_a_download() else min(most, _FIRST_CONVERGENTS)
        )
    page: Callable[..., Page] = report_page
    if "steps" in asked:
        whole = download_link("the JSON has them all.", format="json")
        if digits_of_steps(found) > _MOST_STEP_DIGITS:
            page = partial(report_page, formats=[Format.TABLE, Format.LATEX])
            whole = link_to_the_command(
                "too many to download. With --full, the command writes up to "
                f"{MAX_STEP_DIGITS:,} digits."
            )
        report = report_with_steps(found, request.args.get("format") == "json", whole)
    else:
        report = number_report(found)
    report = with_minus_and_cycles(report, found, "minus" in asked, "cycles" in asked)
    report.notes = notes
    report.sections = [
        each._replace(parts=[*each.parts, *_further_convergents(found)])
        if each.anchor == "convergents"
        else each
        for each in report.sections
    ]
    options = ["--convergents", str(len(found.convergents))] if found.convergents else []
    onward = (
        []
        if options
        else [Link("Convergents", this_page_with(convergents=_FIRST_CONVERGENTS) + "#convergents")]
    )
    has_cycles = not isinstance(found, FractionFacts) and found.order.discriminant <= MAX_CYCLES
    onward += [
        Link(label, f"{this_page_with(**{name: 1})}#{name}")
        for name, label in _ADDED_BY.items()
        if name not in asked and (has_cycles or name != "cycles")
    ]
    options += [f"--{name}" for name in asked]
    shown = command("show", plain(report.title), *options)
    if isinstance(found, FractionFacts):
        report.sections.append(Section(None, [Links(onward)]))
        return page(report, Recipe(shown, None), without_sql="The catalogue holds no fractions.")
    if not found.facts:
        report.sections.append(Section(None, [Links(onward)]))
        discriminant = found.order.discriminant
        with opened(db) as catalogue:
            is_held = covered(catalogue, "orders", [discriminant])
        sql = f"SELECT * FROM orders WHERE discriminant = {literal(discriminant)}"
        absent = "The catalogue has neither this number nor its order."
        return page(report, Recipe(shown, sql if is_held else None), without_sql=absent)
    d, length = found.number.d, len(found.expansion.period)
    alike = Link("Every d with this period length", address("/query/d_with_period", length=length))
    neighbours: list[Part] = [*_neighbours(d, found.facts), Links([alike, *onward])]
    report.sections.append(Section("neighbours", neighbours, "neighbours"))
    with opened(db) as catalogue:
        table = table_with(catalogue, d)
    source = "census" if table == "census" else "expansions JOIN units USING (d)"
    recipe = Recipe(
        command("show", d, *options),
        f"SELECT * FROM {source} WHERE d = {literal(d)}",
        after=None if table else command("add", "d", d, "--db", db),
    )
    return page(report, recipe, _STANDING[table], is_held=bool(table))


def _first_terms_page(text: str, error: PeriodTooLongError) -> str:
    """A link cannot know that its number's period is too long, so the page says what it can."""
    number, notes = read_number(text)
    return render(
        "too_long.html",
        title=plain(written := quadratic(number), IN_A_CELL),
        number=written,
        notes=notes,
        terms=first_terms(number, _FIRST_TERMS),
        message=error.cause,
        field=link_to_field(number.d),
        recipe=Recipe(command("show", plain(written)), None),
    )


def _most_convergents(found: FractionFacts | NumberFacts) -> int:
    """How many a page can list."""
    terms = found.terms if isinstance(found, FractionFacts) else found.expansion.terms()
    sizes = accumulate(term.bit_length() for term in islice(terms, MAX_PAGE_CONVERGENTS))
    return sum(size <= MAX_CONVERGENT_BITS for size in sizes)


def _further_convergents(found: FractionFacts | NumberFacts) -> list[Paragraph]:
    shown, most = len(found.convergents), _most_convergents(found)
    total = len(found.terms) if isinstance(found, FractionFacts) else None
    if shown == total:
        return []
    more = most if total else min(most, 5 * shown)
    if more > shown:
        words = f"All {more:,}" if more == total else f"The first {more:,}"
        link = Link(words, this_page_with(convergents=more) + "#convergents")
    else:
        link = link_to_the_command("A page lists no more, so ask the command.")
    whole = f"{total:,}" if total else "infinitely many"
    return [cut(f"The list stops at {shown:,} of {whole} convergents.", link)]


def _neighbours(d: int, facts: PellFacts) -> list[Fact]:
    def among(links: Iterable[Link]) -> Inline:
        shown = (Styled(d, "strong") if link.content == d else link for link in links)
        return Styled([[each, " "] for each in shown], "among")

    found = [
        Fact("non-squares", among(map(link_to_d, _nearby_radicands(d, 3)))),
        Fact("same palindrome", among(_nearby_members(facts.of_radicand, 2, as_radicands=True))),
    ]
    if other := facts.of_discriminant:
        found.append(
            Fact("as a discriminant", among(_nearby_members(other, 2, as_radicands=False)))
        )
    return found


def _nearby_radicands(d: int, each_side: int) -> list[int]:
    """List d among the nearest non-squares.

    >>> _nearby_radicands(3, 2)
    [2, 3, 5, 6]
    """

    def nearest(numbers: Iterable[int]) -> list[int]:
        return list(islice((each for each in numbers if not is_square(each)), each_side))

    return [*reversed(nearest(range(d - 1, 1, -1))), d, *nearest(count(d + 1))]


def _nearby_members(member: Member, each_side: int, as_radicands: bool) -> list[Link]:
    """Link to the d of the nearest primitive members, or to the nearest radicands."""
    family, k = member.family, member.k

    def nearest(ks: Iterable[int], most: int) -> list[Link]:
        primitive = (each for each in map(family.member, ks) if each.is_primitive)
        return list(islice(filter(None, map(link, primitive)), most))

    def link(other: Member) -> Link | None:
        if not (d := other.radicand if as_radicands else other.d):
            return None
        length = family.n + 1 if as_radicands else len(other.expansion().period)
        if length <= period_limit(d, MAX_PAGE_PERIOD):
            return link_to_d(d)
        # The page of so long a d would not walk this period, which its family's page knows.
        return Link(d, of_family_with(member, to_decimal(other.k)) + "#members")

    before = nearest(range(k - 1, family.k_min - 1, -1), each_side)
    return [*reversed(before), *nearest(count(k), each_side + 1)]


PAGES = {
    "/d/<path:text>": number_page,
    "/number": lambda db: number_page(db, request.args.get("x", "")),
}
