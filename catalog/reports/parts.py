"""The parts that every report is made of. Each `render_` module sets them for one medium.

A report says what is known, and nothing of how it looks. A part carries the values that it states
under their names, so no medium has a writer of its own for any kind of report.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, NamedTuple, TypeAlias

from ..formats.formulas import Expansion, Math, Terms, joined, math
from ..maths.families import Member
from . import addresses

Data: TypeAlias = Mapping[str, Any]
"""Values by their keys in JSON: integers, formulas, words, truths, and tuples or `Data` of those.

They are not yet text, so a medium that does not write them pays nothing for a long one.
"""

NO_DATA: Data = MappingProxyType({})


class Small(int):
    """A count or a sign, which is a number in JSON. Any other integer is a string there."""


Inline: TypeAlias = "str | int | float | Math | Link | Styled | Values | list[Inline] | None"
"""Words, numbers and formulas within a line."""


class Link(NamedTuple):
    """Content that leads to another page. Other media show the content alone."""

    content: Inline
    address: str
    relation: str | None = None
    """prev or next, among pages of one list."""


class Styled(NamedTuple):
    """Content that a page sets apart. `style` is aside, assumed, strong, palindrome or centre."""

    content: Inline
    style: str


class Values(NamedTuple):
    """Letters with their values, as in x = 3, y = 2."""

    pairs: Sequence[tuple[str | Math, int | Math]]


class Case(NamedTuple):
    """What a paper states under the conditions that `lead` names."""

    lead: Inline
    statements: Sequence["Statement | Table"]


Statement: TypeAlias = "Math | list[Inline] | Case"
"""A formula to display, the words of a sentence, or a case."""

Statements: TypeAlias = "Sequence[Statement] | None"
"""How a paper would state a part: () if another part's statement has it, and None for as it is."""


class Fact(NamedTuple):
    label: Inline
    value: Inline
    data: Data = NO_DATA
    statements: Statements = None
    anchor: str | None = None
    among: str | None = None
    """The key of a list, if its data is one item of that list."""

    def provided(self, **conditions: Math) -> "Fact":
        """The fact under these conditions, which every medium then states. JSON has their keys."""
        fact = self._replace(data={**self.data, **conditions})
        if not (given := [each for each in conditions.values() if each.items]):
            return fact
        holds = joined(",␣", given)
        stated = [
            math("#, ~ #", each, holds) if isinstance(each, Math) else each
            for each in self.statements or ()
        ]
        return fact._replace(value=[self.value, aside(", for ", holds)], statements=stated or None)

    def after(self, *words: Inline) -> "Fact":
        """The fact with the words that lead a paper to its statements."""
        return self._replace(statements=[list(words), *(self.statements or ())])

    def under(self, key: str) -> "Fact":
        """The fact with its data in the inner object of that name."""
        return self._replace(data={key: dict(self.data)})


class Display(NamedTuple):
    """A formula on a line of its own."""

    formula: Math
    caption: Inline = None
    statements: Statements = None
    anchor: str | None = None
    subject: Math | None = None
    """What it equals, which a page has in its title already."""
    data: Data = NO_DATA


class Paragraph(NamedTuple):
    content: Inline
    statements: Statements = None
    style: str | None = None
    data: Data = NO_DATA


class Table(NamedTuple):
    """Columns are of numbers, but for those whose places are in `of_words`."""

    columns: Sequence[Inline]
    rows: Iterable[Sequence[Inline]]
    statements: Statements = None
    anchor: str | None = None
    of_words: Sequence[int] = ()
    data: Data = NO_DATA


class Links(NamedTuple):
    """Where to go next, which only a page shows."""

    links: Sequence[Link]


Part: TypeAlias = Fact | Display | Paragraph | Table | Links


class Section(NamedTuple):
    heading: Inline
    parts: Sequence[Part]
    anchor: str | None = None
    among: str | None = None
    """The key of a list, if the data of all its parts is one item of that list."""


class Rows(NamedTuple):
    """An answer that is a list of numbers, numbered from `first`, and so has every format."""

    columns: tuple[str, ...]
    values: Iterable[Sequence[Any]]
    first: int = 1
    terms: Iterable[tuple[int, int]] | None = None
    """A b-file's indices and terms, if they are not the numbering and the first column."""


@dataclass
class Report:
    kind: str
    title: Math
    sections: list[Section]
    notes: list[str] = field(default_factory=list)
    """How the question was read, and what was left out. A command prints them on standard error."""
    data: Data = field(default_factory=dict)
    """What the title states, and the values of keys that no part may give."""
    rows: Rows | None = None


def capitalised(label: Inline) -> Inline:
    """A label as it starts a line. One that starts with a formula stays as it is."""
    if isinstance(label, list) and label:
        return [capitalised(label[0]), *label[1:]]
    return label[:1].upper() + label[1:] if isinstance(label, str) else label


def small(number: int | None) -> Small | None:
    return None if number is None else Small(number)


def terms_data(expansion: Expansion) -> Data:
    """The keys under which every report has an expansion."""
    preperiod, period, _ = expansion
    return {"a0": (preperiod or period)[0], "period": period, "period_length": Small(len(period))}


def aside(*content: Inline) -> Styled:
    return Styled(list(content), "aside")


def link_to_d(d: int) -> Link:
    return Link(d, addresses.of_d(d))


def link_to_order(discriminant: int) -> Link:
    return Link(discriminant, addresses.of_order(discriminant))


def link_to_field(d: int) -> Link:
    return Link(math("ℚ(√#)", d), addresses.of_field(d))


def place_in_family(member: Member) -> list[Inline]:
    """The member's family, as a link, and its k."""
    key = math("#", Terms(member.family.palindrome))
    return [Link(key, addresses.of_family_with(member)), " at ", math("k = #", member.k)]
