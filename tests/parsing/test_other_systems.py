"""Numbers, fields and lists as other systems and other keyboards write them."""

import json

import pytest

import catalog
from catalog.parsing.field_names import read_field
from catalog.parsing.value_files import read_palindromes, read_radicands
from catalog.web.searching import destination
from tests.commands import run, stored


@pytest.mark.parametrize(
    ("text", "means"),
    [
        ("[2；4，4，4，・・・]", "sqrt(5)"),
        ("（１＋√５）／２", "(1+sqrt(5))/2"),
        (r"x = 2+\cfrac{1}{3+\cfrac{1}{x}}", "[(2,3)]"),
        ("1 + 1/(1 + t) = t", "sqrt(2)"),
        ("y = 1 + 1/y", "[(1)]"),
    ],
)
def test_a_number(text, means):
    assert catalog.parse_number(text) == catalog.parse_number(means)


def test_a_power_of_the_letter_is_no_nested_fraction():
    with pytest.raises(catalog.InputError, match="no continued fraction that ends in x"):
        catalog.parse_number("x = 1 + 1/x^2")


@pytest.mark.parametrize(
    "text",
    [
        r"F=\mathbb{Q}(\sqrt{79})",
        r"$K = \mathbf Q\left(\sqrt{79}\right)$",
        "QuadraticField(79)",
        "K.<a> = QuadraticField(79, 'a')",
        "K<a> := QuadraticField(79);",
        "QQ[sqrt(79)]",
        "K.<a> = NumberField(x^2 - 79)",
        "bnfinit(x^2 - 79, 1)",
        "Number Field in a with defining polynomial x^2 - 79 with a = 8.888194417315589?",
    ],
)
def test_a_field(text):
    assert read_field(text).d == 79
    assert destination(text).startswith("/field")


def test_capital_unknowns_keep_their_columns():
    assert catalog.pell("2X^2 - Y^2 = 7").classes == ((2, 1), (4, 5))


def test_the_search_box_takes_no_filter_for_a_number():
    assert "class_number=3" in destination("h=3")
    assert destination("d=3").startswith("/number")
    with pytest.raises(catalog.InputError, match="k is no filter"):
        destination("k=3")


@pytest.mark.parametrize(
    "text",
    [
        "2.2.229.1\n2.2.316.1\n2.2.321.1\n",
        "\\\\ three\nv = [229, 79, 321];\n",
        "// three\nL := [ 229, 79,\n  321 ];",
        "/* three\n */ v = {[229,\n79,\n321]}",
        "label,h\n2.2.229.1,3\n2.2.316.1,3\n2.2.321.1,3\n",
        '# [x]\ncolumns = ["label", "c"]\ndata = [\n["2.2.229.1", [-57, 1]],\n["2.2.316.1", []],\n'
        '["2.2.321.1", [3]]\n]\n\ndef make_data():\n    return [data[0]]\n',
        'columns := ["h", "d"];\ndata := [*\n[* [3], 229 *],[* [], 79 *],[* [], 321 *]\n*];',
    ],
)
def test_a_list_of_d(text):
    assert read_radicands(text.encode()) == [229, 79, 321]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("2.2.229.1\n2.2.79.1\n", "line 2: No field has the discriminant 79"),
        ("2.0.3.1\n", "not the label of a real quadratic field"),
        ('columns = ["disc"]\ndata = [[229]]', "only disc. Name one with column"),
        ('columns = ["d"]\ndata = [[229], [257', "cut short"),
        ("\n\nv = [229,\nx];", "line 4"),
    ],
)
def test_a_bad_list(text, reason):
    with pytest.raises(catalog.InputError, match=reason):
        read_radicands(text.encode())


@pytest.mark.parametrize("format", ["sage", "magma"])
def test_our_own_exports_are_read_back(small, format):
    text = run(f"query least_d_by_palindrome --format {format} --db", small).out.encode()
    rows = run("query least_d_by_palindrome --format json --db", small).json
    assert read_radicands(text) == [int(row["d"]) for row in rows]
    assert [*map(list, read_palindromes(text))] == [json.loads(r["family"]) for r in rows]


def test_a_label_is_added_as_its_radicand(db):
    run("add d 2.2.316.1 --jobs 1 --db", db)
    assert stored(db, "SELECT low FROM coverage") == [{"low": "79"}]
