"""The page of a family."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from flask import request

from ..errors import InputError
from ..formats.algebra import write_palindrome
from ..formats.counts import counted
from ..formats.formulas import math
from ..formats.printers import plain
from ..limits import MAX_FAMILY_BITS, MAX_PAGE_DIGITS, MAX_PAGE_PERIOD
from ..maths.big import to_decimal
from ..maths.block_families import family_with_letters
from ..maths.families import Family, Member, family, member_of_discriminant
from ..maths.letters import Term
from ..parsing.family_names import has_letters, lettered_ks, named_palindrome
from ..parsing.formulas import letters_in
from ..parsing.integers import parse_integer, parse_range
from ..reports.addresses import address, of_field
from ..reports.families import family_report
from ..reports.holdings import FamilyHoldings, family_holdings
from ..reports.parts import (
    Inline,
    Link,
    Links,
    Paragraph,
    Part,
    Section,
    Table,
    aside,
    link_to_d,
    link_to_field,
    small,
)
from .cuts import cut, this_page_with
from .limits import bounded
from .opening import opened
from .recipes import Recipe, command, literal
from .rendering import COMPUTED, Page, render, report_page

_MEMBERS, _MOST_MEMBERS = 12, 500
# Past this many terms, each member is long enough to be slow.
_LONG_PALINDROME, _MEMBERS_IF_LONG = 500, 3
_NAMING = "palindrome", "d", "n", "m", "fibonacci_word"


def family_page(db: Path, text: str | None = None) -> Page:
    text = request.args.get("palindrome") if text is None else text
    if text is None and not request.args:
        return render("family_form.html")
    terms, k = _named(text), request.args.get("k", "").strip()
    naming = {name: request.args[name] for name in _NAMING if name in request.args}
    page = partial(report_page, template="family.html", path=address(request.path), naming=naming)
    if has_letters(terms) or letters_in(k):
        report = family_report(family_with_letters(terms), lettered_ks(k) if k else None)
        recipe = Recipe(command("family", plain(report.title), *(["--k", k] if k else [])), None)
        return page(report, recipe, without_sql="The catalogue holds no letters.", k=k)
    own = family(terms)
    ks = _chosen(own)
    # The page leaves the members' units and periods, which are most of the work, to its downloads.
    in_full = ks if request.args.get("format") else ks[:0]
    report, key = family_report(own, in_full), write_palindrome(own.palindrome)
    members = list(map(own.member, ks))
    with opened(db) as catalogue:
        held = family_holdings(catalogue, key, [each.d for each in members])
    name, shown = key[1:-1] or "[]", _written(ks)
    recipe = Recipe(
        command("family", name, "--k", shown),
        f"SELECT * FROM members WHERE family = {literal(own.palindrome)}\n"
        f"AND k BETWEEN {literal(ks[0])} AND {literal(ks[-1])} ORDER BY k",
        after=None
        if held.ks.issuperset(ks)
        else command("add", "palindromes", name, "--k", shown, "--db", db),
    )
    parts: list[Part] = [
        *_members_table(members, held),
        cut("There is a member for every larger k.", *_other_members(own, ks)),
        Links(list(_links(own, key))),
    ]
    report.sections.append(Section("members", parts, "members"))
    standing = f"In the catalogue, with {counted(len(held.ks), 'member')}" if held.ks else COMPUTED
    return page(report, recipe, standing, is_held=bool(held.ks), k=shown)


def _members_table(members: list[Member], held: FamilyHoldings) -> tuple[Table, Paragraph]:
    def row(member: Member) -> list[Inline]:
        cells: list[Inline] = [member.k, member.s, link_to_d(member.d)]
        cells += member.radicand and link_to_d(member.radicand), len(member.expansion().period)
        if order := held.orders.get(member.d):
            field = order["field"]
            cells += order["class_number"], link_to_field(field["radicand"]), field["class_number"]
        else:
            cells += aside("–"), Link(math("ℚ(√d)"), of_field(member.d)), aside("–")
        remarks = ["computed"] if held.ks and member.k not in held.ks else []
        remarks += [] if member.is_primitive else ["not primitive"]
        return [*cells, aside(", ".join(remarks))]

    columns: list[Inline] = [*map(math, "ksd"), "radicand", ["period of ", math("√d")]]
    columns += math("h(d)"), "field", math("h"), None
    legend: list[Inline] = [math("h(d)"), " is the class number of ", math("ℤ[α]"), ", and "]
    legend += math("h"), " that of its field."
    if any(member.d not in held.orders for member in members):
        legend += (
            " A dash is past the catalogue’s orders: the field’s page computes ",
            math("h"),
            ".",
        )
    data = {"class_numbers": [_class_numbers(member, held) for member in members]}
    table = Table(columns, list(map(row, members)), of_words=(6, 8), data=data)
    return table, Paragraph(aside(*legend))


def _class_numbers(member: Member, held: FamilyHoldings) -> dict[str, int | None]:
    """They are None past the catalogue's orders."""
    order = held.orders.get(member.d, {})
    field = order.get("field", {})
    return {
        "k": member.k,
        "d": member.d,
        "class_number": small(order.get("class_number")),
        "field_radicand": field.get("radicand"),
        "field_class_number": small(field.get("class_number")),
    }


def _other_members(own: Family, ks: range) -> Iterator[Link]:
    earlier = range(max(own.k_min, ks.start - len(ks)), ks.start)
    later = range(ks.stop, ks.stop + len(ks))
    for words, relation, others in (("← Earlier", "prev", earlier), ("Later →", "next", later)):
        if others:
            yield Link(words, this_page_with(k=_written(others)) + "#members", relation)


def _links(own: Family, key: str) -> Iterator[Link]:
    if own.n <= _LONG_PALINDROME:
        yield Link("Every catalogued class number", address("/query/family_fields", palindrome=key))
        if own.has_sqrt:
            roots = address("/query/d_with_palindrome", palindrome=key)
            yield Link("Every square root with this palindrome", roots)


def _named(text: str | None) -> tuple[Term, ...]:
    """In any way that `catalog family` takes, or by the d of a primitive member."""
    given = request.args
    if text is None and "d" in given:
        return member_of_discriminant(
            parse_integer(given["d"]), 4 * MAX_PAGE_PERIOD
        ).family.palindrome
    n = given["n"] if letters_in(given.get("n", "")) else bounded("n", 0, MAX_PAGE_PERIOD)
    word = given.get("fibonacci_word")
    return named_palindrome(text, n, given.get("m"), word, MAX_FAMILY_BITS // 10)


def _chosen(own: Family) -> range:
    if not (text := request.args.get("k", "").strip()):
        count = _MEMBERS if own.n <= _LONG_PALINDROME else _MEMBERS_IF_LONG
        return range(own.k_min, own.k_min + count)
    low, high = parse_range(text)
    if high - low >= _MOST_MEMBERS or (high - low) * own.n > MAX_PAGE_DIGITS:
        raise InputError(
            f"A page has at most {_MOST_MEMBERS} members, and fewer of a long palindrome. "
            "`catalog family` lists more."
        )
    if (high - low + 1) * own.member(high).s.bit_length() > MAX_FAMILY_BITS:
        raise InputError(
            f"These members pass the limit of {MAX_FAMILY_BITS:,} bits in their values of s. "
            "Ask for fewer."
        )
    return range(low, high + 1)


def _written(ks: range) -> str:
    return f"{to_decimal(ks.start)}..{to_decimal(ks.stop - 1)}"


PAGES = {"/family/<path:text>": family_page, "/family": family_page}
