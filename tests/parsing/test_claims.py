"""A stated expansion is checked against the proof. The true ones here are classical."""

import pytest

from catalog import InputError, formula
from tests.commands import run


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("sqrt(k^2+k) = [k; (2,2k)]", (1, 0, 1)),
        (r"\sqrt{k^2+k} = [k; \overline{2, 2k}].", (1, 0, 1)),
        ("Sqrt[k^2 + k] == {k, {2, 2 k}}", (1, 0, 1)),
        ("[[k], [2, 2*k]] = (k*k+k)**(1/2)", (1, 0, 1)),
        ("√d = √(k²+k) = [k; 2, (2k,2,2k,2)*]", (1, 0, 1)),
        ("sqrt(n^2+1) = [n; (2n)]", (1, 0, 1)),
        ("sqrt(n^2-1) = [(n-1); (1,2(n-1))]", (1, 0, 2)),
        ("sqrt(n^2+4) = [n; ((n-1)/2,1,1,(n-1)/2,2n)]", (2, 1, 3)),
    ],
)
@pytest.mark.parametrize("command", ["formula", "show"])
def test_a_true_claim_says_where_it_holds(command, text, holds):
    (found,) = run(command, text, "--format", "json").json["claim_holds"]
    assert (found["modulus"], found["residue"], found["n_from"]) == holds


def test_the_report_states_the_class():
    assert "claim is proved for n even, n ≥ 2." in run("formula sqrt(n^2+4)=[n;(n/2,2n)]").out


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("sqrt(k^2+k) = [k; (3,2k)]", "a_1 is 2, and not 3"),
        ("sqrt(k^2+k) = [k; (2,2k,2)]", "a_4 is 2k, and not 2"),
        ("sqrt(k^2+k) = [k; 2, 2k, (2)]", "a_4 is 2k, and not 2"),
        ("sqrt(k^2+k) = [1; (2)]", "a_0 is k, and not 1"),
        ("sqrt(n) = [n; (2n)]", "false. The degree is odd"),
        ("sqrt(k^2+k) = [k; (2,2n)]", "the letter n"),
        ("sqrt(k^2+k) = [k; 2, 2k]", "period last"),
        ("sqrt(k^2+k) = [k; (2,2k)], k > 0", "nothing after it"),
        ("sqrt(k^2+k) = [k; (2,2k)] = [k; (2k)]", "differ"),
        ("sqrt(n^4+n+1) = [n^2; (2n,2n^2)]", "none of the expansions"),
        ("sqrt(4^n+1) = [2^n; (2^n)]", "in polynomials"),
    ],
)
def test_any_other_claim_is_refused(text, reason):
    assert reason in run("formula", text, status=2).err


@pytest.mark.parametrize("text", ["(1+sqrt(4n^2+1))/2", "2*sqrt(n^2+1)"])
@pytest.mark.parametrize("claim", ["", " = [n; (1,1,2n-1)]"])
def test_a_range_is_not_advised_where_it_would_fail(text, claim):
    advice = run("formula", text + claim, status=2).err
    assert "--range" not in advice
    assert "`catalog show`" in advice
    run("show", text.replace("n", "(3)"))


def test_a_range_is_advised_where_it_works():
    assert "--range 1..20" in run("formula", "sqrt(4^n+1) = [2^n; (2^n)]", status=2).err
    run("formula 4^n+1 --range 1..20")


def test_a_range_does_not_hide_a_false_claim():
    with pytest.raises(InputError, match="false"):
        formula("sqrt(k^2+k) = [k; (3,2k)]", "1..3")
