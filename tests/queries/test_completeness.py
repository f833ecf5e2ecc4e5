"""An answer called complete is the oracle's, and the command named for a gap closes it."""

import re
import shlex
import shutil

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import catalog
from catalog.limits import MAX_N
from catalog.store.sql.saved import saved_queries
from tests.commands import build, run
from tests.oracles import all_palindromes, is_nonsquare
from tests.queries import answers, field_answers

SHORT = list(all_palindromes(4, 3))
PALINDROMES = st.sampled_from([*SHORT, (6, 6), (2, 5, 5, 2), (1,) * 7, (3, 10**20, 3)])
VALUES = {
    "max_d": st.integers(-1, 400),
    "length": st.integers(0, 12) | st.just(31),
    **dict.fromkeys(("min_length", "max_length"), st.integers(0, 12)),
    **dict.fromkeys(("prime", "squarefree"), st.booleans()),
    "min_d": st.integers(-1, 50),
    "norm": st.sampled_from([1, -1]),
    "modulus": st.integers(1, 8),
    "residue": st.integers(-3, 8),
    "kind": st.sampled_from(["radicand", "discriminant"]),
    "primes": st.booleans(),
    "palindrome": PALINDROMES,
    "max_n": st.integers(0, 6),
    "n": st.integers(0, 8),
    "m": st.integers(0, 7) | st.just(10**20 + 1),
    "k": st.integers(-3, 3),
    "max_discriminant": st.integers(-1, 1000),
    "group": st.sampled_from([(), (1,), (2,), (2, 2), (2, 3), (2, 4), (10**20,)]),
    "narrow": st.booleans(),
    "max_radicand": st.integers(-1, 250),
    "class_number": st.integers(0, 4) | st.just(10**20),
}
ABOUT_FIELDS = [name for name, saved in saved_queries().items() if saved.topic == "fields"]


def arguments_of(saved):
    def values(optional):
        return {
            each.name: VALUES[each.name] for each in saved.parameters if each.optional == optional
        }

    drawn = st.fixed_dictionaries(values(False), optional=values(True))
    return drawn.filter(lambda given: ("modulus" in given) == ("residue" in given))


def step(words, *values):
    return st.builds(words.format, *values)


def members_added(palindrome, skipped, count):
    low = catalog.family(palindrome).k_min + skipped
    return f"add palindromes {answers.key(palindrome)} --k {low}..{low + count - 1}"


UP_TO = st.integers
STEPS = st.one_of(
    step(
        "build --only palindromes --max-n {} --max-term {} --members {}",
        *(UP_TO(0, 6), UP_TO(1, 3), UP_TO(1, 4)),
    ),
    step(
        "build --only constant --max-n {} --max-m {} --members {}",
        *(UP_TO(1, 8), UP_TO(1, 6), UP_TO(1, 4)),
    ),
    step("build --only range --max-d {}", UP_TO(2, 300)),
    step("build --only census --census {}", UP_TO(2, 300)),
    step("add d {}", UP_TO(2, 500).filter(is_nonsquare)),
    st.builds(members_added, PALINDROMES, UP_TO(0, 2), UP_TO(1, 3)),
)
ORDERS_STEP = step("build --only orders --only class_groups --orders {}", UP_TO(5, 1000))


def checked_statement(catalogue, name, arguments):
    result = catalogue.query(name, **arguments)
    statement = result.completeness
    assert statement.startswith(("complete", "not complete"))
    oracle = getattr(field_answers if hasattr(field_answers, name) else answers, name)
    ours, expected = oracle(list(result), statement, **arguments)
    assert ours == expected, (name, arguments, statement)
    return statement


def statement_of(db, name, **arguments):
    with catalog.open_catalogue(db) as catalogue:
        return checked_statement(catalogue, name, arguments)


def close_gap(db, name, arguments):
    """Run the command that the statement names, and return it."""
    before = statement_of(db, name, **arguments)
    assert before.startswith("not complete")
    (command,) = re.findall("`catalog (.*?)`", before)
    run("", *shlex.split(command), "--jobs", 1)
    if re.search("--only (census|range)", command) and "max_d" not in arguments:
        with catalog.open_catalogue(db) as catalogue:
            assert catalogue.query(name, **arguments).completeness.startswith("complete"), before
        # The command reached the default bound, which is far past what the oracle can.
        arguments = {**arguments, "max_d": 400}
    assert statement_of(db, name, **arguments).startswith("complete"), before
    return command


# Each example builds a catalogue, so shrinking would take minutes.
@settings(max_examples=10, phases=[Phase.generate])
@given(st.lists(STEPS, min_size=1, max_size=5), st.data())
def test_every_query_on_a_partial_catalogue(tmp_path_factory, steps, data):
    names = [name for name in saved_queries() if name not in ABOUT_FIELDS]
    check_partial_catalogue(tmp_path_factory, steps, names, data)


@settings(max_examples=5, phases=[Phase.generate])
@given(st.tuples(STEPS, ORDERS_STEP), st.data())
def test_every_query_about_fields_on_a_partial_catalogue(tmp_path_factory, steps, data):
    check_partial_catalogue(tmp_path_factory, steps, [*ABOUT_FIELDS, "d_where"], data)


def check_partial_catalogue(tmp_path_factory, steps, names, data):
    db = tmp_path_factory.mktemp("partial") / "partial one.duckdb"
    for words in steps:
        run(words, "--jobs", 1, "--db", db)
    gaps = []
    with catalog.open_catalogue(db) as catalogue:
        for name in names:
            drawn = st.lists(arguments_of(saved_queries()[name]), min_size=2, max_size=2)
            for arguments in data.draw(drawn):
                statement = checked_statement(catalogue, name, arguments)
                # A family's first member may be past every table of orders.
                # Nor has any build every formula of discriminants.
                has_remedy = "No table of" not in statement and "No build has" not in statement
                if statement.startswith("not complete") and has_remedy:
                    gaps.append((name, arguments))
    if gaps:
        close_gap(db, *data.draw(st.sampled_from(gaps)))


@pytest.fixture(scope="module")
def shallow(tmp_path_factory):
    db = tmp_path_factory.mktemp("shallow") / "shallow.duckdb"
    build(db, "--only palindromes --max-n 5 --max-term 2 --members 2")
    return db


@pytest.mark.parametrize(
    ("name", "arguments", "command"),
    [
        ("least_d_by_palindrome", {"palindrome": (2, 2)}, "build --only palindromes --max-n 2 "),
        ("least_d_by_palindrome", {"palindrome": (2, 10**20, 2)}, "add palindromes"),
        ("least_d_by_palindrome", {"palindrome": (1,) * 1002}, "add palindromes"),
        ("least_d_by_palindrome", {"max_n": 3}, "build --only palindromes --max-n 3 "),
        ("palindromes_without_sqrt", {"max_n": 7}, "build --only palindromes --max-n 7 "),
        ("sleepers", {"length": 31}, "build --only palindromes --max-n 6 "),
        ("creepers", {}, "build --only constant --max-n 6 "),
        ("creepers", {"m": 1}, "build --only constant --max-n 6 --max-m 1 "),
        ("creepers", {"m": 101}, "build --only constant --max-n 6 --max-m 101 "),
        ("creepers", {"m": 10**20}, "add palindromes"),
        ("constant_sleepers", {"n": 21}, "build --only constant --max-n 21 "),
        ("d_with_palindrome", {"palindrome": (2, 2), "max_d": 500}, "build --only census"),
        ("d_with_palindrome", {"palindrome": (50,) * 4, "max_d": 10**18}, "add palindromes"),
        ("least_d_by_period", {"primes": True, "max_d": 200}, "build --only census"),
        ("pell_records", {}, "build --only census --census 1000000 "),
        (
            "fields_with_class_group",
            {"group": (2,), "max_radicand": 90},
            "build --only orders --only class_groups --orders 360 ",
        ),
        ("least_field_by_class_number", {"max_radicand": 90}, "build --only orders --orders 360 "),
        (
            "family_fields",
            {"palindrome": (1, 1, 1), "max_discriminant": 900},
            "build --only orders",
        ),
    ],
)
def test_the_command_named_closes_the_gap(shallow, db, name, arguments, command):
    shutil.copy(shallow, db)
    assert close_gap(db, name, arguments).startswith(command)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("least_d_by_palindrome", {"palindrome": (2,)}),
        ("least_d_by_palindrome", {"palindrome": (7, 7)}),
        ("least_d_by_palindrome", {"palindrome": (8, 8), "max_n": 1}),
        ("d_with_palindrome", {"palindrome": (7, 7), "max_d": 10**50}),
        ("d_with_palindrome", {"palindrome": (2, 2), "max_d": 35}),
        ("d_with_period", {"length": 0}),
        ("creepers", {"m": 2}),
        ("creepers", {"m": 0}),
        ("constant_sleepers", {"n": 5}),
        ("constant_sleepers", {"n": 0}),
        ("fields_with_class_number", {"class_number": 0}),
        ("class_number_one_by_period", {"length": 0}),
        ("family_fields", {"palindrome": (2, 5, 5, 2), "max_discriminant": 11644}),
    ],
)
def test_no_build_is_asked_for_that_is_not_needed(shallow, name, arguments):
    assert statement_of(shallow, name, **arguments).startswith("complete")


@pytest.mark.parametrize(
    ("steps", "is_complete"),
    [
        (["add d 41"], False),
        (["add palindromes 2,2 --k 1..2"], False),
        (["add d 41", "add palindromes 2,2 --k 0"], True),
        (["add palindromes 2,2 --k 2", "build --only constant --max-n 2 --members 1"], True),
        (["build --only range --max-d 40"], False),
        (["build --only range --max-d 41"], True),
    ],
)
def test_a_least_d_is_complete_just_when_it_is_shown(db, steps, is_complete):
    for words in steps:
        run(words, "--jobs", 1, "--db", db)
    statement = statement_of(db, "least_d_by_palindrome", palindrome=(2, 2))
    assert statement.startswith("complete") == is_complete


@pytest.mark.parametrize(
    ("name", "parameter"), [("constant_sleepers", "n"), ("palindromes_without_sqrt", "max_n")]
)
def test_no_build_is_named_that_would_be_refused(shallow, name, parameter):
    (command,) = re.findall("`catalog (.*?)`", statement_of(shallow, name, **{parameter: MAX_N}))
    run("", *shlex.split(command), "--dry-run")
    assert "No build reaches" in statement_of(shallow, name, **{parameter: 2**31 - 1})
