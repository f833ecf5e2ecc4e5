"""The default class groups, against PARI, and through an upgrade from schema 0003."""

import shutil

from tests.acceptance.steps import catalog, stored_rows
from tests.commands import contents, execute
from tests.oracles import gp, needs_gp


@needs_gp
def test_the_last_order_of_every_group_agrees_with_pari(default):
    last = "SELECT max(discriminant), class_group FROM class_groups GROUP BY ALL"
    found = dict(stored_rows(default, last))
    assert len(found) > 500
    assert gp(f"print([quadclassunit(D).cyc | D <- {list(found)}])") == list(found.values())


def test_groups_built_later_are_those_built_with_the_orders(default, tmp_path):
    old = shutil.copy(default, tmp_path / "old.duckdb")
    execute(
        old,
        "DROP MACRO TABLE fields_with_class_group; DROP TABLE class_groups; "
        "DELETE FROM coverage WHERE source = 'class_groups'; "
        "UPDATE alembic_version SET version_num = '0003'",
    )
    assert "--only class_groups" in catalog("query fields_with_class_group 3,3 --db", old).err
    catalog("build --only class_groups --db", old)
    assert contents(old) == contents(default)
    first = catalog("query fields_with_class_group 3,3 --format bfile --limit 1 --db", old)
    assert first.out == "1 32009\n"
