import doctest
import re
import runpy
import shlex
import shutil

import pytest

from tests.commands import run
from tests.oracles import ROOT, needs_pari

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\(([\w./-]*)(?:#([^)]+))?\)")
# Whether these appear depends on how busy the machine is.
PROGRESS = re.compile(r"^[A-Z][a-z ]+: \d+(%| s)\n", re.MULTILINE)


def examples(page):
    """The arguments of each command on a page, with all that it should print."""
    for language, body, output in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "sql":
            yield ["sql", body], output
        elif language == "console":
            for example in body.split("$ catalog ")[1:]:
                command, _, printed = example.partition("\n")
                yield shlex.split(command), printed


@pytest.fixture
def _beside_a_catalogue(wide, tmp_path, monkeypatch):
    """The examples ask only what this catalogue and the default one answer alike."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(wide, "catalog.duckdb")


@pytest.mark.usefixtures("_beside_a_catalogue")
@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.name, marks=needs_pari if page.name == "fields.md" else ())
        for page in PAGES
        if any(examples(page))
    ],
)
def test_commands_print_what_is_shown(page):
    for arguments, shown in examples(page):
        done = run(*arguments, status=2 if shown.startswith("Error") else 0)
        # A block of SQL shows only its rows.
        notes = "" if arguments[-1].endswith("\n") else PROGRESS.sub("", done.err)
        printed = done.out + notes
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


@pytest.mark.usefixtures("_beside_a_catalogue")
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if ">>> " in page.read_text(encoding="utf-8")],
    ids=lambda page: page.name,
)
def test_python_examples(page):
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (failed, bool(tried)) == (0, True)


def test_generated_pages_are_current():
    for name, text in runpy.run_path(ROOT / "docs/generate.py")["pages"]().items():
        page = ROOT / "docs/reference" / name
        assert page.read_text(encoding="utf-8") == text, "run `make docs`"
        assert "| None |" not in text, "a parameter has no help"


def links(page):
    """The file and the anchor of each link that stays in the repository."""
    for path, anchor in LINK.findall(page.read_text(encoding="utf-8")):
        yield (page.parent / path if path else page).resolve(), anchor


def anchors(page):
    """GitHub makes these of a page's headings."""
    headings = re.findall(r"^#+ (.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_its_heading(page):
    for target, anchor in links(page):
        assert target.exists()
        assert not anchor or anchor in anchors(target)


def test_the_readme_lists_every_page():
    assert {target for target, _ in links(PAGES[0])} >= {page.resolve() for page in PAGES[1:]}


def test_the_pages_that_the_code_names_exist():
    named = {
        path
        for folder in ("catalog", "pipelines", "queries", "migrations", "benchmarks")
        for source in (ROOT / folder).rglob("*")
        if source.suffix in (".py", ".sql", ".html")
        for path in re.findall(r"\bdocs/[\w/-]+\.md", source.read_text(encoding="utf-8"))
    }
    assert named
    assert [path for path in named if not (ROOT / path).exists()] == []
