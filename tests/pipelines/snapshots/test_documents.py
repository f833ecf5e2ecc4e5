"""A snapshot's README and load.sql, as a stranger with a DuckDB shell uses them."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from catalog.pipelines.snapshots.citation import citation
from catalog.pipelines.snapshots.documents import readme
from catalog.pipelines.snapshots.manifest import Release
from tests.commands import OLDEST_SHELL, needs_shell, run, shell
from tests.snapshots import package_of, snapshot_of

TITLE = 'Pell\'s "x*y*" <b>&amp; [a](b) `c` {d} \\ $√d$ #'
ADDRESS = "https://example.org/my%20data/v1"
DOI = "10.1002/(SICI)1097_a_[b];2-x"
# The least d whose root has period 7.
PERIOD_7 = [58, 73, 202, 250, 274, 314, 349, 425]


def blocks(text, language):
    tokens = MarkdownIt().parse(text)
    return [each.content for each in tokens if each.type == "fence" and each.info == language]


@pytest.fixture
def paste(tmp_path):
    """Run lines in sh, where `duckdb` is the oldest shell promised."""
    (programs := tmp_path / "bin").mkdir()
    (programs / "duckdb").symlink_to(Path(OLDEST_SHELL).absolute())
    env = os.environ | {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"}
    return lambda lines, cwd: subprocess.run(
        ["sh", "-ec", lines], cwd=cwd, env=env, capture_output=True, text=True
    )


@needs_shell
def test_the_readme_alone_leads_to_periods_a_solution_and_a_formula(made, paste):
    text = (made / "README.md").read_text()
    first, elsewhere, *_ = blocks(text, "sh")
    assert paste(first, made).stdout.split()[1:9] == [f"{d},7" for d in PERIOD_7]
    query = re.search(r'"(FROM .*)"', first)[1]
    others = paste(first.replace(query, blocks(text, "sql")[0]), made)
    assert others.returncode == 0, others.stderr
    for answer in ("census,1000,", "1766319049,226153980", "25j^2 + 64j + 41"):
        assert answer in others.stdout
    too_far = re.search(r"`(max_d := \d+)`", text)[1]
    refused = paste(first.replace("(7,", f"(7, {too_far},"), made)
    assert refused.returncode == 1
    assert "1,000" in refused.stderr
    assert re.search(r"│ +2 +│", paste(elsewhere, made).stdout)


@needs_shell
@pytest.mark.parametrize("name", ["a [1]", "it's *", "d=5"])
def test_load_sql_reads_from_pell_base_whatever_the_folder_is_called(made, tmp_path, name):
    shutil.copytree(made, tmp_path / name)
    # The names above match these as patterns.
    for decoy in ("a 1", "it's not"):
        (tmp_path / decoy / "data").mkdir(parents=True)
        (tmp_path / decoy / "data/units-000.parquet").write_text("not Parquet")
    asked = "SELECT pell_x FROM units WHERE d = 61"
    base = f"SET VARIABLE pell_base = $${tmp_path / name}/$$"
    assert shell("-c", base, "-c", ".read load.sql", "-c", asked, cwd=made) == ["1766319049"]


def test_a_title_an_address_and_a_doi_arrive_as_they_were_typed(made, original, tmp_path):
    flags = ["--title", TITLE, "--url", ADDRESS, "--doi", DOI]
    folder = snapshot_of(original, tmp_path, "1.0.0", *flags)
    package = package_of(folder)
    doi_address = "https://doi.org/10.1002/%28SICI%291097_a_%5Bb%5D%3B2-x"
    assert (package["title"], package["homepage"], package["id"]) == (TITLE, ADDRESS, doi_address)
    assert package["pell_catalog"] == package_of(made)["pell_catalog"]
    text = (folder / "README.md").read_text()
    heading = MarkdownIt().parse(text)[1].children
    assert [(each.type, each.content) for each in heading] == [("text", f"{TITLE} 1.0.0")]
    assert f'<a href="{doi_address}">{DOI}</a>' in MarkdownIt().render(text)
    first = blocks(text, "sh")[0]
    assert f'"{ADDRESS}/load.sql"' in first
    assert f"pell_base = '{ADDRESS}/'" in first


def test_the_readme_of_a_zip_fetches_and_unpacks_it():
    text = readme(Release("1.0.0", url=f"{ADDRESS}.zip"), "0003", {}, [])
    fetch, unpack, _ = blocks(text, "sh")[0].splitlines()
    assert fetch == f'curl -fL -o pell-catalog-1.0.0.zip "{ADDRESS}.zip"'
    assert unpack == "unzip -q pell-catalog-1.0.0.zip && cd pell-catalog-1.0.0"


@pytest.mark.skipif(not shutil.which("cffconvert"), reason="cffconvert is not installed")
def test_cffconvert_reads_them_back(tmp_path):
    release = Release("1.0.0", ("Name, A",), "CC0-1.0", TITLE, ADDRESS, DOI)
    (tmp_path / "CITATION.cff").write_text(citation(release))
    printed = subprocess.check_output(["cffconvert", "-f", "ris"], cwd=tmp_path, text=True)
    assert {f"TI  - {TITLE}", f"UR  - {ADDRESS}", f"DO  - {DOI}"} <= set(printed.splitlines())


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--title", "two\nlines"], "one line"),
        (["--title", " "], "one line"),
        (["--doi", "https://doi.org/10.5281/zenodo.1"], "with no prefix"),
        (["--doi", "10.5281/a b"], "not a DOI"),
        (["--url", "example.org/data"], "not an address"),
        (["--url", "https://me:secret@example.org/"], "password"),
        (["--url", "https://example.org/a?download=1"], "not an address"),
        *((["--url", f"https://example.org/a{sign}"], "percent-encode") for sign in "'\"$`! \n%"),
        (["--url", "https://example.org/records/1", "--zip"], "must end in .zip"),
    ],
)
def test_what_readers_could_not_use_is_refused(small, tmp_path, flags, message):
    done = run("snapshot create 1.0.0", *flags, "--out", tmp_path, "--db", small, status=2)
    assert message in done.err
    assert not list(tmp_path.iterdir())
