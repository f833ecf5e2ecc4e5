"""An error advises only what can be done where it is shown."""

import ast
import pickle
import re
from functools import partial

import pytest

import catalog
from catalog.processes import Worker
from tests.commands import run
from tests.oracles import ROOT
from tests.web.reading import Reader

LONG_PERIOD = 10**60 + 7
ROUNDED = "SELECT sqrt(pell_x) % 4 FROM units"


def test_python_is_advised_its_keyword(small):
    with pytest.raises(catalog.PeriodTooLongError, match=r"9 terms\. Raise max_period to"):
        catalog.sqrt_expansion(LONG_PERIOD, max_period=9)
    with pytest.raises(catalog.InputError, match="Give formula and ns together"):
        catalog.add_d(small, formula="n")
    with pytest.raises(catalog.InputError, match=r"fit with max_n=24.*; or raise max_rows\."):
        catalog.build(small, max_n=40, dry_run=True)
    with (
        catalog.open_catalogue(small) as opened,
        pytest.raises(catalog.InputError, match="use allow_inexact=True"),
    ):
        list(opened.sql(ROUNDED))


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        (f"show {LONG_PERIOD} --max-period 9", "Raise --max-period to"),
        (f"show 2 {LONG_PERIOD} --max-period 9", "Raise --max-period to"),
        ("pell 61 --count 99 --max-digits 20", "Raise it with --max-digits."),
        ("search --max-d 9", "Give either --period or --least."),
        ("add d --formula n", "Give --formula and --range together."),
        ("add d", "name a file with --from."),
    ],
)
def test_a_command_advises_its_flag(words, advice):
    assert advice in run(words, status=2).err


def test_a_remark_advises_its_own_reader(small):
    remark = "A period passes the limit at n = 40."
    assert f"{remark}\nRaise --max-period" in run("formula 10^n+3 --range 40 --max-period 9").err
    page = "".join(Reader(small).page("/formula", f="10^n+3", range="40").root.itertext())
    assert remark in page and "--max-period" not in page
    assert catalog.pell(1000099).sentences[-1].endswith("told(full=True) gives them whole.")


def test_a_command_advises_no_flag_that_it_lacks(small, monkeypatch):
    monkeypatch.setattr("catalog.number_theory.DEFAULT_MAX_STORED_PERIOD", 5)
    assert run("sql", "SELECT period(61)", "--db", small, status=2).err.endswith("of 5 terms.\n")
    monkeypatch.setattr(
        "catalog.store.catalogue.Catalogue.__init__", lambda *_, **__: catalog.expand(61, 5)
    )
    assert run("query d_with_period 7 --db", small, status=2).err.endswith("of 5 terms.\n")


@pytest.mark.parametrize(
    ("address", "arguments"),
    [
        ("/pell", {"d": LONG_PERIOD}),
        ("/pell", {"d": 61, "nth": 10**9}),
        ("/family", {"n": 3}),
        ("/family/1,m,1", {"k": "1..99"}),
        ("/sql", {"q": ROUNDED}),
    ],
)
def test_a_page_advises_neither_flag_nor_keyword(small, address, arguments):
    page = Reader(small).page(address, 400, **arguments)
    (message,) = ("".join(each.itertext()) for each in page.root.findall(".//*[@role='alert']"))
    assert not re.search(r"--[a-z]|max_|allow_|\{", message)
    assert ("the box" in message) == (address == "/sql")


def test_a_page_that_cuts_a_period_advises_no_flag(small):
    text = Reader(small).page("/number", x=f"sqrt({LONG_PERIOD})/3").text()
    assert "longer than the limit" in text and not re.search(r"--[a-z]|max_", text)


@pytest.mark.parametrize(
    ("command", "has_it"), [("show", True), ("pell", False), ("formula", False), ("family", False)]
)
def test_only_a_reader_of_numbers_suggests_a_continued_fraction(command, has_it):
    assert ("continued fraction like" in run(command, "n+", status=2).err) == has_it


def test_no_cause_names_a_flag_but_in_a_whole_command():
    # Only one command can raise the errors of these.
    of_one_command = ("cli", "snapshots", "server", "figures")
    causes = [
        ast.unparse(call.args[0])
        for path in [*ROOT.glob("catalog/**/*.py"), *ROOT.glob("pipelines/**/*.py")]
        if path.parent.name not in of_one_command and path.stem not in of_one_command
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(call, ast.Call) and call.args and ast.unparse(call.func).endswith("Error")
    ]
    assert len(causes) > 100
    assert [each for each in causes if re.search("--[a-z]", re.sub("`.*?`", "", each))] == []


def test_the_parts_come_back_from_a_worker():
    with Worker() as worker, pytest.raises(catalog.PeriodTooLongError) as raised:
        worker.call(partial(catalog.sqrt_expansion, max_period=9), 61, 60)
    for error in (raised.value, pickle.loads(pickle.dumps(raised.value))):
        assert error.cause == "The period of √61 is longer than the limit of 9 terms."
        assert str(error) == f"{error.cause} Raise max_period to look further."
