"""Every cycle of a discriminant near 10^9, against PARI."""

import json

from tests.acceptance.steps import catalog
from tests.oracles import gp, needs_gp


@needs_gp
def test_the_cycles_are_all_the_classes_and_have_their_forms_periods():
    d = 31_623**2 + 4
    listed = json.loads(catalog(f"show (1+sqrt({d}))/2 --cycles --format json").out)["cycles"]
    periods = [list(map(int, each["period"])) for each in listed]
    least_turns = {min(tuple(p[i:] + p[:i]) for i in range(len(p))) for p in periods}
    assert len(listed) == len(least_turns) == gp(f"print(quadclassunit({d}).no)")
    roots = [[int(each["a"]), int(each["b"]), each["period_length"]] for each in listed]
    expanded = f"[contfrac((sqrt({d}) - r[2]) / (2 * r[1]))[2..2 * r[3] + 1] | r <- {roots}]"
    assert gp(f"default(realprecision, 200); print({expanded})") == [p * 2 for p in periods]
