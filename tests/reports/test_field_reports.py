import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import sympy

import catalog
from catalog.maths import pari
from catalog.reports.fields import field_facts
from catalog.reports.render_json import gathered
from tests.commands import run
from tests.oracles import gp, needs_gp, needs_pari, nonsquares

CLASSES = ("class_number", "narrow_class_number", "class_group", "narrow_class_group")
LARGE = [100003217, 100000121]


@pytest.fixture
def _without_pari(monkeypatch):
    monkeypatch.setitem(sys.modules, "cypari", None)


def agrees_with_bnfinit(ds, **limits):
    """`bnfinit` shares no code with our integers, and little with `quadclassunit`."""
    rows = gp(
        "row(d) = my(K = bnfinit(x^2 - d)); [core(d), K.disc, K.no, bnfnarrow(K)[1], K.cyc, "
        f"bnfnarrow(K)[2], vecprod(bnfsignunit(K)[, 1]), K.reg];\nprint(apply(row, {list(ds)}))"
    )
    fields = [catalog.field(d, **limits) for d in ds]
    for found, (*exact, regulator) in zip(fields, rows, strict=True):
        ours = [found.radicand, found.discriminant, found.class_number, found.narrow_class_number]
        groups = map(list, (found.class_group, found.narrow_class_group))
        assert [*ours, *groups, found.unit_norm] == exact
        assert found.regulator == pytest.approx(regulator, rel=1e-13)
        if found.u:
            assert found.u**2 - found.discriminant * found.v**2 == 4 * found.unit_norm
    return fields


@needs_gp
@pytest.mark.usefixtures("_without_pari")
def test_small_fields_need_no_extra_and_no_hypothesis():
    fields = agrees_with_bnfinit([*nonsquares(2, 400), 4729494, 10**8 - 11])
    assert all(found.u and not found.assumes_grh for found in fields)


@needs_gp
@needs_pari
def test_large_fields_with_no_period_walked():
    # A prime 3 mod 4 proves the norm 1, and the norm −1 proves itself.
    ds = [10**10 + 19, 10**10 + 33, 5 * 1000000009 * 29, 2 * 1000000033]
    fields = agrees_with_bnfinit(ds, max_period=1)
    assert {found.unit_norm for found in fields} == {1, -1}
    assert ["unit_norm" in found.rests_on_grh for found in fields] == [
        d % 4 != 3 and found.unit_norm == 1 for d, found in zip(ds, fields, strict=True)
    ]
    assert any("unit_norm" in found.rests_on_grh for found in fields)
    assert all(found.u is None and "regulator" in found.rests_on_grh for found in fields)


@needs_gp
@pytest.mark.parametrize("ds", [[14965, 11713], pytest.param(LARGE, marks=needs_pari)])
def test_narrow_groups_that_genus_theory_leaves_open(ds):
    """The wide 2-part is C_4 × C_2, and a different factor doubles in each."""
    fields = agrees_with_bnfinit(ds)
    assert [found.narrow_class_group[1] for found in fields] == [2, 4]


@needs_pari
def test_the_slow_way_to_the_narrow_group_may_run_out_of_time(monkeypatch):
    monkeypatch.setattr("catalog.fields._narrow_by_genera", lambda *_: None)
    assert catalog.field(LARGE[1]).narrow_class_group == (4, 4)

    def too_slow(*_):
        raise TimeoutError

    monkeypatch.setattr(pari, "narrow_class_group", too_slow)
    done = run("field --format json", LARGE[0])
    assert (done.json["narrow_class_group"], done.json["narrow_class_number"]) == (None, 16)
    assert "narrow class group is left out" in done.err


@needs_pari
def test_a_walked_unit_leaves_only_the_classes_to_grh():
    d = 10**10 + 19
    walked, unwalked = catalog.field(d), catalog.field(d, max_period=1)
    assert (walked.u // 2, walked.v, walked.unit_norm) == catalog.least_unit(d)
    assert walked.rests_on_grh == CLASSES
    assert walked.unit_digits == unwalked.unit_digits > 4300
    assert f"({walked.unit_digits:,} digits)" in repr(walked)


@needs_pari
def test_a_wrong_regulator_is_caught_by_the_period(monkeypatch):
    true = pari.invariants(10**10 + 1, 60)
    monkeypatch.setattr(pari, "invariants", lambda *_: true._replace(regulator=3 * true.regulator))
    with pytest.raises(ArithmeticError, match="differ"):
        catalog.field(10**10 + 1)


@pytest.mark.usefixtures("_without_pari")
def test_without_the_extra_what_is_proved_is_given():
    found = catalog.field(10**10 + 1)
    assert (found.u, found.v, found.unit_norm) == (2 * 10**5, 2, -1)
    assert [gathered(field_facts(found))[name] for name in CLASSES] == [None] * 4
    assert not found.assumes_grh
    assert catalog.field(10**20 + 39, max_period=1000).regulator is None
    assert catalog.field(4 * (2**89 - 1), max_period=1000).probable_primes == (2**89 - 1,)
    p, q = 10**10 + 19, 10**10 + 33
    assert catalog.field(p * q**3, max_period=1000).radicand == p * q


@needs_pari
def test_pari_proves_a_probable_prime():
    assert catalog.field(sympy.nextprime(4 * 10**24), max_seconds=60).probable_primes == ()


@needs_pari
def test_threads_and_signal_handlers_are_safe():
    handler = signal.getsignal(signal.SIGINT)
    with ThreadPoolExecutor(3) as pool:
        fields = list(pool.map(catalog.field, [10**20 + 39] * 3))
    assert [round(found.regulator, 2) for found in fields] == [19652990481.11] * 3
    assert signal.getsignal(signal.SIGINT) is handler
    assert "cypari" not in sys.modules


@pytest.mark.parametrize(
    "name",
    [
        244,
        "2.2.61.1",
        "https://www.lmfdb.org/NumberField/2.2.61.1",
        "Q(√61)",
        r"\mathbb{Q}(\sqrt{61})",
        "x^2 - x - 15",
        catalog.quadratic_irrational(3, 61, 7),
    ],
)
def test_names_of_one_field(name):
    found = catalog.field(name)
    assert (found.lmfdb_label, found.u, found.v) == ("2.2.61.1", 39, 5)


@pytest.mark.parametrize(
    "d", [pytest.param(10**10 - 4, marks=needs_pari), 10**12 - 4, 10**6 + 4, 999**2 + 4]
)
def test_the_digits_of_a_unit_beside_a_power_of_ten(d):
    assert catalog.field(d, max_period=1).unit_digits == len(str(catalog.field(d).u))
