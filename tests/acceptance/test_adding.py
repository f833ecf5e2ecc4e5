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


def test_every_constant_member_in_the_ranges_is_stored_once(db):
    wanted = {}
    for m in range(1, 21):
        f = [0, 1]
        for n in range(1, 21):
            f.append(m * f[n] + f[n - 1])
            sign = (-1) ** n
            for k in range(-10, 11):
                s = sign * f[n - 1] * f[n] + k * f[n + 1]
                if s >= 1:
                    wanted[n, m, k] = s * s + 4 * (sign * f[n - 1] ** 2 + k * f[n])
    catalog("add constant --n 5..9 --m 3..8 --k 0..4 --db", db)
    done = catalog("add constant --n 1..20 --m 1..20 --k -10..10 --db", db)
    assert f"Skipped: {20 * 20 * 21 - len(wanted):,} k that are no members" in done.err
    rows = list(stored_rows(db, "SELECT n, m, k, d, period FROM entries"))
    assert len(rows) == len(wanted)
    assert {(n, int(m), int(k)): int(d) for n, m, k, d, _ in rows} == wanted
    assert all(list(map(int, period)) == list(naive_root(int(d))[1]) for *_, d, period in rows)
