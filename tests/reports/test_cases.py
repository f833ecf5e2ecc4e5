import pytest

from catalog.errors import DomainError, TooHardError
from catalog.formats.formulas import math
from catalog.formats.html import formula
from catalog.formats.latex import rejoined
from catalog.formats.latex_lines import flush_left
from catalog.formats.printers import latex, plain
from catalog.formats.runs import region_formula, runs_expansion
from catalog.maths.letters import Formula
from catalog.maths.runs import Bounds, Region, Run, RunExpansion, joined_runs
from catalog.reports.cases import case_data
from catalog.reports.parts import Report
from catalog.reports.render_json import render_json

i, j, s = map(Formula.letter, "ijs")
EXPANSION = RunExpansion(
    s + 1, (Run((4,), (j - 1) / 3), Run((1, 2), j), Run((i + 1,), j - 2), Run((2 * s + 2,)))
)


def test_an_expansion_is_written_out_at_values_of_its_letters():
    assert EXPANSION.at(j=4, s=9) == (10, (4, *(1, 2) * 4, 1, 2, 20))
    assert EXPANSION.period_length.at(j=4) == 12


@pytest.mark.parametrize(
    ("values", "error", "words"),
    [
        ({"j": 4}, DomainError, "s needs a value"),
        ({"j": 5, "s": 9}, DomainError, "no integer"),
        ({"j": 1, "s": 9}, DomainError, "negative count"),
        ({"j": 10**30, "s": 9}, TooHardError, "limit"),
    ],
)
def test_values_that_give_no_expansion_are_refused(values, error, words):
    with pytest.raises(error, match=words):
        EXPANSION.at(**values)


def test_runs_that_stand_once_are_joined():
    runs = [Run((1,)), Run((5,), 0), Run((i + 2,)), Run((3,), j), Run((), j)]
    assert joined_runs(runs) == (Run((1, 2)), Run((3,), j))


def test_runs_in_every_medium():
    tree = runs_expansion(EXPANSION)
    assert plain(tree) == "[s+1; ([4]^((j-1)/3),[1,2]^j,[i+1]_(i<j-2),2s+2)]"
    assert latex(tree) == (
        r"[s+1; \overline{\underbrace{4,\ldots,4}_{(j-1)/3},\underbrace{1,2}_{j\ \mathrm{times}},"
        r"\underbrace{i+1}_{0 \le i < j-2},2s+2}]"
    )
    broken = flush_left([math("√d = #, ~ j ≥ 4", tree)])
    assert r"\overline{\mathstrut \underbrace{4,\ldots,4}_{(j-1)/3},\,}" in broken
    assert latex(tree) in rejoined(broken)
    page = formula(math("#", tree))
    assert (page.count("<msup>"), page.count("<msub>")) == (2, 1)


def test_a_case_in_json_and_in_words():
    where = Bounds("j", 3, 1, 4), Bounds("m", 1, 0, 2, 2), Bounds("s", 2, 0, None, 10**20)
    region = Region(where, ((s - j) / 2,))
    assert plain(region_formula(region)) == (
        f"j ≡ 1 (mod 3), j ≥ 4, m = 2, s even, s ≤ {10**20}, s ≥ j + 2"
    )
    found = render_json(Report("", math(""), [], data=dict(case_data(EXPANSION, region))))
    assert (found["a0"], found["period_length"]) == ("s + 1", "(10j-4)/3")
    assert found["runs"][:2] == [
        {"terms": ["4"], "count": "(j-1)/3"},
        {"terms": ["1", "2"], "count": "j"},
    ]
    assert found["where"]["j"] == {"modulus": 3, "residue": 1, "from": 4, "to": None}
    assert (found["where"]["s"]["to"], found["positive"]) == (str(10**20), ["(-j+s)/2"])
