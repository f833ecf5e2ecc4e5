"""A user's file of d or of palindromes. What is ambiguous is refused, with its line and cause."""

import re
from itertools import pairwise

from ..errors import DomainError, InputError
from .columns import Cell, content_lines, decode, headed_column, json_column
from .field_names import is_label, radicand_of_label
from .integers import keyboard_text, parse_palindrome, plain_integer, quoted
from .system_files import bare_list, system_column

# Thousands between one kind of mark, and perhaps decimals after another.
_GROUPED = re.compile(
    r"[+-]?[0-9]{1,3}([,.' \u00a0\u202f’])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?"
)
_SCIENTIFIC = re.compile(r"[+-]?[0-9]+(?:[.,][0-9]*)?[eE][+-]?[0-9]+")
# A whole number that passed through a double, and was short enough to survive it.
_WHOLE_FLOAT = re.compile(r"([0-9]{1,15})\.00?")
_LIST_SEPARATOR = re.compile(r"\s*[,;]\s*|\s+")
_LIST_ENDING = re.compile(r"[,;\s]*(?:\.\.\.|…|\.)?$")


def read_radicands(data: bytes, column: str | None = None) -> list[int]:
    """Every d in a file, in order, with squares and repeats."""
    text = decode(data)
    cells = None if column else entry_terms(text)
    if cells is None:
        text = bare_list(text)
        cells = _column(text, column, ("d", "lmfdb_label", "label"))
    if cells is None:
        cells = _bare_integers(content_lines(text))
    return [_radicand(cell) for cell in cells]


def read_palindromes(data: bytes, column: str | None = None) -> list[tuple[int, ...]]:
    """Every palindrome in a file, in order, with repeats."""
    text = decode(data)
    cells = _column(text, column, ("palindrome", "family"))
    if cells is None:
        # A spreadsheet pads short rows with its delimiter.
        cells = [Cell(place, line.rstrip(",;\t ")) for place, line in content_lines(text)]
    return [_palindrome(cell) for cell in cells]


def _column(text: str, chosen: str | None, usual: tuple[str, ...]) -> list[Cell] | None:
    names = (chosen.strip(),) if chosen else usual
    cells = system_column(text, names)
    if cells is None:
        cells = json_column(text, names)
    if cells is None:
        cells = headed_column(text, names)
    if cells is None and chosen:
        raise InputError(f"No header has a column {quoted(chosen)}.")
    lines = content_lines(text)[:1] if cells is None else []
    if (
        lines
        and not is_label(lines[0].text)
        and re.search(r"[^\W\d]{2}|^\W*[^\W\d]", lines[0].text)
    ):
        raise lines[0].refuse(
            f"{quoted(lines[0].text)} is neither a value nor above a column {usual[0]!r}.",
            advice="Name the column with {column}, or start the line with #.",
        )
    return cells


def _unquoted(text: str) -> str:
    """Without the marks that keep a spreadsheet from taking text for a number."""
    match = re.fullmatch(r'=?"(.*)"|\'(.*?)\'?', text)
    return (match[1] or match[2] or "").strip() if match else text


def _bare_integers(lines: list[Cell]) -> list[Cell]:
    """One value a line, a b-file, or one list that may run over several lines."""
    brackets = lines[0].text[0] + lines[-1].text[-1] if lines else ""
    if brackets in ("[]", "{}", "()"):
        lines[0] = lines[0]._replace(text=lines[0].text[1:].strip())
        lines[-1] = lines[-1]._replace(text=lines[-1].text[:-1].strip())
        lines = [line for line in lines if line.text]
    lines = _with_commas_trailing(lines)
    bare = [_unquoted(_LIST_ENDING.sub("", line.text, count=1)) for line in lines]
    words = [_LIST_SEPARATOR.split(text) if text else [] for text in bare]
    if _is_bfile([keyboard_text(line.text) for line in lines]):
        return [Cell(line.place, pair[1]) for line, pair in zip(lines, words, strict=True)]
    is_one_list = all(line.text.endswith((",", ";")) for line in lines[:-1])
    # Parentheses are no sign of a list: a spreadsheet writes a negative number as (1,234).
    commas_separate = is_one_list and _has_bare_commas(lines, bare, brackets in ("[]", "{}"))
    for line, text, values in zip(lines, bare, words, strict=True):
        if len(values) < 2 or commas_separate:
            continue
        for piece in re.split(r"[,;]\s+|;", text):
            if _GROUPED.fullmatch(piece) or _SCIENTIFIC.fullmatch(piece):
                raise _not_an_integer(Cell(line.place, piece))
        is_pair = re.fullmatch(r"[0-9]+(?:,|\s+)[0-9]+", text)
        is_row = _mixes_separators(text) or (
            len(lines) > 1 and not re.search("[,;]", text) and "\t" in text
        )
        if not is_one_list or is_pair or is_row:
            raise line.refuse(
                f"{quoted(text)} could be a list, or a row of a table with no header. Add a header "
                "with a column d, give one value a line, or for a list end each line with a comma."
            )
    return [
        Cell(line.place, word) for line, some in zip(lines, words, strict=True) for word in some
    ]


def _mixes_separators(text: str) -> bool:
    """A list has one kind of separator. With two, as in `11 3;3,6`, one of them parts columns."""
    return len({separator.strip() for separator in _LIST_SEPARATOR.findall(text)}) > 1


def _with_commas_trailing(lines: list[Cell]) -> list[Cell]:
    """Some lists break before the comma. A table with an empty first column has one on top too."""
    if len(lines) < 2 or lines[0].text[0] == "," or any(line.text[0] != "," for line in lines[1:]):
        return lines
    *wrapped, last = (line._replace(text=line.text.removeprefix(",").strip()) for line in lines)
    return [*(line._replace(text=line.text + ",") for line in wrapped), last]


def _has_bare_commas(lines: list[Cell], bare: list[str], is_bracketed: bool) -> bool:
    """Whether commas alone part the values. A line like 97,101,5 shows it for 103,107 too."""
    if any(re.search(r"[^0-9,]|,0[0-9]", text) for text in bare):
        return False
    # A pair may be a decimal, or a row of a table whose every line ends in a comma.
    is_wrapped = len(lines) > 1 and not lines[-1].text.endswith(",")
    commas = 1 if is_wrapped else 2
    return is_bracketed or any(
        text.count(",") >= commas and not _GROUPED.fullmatch(text) for text in bare
    )


def _is_bfile(lines: list[str]) -> bool:
    """Whether every line is two integers, the first rising from a start that a sequence has."""
    pairs = [re.fullmatch(r"(-?[0-9]{1,18})[ \t]+[+-]?[0-9]+", line) for line in lines]
    indices = [int(pair[1]) for pair in pairs if pair]
    if len(indices) < max(len(lines), 2):
        return False
    if all(later == earlier + 1 for earlier, later in pairwise(indices)):
        return True
    # Some b-files skip indices, but so does a column of numbers with spaces between thousands.
    rising = all(earlier < later for earlier, later in pairwise(indices))
    return rising and indices[0] in (0, 1) and not all(map(_GROUPED.fullmatch, lines))


def _radicand(cell: Cell) -> int:
    text = _unquoted(cell.text)
    if is_label(text):
        try:
            return radicand_of_label(text)
        except (InputError, DomainError) as error:
            raise cell.refuse(str(error)) from error
    whole = _WHOLE_FLOAT.fullmatch(text)
    value = plain_integer(whole[1] if whole else text)
    if value is None:
        raise _not_an_integer(cell._replace(text=text))
    if value < 0:
        raise cell.refuse(f"{quoted(text)} is negative, so its square root is not a real number.")
    return value


def _not_an_integer(cell: Cell) -> InputError:
    if not cell.text:
        return cell.refuse("the value is missing.")
    if _SCIENTIFIC.fullmatch(cell.text):
        cause = "is in scientific notation, so its digits may be gone. Export the column as text."
    elif _GROUPED.fullmatch(cell.text):
        cause = (
            "is ambiguous: one number or several? Write a number without separators, "
            "and a list with a comma and a space."
        )
    else:
        cause = "is not a whole number."
    return cell.refuse(f"{quoted(cell.text)} {cause}")


def _palindrome(cell: Cell) -> tuple[int, ...]:
    text = _unquoted(cell.text)
    if not text:
        raise cell.refuse("the value is missing. The empty palindrome is written [].")
    if _mixes_separators(text.strip("[](){} \t,;")):
        raise cell.refuse(
            f"{quoted(text)} could be a palindrome, or a row of a table with no header. Add a "
            "header with a column palindrome, or put commas between all its terms."
        )
    try:
        return parse_palindrome(text)
    except (InputError, DomainError) as error:
        raise cell.refuse(str(error)) from error


_FIELD = re.compile(r"%([A-Za-z])(?:\s+(A[0-9]{6,}))?(?:\s+(.*))?")
_NUMBERS_ALONE = re.compile(r"[-0-9,\s]+")
# Older entries give absolute values in the first three, and the signed terms in the others.
_UNSIGNED, _SIGNED = "STU", "VWX"


def entry_terms(text: str) -> list[Cell] | None:
    """The terms, each with its line. None unless the text is such an entry."""
    if not re.search(r"^[ \t]*%[STU][ \t]+(?:A[0-9]{6}|-?[0-9])", text, re.MULTILINE):
        return None
    fields: dict[str, Cell] = {}
    entries = set()
    for line in content_lines(text):
        if _NUMBERS_ALONE.fullmatch(line.text):
            raise line.refuse(
                f"{quoted(line.text)} is outside the %S, %T and %U lines. "
                "Join it to the line it belongs to, or remove it."
            )
        field = _FIELD.fullmatch(line.text)
        if not field or field[1] not in _UNSIGNED + _SIGNED:
            continue
        entries.add(field[2])
        if field[1] in fields or len(entries) > 1:
            raise line.refuse("a second sequence starts here. Give one entry at a time.")
        fields[field[1]] = Cell(line.place, field[3] or "")
    letters = _SIGNED if fields.keys() & set(_SIGNED) else _UNSIGNED
    given = [letter for letter in letters if letter in fields]
    terms = []
    for expected, letter in zip(letters, given, strict=False):
        place, listed = fields[letter]
        if letter != expected:
            raise fields[letter].refuse(f"%{letter} has no %{expected} line, so terms are missing.")
        terms += [Cell(place, term.strip()) for term in listed.removesuffix(",").split(",")]
    return terms or None
