"""The package, installed with the lowest version that it allows of each dependency."""

import shutil
import subprocess
import sys
import tomllib

from packaging.requirements import Requirement

from tests.commands import SMALL, contents
from tests.oracles import ROOT, needs_pari


def lowest_versions():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [each for name, each in project["optional-dependencies"].items() if name != "dev"]
    for requirement in (
        Requirement(text) for e in [project["dependencies"], *extras] for text in e
    ):
        (lowest,) = (each.version for each in requirement.specifier if each.operator == ">=")
        yield f"{requirement.name}=={lowest}"


@needs_pari
def test_a_small_build_and_what_follows_it(small, tmp_path):
    def call(program, *arguments):
        command = [tmp_path / "venv/bin" / program, *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    # From a copy, as building a wheel leaves files in its source.
    source = shutil.copytree(
        ROOT, tmp_path / "source", ignore=shutil.ignore_patterns(".*", "*.duckdb")
    )
    shutil.rmtree(source / "build", ignore_errors=True)
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    call("pip", "install", "--quiet", "--no-compile", source, *lowest_versions())
    call("catalog", "build", *SMALL, "--census", "1000")
    for words in [
        "--help",
        "build --help",
        "verify",
        "show 61",
        "pell 13 27",
        "field 10^20+39",
        "query d_with_period -p length=7",
        "plot periods --output periods.png",
        "snapshot create 1.0.0",
        "snapshot restore pell-catalog-1.0.0 --db restored.duckdb",
    ]:
        call("catalog", *words.split())
    select = "SELECT big_mul(x, x) AS square FROM units WHERE d = 61"
    assert call("catalog", "sql", select, "--format", "csv") == f"square\n{29718**2}\n"
    page = (
        "from pathlib import Path; from catalog.web import app, server; "
        "print(app.create_app(Path('catalog.duckdb')).test_client().get('/d/61').text)"
    )
    assert "1766319049" in call("python", "-c", page)
    assert contents(tmp_path / "restored.duckdb") == contents(tmp_path / "catalog.duckdb")
    assert contents(tmp_path / "catalog.duckdb") == contents(small)
