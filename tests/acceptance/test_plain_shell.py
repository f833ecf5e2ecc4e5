from tests.acceptance.steps import stored_rows
from tests.commands import needs_shell, shell


@needs_shell
def test_remainders_in_a_plain_shell(default):
    wanted = [0, 0]
    for d, pell_x in stored_rows(default, "SELECT d, pell_x FROM units"):
        wanted[0] += int(d) % 4 == 1
        wanted[1] += int(pell_x) % 7
    statement = "SELECT count(*) FILTER (d % 4 = 1), sum(pell_x % 7)::BIGINT FROM units"
    assert shell("-readonly", default, statement) == [f"{wanted[0]},{wanted[1]}"]
