"""Every page answers or blames the question, whatever its parameters.

The addresses are read from the application, and a page's parameters are those that it looks for.
"""

import re
from functools import cache
from pathlib import Path
from urllib.parse import quote, urlencode

import pytest
from flask import Request
from hypothesis import given
from hypothesis import strategies as st
from werkzeug.datastructures import ImmutableMultiDict

from catalog.formats.cells import Format
from catalog.store.sql.saved import saved_queries
from catalog.web.app import create_app
from tests.arguments import confined, near, numbers, parameters_of, searching, some_of

RULES = [rule.rule for rule in create_app(Path("unopened")).url_map.iter_rules()]
VARIABLE = re.compile(r"<[^>]+>")
FORMATS = st.sampled_from([*Format, "x"])
NO_FAILURE = (200, 400, 404)
QUESTIONS = ["61", "2,2", "(1+sqrt(5))/2", "45/16", "n^2+4", "x^2+3xy+y^2=5", "SELECT 2 AS d"]


def names_looked_for(db, rule):
    """In the order met. Each is then given a value, as the page may look further once it has it."""
    found, waiting = {}, [{}]

    class Watched(ImmutableMultiDict):
        def __contains__(self, name):
            if name not in found:
                found[name] = None
                waiting.append(self.to_dict() | {name: "2"})
            return super().__contains__(name)

        def get(self, name, default=None):
            return self[name] if name in self else default  # noqa: SIM401 (this is `get`)

    class WatchedRequest(Request):
        args = property(lambda self: Watched(super().args))

    app = create_app(db)
    app.request_class = WatchedRequest
    while waiting:
        app.test_client().get(VARIABLE.sub("2", rule), query_string=waiting.pop(), buffered=True)
    return list(found)


@cache
def client_of(db):
    app = create_app(db)
    # An exception then reaches the test with its traceback.
    app.testing = True
    return app.test_client()


def status_of(db, path, parameters):
    query = urlencode(parameters, errors="surrogateescape")
    address = f"{quote(path, errors='surrogateescape')}?{query}"
    with confined():
        response = client_of(db).get(address, follow_redirects=True, buffered=True)
    return response.status_code


def test_the_parameters_of_a_page_are_found(small):
    assert names_looked_for(small, "/pell") == ["d", "n", "typed", "count", "nth", "format"]


@pytest.mark.parametrize("rule", RULES)
def test_a_page(rule, small):
    names = names_looked_for(small, rule)
    values = {name: FORMATS if name == "format" else numbers | near(["1..3"]) for name in names}

    def asking(question):
        """It goes in the path if that has room, or else in the first parameter."""
        if VARIABLE.search(rule):
            return VARIABLE.sub(lambda _: question, rule), {}
        return rule, dict.fromkeys(names[:1], question)

    answered = [each for each in QUESTIONS if names and status_of(small, *asking(each)) == 200]

    @searching(20 if names or VARIABLE.search(rule) else 1)
    @given(near(answered), some_of(values, most=2))
    def check(question, others):
        path, parameters = asking(question)
        assert status_of(small, path, others | parameters) in NO_FAILURE

    check()


@pytest.mark.parametrize("name", saved_queries())
def test_the_page_of_a_saved_query(name, small):
    shown = some_of({"page": numbers, "sort": numbers, "format": FORMATS}, most=1)

    @searching(3)
    @given(parameters_of(saved_queries()[name]), shown)
    def check(parameters, how):
        assert status_of(small, f"/query/{name}", parameters | how) in NO_FAILURE

    check()
