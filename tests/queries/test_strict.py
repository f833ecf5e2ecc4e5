"""A strict macro and the command agree, and a strict answer has its complete part and no more."""

import re
from dataclasses import replace

import duckdb
import pytest

import catalog
from catalog.store.schema import DATA_TABLES
from catalog.store.sql.macros import definition
from catalog.store.sql.saved import saved_queries, shared_macros
from catalog.web.recipes import literal
from tests.commands import OLDEST_SHELL, build, execute, needs_shell, run, run_shell
from tests.queries import answers, field_answers


def either_side(name, bound, **others):
    return [({**others, name: bound}, True), ({**others, name: bound + 1}, False)]


OF_PERIODS = [({}, True), *either_side("max_d", 300)]
OF_FIELDS = [({}, True), *either_side("max_discriminant", 500)]


def having(cases, **others):
    return [({**others, **given}, is_complete) for given, is_complete in cases]


# For each query, questions to `patchy`, and whether it can answer them in full.
CASES = {
    "class_number_counts": OF_FIELDS,
    "class_number_one_by_period": [*OF_FIELDS, ({"length": 0, "max_discriminant": 501}, True)],
    "constant_sleepers": [({}, True), ({"n": 0}, True), *either_side("n", 5)],
    "creepers": [({}, False), ({"m": 0}, True), *either_side("m", 4), ({"m": 6}, False)],
    "d_where": [
        *either_side("max_d", 200),
        *either_side("min_d", 200),
        *either_side("max_d", 125, class_number=2),
        *either_side("min_d", 125, class_number=1),
    ],
    "d_with_palindrome": [
        ({"palindrome": (2, 2)}, True),
        # The members up to s = 32 are there, and the next has s = 37.
        *either_side("max_d", 342, palindrome=(2, 2)),
        # This family is not there, and its first member has s = 107.
        *either_side("max_d", 2862, palindrome=(2, 5, 5, 2)),
        *either_side("max_d", 300, palindrome=(1,)),
        ({"palindrome": (7, 7), "max_d": 10**50}, True),
    ],
    "d_with_period": having(OF_PERIODS, length=2),
    "family_fields": [
        ({"palindrome": (2, 2)}, True),
        ({"palindrome": (2, 5, 5, 2)}, False),
        ({"palindrome": (3, 10**20, 3)}, False),
        # The terms are small, but A_n is past 10^18 and so is the first member.
        ({"palindrome": (1, 2, 3) * 12 + (3, 2, 1) * 12}, False),
        *either_side("max_discriminant", 519, palindrome=(2, 2)),
        *either_side("max_discriminant", 11644, palindrome=(2, 5, 5, 2)),
    ],
    "fields_with_class_group": having(
        [*OF_FIELDS, *either_side("max_radicand", 125, narrow=True)], group=(2,)
    ),
    "fields_with_class_number": having(
        [*OF_FIELDS, *either_side("max_radicand", 125)], class_number=2
    ),
    "least_d_by_palindrome": [
        ({}, True),
        *either_side("max_n", 3),
        ({"palindrome": (2, 2)}, True),
        ({"palindrome": (7, 7)}, True),
        ({"palindrome": (8, 8)}, False),
    ],
    "least_d_by_period": [*OF_PERIODS, *either_side("max_d", 200, primes=True)],
    "least_field_by_class_number": [*OF_FIELDS, *either_side("max_radicand", 125)],
    "negative_pell": OF_PERIODS,
    "not_of_minimal_type": OF_FIELDS,
    "palindromes_without_sqrt": [({}, True), *either_side("max_n", 3)],
    "pell_records": OF_PERIODS,
    "period_counts": OF_PERIODS,
    "period_records": OF_PERIODS,
    "sleeper_formulas": [
        *having(OF_PERIODS, kind="radicand"),
        ({"max_d": 300}, False),
        ({"palindrome": (2, 2)}, True),
        ({"palindrome": (8, 8)}, False),
    ],
    "sleepers": [({}, True), *either_side("length", 20)],
}


@pytest.fixture(scope="module")
def patchy(tmp_path_factory):
    """Each source stops at another bound, and has scattered rows past it."""
    db = tmp_path_factory.mktemp("patchy") / "patchy.duckdb"
    build(db, "--max-n 3 --max-term 2 --max-m 4 --members 3 --max-d 300 --census 200 --orders 500")
    build(db, "--only constant --max-n 5 --max-m 4 --members 1")
    for words in ("d 303 1000099", "palindromes 2,2 --k 3..6", "palindromes 2,2 --k 8..10"):
        run(f"add {words} --jobs 1 --db", db)
    return db


def call(name, given, strict="true"):
    named = (f'"{key}" := {literal(value)}' for key, value in given.items())
    return f"{name}({', '.join([*named, f'strict := {strict}'])})"


@pytest.mark.parametrize("name", saved_queries())
def test_the_macro_and_the_command_agree(patchy, name):
    oracle = getattr(field_answers if hasattr(field_answers, name) else answers, name)
    with catalog.open_catalogue(patchy) as catalogue:
        for given, is_complete in CASES[name]:
            macro = f"FROM {call(name, given)}"
            if not is_complete:
                assert catalogue.query(name, **given).completeness.startswith("not complete"), given
                with pytest.raises(catalog.CatalogError, match="not complete"):
                    catalogue.query(name, strict=True, **given)
                with pytest.raises(catalog.CatalogError, match="the catalogue is complete for"):
                    list(catalogue.sql(f"SELECT count(*) {macro}", allow_inexact=True))
                continue
            result = catalogue.query(name, strict=True, **given)
            rows = list(result)
            assert result.completeness.startswith("complete"), given
            assert list(catalogue.sql(macro, allow_inexact=True)) == rows, given
            ours, expected = oracle(rows, result.completeness, **given)
            assert ours == expected, given
            # The oracle sets aside the rows past the stated scope, and there must be none.
            assert name == "sleeper_formulas" or len(ours) == len(rows), given


@needs_shell
@pytest.mark.parametrize("name", saved_queries())
def test_the_oldest_shell_agrees(patchy, tmp_path, name):
    script = tmp_path / "script.sql"
    counts = (
        f"SELECT {place}, count(*) FROM {call(name, given)};\n"
        for place, (given, _) in enumerate(CASES[name])
    )
    script.write_text(".bail off\n" + "".join(counts))
    done = run_shell(OLDEST_SHELL, "-readonly", patchy, "-c", f".read '{script}'")
    answered = [int(line.partition(",")[0]) for line in done.out.splitlines()]
    assert answered == [place for place, (_, is_whole) in enumerate(CASES[name]) if is_whole]
    assert done.err.count("is not complete as asked") == len(CASES[name]) - len(answered)


def test_a_query_may_name_a_source_as_its_rule(patchy):
    saved = replace(saved_queries()["class_number_counts"], name="mine", complete="orders")
    with duckdb.connect(patchy, read_only=True) as plain:
        plain.execute(definition(saved, temporary=True))
        assert plain.execute("FROM mine(max_discriminant := 500, strict := true)").fetchall()
        with pytest.raises(duckdb.Error, match="complete for discriminant ≤ 500"):
            plain.execute("FROM mine(max_discriminant := 501, strict := true)").fetchall()


def test_formulas_stop_at_the_range(patchy):
    with catalog.open_catalogue(patchy) as catalogue:
        loose, strict = (list(catalogue.query("sleeper_formulas", strict=s)) for s in (False, True))
    assert {row["kind"] for row in strict} == {"radicand", "discriminant"}
    assert max(row["least_d"] for row in strict) <= 300 < loose[-1]["least_d"]


PAST = "d_with_period({}, max_d := 301, strict := true)"
REFUSAL = "d_with_period is not complete as asked: the catalogue is complete for d ≤ 300. "


@pytest.mark.parametrize(
    "statement",
    [
        f"FROM {PAST.format(99999)}",
        f"SELECT count(*) FROM {PAST.format(99999)}",
        f"FROM {PAST.format(2)} LIMIT 1",
        f"FROM {PAST.format(2)} WHERE period_length > 99999",
        f"SELECT EXISTS (FROM {PAST.format(2)})",
        f"FROM range(1, 3) AS t(i), {PAST.format('i')}",
        "SET VARIABLE pell_strict = true; FROM d_with_period(2, max_d := 301)",
    ],
)
def test_no_plan_skips_the_check(patchy, statement):
    with pytest.raises(duckdb.InvalidInputException, match=re.escape(REFUSAL)):
        execute(patchy, statement)
    if OLDEST_SHELL:
        done = run_shell(OLDEST_SHELL, "-readonly", patchy, "-c", statement)
        assert (done.status, done.out, REFUSAL in done.err) == (1, "", True)


def test_a_long_palindrome_may_have_a_small_member(db):
    build(db, "--only orders --orders 20000")
    terms = catalog.sqrt_expansion(4999).period[:-1]
    assert catalog.family(terms).a_n > 10**18
    found = execute(db, f"SELECT d FROM {call('family_fields', {'palindrome': terms})}")
    assert found == [(str(4 * 4999),)]


def test_a_strict_macro_refuses_an_unknown_kind(patchy):
    with pytest.raises(duckdb.InvalidInputException, match="radicand or discriminant"):
        execute(patchy, "FROM sleeper_formulas(kind := 'radical', strict := true)")


@pytest.mark.parametrize(
    "name", [name for name, cases in CASES.items() if any("palindrome" in c for c, _ in cases)]
)
def test_a_strict_macro_refuses_what_is_no_palindrome(patchy, name):
    refusals = {"[1,2]": "is not a palindrome", "[0,0]": "not a positive", "[NULL]": "not a pos"}
    for terms, words in refusals.items():
        statement = f"SELECT count(*) FROM {name}(palindrome := {terms}, strict := true)"
        with pytest.raises(duckdb.InvalidInputException, match=words):
            execute(patchy, statement)
        if OLDEST_SHELL:
            assert words in run_shell(OLDEST_SHELL, "-readonly", patchy, "-c", statement).err


def test_a_refusal_advises_what_can_be_done_when_nothing_is_built(db):
    build(db, "--only census --census 100")
    with pytest.raises(duckdb.Error, match=r"no discriminant\. Extend it with `catalog build`"):
        execute(db, "FROM class_number_counts(strict := true)")


@pytest.mark.parametrize(
    ("asked", "reach"),
    [
        ("proved_periods(max_d := {})", 300),
        ("known_periods(max_d := {})", 300),
        ("proved_fields(max_discriminant := {})", 500),
        ("proved_fields(max_radicand := {})", 125),
    ],
)
def test_a_shared_macro_is_strict_about_its_bound(patchy, asked, reach):
    within, past = (f"SELECT count(*) FROM {asked.format(each)}" for each in (reach, reach + 1))
    strictly = f"SET VARIABLE pell_strict = true; {past}"
    with pytest.raises(duckdb.InvalidInputException, match=f"complete for .* ≤ {reach}"):
        execute(patchy, strictly)
    if OLDEST_SHELL:
        assert f"≤ {reach}" in run_shell(OLDEST_SHELL, "-readonly", patchy, "-c", strictly).err
    [(loose,)] = execute(patchy, past)
    with catalog.connect(patchy) as connection, connection.cursor() as cursor:
        assert cursor.execute(within).fetchall() == [(loose,)] != [(0,)]
        with pytest.raises(duckdb.InvalidInputException, match="not complete as asked"):
            cursor.execute(past).fetchall()


def test_no_query_lets_the_variable_reach_a_shared_macro():
    names = "|".join(name for name, macro in shared_macros().items() if macro.complete)
    bodies = " ".join(query.body for query in saved_queries().values())
    calls = re.findall(rf"(?:{names})\([^)]*\)", bodies)
    assert calls and all("strict := false" in each for each in calls)


def test_the_argument_overrides_the_variable(patchy):
    loose = "FROM period_records(max_d := 301, strict := false)"
    rows = execute(patchy, f"SET VARIABLE pell_strict = true; {loose}")
    assert rows == execute(patchy, "FROM period_records(max_d := 300)") != []


def test_a_gap_in_a_source_ends_its_terms(copy):
    execute(copy, "INSERT INTO coverage VALUES ('palindromes', 3, NULL, 6, 9, 3)")
    assert execute(copy, "SELECT complete_terms()[3]") == [(2,)]
    execute(copy, "INSERT INTO coverage VALUES ('palindromes', 3, NULL, 5, 5, 1)")
    assert execute(copy, "SELECT complete_terms()[3], complete_terms(depth := 2)[3]") == [(3, 2)]


def test_the_command_fails_and_prints_no_row(patchy):
    done = run("query d_with_period 2 --max-d 301 --strict --db", patchy, status=1)
    assert done.out == ""
    assert "complete for d ≤ 300" in done.err
    assert run("query d_with_period 2 --max-d 300 --strict --db", patchy).out


def test_the_command_fails_on_a_file_that_lost_rows(copy):
    execute(copy, "DELETE FROM census WHERE d = 58")
    assert "catalog mend" in run("query d_with_period 7 --strict --db", copy, status=1).err


def test_completeness_has_each_table(db):
    build(db, "--only census --census 1200")
    rows = {name: rest for name, *rest in execute(db, "FROM completeness()")}
    assert rows.keys() == {table.name for table in DATA_TABLES} - {"coverage"}
    assert rows["census"] == [1200, "complete for d ≤ 1,200"]
    assert rows["orders"] == [None, "complete for no range of discriminant"]


@needs_shell
def test_a_snapshot_is_strict_too(patchy, tmp_path):
    run("snapshot create 1.0.0 --db", patchy, "--out", tmp_path)
    statements = ["-c", ".read load.sql", "-c", "SELECT max(d) FROM negative_pell(strict := true)"]
    past = f"SELECT count(*) FROM {PAST.format(2)}"
    done = run_shell(OLDEST_SHELL, *statements, "-c", past, cwd=tmp_path / "pell-catalog-1.0.0")
    assert (done.status, done.out, REFUSAL in done.err) == (1, "298\n", True)
