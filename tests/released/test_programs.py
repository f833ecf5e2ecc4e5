"""A program written against a release keeps working."""

import json
from pathlib import Path

import duckdb
import pytest
from typer.main import get_command

import catalog
from catalog.pipelines.cli.main import make_app
from catalog.web.app import create_app
from tests.commands import needs_shell, run
from tests.released.conftest import releases_since
from tests.released.record import (
    asked_in_a_shell,
    columns_in,
    flags_of,
    macros_in,
    public_names,
    visit,
)

# 0.3.0 left out these cases, and so was wrong for some values of the letters. They follow its own.
CASES_LEFT_OUT = {
    "family a,b,a --format json": [
        *("a odd, a ≥ 3, b = 1, s even", "a odd, a ≥ 3, b = 1, s odd, s ≥ 3"),
        *("a odd, a ≥ 3, b = 2, s even", "a = 1, b even, b ≥ 4, s even"),
        *("a = 1, b odd, b ≥ 3, s even", "a = 1, b odd, b ≥ 3, s odd, s ≥ 3, s > b"),
        *("a = 1, b = 1, s even", "a = 1, b = 1, s odd, s ≥ 3", "a = 1, b = 2, s even"),
    ],
    "family --n 2 --m m --k 1 --format json": ["m = 1, s odd", "m = 2, s odd, s ≥ 3"],
}


def with_keys_of(released, now):
    """Today's JSON without the keys that it has gained since, at any depth."""
    if isinstance(released, dict) and isinstance(now, dict):
        return {key: with_keys_of(released[key], now[key]) for key in released if key in now}
    if isinstance(released, list) and isinstance(now, list) and len(released) == len(now):
        return list(map(with_keys_of, released, now))
    return now


@pytest.mark.parametrize("is_migrated", [False, True])
def test_commands_print_the_same(record, is_migrated):
    if is_migrated:
        run("migrate")
    for arguments, printed in record["commands"]:
        now = run(*arguments).out
        if arguments[0] in ("show", "family", "field", "formula") and "--range" not in arguments:
            released, told = json.loads(printed), json.loads(now)
            if gained := CASES_LEFT_OUT.get(" ".join(arguments)):
                assert [each["conditions"] for each in told["sleepers"][-len(gained) :]] == gained
                del told["sleepers"][-len(gained) :]
            assert with_keys_of(released, told) == released, arguments
        else:
            assert now == printed, arguments


def test_python_calls_give_the_same(record):
    with catalog.open_catalogue() as catalogue:
        for call, value in record["calls"].items():
            assert repr(eval(call, {"catalog": catalog, "catalogue": catalogue})) == value


def test_every_flag_and_choice_is_still_taken(record):
    now = flags_of(get_command(make_app()))
    for command, flags in record["flags"].items():
        for flag, choices in flags.items():
            # An argument's name is never typed.
            if flag.startswith("-") or choices:
                assert set(choices) <= set(now[command][flag]), (command, flag)


def test_every_name_keeps_its_parameters(record):
    now = public_names()
    for name, parameters in record["names"].items():
        assert [each for each in now[name] if each in parameters] == parameters, name


def test_tables_keep_their_columns_and_macros_their_parameters(record):
    run("migrate")
    with duckdb.connect("catalog.duckdb", read_only=True) as connection:
        assert record["columns"].items() <= dict(columns_in(connection)).items()
        macros = dict(macros_in(connection))
    for name, parameters in record["macros"].items():
        assert macros[name][: len(parameters)] == parameters


@needs_shell
@pytest.mark.parametrize("record", releases_since("0.3.0"), indirect=True)
def test_macros_give_a_plain_shell_the_same(record):
    run("migrate")
    run("snapshot create 1.0.1")
    for statement, lines in record["shell"].items():
        assert asked_in_a_shell(statement) == lines, statement
        assert asked_in_a_shell(statement, "pell-catalog-1.0.1") == lines, statement


@pytest.mark.parametrize("record", releases_since("0.2.0"), indirect=True)
def test_addresses_lead_where_they_did(record):
    client = create_app(Path("catalog.duckdb")).test_client()
    assert {each: visit(client, each)[0] for each in record["pages"]} == record["pages"]
    # A page that ignored `format` and answered in HTML was no download.
    downloads = {at: text for at, text in record["downloads"].items() if "</html>" not in text}
    assert {each: visit(client, each)[1] for each in downloads} == downloads
