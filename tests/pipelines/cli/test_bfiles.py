from collections import Counter

import pytest

import catalog
from catalog.store.sql.saved import saved_queries
from tests.commands import build, run
from tests.oracles import naive_root, nonsquares, published

LENGTHS = {d: len(naive_root(d)[1]) for d in nonsquares(2, 1000)}


def terms_of(done):
    """By index, once the lines are seen to be as the OEIS wants them."""
    pairs = [tuple(map(int, line.split(" "))) for line in done.out.splitlines()]
    assert done.out == "".join(f"{index} {value}\n" for index, value in pairs)
    assert [index - pairs[0][0] for index, _ in pairs] == list(range(len(pairs)))
    return dict(pairs)


def bfile(words, db=None):
    return run(f"{words} --format bfile", *(["--db", db] if db else ["--jobs", "1"]))


@pytest.mark.parametrize(
    ("sequence", "words"),
    [
        ("A013643", "query d_with_period -p length=3"),
        ("A010337", "query d_with_period -p length=5"),
        ("A013645", "query period_records"),
        ("A033316", "query pell_records"),
        ("A031396", "query negative_pell -p max_d=1e4"),
        ("A013646", "query least_d_by_period"),
        ("A059800", "query least_d_by_period -p primes=true"),
        ("A013643", "search --period 3 --max-d 1e5"),
        ("A013646", "search --least --max-d 1e5"),
    ],
)
def test_terms_have_their_published_indices(wide, sequence, words):
    expected = {index: d for index, d in published(sequence).items() if d <= 10**6}
    ours = terms_of(bfile(words, wide if words.startswith("query") else None))
    assert list(ours.items())[: len(expected)] == list(expected.items())


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("period_records -p max_d=13", {1: 1, 2: 2, 3: 3, 4: 7, 5: 13}),
        ("pell_records -p max_d=13", {1: 1, 2: 2, 3: 5, 4: 10, 5: 13}),
        ("negative_pell -p max_d=13", {1: 1, 2: 2, 3: 5, 4: 10, 5: 13}),
        ("negative_pell --limit 2", {1: 1, 2: 2}),
        ("negative_pell -p max_d=0", {}),
        ("least_d_by_period -p max_d=13", {0: 1, 1: 2, 2: 3}),
        ("least_d_by_period -p max_d=13 -p primes=true", {1: 2, 2: 3}),
        ("d_with_palindrome -p palindrome=2,2 -p max_d=200", {1: 41, 2: 130}),
    ],
)
def test_first_terms(small, words, expected):
    assert terms_of(bfile(f"query {words}", small)) == expected


def test_least_d_end_before_the_first_length_not_found(small):
    gap = min(set(range(1, 99)) - set(LENGTHS.values()))
    least = {length: d for d, length in reversed(LENGTHS.items()) if length < gap}
    for done in bfile("query least_d_by_period", small), bfile("search --least --max-d 1000"):
        assert terms_of(done) == {0: 1} | least
        assert f"before index {gap}," in done.err


def test_a_length_that_no_d_has_is_counted_as_0(small):
    counts = Counter(LENGTHS.values())
    expected = {length: counts[length] for length in range(1, max(counts) + 1)}
    assert 0 in expected.values()
    assert terms_of(bfile("query period_counts", small)) == expected


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("d_with_period -p length=3", [41, 130, 269]),
        ("d_with_palindrome -p palindrome=2,2 -p max_d=1e9", [41, 130, 269]),
        ("negative_pell", [1, *(d for d in nonsquares(2, 300) if LENGTHS[d] % 2)]),
    ],
)
def test_no_term_is_past_the_complete_range(db, words, expected):
    build(db, "--only range --max-d 300")
    run("add d 697 --db", db)
    done = bfile(f"query {words}", db)
    assert list(terms_of(done).values()) == expected
    assert "leaves out d past 300" in done.err


@pytest.mark.parametrize("name", [name for name, each in saved_queries().items() if not each.bfile])
def test_a_query_that_is_no_sequence_names_those_that_are(db, name):
    assert "period_records" in run("query", name, "--format", "bfile", "--db", db, status=2).err


def test_a_search_from_the_middle_says_that_it_is_not_the_sequence():
    listed = bfile("search --period 7 --min-d 100 --max-d 300")
    assert terms_of(listed) == {1: 202, 2: 250, 3: 274}
    least = bfile("search --least --min-d 11 --max-d 16")
    assert terms_of(least) == {2: 11}
    assert all("--min-d" in done.err for done in (listed, least))
    assert "--min-d" not in bfile("search --period 7 --min-d 2 --max-d 300").err


@pytest.mark.parametrize(
    ("indices", "warning"),
    [
        ([0, 1, 2], ""),
        ([1, 2, 4, 9], "4 follows 2"),
        ([2, 1], "1 follows 2"),
        ([1, 1], "1 follows"),
    ],
)
def test_sql_keeps_its_indices_and_warns_unless_they_are_consecutive(small, indices, warning):
    done = run("sql --format bfile --db", small, f"SELECT unnest({indices})::BIGNUM, 7")
    assert done.out == "".join(f"{index} 7\n" for index in indices)
    assert warning in done.err
    assert len(done.err.splitlines()) == bool(warning)


def test_a_name_that_suggests_no_format_is_said_to_get_csv(small, tmp_path):
    words = "query period_records --limit 1 --db"
    told = run(words, small, "-o", tmp_path / "b013645.txt").err
    assert "CSV" in told
    assert "--format bfile" in told
    assert (tmp_path / "b013645.txt").read_text() == "d,period_length\n2,1\n"
    assert "CSV" not in run(words, small, "-o", tmp_path / "records.csv").err
    assert "CSV" not in run(words, small, "-o", tmp_path / "b.txt", "--format", "bfile").err


@pytest.mark.parametrize("columns", ["v", "i, v"])
def test_a_term_past_1000_digits_is_written_with_one_warning(small, columns):
    def written(*values):
        rows = ", ".join(f"({i}, '{value}'::BIGNUM)" for i, value in enumerate(values, start=1))
        text = f"SELECT {columns} FROM (VALUES {rows}) AS t(i, v)"
        return run("sql --format bfile --db", small, text)

    assert "Warning" not in written(10**1000 - 1, 1 - 10**1000).err
    done = written(1, 10**1000, 10**1001)
    assert done.out == f"1 1\n2 {10**1000}\n3 {10**1001}\n"
    assert done.err.count("Warning") == 1
    assert "index 2 has 1,001 digits" in done.err


@pytest.mark.parametrize(
    ("index", "value", "warning"),
    [(2, 10**1000, "index 2 has 1,001 digits.* limit=1 ends"), (3, 5, "index 3 follows 1")],
    ids=["long", "gap"],
)
def test_python_warns_as_the_commands_do(small, tmp_path, index, value, warning):
    text = f"FROM (VALUES (1, '1'::BIGNUM), ({index}, '{value}'::BIGNUM))"
    with catalog.open_catalogue(small) as catalogue, pytest.warns(UserWarning, match=warning):
        catalogue.sql(text).write(tmp_path / "b.txt", "bfile")
    assert (tmp_path / "b.txt").read_text() == f"1 1\n{index} {value}\n"
