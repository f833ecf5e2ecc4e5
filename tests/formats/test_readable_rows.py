import io

from catalog.formats.cells import Digits
from catalog.formats.readable_rows import write_records, write_table


def table(columns, rows):
    out = io.StringIO()
    write_table(columns, iter(rows), out)
    return out.getvalue().splitlines()


def test_a_late_wide_value_keeps_the_columns_aligned():
    rows = [(10**9 if n in (450, 700) else n, "x") for n in range(1200)]
    assert {line.index("x") for line in table(["n", "t"], rows)[2:]} == {12}
    rows[700] = (10**12, "x")
    assert {line.index("x") for line in table(["n", "t"], rows)[502:]} == {15}


def test_wide_and_combining_signs_are_measured_as_a_terminal_shows_them():
    assert table(["a", "b"], [("数", "x"), ("e\u0301", "y")])[2:] == ["数  x", "e\u0301   y"]


def test_a_record_wraps_between_terms_and_loses_none():
    terms, out = [Digits(str(7**n)) for n in range(20)], io.StringIO()
    write_records(["d", "period"], [(None, terms)], out, 40)
    lines = out.getvalue().splitlines()
    assert max(map(len, lines)) <= 40
    assert all(line.endswith((",", "]")) for line in lines[2:])
    assert "".join(line[8:] for line in lines[2:]) == f"[{','.join(terms)}]"
