import shutil

import pytest

from tests.commands import execute, run
from tests.snapshots import snapshot_of


@pytest.mark.parametrize(
    ("change", "lines", "advice"),
    [
        (
            "UPDATE units SET regulator = regulator * (1 + 1e-15)",
            ["units: 0 added, 0 removed, 0 changed"],
            "same data",
        ),
        (
            "UPDATE units SET x = 5 WHERE d = 61",
            ["units: 0 added, 0 removed, 1 changed", "changed d = 61; x: 29718 → 5"],
            "patch",
        ),
        (
            "UPDATE census SET regulator = 1 WHERE d = 61",
            ["census: 0 added, 0 removed, 1 changed"],
            "patch",
        ),
        (
            "INSERT INTO census VALUES (1001, 8, 1, 14.5, true, false)",
            ["census: 1 added, 0 removed", "added d = 1001"],
            "minor",
        ),
        (
            "DELETE FROM members WHERE d = 61; DELETE FROM coverage",
            ["removed family = [2,2], k = 1"],
            "major",
        ),
    ],
)
def test_diff(made, original, tmp_path, change, lines, advice):
    db = shutil.copy(original, tmp_path / "changed.duckdb")
    execute(db, change)
    printed = run("snapshot diff", made, snapshot_of(db, tmp_path, "2.0.0")).out
    assert all(line in printed for line in lines)
    assert advice in printed.splitlines()[-1]
