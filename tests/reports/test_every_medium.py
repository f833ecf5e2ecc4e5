"""Each value and each condition that a report has in one medium, it has in the others."""

import html
import json
import pkgutil
import re
from importlib import import_module

import pytest

import catalog
from catalog import reports
from catalog.formats.cells import Format, json_text
from catalog.formats.latex import rejoined
from catalog.formats.printers import PlainPrinter
from catalog.maths import families
from catalog.maths.block_families import family_with_letters
from catalog.parsing.family_names import lettered_ks, named_palindrome
from catalog.parsing.field_names import read_field
from catalog.reports.formulas import judge_with_claims
from catalog.reports.numbers import number_report, read_facts
from catalog.reports.parts import Report
from catalog.reports.render_html import inline_html, render_html
from catalog.reports.render_json import render_json
from catalog.reports.render_latex import render_latex
from catalog.reports.render_rows import render_rows
from catalog.reports.render_text import inline_text, render_text
from tests.commands import run

KINDS = {
    name: function
    for module in pkgutil.iter_modules(reports.__path__, "catalog.reports.")
    for name, function in vars(import_module(module.name)).items()
    if not name.startswith("_") and getattr(function, "__annotations__", {}).get("return") is Report
}


def facts(text, convergents=0):
    return read_facts(text, 1000, convergents)[0]


def additions(text, has_minus, has_cycles):
    return number_report(facts(text)), facts(text), has_minus, has_cycles


def lettered(text, k=None):
    return family_with_letters(named_palindrome(text, None, None, None)), k and lettered_ks(k)


def field(d, **changes):
    return catalog.field(d)._replace(**changes), read_field(str(d))


EXAMPLES = {
    "number_report": lambda: [
        [facts(text, 4)] for text in ("61", "244", "399", "(-7+sqrt(19))/5", "-45/16")
    ],
    "report_with_steps": lambda: [(facts(text), True, "") for text in ("46", "61", "450/161")],
    "with_minus_and_cycles": lambda: [
        additions("79", True, True),
        additions("Qfb(5,11,-5)", False, True),
        additions("(3-√101)/70", True, False),
        additions("45/16", True, False),
    ],
    "family_report": lambda: [
        (families.family((2, 5, 5, 2)), range(-11, -8), 17),
        (families.family((7, 7)), range(3, 5)),
        lettered("1,1,m,1,1"),
        lettered("1,1,2m,1,1", "m+2"),
        lettered("a,b,a"),
        lettered("[m]^n"),
        lettered("[1,2]^j,1"),
    ],
    "field_report": lambda: [
        field(32009),
        field(399, rests_on_grh=("class_number",), probable_primes=(19,)),
    ],
    "formula_report": lambda: map(
        judge_with_claims,
        ("n^2-20", "2n^2+1", "sqrt(n^2+4) = [n; (n/2,2n)]", "(2^n+7)^2+4*2^n", "2^n+1"),
    ),
    "several_letters_report": lambda: map(
        judge_with_claims,
        ("a^2b^2-2a", "a^2+3b+1", "a^2b^2+3", "sqrt(a^2b^2+4a) = [ab; (b/2,2ab)]"),
    ),
    "equation_report": lambda: [
        (catalog.pell(text), 5, None, 1000) for text in ("x^2 - 13y^2 = 27", "x(x+1)/2 = y^2")
    ],
}

# JSON also has these, which a reader can work out from what the other media show.
DERIVED = {
    *("a_n", "b_n", "b_prev", "s0", "t0"),  # The coefficients of s and t
    *("n", "period_length", "alpha_period_length", "unit_digits", "earlier_count"),  # Lengths
    *("minimal_polynomial", "narrow_class_number", "lmfdb_label"),
}
# A unit is shown with no factor 2 that would cancel, and a member's regulator is its log.
OF_A_UNIT = dict.fromkeys(
    ["number_report", "report_with_steps", "with_minus_and_cycles", "field_report"],
    ("order", "u", "v"),
)
OF_A_UNIT["family_report"] = ("regulator",)
CONDITION = re.compile(
    r"[a-z] *[≥≤≡] *-? *\d+|\b[mnab] +(?:odd|even)|every term positive|no inner term equal"
)
SIGNS = {r"\ge": "≥", r"\le": "≤", r"\equiv": "≡", "−": "-", r"\mbox": "", r"\quad": ""}


def numbers_in(text):
    """Those below 3 are also exponents and denominators, and signs depend on the layout."""
    found = re.findall(r"\d+\.\d{3,}|\d+", text.replace("2.2.", ""))
    return {f"{float(each):.9g}" if "." in each else each for each in found} - {"0", "1", "2"}


def conditions_in(text):
    text = text.replace("\xa0", " ")
    for sign, plain in SIGNS.items():
        text = text.replace(sign, plain)
    return {each.replace(" ", "") for each in CONDITION.findall(re.sub(r"[{}$\\]", "", text))}


def without(keys, value):
    if isinstance(value, dict):
        return {key: without(keys, each) for key, each in value.items() if key not in keys}
    return [without(keys, each) for each in value] if isinstance(value, list) else value


def as_shown(record, text):
    """The JSON of a family with letters, less what says a shown thing again in another form."""
    if "pell" not in record or "sleepers" not in record:
        return record
    for case in record["sleepers"]:
        del case["holds"]
        if case["k_from"] is None:
            del case["k_holds"]
    for definition, owner, key in (
        ("d = s^2 - 4t", record, "d"),
        ("D = s^2/4 - t", record.get("radicands"), "formula"),
    ):
        if definition in text:
            del owner[key]
    return record


def test_every_kind_of_report_has_examples():
    assert KINDS.keys() == EXAMPLES.keys()


@pytest.mark.parametrize("kind", KINDS)
def test_every_medium_has_each_value_and_condition(kind):
    for arguments in EXAMPLES[kind]():

        def report(arguments=arguments):
            return KINDS[kind](*arguments)

        title = inline_text(report().title, PlainPrinter())
        text = f"{title}\n{render_text(report(), PlainPrinter())}"
        page = inline_html(report().title) + render_html(report().sections)
        page = html.unescape(re.sub("<[^>]*>", " ", re.sub("</?(span|wbr)[^>]*>", "", page)))
        paper = f"{title}\n{rejoined(render_latex(report()))}"
        values, conditions = numbers_in(text), conditions_in(text)
        assert values
        for other in (page, paper):
            assert numbers_in(other) - values <= places(report()), title
            assert values - numbers_in(other) <= places(report()), title
            assert conditions_in(other) == conditions, title
            assert other.count("(assuming GRH)") == text.count("(assuming GRH)"), title
        if report().rows:
            _, rows = render_rows(report().rows, Format.CSV, full=True)
            shown = re.findall(r"^ +\d+ +(\d+) +(\d+)", text, re.MULTILINE)
            assert list(rows) == shown != []
            continue
        record = as_shown(json.loads(json_text(render_json(report()))), text)
        stated = json_text(without(DERIVED.union(OF_A_UNIT.get(kind, ())), record))
        assert numbers_in(stated) <= values, title
        whole = numbers_in(json_text(record))
        cancelled = re.findall(r'"[uv]": "(\d+)"', json_text(record)) if kind in OF_A_UNIT else ()
        halves = {str(int(each) // 2) for each in cancelled}
        assert values - whole - halves <= places(report()), title
        assert conditions_in(json_text(record)) == conditions, title
        assert len(record.get("rests_on_grh", ())) == text.count("(assuming GRH)"), title


def places(report):
    """The numbers of a table's rows and their count, which a list does not write."""
    record = render_json(report)
    return set(
        map(str, range(max(len(record.get(key, ())) for key in ("steps", "convergents")) + 1))
    )


def test_the_json_of_a_family_claims_no_period_that_repeats():
    """At m = 3 and k = 3, d is 17, and √17 = [4; (8)] has half the period of the template."""
    (member,) = run("family 1,1,3,1,1 --k 3 --format json").json["members"]
    assert (member["s"], member["d"], member["period"]) == ("3", "17", ["8"])
    told = run("family 1,1,m,1,1 --format json").json
    (sleeper,) = (each for each in told["sleepers"] if each["holds"] == "m odd, m ≥ 1")
    # Both its terms are 8 there.
    assert sleeper["template"] == "[s+1; 2m+2,2s+2]"
    assert "no inner term equal to the last" in sleeper["k_holds"]
    (first,) = (each for each in told["members"] if each["holds"] == "m odd, m ≥ 3")
    assert (first["k"], first["period"]) == ("(m+3)/2", ["2m+2"])
