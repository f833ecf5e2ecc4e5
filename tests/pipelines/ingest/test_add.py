import shutil

import pytest

from catalog.maths.big import to_decimal
from catalog.maths.fibonacci import fibonacci_polynomial as f
from catalog.pipelines.ingest import add
from catalog.store import files
from tests.commands import build, contents, execute, run
from tests.oracles import naive_root, naive_unit


def test_added_d_are_the_rows_of_the_range_source(db, tmp_path):
    build(tmp_path / "range.duckdb", "--only range --max-d 40")
    done = run("add d --from - 7 7 --db", db, stdin=", ".join(map(str, range(41))).encode())
    assert "7 squares, 2 repeats" in done.err
    assert contents(db) | {"coverage": 0} == contents(tmp_path / "range.duckdb") | {"coverage": 0}
    assert "1 already catalogued" in run("add d 7 --db", db).err


def test_added_palindromes_are_the_rows_of_their_source(db, tmp_path):
    build(tmp_path / "source.duckdb", "--only palindromes --max-n 2 --max-term 2 --members 3")
    run("add palindromes [] 1 2", "1 1", "--members", "3", "--db", db)
    run("add palindromes 2,2 --k 0..2 --db", db)
    assert contents(db) | {"coverage": 0} == contents(tmp_path / "source.duckdb") | {"coverage": 0}


def test_constant_members_are_those_of_their_palindromes_and_the_rest_are_counted(db, tmp_path):
    other, non_members = tmp_path / "other.duckdb", 0
    for n in range(3, 6):
        for m in (1, 2):
            # Theorem 9 gives s, and a member needs s ≥ 1.
            s0 = (-1) ** n * f(n - 1, m) * f(n, m)
            ks = [k for k in range(-3, 4) if s0 + k * f(n + 1, m) >= 1]
            non_members += 7 - len(ks)
            if ks:
                run(f"add palindromes {','.join([str(m)] * n)} --k {ks[0]}..3 --jobs 1 --db", other)
    run("add constant --n 4 --m 2 --k 0..1 --jobs 1 --db", db)
    done = run("add constant --n 3..5 --m 1..2 --k -3..3 --jobs 1 --db", db)
    assert f"{non_members} k that are no members (below k_min), 2 already catalogued" in done.err
    assert contents(db) == contents(other)


def test_only_members_count_towards_the_limit_on_rows(db):
    done = run("add constant --n 1 --m 3 --k -1e12..2 --jobs 1 --db", db)
    assert "2 members" in done.err
    assert "1,000,000,000,001 k that" in done.err
    assert "no new rows" in run("add constant --n 1 --m 3 --k -10^5000..0 --db", db).err


def test_the_papers_creeper_and_what_the_queries_say_of_it(db):
    run("add constant --n 1..20 --m 4 --k 2 --jobs 1 --db", db)
    rows = execute(db, "SELECT n, d, period FROM entries WHERE n % 2 = 0 ORDER BY n")
    assert [n for n, _, _ in rows] == list(range(2, 21, 2))
    for n, d, period in rows:
        assert list(map(int, period)) == list(naive_root(int(d))[1])
        assert len(period) == 4 * (n // 2) + 2
    laws = run("query creepers -p m=4 --format json --db", db).json
    assert [each["law"] for each in laws if each["s_is_even"] and not each["n_residue"]] == [
        "2n + 2"
    ]
    # No member of length 5 was added, so nothing may claim that family.
    absent = run("query constant_sleepers -p n=5 --format json --db", db)
    assert absent.json == []
    assert "not complete" in absent.err
    assert "not complete" in run("query creepers -p m=5 --db", db).err


@pytest.mark.parametrize("format", ["csv", "json", "jsonl", "bfile"])
def test_our_own_output_is_read_back(small, db, tmp_path, format):
    listing = tmp_path / "listing"
    run(
        "query d_with_period -p length=7 -p max_d=300 --db",
        small,
        "--format",
        format,
        "--output",
        listing,
    )
    run("add d --from", listing, "--db", db)
    assert execute(
        db, "SELECT list(radicand ORDER BY radicand) FROM members WHERE radicand > 0"
    ) == [(["58", "73", "202", "250", "274"],)]


def test_a_unit_past_pythons_limit_on_digits(db):
    run("add d 100000039 --db", db)
    (row,) = run(
        "sql", "SELECT x FROM units WHERE d = 100000039", "--db", db, "--format", "json"
    ).json
    assert row["x"] == to_decimal(naive_unit(100000039)[0])
    assert len(row["x"]) == 7790


@pytest.mark.parametrize(
    ("arguments", "stdin", "message"),
    [
        (["d", "--from", "-"], b"1003\n1,234\n", "standard input: line 2"),
        (
            ["d", "1003", "1000000000039", "--max-period", "1000"],
            b"",
            "√1000000000039 is longer than the limit of 1,000",
        ),
        (["d", "1003", "-5"], b"", "negative"),
        (["d", "1.23457E+20"], b"", "rounded"),
        (["d", "--from", "nowhere.txt"], b"", "Cannot read"),
        (["d"], b"", "no values"),
        (["palindromes", "2", "5", "5", "2"], b"", "Write 2,5,5,2 for one"),
        (["palindromes", "9,9", "1,2"], b"", "not a palindrome"),
        (["palindromes", "2,5,5,2", "--k", "-12..0"], b"", "is -11"),
        (["palindromes", "9", "--members", "1e12"], b"", "limit of 50,000,000"),
        (["palindromes", "9", "--members", "2", "--k", "3"], b"", "not both"),
        (["constant", "--n=0..3", "--m=1", "--k=1"], b"", "n, must be at least 1"),
        (["constant", "--n=3", "--m=0..1", "--k=1"], b"", "m, must be at least 1"),
        (["constant", "--n=1..1e9", "--m=1", "--k=1"], b"", "limit of 100,000 terms"),
        (["constant", "--n=2", "--m=1..1e30", "--k=1"], b"", "limit of 200,000 families"),
        (["constant", "--n=1..1e5", "--m=1", "--k=1"], b"", "20,000,000 bits"),
        (["constant", "--n=2", "--m=1", "--k=1..1e30"], b"", "limit of 50,000,000"),
    ],
)
def test_after_a_refusal_nothing_is_written(copy, db, arguments, stdin, message):
    before = copy.read_bytes()
    for target in (copy, db):
        assert message in run("add", *arguments, "--db", target, stdin=stdin, status=2).err
    assert copy.read_bytes() == before
    assert not db.exists()


def test_a_long_row_is_not_held_to_the_writers_memory_limit(copy, monkeypatch):
    monkeypatch.setattr(files, "_WRITER_MEMORY", "8MB")
    run("add d 10000000019 --db", copy)
    build(copy, "--only range --max-d 200")
    stored = execute(copy, "SELECT period_length FROM expansions WHERE d = 10000000019")
    assert stored == [(len(naive_root(10000000019)[1]),)]


@pytest.mark.parametrize(
    ("known", "new"), [("d 7", "d 1003"), ("palindromes 9,9", "palindromes 8,8")]
)
def test_only_what_is_missing_needs_room_and_a_flag_goes_on(copy, db, monkeypatch, known, new):
    run(f"add {known} --db", copy)
    before, full = copy.read_bytes(), shutil.disk_usage(copy)._replace(free=0)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: full)
    for target in (copy, db):
        assert "pass --ignore-free-space" in run(f"add {new} --db", target, status=2).err
    assert (copy.read_bytes(), db.exists()) == (before, False)
    assert "no new rows" in run(f"add {known} --db", copy).err
    assert " member" in run(f"add {new} --ignore-free-space --db", copy).err


def test_a_full_disk_is_noticed_before_every_period_is_tried(db, monkeypatch):
    monkeypatch.delattr(add, "require_periods_within")
    full = shutil.disk_usage(db.parent)._replace(free=0)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: full)
    assert "0 MB free" in run("add d 1000000000039 --db", db, status=2).err


def test_the_room_needed_follows_the_periods_and_not_the_size_of_d(db, monkeypatch):
    disk = shutil.disk_usage(db.parent)._replace(free=10**7)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: disk)
    flags = "--range 1000000..1000199 --jobs 1 --db"
    assert "10 MB free" in run(f"add d --formula n^2+1000003 {flags}", db, status=2).err
    run(f"add d --formula n^2+1 {flags}", db)
    assert db.stat().st_size < disk.free
