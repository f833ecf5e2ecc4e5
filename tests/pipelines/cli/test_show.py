import re
from fractions import Fraction

import pytest
import sympy

from tests.commands import compiles_in_latex, needs_latex, run, stored
from tests.oracles import naive_pell


def test_show_has_the_stored_columns(small):
    shown = run("show 61 --convergents 3 --format json").json
    (row,) = stored(small, "FROM expansions JOIN units USING (d) WHERE d = 61")
    assert row.items() <= shown.items()
    assert (shown["preperiod"], shown["family"]) == (["7"], "[1,4,3,1,2,2,1,3,4,1]")
    assert stored(small, "SELECT k FROM members WHERE radicand = 61") == [{"k": shown["k"]}]
    assert (shown["discriminant_family"], shown["discriminant_k"]) == ("[2,2]", "1")
    assert shown["convergents"][2] == {"p": "39", "q": "5"}


@pytest.mark.parametrize(
    ("thing", "lines"),
    [
        ("61", ["dy^2 = 1 x = 1766319049, y = 226153980", "= -1 x = 29718, y = 3805"]),
        ("7", ["x^2 - dy^2 = -1 no solution"]),
        ("-7/5+√19/5", ["[-1; (2,8,2,1,3,1)]"]),
        ("[0; (2,5,5,2,74)]", ["(-925+√876845)/25", "algebraic integer no"]),
        ("5", ["1.44363547518, of the ring Z[√d]", "(1 + √5)/2, of norm -1", "0.48121182506"]),
        ("(1+√61)/2", ["order of discriminant 61", "(39 + 5√61)/2", "class number 1"]),
        ("3*√2/2", ["of discriminant 72", "17 + 4√18, of norm 1", "1 + √2, of norm -1"]),
        ("(10^20+39)^2*(10^20+129)^2+2", ["see `catalog field`"]),
        ("45/16", ["[2; 1,4,3]"]),
        ("100000039", ["(7,790 digits)", "terms in all"]),
    ],
)
def test_show_for_people(thing, lines):
    printed = " ".join(run("show", thing).out.split())
    assert all(line in printed for line in lines)


@pytest.mark.parametrize(
    ("thing", "said"),
    [("[3; 6, 6, ...]", "[3; (6)]"), ("x^2 - 10", "larger root, √10"), ("10", "")],
)
def test_how_it_was_read_goes_to_standard_error(thing, said):
    done = run("show --format json", thing)
    assert done.json["period"] == ["6"]
    assert said in done.err
    assert bool(done.err) == bool(said)


def test_json_is_whole():
    shown = run("show 1000000000039 --format json").json
    assert len(shown["period"]) == shown["period_length"] == 532_572
    assert run("show (1+√5)/2 --format json").json["preperiod"] == []


def test_the_field_is_that_of_the_field_command():
    for number, d in [("5", 5), ("316*9", 79), ("(3-√229)/7", 229), ("4729494", 4729494)]:
        assert run("show --format json", number).json["field"] == run("field --format json", d).json


def test_a_value_that_fits_is_whole():
    done = run("show 4729494")
    x, y = naive_pell(4729494)
    assert f"x = {x}, y = {y}" in done.out
    assert "…" not in done.out
    assert not done.err


@pytest.mark.parametrize(
    "words",
    [
        "show 100000039",
        "show 10^500+1",
        "show 3^700/2^1000",
        "show 2 --convergents 600",
        f"show [0;{'1,2,3,' * 100}(7)]",
        "family --n 500 --m 3 --a0 1",
        "family 2,2 --k 10^300 --a0 1",
        "field 1000099",
    ],
    ids=lambda words: words[:30],
)
def test_whatever_is_cut_names_the_flag_that_prints_it(words):
    cut, whole = run(words), run(words, "--full")
    assert "…" in cut.out
    assert cut.err.count("--full") == 1
    assert "…" not in whole.out
    assert not whole.err


def test_full_has_every_digit_and_term():
    record, printed = run("show 100000039 --format json").json, run("show 100000039 --full").out
    assert f"x = {record['pell_x']}, y = {record['pell_y']}" in printed
    assert f"({','.join(record['period'])})" in printed


def test_several_numbers():
    numbers = ["7", "-1/3", "(1+√5)/2"]
    assert run("show --format json", *numbers).json == [
        run("show --format json", each).json for each in numbers
    ]
    assert run("show", *numbers).out == "\n".join(run("show", each).out for each in numbers)


def test_one_refusal_among_several_loses_no_other():
    done = run("show 8 9 x+ 10 --format json", status=2)
    assert [record["d"] for record in done.json] == ["8", "10"]
    assert re.findall("Error in '(.*?)'", done.err) == ["9", "x+"]


@pytest.mark.parametrize("text", ["45/16", "-45/16", "1/7", "355/113", "-1/2", "90/32"])
def test_a_fraction_has_a_finite_expansion(text):
    shown = run("show --convergents 50 --format json", text).json
    assert list(map(int, shown["preperiod"])) == sympy.continued_fraction(sympy.Rational(text))
    assert (shown["period"], shown["number"]) == ([], str(Fraction(text)))
    assert "{p}/{q}".format(**shown["convergents"][-1]) == shown["number"]


def test_a_fraction_that_is_whole_stands_for_its_root_and_says_so():
    done = run("show 45/15 --format json")
    assert done.json["d"] == "3"
    assert "the integer 3" in done.err


@needs_latex
def test_latex_compiles(tmp_path):
    commands = [
        ["show", "61", "-45/16"],
        ["field", "520"],
        ["show", "(3-√11)/7", "--convergents", "2"],
        ["family", "2,2", "--a0", "-1"],
        ["family", "[]"],
    ]
    assert compiles_in_latex(
        "".join(run(*each, "--format", "latex").out for each in commands), tmp_path
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["show", "10^60+7", "--max-period", "1e4"], "limit of 10,000 terms. Raise --max-period"),
        (["show", "10^9000+7", "--max-period", "1e4"], "scaled down"),
        (["show", "10^20+39", "--max-period", "1e4"], "`catalog field`"),
        (["show", "61", "--ful"], "no option '--ful'"),
        (["show", "-5"], "negative"),
        (["show", "[1; (10" + "0" * 900 + ")]", "--convergents", "5000"], "limit"),
        (["family", "1,2"], "term 1 is 1, but term 2 is 2"),
        (["family", "-1,-1"], "Term 1 is -1"),
        (["family", "1,?,1"], "Term 2"),
        (["family", "2,5,5,2", "--k", "-12"], "least k of this family is -11"),
        (["family", "2,2", "--k", "0..1e30"], "limit of 10,000 members"),
        (["family", "2,2", "--n", "2"], "Name one family"),
        (["family", "--fibonacci-word", "1,2,99"], "from 3 to 25"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals(arguments, message):
    assert message in run(*arguments, status=2).err


def test_a_second_long_period_is_not_walked_for_the_field():
    shown = run("show (1+√1000000000039)/7 --format json").json
    assert (shown["field"]["radicand"], shown["field"]["u"]) == ("1000000000039", None)
    assert run("show 1000000000039 --format json").json["field"]["u"]


def test_a_long_period_is_cut_to_its_own_ends():
    period = run("show 100000039 --format json").json["period"]
    cut = f"({','.join(period[:10])},…({len(period):,} terms in all)…,{','.join(period[-10:])})"
    assert cut in run("show 100000039").out


@pytest.mark.parametrize(("text", "command"), [("2.2.61.1", "field"), ("x^2-61y^2=1", "pell")])
def test_what_another_command_takes_is_sent_there(text, command):
    assert f"`catalog {command}`" in run("show", text, status=2).err
    run(command, text)
