"""Downloads from the default catalogue, within the server's real limits."""

from collections import Counter

import pytest

from tests.acceptance.steps import catalog, stored_rows
from tests.servers import get, running_server


@pytest.fixture(scope="module")
def url(default):
    with running_server(default) as server:
        yield server.url


@pytest.mark.parametrize(("table", "format"), [("units", "csv"), ("census", "jsonl")])
def test_a_download_is_the_commands_output(url, default, tmp_path, table, format):
    output = tmp_path / f"rows.{format}"
    catalog("sql", f"FROM {table}", "--db", default, "--output", output)
    reply = get(url, "/sql", q=f"FROM {table}", format=format)
    assert reply.status == 200, reply.text
    lines = reply.body.splitlines(keepends=True)
    ((count,),) = stored_rows(default, f"SELECT count(*) FROM {table}")
    assert len(lines) == count + (format == "csv")
    # SQL promises no order.
    with output.open("rb") as file:
        is_same = Counter(lines) == Counter(file)
    assert is_same
