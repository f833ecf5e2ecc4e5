from tests.commands import run


def test_info(small):
    facts = {
        (row["topic"], row["name"]): row["value"]
        for row in run("info --db", small, "--format", "json").json
    }
    assert (facts["rows", "members"], facts["coverage", "range"]) == (
        221,
        "every non-square d ≤ 100",
    )
    assert "schema" in run("info --db", small).out
