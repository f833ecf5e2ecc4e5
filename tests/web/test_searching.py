from urllib.parse import unquote_plus

import pytest

from catalog.errors import DomainError, InputError
from catalog.web.searching import destination, search

from .reading import Reader


@pytest.mark.parametrize(
    ("typed", "address"),
    [
        ("  ", "/"),
        ("61", "/d/61"),
        (r"\sqrt{61}", "/d/61"),
        ("2^5-1", "/d/31"),
        ("[3; (1,1,1,1,6)]", "/d/13"),
        ("(1+√5)/2", "/number?x=(1+√5)/2"),
        ("45/16", "/number?x=45/16"),
        ("2,2", "/family/2,2"),
        ("(2 5 5 2)", "/family/2,5,5,2"),
        ("[3]", "/family/3"),
        ("[]", "/family/[]"),
        ("Q(√229)", "/field/229"),
        (r"\mathbb{Q}(\sqrt{5})", "/field/5"),
        ("2.2.229.1", "/field/2.2.229.1"),
        ("https://www.lmfdb.org/NumberField/2.2.8.1/", "/field/2.2.8.1"),
        ("x^2 - 13y^2 = 27", "/pell?d=x^2 - 13y^2 = 27"),
        ("61 -4", "/pell?d=61&n=-4"),
        ("61 - 4", "/d/57"),
        ("period 7", "/query/d_with_period?length=7"),
        ("Period length = 12", "/query/d_with_period?length=12"),
        ("class number 3", "/query/fields_with_class_number?class_number=3"),
        ("negative_pell", "/query/negative_pell"),
        ("catalog query creepers", "/query/creepers"),
        ("field 61", "/field/61"),
        ("family 7", "/family/7"),
        ("pell 61", "/pell?d=61"),
        ("pell 7 7 --count=3", "/pell?d=7&n=7&count=3"),
        ('catalog pell "x^2 - 2y^2 = 1" --nth 3', "/pell?d=x^2 - 2y^2 = 1&nth=3"),
        ("catalog family 2,5,5,2 --k -11..-8", "/family/2,5,5,2?k=-11..-8"),
        ("1,001", "/d/1001"),
        ("n^2+4", "/formula?f=n^2+4"),
        ("(2^n+3)^2-8", "/formula?f=(2^n+3)^2-8"),
        ("a^2b^2+2a", "/formula?f=a^2b^2+2a"),
        ("[1]^j,2,[1]^j", "/family/[1]^j,2,[1]^j"),
        ("Qfb(3,4,-5)", "/number?x=Qfb(3,4,-5)"),
        ("61 --cycles", "/number?x=61&cycles=1"),
        ("[m]^n", "/family/[m]^n"),
        ("x = 2+1/x", "/number?x=x = 2+1/x"),
        ("Mod(x, x^2-3)", "/number?x=Mod(x, x^2-3)"),
        ("F(n)", "/formula?f=F(n)"),
        ("n^2-2 --range 2..9", "/formula?f=n^2-2&range=2..9"),
        ("1,1,2m,1,1 --k m+2", "/family/1,1,2m,1,1?k=m+2"),
        ("n=3 m=2", "/family?n=3&m=2"),
        ("Field 229", "/field/229"),
        ("period 7 d ≤ 10,000", "/query/d_where?length=7&max_d=10000"),
        ("period 7 100<d<1000", "/query/d_where?length=7&min_d=101&max_d=999"),
        ("d<50 d<100 9>=period", "/query/d_where?max_d=49&max_length=9"),
        ("family --n 2 --m 2", "/family?n=2&m=2"),
        ("family --fibonacci-word 1,2,3", "/family?fibonacci_word=1,2,3"),
        (r"show '\sqrt{7}' --convergents 5", r"/number?x=\sqrt{7}&convergents=5"),
    ],
)
def test_each_kind_of_text_goes_to_its_page(typed, address):
    assert unquote_plus(destination(typed)) == address


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("1,2,3", "not a palindrome"),
        ("1 mod 4 2 mod 6", "No d is both 1 mod 4 and 2 mod 6"),
        ("period 7 period 9", "length two values"),
        ("prime not prime", "prime two values"),
        ("period 7 even", "'even' is no filter"),
        ("d<10^6-1 mod 4", "is no filter"),
        ("h>3", "Only d and the period take a bound"),
        ("n=3 m=2 n=4", "n is given two values"),
        ("2,2 --count 3 --k 1", "no option '--k'"),
        ("3.3.49.1", "not the label of a real quadratic field"),
        ("show 61 --format json", "no option '--format'"),
        ("family 2,2 --k", "needs a value"),
        ("family 2,2 --n 3", "Name one family"),
    ],
)
def test_other_text_is_refused_with_its_cause(typed, cause):
    with pytest.raises((InputError, DomainError), match=cause):
        destination(typed)


@pytest.mark.parametrize(
    ("typed", "addresses"),
    [
        ("[2; 1, 2]", ["/number?x=[2; 1, 2]", "/family/2,1,2"]),
        ("[2,1,2]", ["/family/2,1,2", "/number?x=[2,1,2]"]),
        ("n^2-2", ["/formula?f=n^2-2", "/number?x=n^2-2"]),
        ("x^2 - 7", ["/number?x=x^2 - 7", "/formula?f=x^2 - 7"]),
        ("D = 25j^2 + 64j + 41", ["/formula?f=D = 25j^2 + 64j + 41"]),
        ("7 7", ["/family/7,7", "/pell?d=7&n=7"]),
        ("122,122", ["/family/122,122", "/d/122122"]),
    ],
)
def test_the_likeliest_reading_links_to_the_others(small, typed, addresses):
    reader = Reader(small)
    response = reader.get("/search", q=typed)
    assert unquote_plus(response.request.full_path).startswith(addresses[0])
    page = reader.page(response.request.full_path)
    others = page.links("readings") if addresses[1:] else []
    assert list(map(unquote_plus, others)) == addresses[1:]
    for each in others:
        assert reader.page(each).part("readings") is None


@pytest.mark.parametrize(
    ("typed", "nearest", "offered"),
    [
        ("[1,2,3]", "a family", ["/number?x=[1,2,3]"]),
        ("4,729,494", "a family", ["/d/4729494"]),
        ("1,2m+,1", "a family", []),
        ("[1; 1, 1]", "a number", ["/family/1,1,1"]),
        ("[3, (1,0)]", "a number", []),
        ("x^3 - 2y^2 = 1", "an equation", []),
        ("n^2+", "a formula", []),
        ("Q(√4)", "a field", []),
        ("period seven", "a search by properties", []),
        ("negative_pel", "a saved query", []),
    ],
)
def test_an_error_speaks_of_the_nearest_reading(small, typed, nearest, offered):
    page = Reader(small).page("/search", 400, q=typed)
    assert page.text("nearest") == f"It comes nearest to {nearest}."
    assert page.root.find(".//input[@name='q']").get("value") == typed
    assert [unquote_plus(each.address) for each in search(typed).readings] == offered
    assert not offered or list(map(unquote_plus, page.links("readings"))) == offered


def test_congruences_are_all_met(small):
    rows = Reader(small).page("/search", q="1 mod 4 2 mod 3 5 mod 6 d<100").rows()
    assert [int(row[0]) for row in rows] == [d for d in range(100) if d % 4 == 1 and d % 3 == 2]


def test_a_page_names_no_reading_of_a_text_that_leads_elsewhere(small):
    assert Reader(small).page("/d/61", typed="[2; 1, 2]").part("readings") is None
