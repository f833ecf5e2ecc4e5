"""What a user might type for any argument, and a limit on the work that it may cause.

A number is either small or absurd, so that an honest answer or refusal is always quick. No text is
an address, and none is a path that leaves the current folder.
"""

import os
import re
import signal
import socket
from contextlib import contextmanager
from unittest import mock

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st

# A deeper search multiplies the examples by this.
_DEPTH = int(os.environ.get("ARGUMENT_TEST_DEPTH", "1"))
# It has room for Numba to compile a kernel.
_CPU_SECONDS = 60

_SMALL = ["2", "3", "1", "5", "0", "7", "-1", "-4"]
_ABSURD = ["1e19", "2^63", "2^64+1", "10^40", "10^400", "10^4400", "-10^19", "-10^4400"]
_NO_INTEGER = ["", " ", "x", "1.5", "1/2", "1/0", "nan", "1e-3", "٣", "²", "9^9^9", "\udcff"]
_SHAPES = [
    *("{}..{}", "{},{},{}", "[{0},{1},{0}]", "[{}; ({},{})]", "[{}; {},{}]", "{}/{}", "sqrt({})"),
    *("({}+sqrt({}))/{}", "Q(sqrt({}))", "2.2.{}.1", "{}.{}.{}", "n^2+{}", "{}n+{}", "{}^n+{}"),
    *("x^2-{}y^2={}", "x^2+{}xy+y^2={}", "x^2-{}x-{}", "m,{},m", "SELECT {}", "period {}"),
]
_SIGNS = [*"0123nxy+-*/^()[]{},;.=_'\"\\%$<>&√−ⁿ… \n", "sqrt", "\\frac"]

small = st.sampled_from(_SMALL)
integers = st.one_of(small, small, st.sampled_from(_ABSURD))
numbers = st.one_of(small, st.sampled_from(_ABSURD), st.sampled_from(_SMALL + _NO_INTEGER))
_shaped = st.builds(str.format, st.sampled_from(_SHAPES), integers, integers, integers)
_jumbled = st.lists(st.sampled_from(_SIGNS), max_size=6).map("".join)
texts = st.one_of(numbers, _shaped, _jumbled.filter(lambda t: t[:1] != "/" and ".." not in t))


@st.composite
def near(draw, examples):
    """Mostly an example, perhaps with one number changed, which gets further than any text."""
    how = draw(st.sampled_from(["as it is", "as it is", "changed", "changed", "any text"]))
    if how == "any text" or not examples:
        return draw(texts)
    example = draw(st.sampled_from(examples))
    places = [each.span() for each in re.finditer(r"[0-9]+", example)]
    if how == "as it is" or not places:
        return example
    start, end = draw(st.sampled_from(places))
    return example[:start] + draw(integers) + example[end:]


def searching(examples):
    """Seeded settings. A failure is reported as found, as shrinking would run each command anew."""
    return settings(
        settings.get_profile("seeded"),
        max_examples=examples * _DEPTH,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )


def some_of(strategies, most=3):
    """A few names, each with a value. With many, one would nearly always be refused."""
    if not strategies:
        return st.just({})
    names = st.lists(st.sampled_from(list(strategies)), max_size=most, unique=True)
    return names.flatmap(lambda few: st.fixed_dictionaries({n: strategies[n] for n in few}))


def parameters_of(saved):
    """Values for those that a saved query needs, and for some of the others."""
    words = {"flag": ["true", "no"], "palindrome": ["2,2", "[]", "[1]"], "group": ["2,2", "1"]}
    values = {
        each.name: st.one_of(
            st.sampled_from(each.choices or words.get(each.type, _SMALL)), integers, texts
        )
        for each in saved.parameters
    }

    @st.composite
    def parameters(draw):
        given = draw(some_of(values))
        for each in saved.parameters:
            if not each.optional or each.needs in given:
                given[each.name] = draw(values[each.name])
        return given

    return parameters()


@contextmanager
def confined():
    """Fail a test that computes without end, or that connects to anything."""
    before = signal.signal(signal.SIGPROF, lambda *_: pytest.fail("no answer in time"))
    signal.setitimer(signal.ITIMER_PROF, _CPU_SECONDS)
    try:
        with mock.patch.object(socket.socket, "connect", lambda *_: pytest.fail("it connects")):
            yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)
