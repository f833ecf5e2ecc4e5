"""The prompt, in a real pseudo-terminal."""

import os
import subprocess
import sys

import pexpect
import psutil
import pytest

from catalog.pipelines.cli.sql_prompt import page
from tests.commands import CATALOG, process, run, wait_until


@pytest.fixture
def prompt(small, tmp_path):
    pager = f"cat > {tmp_path}/paged"
    settings = {
        "HOME": str(tmp_path),
        "TERM": "xterm",
        "PAGER": pager,
        "PROMPT_TOOLKIT_NO_CPR": "1",
    }
    with pexpect.spawn(
        CATALOG,
        ["sql", "--db", str(small)],
        env=os.environ | settings,
        encoding="utf-8",
        timeout=90,
    ) as child:
        child.expect("catalog>")
        yield child


def answers(prompt, typed, expected):
    prompt.send(typed)
    prompt.expect(expected)
    # Bracketed paste is turned on just as the next prompt begins to read.
    prompt.expect_exact("\x1b[?2004h")


def test_lines_temp_tables_errors_history_and_the_pager(prompt, tmp_path):
    answers(
        prompt, "CREATE TEMP TABLE mine AS\rSELECT pell_x FROM units WHERE d = 61;\r", "units: c"
    )
    answers(prompt, "SELECT nothing;\r", "Error")
    answers(prompt, "SELECT pell_x * pell_x FROM mine;\r", str(1766319049**2))
    prompt.send("\x1b[A")
    answers(prompt, "\r", str(1766319049**2))
    answers(prompt, "SELECT d FROM census;\r", "census: complete")
    assert (tmp_path / "paged").read_text().split()[-1] == "1000"
    prompt.sendeof()
    prompt.expect(pexpect.EOF)
    assert prompt.wait() == 0
    assert "TEMP TABLE mine" in (tmp_path / ".pell_catalog_history").read_text()


@pytest.mark.parametrize(("users", "options"), [(None, "-SX"), ("-i -P'a b'", "-i -P'a b'")])
def test_the_pager_keeps_its_options_though_pydoc_replaces_them(
    monkeypatch, tmp_path, users, options
):
    start = subprocess.Popen

    def as_from_python_3_13(command, **settings):
        return start(command, **settings | {"env": os.environ | {"LESS": "-Rm"}})

    monkeypatch.setattr(subprocess, "Popen", as_from_python_3_13)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("MANPAGER", f"(printenv LESS; cat) > {tmp_path}/paged")
    monkeypatch.delenv("LESS", raising=False)
    if users:
        monkeypatch.setenv("LESS", users)
    page("rows")
    assert (tmp_path / "paged").read_text() == f"{options}\nrows"


def test_tab_completes_a_saved_query(prompt):
    prompt.send("FROM sleeper_f\t")
    prompt.expect("ormulas")


@pytest.mark.parametrize(
    "slow",
    [
        "sum(range) FROM range(100000000000000)",
        "count(TRY(period_length(10::BIGNUM^17 + range))) FROM range(100000000000000)",
        "max(a.d + b.d + c.d + e.d) FROM census a, census b, census c, census e",
    ],
)
def test_ctrl_c_cancels_the_statement_and_keeps_the_prompt(prompt, slow):
    answers(prompt, "SELECT period_length(61) * 2222;\r", "24442")
    child = psutil.Process(prompt.pid)
    before = child.cpu_times().user
    prompt.send(f"SELECT {slow};\r")
    wait_until(lambda: child.cpu_times().user > before + 1.5)
    answers(prompt, "\x03", "Interrupted")
    answers(prompt, "SELECT period_length(61) * 1111;\r", "12221")


def test_help():
    assert "..." not in run("-h").out.partition("Commands:")[2]
    assert "-p length=LENGTH" in run("query d_with_period --help").out


def test_the_shell_completes_a_querys_name():
    asked = {
        "_CATALOG_COMPLETE": "complete_bash",
        "COMP_WORDS": "catalog query d_wh",
        "COMP_CWORD": "2",
    }
    assert process(env=os.environ | asked).out.split() == ["d_where"]
