from tests.commands import run


def test_sql_from_a_file_and_from_standard_input(small, tmp_path):
    text = "-- √61\r\nSELECT x FROM units WHERE d = 61;\r\n"
    (tmp_path / "ask.sql").write_text(text, encoding="utf-16")
    assert (
        run("sql --file", tmp_path / "ask.sql", "--db", small, "--format", "csv").out
        == "x\n29718\n"
    )
    assert (
        run("sql - --db", small, "--format", "csv", stdin=text.encode("utf-8-sig")).out
        == "x\n29718\n"
    )


def test_a_plan_is_drawn_as_it_is(small):
    drawing = run("sql", "EXPLAIN SELECT d FROM census", "--db", small).out
    assert "census" in drawing
    assert "\\n" not in drawing
