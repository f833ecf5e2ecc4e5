"""Commands and saved queries are listed by topic, each once."""

import re
from importlib import import_module
from pkgutil import iter_modules

from catalog.pipelines import cli
from tests.commands import run
from tests.oracles import ROOT

QUERIES = sorted(path.stem for path in ROOT.glob("queries/*.sql"))


def test_help_lists_every_command_once_with_building_first_and_upkeep_last():
    names = [each.name for each in iter_modules(cli.__path__) if each.name != "main"]
    modules = {name: vars(import_module(f"{cli.__name__}.{name}")) for name in names}
    commands = [name for name, found in modules.items() if name in found or "app" in found]
    printed = run("--help").out.partition("\nBuild a catalogue:\n")[2]
    listed = re.findall(r"^  ([a-z]+)  +\S", printed, re.MULTILINE)
    assert sorted(listed) == sorted(commands)
    assert listed[0] == "build"
    assert printed.split("\n\n")[-1].startswith("Upkeep:\n  verify ")


def test_every_query_is_listed_once_with_the_formulas_first_and_the_superseded_last():
    printed = run("query").out
    listed = re.findall(r"^  (\w+): ", printed, re.MULTILINE)
    assert sorted(listed) == QUERIES
    assert listed[0] == "sleeper_formulas"
    assert printed.split("\n\n")[-1].startswith("Superseded\n  sleepers: ")


def test_programs_get_the_released_columns_in_order_of_name():
    rows = run("query --format json").json
    assert [row["name"] for row in rows] == QUERIES
    assert {tuple(row) for row in rows} == {("name", "title", "parameters")}
