import sys

import pytest

import catalog
from catalog.reports.figures import prime_shares
from tests.commands import run
from tests.queries.field_answers import class_number_of


@pytest.mark.parametrize(
    ("picture", "suffix", "start"),
    [
        ("periods", "png", b"\x89PNG"),
        ("creepers", "svg", b"<?xml"),
        ("regulators", "pdf", b"%PDF"),
        ("class-numbers", "png", b"\x89PNG"),
    ],
)
def test_plots(small, tmp_path, picture, suffix, start):
    run("plot", picture, "--output", tmp_path / f"figure.{suffix}", "--db", small)
    assert (tmp_path / f"figure.{suffix}").read_bytes().startswith(start)


def test_each_point_of_the_class_numbers_is_a_true_share(small):
    primes = [p for p in range(5, 1000, 4) if all(p % divisor for divisor in range(2, p))]
    with catalog.open_catalogue(small) as catalogue:
        bounds, shares = prime_shares(catalogue)
    assert (bounds[0], bounds[-1], list(shares)) == (5, 997, [1, 3, 5])
    for h, ours in shares.items():
        found = ([class_number_of(p) for p in primes if p <= bound] for bound in bounds)
        assert ours == pytest.approx([100 * each.count(h) / len(each) for each in found])


def test_class_numbers_without_orders_name_the_build(db, tmp_path):
    run("add d 61 --db", db)
    done = run("plot class-numbers --output", tmp_path / "x.png", "--db", db, status=1)
    assert "build --only orders" in done.err
    assert not (tmp_path / "x.png").exists()


def test_a_missing_extra_is_named(small, tmp_path, monkeypatch):
    for module in ("matplotlib", "distributed"):
        monkeypatch.setitem(sys.modules, module, None)
    assert (
        "pip install '.[plot]'"
        in run("plot periods --output", tmp_path / "x.png", "--db", small, status=1).err
    )
    assert (
        "pip install '.[cluster]'"
        in run("search --least --max-d 9 --scheduler tcp://127.0.0.1:0", status=1).err
    )
