"""A number's order and class, its cycles and its minus expansion, in `show` and on its page."""

import json

import pytest

from catalog.web.searching import destination
from tests.commands import run
from tests.maths.test_minus_fractions import by_ceilings
from tests.oracles import gp, needs_gp
from tests.web.reading import Reader


def shown(*arguments):
    return run("show --format json", *arguments).json


def own_cycle(*arguments):
    (own,) = (each for each in shown("--cycles", *arguments)["cycles"] if each["is_own"])
    return own


@needs_gp
def test_an_order_has_its_own_group():
    """Q(√37) has class number 1, and Z[√37] has 3. The last is past what is counted unasked."""
    numbers = [["37"], ["(1+√37)/2"], ["399*25"], ["Qfb(5,9,-7)"], ["10^8+1", "--cycles"]]
    orders = [shown(*each)["order"] for each in numbers]
    ds = [int(each["discriminant"]) for each in orders]
    assert [[each["class_number"], each["class_group"]] for each in orders] == gp(
        f"print([quadclassunit(D)[1..2] | D <- {ds}])"
    )


def test_the_class_is_known_where_the_classes_are_not_counted():
    """For an odd n, (2, 2n − 2, −n) has the period (1,1,n−1), and √(n² + 1) has (2n)."""
    order = shown("Qfb(10^20+1, 2, -10^20-1)")["order"]
    assert (order["class_number"], order["is_principal"]) == (None, False)
    assert order["form"] == ["2", str(2 * 10**20), str(-(10**20) - 1)]


@pytest.mark.parametrize(
    ("form", "said"),
    [
        ("Qfb(1,0,-3)", "(1, 2, -2): principal\n"),
        # 3y² − x² = 1 has no solution modulo 3.
        ("Qfb(-1,0,3)", "(1, 2, -2): principal, but not in the narrow sense"),
        ("Qfb(-1,0,2)", "(1, 2, -1): principal\n"),
        ("5x^2+11xy-5y^2", "(5, 9, -7): not principal"),
    ],
)
def test_the_class_of_a_form(form, said):
    done = run("show", form)
    assert said in done.out
    assert "Read the form" in done.err


def test_each_listed_form_is_marked_as_its_own():
    for flags in ([], ["--minus"]):
        for each in shown("79", "--cycles", *flags)["cycles"]:
            own = own_cycle("Qfb({a},{b},{c})".format(**each), *flags)
            assert own == each | {"is_own": True}


def test_an_integer_that_is_a_discriminant_has_the_cycles_of_both_meanings():
    assert own_cycle("[(2,2,1,1)]")["period"] == list("1122")
    printed = run("show 221 --cycles").out
    assert "of discriminant 884" in printed
    assert "These are of the discriminant 221, which is that of (1+√221)/2" in printed
    listed = shown("221", "--cycles")["discriminant_cycles"]
    assert [each["period"] for each in listed] == [["1", "13"], list("1122")]
    assert "discriminant_cycles" not in shown("79", "--cycles")


def test_a_narrow_class_is_tied_to_the_wide_one_that_the_order_names():
    """(−a, b, −c) and (a, b, c) are one wide class, and two narrow ones if no unit has norm −1."""
    tie = "In the wide sense that class is also the one of (3, 14, -10)"
    assert tie in run("show Qfb(-3,14,10) --cycles --minus").out
    assert tie not in run("show Qfb(3,14,-10) --cycles --minus").out


def test_the_runs_of_a_minus_expansion():
    def terms(runs):
        return tuple(int(term) for run in runs for term in run["terms"] * int(run["count"]))

    minus = shown("--minus", "(3-√1111)/70")["minus"]
    assert (terms(minus["preperiod_runs"]), terms(minus["runs"])) == by_ceilings(-3, 1111, -70)
    assert f"[2]^{2 * 10**30 - 1}," in run("show 10^60+1 --minus").out
    assert "45/16 = [[3; 6,2,2]]" in run("show 45/16 --minus").out


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        # Its period is past every limit, so this refusal comes before any walk.
        ("10^20+39 --cycles", "limit of 10,000,000,000 for listing cycles"),
        ("45/16 --cycles", "rational"),
        ("sqrt(n^2+1) --minus", "is a formula"),
    ],
)
def test_refusals(arguments, reason):
    assert reason in run(f"show {arguments}", status=2).err


def test_the_page_links_to_both(small):
    reader = Reader(small)
    assert {"/d/79?cycles=1#cycles", "/d/79?minus=1#minus"} <= set(reader.page("/d/79").links())
    assert len(reader.page("/d/79?cycles=1").rows("classes")) == 3
    assert len(reader.page(destination("show 79 --cycles --minus")).rows("classes")) == 6
    assert reader.page("/d/23?minus=1").text("minus-expansion") == "[[5; (5, 10)]]"
    download = reader.get("/d/79?cycles=1&minus=1&format=json").text
    assert json.loads(download) == shown("79", "--cycles", "--minus")
    assert not [each for each in reader.page("/d/10000000001").links() if "cycles" in each]
