import json
import shutil

import duckdb

from catalog.store.sql.macros import macros_reading
from tests.acceptance.steps import catalog
from tests.commands import contents, execute


def test_a_default_catalogue_of_schema_0002_is_read_and_migrated_whole(default, tmp_path):
    old = shutil.copy(default, tmp_path / "old.duckdb")
    with duckdb.connect(old) as connection:
        for name in macros_reading(["orders", "fields", "class_groups"]):
            connection.execute(f"DROP MACRO TABLE {name}")
        connection.execute("""
            DROP VIEW fields;
            DROP TABLE orders;
            DROP TABLE class_groups;
            DELETE FROM coverage WHERE source IN ('orders', 'class_groups');
            UPDATE alembic_version SET version_num = '0002';
            CREATE TABLE mine AS FROM census WHERE is_prime;
        """)
    assert json.loads(catalog("info --format json --db", old).out)[0]["value"] == "0002"
    assert "--only orders" in catalog("query class_number_counts --db", old).err
    catalog("build --only orders --only class_groups --db", old)
    assert contents(old) == contents(default)
    # The primes below a million.
    assert execute(old, "SELECT count(*) FROM mine") == [(78_498,)]
