import csv
import io
import json

import pytest

from catalog import InputError
from catalog.formats.cells import Digits, Format
from catalog.formats.writers import write_rows
from catalog.maths.big import from_decimal
from tests.commands import compiles_in_latex, needs_latex
from tests.oracles import gp, needs_gp

LONG = "9" * 5000
NASTY = '[a] "b" \\input{x} $&%#_^~ √\n");system("false'
COLUMNS = ["d", "period_length", "period", "note", "flag", "nothing", "regulator"]
ROWS = [[Digits(LONG), 2, [Digits("1"), Digits("-2")], NASTY, True, None, 1e-07]]


def written(format, columns=COLUMNS, rows=ROWS):
    out = io.StringIO()
    write_rows(columns, rows, format, out)
    return out.getvalue()


def test_json_has_unbounded_integers_as_strings():
    expected = dict(zip(COLUMNS, [LONG, 2, ["1", "-2"], NASTY, True, None, 1e-07], strict=True))
    assert json.loads(written(Format.JSON)) == [expected]
    assert json.loads(written(Format.JSONL)) == expected
    assert json.loads(written(Format.JSON, rows=[])) == []
    assert json.loads(written(Format.JSONL, ["n"], [[2**53 + 1]])) == {"n": "9007199254740993"}


def test_csv_is_whole():
    rows = list(csv.reader(io.StringIO(written(Format.CSV))))
    assert rows == [COLUMNS, [LONG, "2", "[1,-2]", NASTY, "true", "", "1e-07"]]


@pytest.mark.parametrize("text", ["a\rb", "a\r", "\r", "a\r\n", "a\nb"])
def test_csv_quotes_every_line_break(text):
    assert written(Format.CSV, [text, "n"], [[text, 1]]) == f'"{text}",n\n"{text}",1\n'


def test_a_table_shortens_unmistakably():
    text = written(Format.TABLE)
    assert "9999999999…9999999999 (5,000 digits)" in text
    assert len(text.splitlines()) == 3


def test_bfiles():
    assert written(Format.BFILE, ["d"], [[Digits("58")], [Digits("73")]]) == "1 58\n2 73\n"
    assert written(Format.BFILE, ["n", "d"], [[0, Digits("1")]]) == "0 1\n"


@pytest.mark.parametrize(
    ("format", "columns", "row"),
    [
        (Format.BFILE, COLUMNS, ROWS[0]),
        (Format.BFILE, ["r"], [0.5]),
        (Format.JSON, ["d", "d"], [1, 2]),
    ],
)
def test_what_a_format_cannot_hold_is_refused(format, columns, row):
    with pytest.raises(InputError):
        written(format, columns, [row])


@needs_gp
def test_pari_reads_gp(tmp_path):
    (tmp_path / "rows.gp").write_text(written(Format.GP, rows=ROWS * 2), encoding="utf-8")
    facts = "[#v, r[1] + 1 == 10^5000, r[3], r[4], r[5], r[6] == 'null]"
    script = f'v = read("{tmp_path}/rows.gp"); r = v[2]; print({facts})'
    assert gp(script) == [2, 1, [1, -2], NASTY, 1, 1]


@needs_latex
def test_latex_compiles(tmp_path):
    rows = [["[2,2]", Digits("-61"), NASTY, None]] * 2
    table = written(Format.LATEX, ["family", "pell_x", "a", "b"], rows)
    assert compiles_in_latex(table, tmp_path, r"\documentclass{article}")


def test_sage_is_python_with_long_integers_as_text():
    names = {"Integer": from_decimal}
    exec(written(Format.SAGE, rows=ROWS * 2), names)
    assert names["columns"] == COLUMNS
    assert names["rows"] == [[10**5000 - 1, 2, [1, -2], NASTY, True, None, 1e-07]] * 2


def test_magma():
    rows = [[Digits(LONG), [Digits("1"), -2], [1, None]], ['a"\\\n', True, 0.5]]
    assert written(Format.MAGMA, ["a", "b", "c"], rows).splitlines() == [
        'columns := ["a","b","c"];',
        "rows := [*",
        f"[* {LONG},[1,-2],[* 1,<> *] *],",
        r'[* "a\"\\\n",true,0.5 *]',
        "*];",
    ]
