import pytest

import catalog
from tests.commands import run, stored
from tests.queries import answers


@pytest.mark.parametrize("length", [1, 3, 4, 7, 100])
def test_the_formulas_of_a_period_give_each_of_its_d_once(wide, length):
    with catalog.open_catalogue(wide) as catalogue:
        result = catalogue.query("sleeper_formulas", length=length, max_d=3000)
        ours, expected = answers.sleeper_formulas(
            list(result), result.completeness, length, max_d=3000
        )
    assert "complete for least_d ≤ 3,000" in result.completeness
    assert ours == expected


def test_the_classical_sleeper_of_period_3(small):
    first = run("query sleeper_formulas --length 3 --kind radicand --format json --db", small).json[
        0
    ]
    assert (first["formula"], first["expansion"]) == ("25j^2 + 64j + 41", "[5j+6; (2,2,10j+12)]")
    told = run("family 2,2 --format json").json["radicand_formula"]
    assert {key: told[key] for key in told.keys() & first.keys()}.items() <= first.items()
    assert (told["x"], told["y"], told["norm"]) == ("25j + 32", "5", -1)
    shown = run("show 269 --format json").json
    assert (shown["formula"], shown["j"]) == (first["formula"], "2")


def test_each_row_of_sleepers_has_its_formula_even_without_the_first_member(db):
    far = 10**30
    run(f"add palindromes 1,1 [2] 3,{10**20},3 1,2,1 --k {far}..{far + 1} --db", db)
    with catalog.open_catalogue(db) as catalogue:
        rows = list(catalogue.query("sleeper_formulas"))
    answers.sleeper_formulas(rows, "complete for d ≤ 0")
    starts = [
        catalog.family(row["family"]).member(int(row["k_from"])).d
        for row in stored(db, "FROM sleepers")
    ]
    assert [row["least_d"] for row in rows if row["kind"] == "discriminant"] == sorted(starts)


@pytest.mark.parametrize("name", ["sleepers", "d_with_period"])
def test_older_queries_point_to_the_formulas(small, name):
    assert "sleeper_formulas" in run(f"query {name} --length 3 --db", small).err


def test_no_useless_build_is_advised(small):
    assert "catalog build" not in run("query sleepers --length 400 --db", small).err
