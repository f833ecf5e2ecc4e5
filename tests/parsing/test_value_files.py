import textwrap

import pytest

from catalog import InputError
from catalog.parsing.value_files import read_palindromes, read_radicands

BIG = 123456789012345678901234567891
VALUES = [61, 109, 1000099, BIG]
LINES = "".join(f"{d}\n" for d in VALUES)


def table(header, row):
    return header + "".join(row.format(d=d, i=i) for i, d in enumerate(VALUES, start=1))


FORMS = {
    "lines": LINES,
    "comments": "# mine\n\n" + LINES.replace("61\n", "61  # Fermat\n\n"),
    "OEIS list": f"61, 109, 1000099, {BIG}",
    "wrapped list": f"61,109,1000099,\n{BIG}, ...\n",
    "bare commas": f"61,109,\n1000099,{BIG}\n",
    "commas that lead": f"61,109\n,1000099,{BIG}\n",
    "OEIS entry": "Search: id:a000000\n\n%I A000000 #7 Jan 01 2020\n%S A000000 61,109,\n"
    f"%T A000000 1000099,\n%U A000000 {BIG}\n%N A000000 Some, d, of mine.\n%O A000000 1,1\n",
    "OEIS lines": f"%S 61,109,\n%T 1000099,{BIG}\n",
    "bracketed": str(VALUES),
    "spaces": f"61 109 1000099 {BIG}",
    "b-file": table("# A000000\n", "{i} {d}\n"),
    "one column": "D\n" + LINES,
    "csv": table("note,d\n", '"a, b",{d}\n'),
    "notes of two lines": table("d,note\n# 7,old\n#8,old\n", '{d},"two\n# lines"\n'),
    "tsv": table("D\tn\n", "{d}\t{i}\n"),
    "semicolons": table("sep=;\nMy values, 2026\n\n n ; d ;\n", "{i}; {d} ;\n;;\n"),
    "numbered": table("#,d\n", "{i},{d}\n"),
    "kept as text": table("d,n\n", '"=""{d}""",{i}\n'),
    "json": "[" + ",".join(f'{{"d": "{d}"}}' for d in VALUES) + "]",
    "jsonl": table("", '{{"d": {d}}}\n'),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_every_form_gives_the_same_values(form, encoding, line_end):
    assert read_radicands(FORMS[form].replace("\n", line_end).encode(encoding)) == VALUES


@pytest.mark.parametrize("width", range(12, 75, 7))
@pytest.mark.parametrize("count", [120, 121, 122, 1100])
def test_bare_commas_wherever_the_lines_break(width, count):
    values = list(range(2, count))
    lines = textwrap.fill(", ".join(map(str, values)), width).replace(" ", "")
    assert read_radicands(lines.encode()) == values


@pytest.mark.parametrize("text", ["%S A000000 101,103,\n%T A000000 107", "[101,103,\n107]"])
def test_commas_in_an_entry_or_in_brackets_never_mark_thousands(text):
    assert read_radicands(text.encode()) == [101, 103, 107]


def test_a_chosen_column_and_a_legacy_code_page():
    assert read_radicands(table("d,Größe\n", "{i},{d}\n").encode("cp1252"), "größe") == VALUES


def test_a_cell_may_pass_the_csv_modules_limit():
    assert read_radicands(f'd,period\n7,"{"1," * 100_000}"\n'.encode()) == [7]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("61\n1,234\n", "line 2: '1,234' is ambiguous"),
        ("1,234", "line 1: '1,234' is ambiguous"),
        ("5, 1,234, 7", "'1,234' is ambiguous"),
        ("d\n1,234\n", "line 2: '1,234' is ambiguous"),
        ("d\n1.234\n", "ambiguous"),
        ("1 234 567\n", "ambiguous"),
        ("n,d\n1,1,234\n", "line 2 has 3 cells"),
        ("d\n61\n1.23457E+20\n", "line 3: .* digits may be gone"),
        ('[{"d": 1.2e+20}]', "record 1: .* digits may be gone"),
        ("1,58\n2,73\n", "line 1: .* no header"),
        ("10\t3;6\n11\t3;3,6\n", "line 1: .* no header"),
        ("10 3,6\n11 3,3,6\n", "line 1: .* no header"),
        ("11\t3;3,6\n", "line 1: .* no header"),
        ("11;3,3,6;\n12;3,2,6;\n", "line 1: .* no header"),
        ("10 3;\n11 3;\n", "line 1: .* no header"),
        ("10\t3\t6,\n11\t3\t3,\n", "line 1: .* no header"),
        ("1,58,\n2,73,\n", "line 1: .* no header"),
        ("1,58,3\n2,73,4\n", "end each line with a comma"),
        ("12,\n1,234,\n5,678\n", "line 2: '1,234' is ambiguous"),
        ("2, 3, 5,\n1,234\n", "line 2: '1,234' is ambiguous"),
        ("2,3,5,\n7, 1,234\n", "line 2: '1,234' is ambiguous"),
        ("%S A000001 2,3\n%S A000002 5,6\n", "line 2: a second sequence"),
        ("%S A000001 2,3,\n%T A000002 5,6\n", "line 2: a second sequence"),
        ("%S A000001 2,3,\n%U A000001 7,8\n", "line 2: %U has no %T"),
        ("%S A000001 2,3,1\n1,13\n", "line 2: .* outside"),
        ("%S A000001 2,,3\n", "line 1: the value is missing"),
        ("%S A000001 2,3\n%V A000001 2,-3\n", "line 2: '-3' is negative"),
        ("61\n-7\n", "line 2: '-7' is negative"),
        ("61\n7x\n", "line 2: '7x' is not a whole number"),
        ("n,d\n1,\n", "line 2: the value is missing"),
        ("name,d\na,2\nb,3\nTotal,5\n", "line 4 is a row of totals"),
        ("name,d\n#1,151\nb,163\n", "line 2 could be a comment"),
        ("151\n#VALUE!\n", "line 2: '#VALUE!' is not a whole number"),
        ("d,note\n151,x\n#N/A,y\n", "line 3: '#N/A' is not a whole number"),
        ("d,D\n1,2\n", "two columns"),
        ("value\n61\n", "Name the column with column"),
        ("61\nd\n7\n", "line 2: 'd' is not a whole number"),
        ('d,n\n"61,1\n', "bad quoting"),
        ('[{"d": "61"', "not valid JSON"),
        ("PK\x03\x04", "workbook"),
        ("61\n\0\0\0", "not text"),
    ],
)
def test_what_is_ambiguous_or_damaged_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_radicands(text.encode())


@pytest.mark.parametrize(
    "text",
    [
        "2,5,5,2\n[]\n7\n",
        "[2, 5, 5, 2]\n()\n{7}\n",
        "2 5 5 2\n[]\n7,,,\n",
        'Palindrome\n"2,5,5,2"\n[]\n7\n',
        'n,family\n4,"[2,5,5,2]"\n0,[]\n1,[7]\n',
        "n;palindrome\n4;2,5,5,2\n0;[]\n1;7\n",
        '[{"palindrome": ["2","5","5","2"]}, {"palindrome": []}, {"family": "[7]"}]',
        "[[2,5,5,2],[],[7]]",
    ],
)
def test_palindromes(text):
    assert read_palindromes(text.encode()) == [(2, 5, 5, 2), (), (7,)]


def test_a_numbered_palindrome_is_not_a_longer_one():
    with pytest.raises(InputError, match=r"line 1: .* no header"):
        read_palindromes(b"1\t1,1\n2\t2,2\n")


def test_a_non_palindrome_is_refused_with_its_line():
    with pytest.raises(InputError, match="line 2: This is not a palindrome"):
        read_palindromes(b"1,1\n1,2\n")
