import sys

import pytest

from catalog.maths import pari
from tests.commands import run, stored
from tests.oracles import needs_pari


def test_field_has_the_stored_columns(small):
    for row in stored(small, "FROM fields WHERE discriminant IN (5, 12, 136, 229, 520)"):
        shown = run("field --format json", row["lmfdb_label"]).json
        assert shown["regulator"] == pytest.approx(row["regulator"])
        for name in (
            "radicand",
            "discriminant",
            "class_number",
            "narrow_class_number",
            "unit_norm",
        ):
            assert int(shown[name]) == int(row[name])


def test_field_for_people():
    done = run("field 244")
    assert "(39 + 5√61)/2" in done.out
    assert "3.66421846089" in done.out
    assert "GRH" not in done.out
    assert "Q(√244) is Q(√61)" in done.err


@pytest.mark.parametrize(("format", "marked"), [("table", 4), ("latex", 4)])
@needs_pari
def test_only_what_assumes_grh_is_marked(format, marked):
    assert run("field 10^10+1 --format", format).out.count("(assuming GRH)") == marked


@pytest.mark.parametrize("format", ["table", "latex", "json"])
def test_without_the_extra_it_says_what_that_would_add(monkeypatch, format):
    monkeypatch.setitem(sys.modules, "cypari", None)
    assert "pari would add the class numbers" in run("field 10^10+1 --format", format).err
    done = run("field 2^89-1 --max-period 1000 --format", format)
    assert "pari would add the regulator" in done.err
    assert "prime" in done.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("49", "perfect square"),
        ("-5", "negative"),
        ("0", "zero"),
        ("1/2", "rational"),
        ("2.0.4.1", "not the label of a real quadratic field"),
        ("2.2.3.1", "Q(√3) is 2.2.12.1"),
        ("2.2.20.1", "Q(√20) is 2.2.5.1"),
        pytest.param(
            "10^60+7 --max-seconds 1", "limit of 1 s. Raise --max-seconds", marks=needs_pari
        ),
    ],
)
def test_refusals(arguments, message):
    assert message in run(f"field {arguments}", status=2).err


@needs_pari
def test_a_field_too_large_for_memory_names_that_limit(monkeypatch):
    monkeypatch.setattr(pari, "MAX_PARI_STACK_BYTES", 2**25)
    assert "MiB of memory" in run("field 10^100+267 --max-seconds 60", status=2).err
