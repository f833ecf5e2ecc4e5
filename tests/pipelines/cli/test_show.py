import pytest

from tests.commands import compiles_in_latex, needs_latex, run, stored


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
        ("61", ["x^2 - 61y^2 = 1: x = 1766319049, y = 226153980", "= -1: x = 29718, y = 3805"]),
        ("7", ["x^2 - 7y^2 = -1: no solution"]),
        ("-7/5+√19/5", ["[-1; (2,8,2,1,3,1)]"]),
        ("[0; (2,5,5,2,74)]", ["(-925+√876845)/25", "not an algebraic integer"]),
        ("100000039", ["(7,790 digits)", "terms in all"]),
    ],
)
def test_show_for_people(thing, lines):
    printed = run("show", thing).out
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


@needs_latex
def test_latex_compiles(tmp_path):
    commands = [
        ["show", "61"],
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
        (["show", "-5"], "negative"),
        (["show", "[1; (10" + "0" * 900 + ")]", "--convergents", "5000"], "limit"),
        (["family", "1,2"], "term 1 is 1, but term 2 is 2"),
        (["family", "-1,-1"], "Term 1 is -1"),
        (["family", "1,x,1"], "Term 2"),
        (["family", "2,5,5,2", "--k", "-12"], "least k of this family is -11"),
        (["family", "2,2", "--k", "0..1e30"], "limit of 10,000 members"),
        (["family", "2,2", "--n", "2"], "Name one family"),
        (["family", "--fibonacci-word", "1,2,99"], "from 3 to 25"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals(arguments, message):
    assert message in run(*arguments, status=2).err
