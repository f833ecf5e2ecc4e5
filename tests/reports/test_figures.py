import sys

import pytest

from tests.commands import run


@pytest.mark.parametrize(
    ("picture", "suffix", "start"),
    [("periods", "png", b"\x89PNG"), ("creepers", "svg", b"<?xml"), ("regulators", "pdf", b"%PDF")],
)
def test_plots(small, tmp_path, picture, suffix, start):
    run("plot", picture, "--output", tmp_path / f"figure.{suffix}", "--db", small)
    assert (tmp_path / f"figure.{suffix}").read_bytes().startswith(start)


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
