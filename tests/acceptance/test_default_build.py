import pytest

from catalog.store.sql.saved import saved_queries
from tests.acceptance.steps import catalog, stored_rows
from tests.commands import contents

REQUIRED = {"group": "3,3", "length": "7", "palindrome": "2,5,5,2", "class_number": "3"}


def test_the_counts_of_a_separate_program(default):
    counts = {name: count for name, (count, _) in contents(default).items()}
    expected = {"families": 294_523, "members": 839_497, "expansions": 1_202_939}
    assert (expected | {"units": 1_202_939, "census": 999_000}).items() <= counts.items()
    assert "Nothing to add" in catalog("build --db", default).err


def test_the_estimate_of_its_size_is_near(default, db):
    estimate = int(catalog("build --dry-run --db", db).out.split()[-1]) * 10**6
    assert estimate == pytest.approx(default.stat().st_size, rel=0.1)


def test_it_verifies(default):
    assert {line.split()[0] for line in catalog("verify --db", default).out.splitlines()} == {"ok"}


@pytest.mark.parametrize("name", saved_queries())
def test_a_saved_query_gives_all_the_rows_of_its_macro(default, name):
    required = [each.name for each in saved_queries()[name].parameters if not each.optional]
    typed = " ".join(f"-p {each}={REQUIRED[each]}" for each in required)
    done = catalog(f"query {name} {typed} --format jsonl --db", default)
    called = ", ".join(f"[{REQUIRED[e]}]" if "," in REQUIRED[e] else REQUIRED[e] for e in required)
    ((count,),) = stored_rows(default, f"SELECT count(*) FROM {name}({called})")
    assert done.out.count("\n") == count > 0
    assert "complete for" in done.err
