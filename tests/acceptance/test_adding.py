from tests.acceptance.steps import catalog, stored_rows
from tests.oracles import naive_root, naive_unit, nonsquares


def test_every_line_of_a_long_file_is_stored(db, tmp_path):
    # With gaps, so that each line is a span of its own.
    values = range(100_001, 400_001, 3)
    listing = tmp_path / "values.txt"
    listing.write_text("".join(f"{d}\n" for d in values))
    catalog("add d --from", listing, "--db", db)
    rows = stored_rows(
        db, "SELECT d, period_length, x, y, norm FROM units JOIN expansions USING (d)"
    )
    stored = sorted(tuple(map(int, row)) for row in rows if int(row[0]) in values)
    wanted = [d for d in nonsquares(values[0], values[-1]) if d in values]
    assert stored == [(d, len(naive_root(d)[1]), *naive_unit(d)) for d in wanted]
