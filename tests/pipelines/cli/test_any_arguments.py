"""Every command answers or gives a clear error, whatever its arguments.

The commands and their arguments are read from the application, so a new one is covered at once.
"""

import re
import shlex
import shutil
import signal
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
import typer
from hypothesis import given
from hypothesis import strategies as st

from catalog.errors import CatalogError
from catalog.formats.cells import Format
from catalog.pipelines.cli.main import make_app
from catalog.store.sql.saved import saved_queries
from tests.arguments import confined, near, numbers, parameters_of, searching, some_of
from tests.commands import SMALL, run

# The first five exist in the folder where each example runs.
PATHS = ["catalog.duckdb", "values.txt", "empty", "binary", "folder"]
PATHS += ["new", "new.csv", "new.parquet", "new.svg", "absent/new", "empty/new", "", "n" * 300]
RANGES = ["1..3", "2"]
# The default bounds would take a minute. A drawn flag comes later, and so overrides one of these.
FIRST_FLAGS = {"build": [*SMALL, "--census", "1000"]}
# For any command that has them. Walking to the default limit takes seconds for each number.
THRIFT = {"--jobs": "1", "--max-period": "1e4"}


def commands(command, words=()):
    if not hasattr(command, "commands"):
        return {" ".join(words): command}
    return {
        name: leaf
        for word, each in command.commands.items()
        for name, leaf in commands(each, (*words, word)).items()
    }


COMMANDS = commands(typer.main.get_command(make_app()))


def example_words(name, parameter):
    """What the examples in the command's help give for a parameter, to get past the parsers."""
    found = []
    for example in re.split(r"catalog ", COMMANDS[name].help.partition("Example")[2])[1:]:
        words = shlex.split(example.strip().removesuffix(";"))[len(name.split()) :]
        if parameter.param_type_name == "argument":
            found += words[:1]
        else:
            found += [words[at + 1] for at, word in enumerate(words) if word in parameter.opts]
    return found


def values_of(name, parameter):
    if choices := getattr(parameter.type, "choices", None):
        return st.sampled_from([str(each) for each in choices])
    if parameter.type.name == "path":
        return st.sampled_from(PATHS)
    if parameter.name == "jobs":
        # More workers would only take longer to start.
        return st.sampled_from(["1", "0", "1e19"])
    if parameter.type.name != "str":
        return numbers
    return near(
        example_words(name, parameter) or (RANGES if ".." in str(parameter.metavar) else [])
    )


@st.composite
def arguments_of(draw, name):
    words, optional = list(FIRST_FLAGS.get(name, [])), {}
    for parameter in COMMANDS[name].params:
        values, flag = values_of(name, parameter), parameter.opts[0]
        if parameter.param_type_name == "argument":
            most = 2 if parameter.nargs < 0 else parameter.nargs
            least = int(parameter.required or parameter is COMMANDS[name].params[0])
            words += draw(st.lists(values, min_size=least, max_size=most))
        elif parameter.required:
            words += flag, draw(values)
        elif parameter.is_flag:
            optional[flag] = st.none()
        elif parameter.metavar != "ADDRESS":
            optional[flag] = values
    words += [word for flag in THRIFT if flag in optional for word in (flag, THRIFT[flag])]
    for flag, value in draw(some_of(optional)).items():
        words += [flag] if value is None else [flag, value]
    return words


def require_an_answer_or_a_clear_error(name, words, db):
    with TemporaryDirectory() as folder, chdir(folder), confined():
        shutil.copy(db, "catalog.duckdb")
        Path("values.txt").write_text("61\n94\n")
        Path("empty").touch()
        Path("binary").write_bytes(bytes(range(256)))
        Path("folder").mkdir()
        done = run(name, *words, status=None)
    if done.status:
        assert done.status in (1, 2) and re.search(r"Error\b.*: \S", done.err), done
        # DuckDB's own errors are clear only to one who wrote the SQL.
        assert name == "sql" or not re.search(r"(Conversion|Input|Range|Binder) Error", done.err)


@pytest.fixture(autouse=True)
def _no_server(monkeypatch):
    """`serve` would never return."""

    def refuse(*_):
        raise CatalogError("Nothing is served in this test.")

    monkeypatch.setattr("catalog.web.server.serving", refuse)
    before = signal.getsignal(signal.SIGTERM)
    yield
    signal.signal(signal.SIGTERM, before)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command(name, small):
    # One that may open a catalogue takes far longer.
    is_slow = any(each.type.name == "path" and each.name == "db" for each in COMMANDS[name].params)

    @searching(6 if is_slow else 40)
    @given(arguments_of(name))
    def check(words):
        require_an_answer_or_a_clear_error(name, words, small)

    check()


@pytest.mark.parametrize("name", saved_queries())
def test_a_saved_query(name, small):
    @searching(3)
    @given(parameters_of(saved_queries()[name]), st.sampled_from(Format))
    def check(parameters, format):
        words = [f"--{parameter}={value}" for parameter, value in parameters.items()]
        require_an_answer_or_a_clear_error("query", [name, *words, "--format", format], small)

    check()
