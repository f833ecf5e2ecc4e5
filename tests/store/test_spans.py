from hypothesis import given
from hypothesis import strategies as st

from catalog.store.spans import Span, gaps, merged

spans = st.builds(
    lambda n, low, size, members: Span("constant", n, None, low, low + size, members),
    *(st.integers(1, most) for most in (2, 20, 6, 3)),
)


def cells(some, done=0):
    return [
        (span.n, position, member)
        for span in some
        for position in range(span.low, span.high + 1)
        for member in range(done, span.members)
    ]


@given(st.lists(spans))
def test_merging_keeps_the_claims_and_forgets_their_history(some):
    assert sorted(cells(merged(some))) == sorted(set(cells(some)))
    singly = [Span("constant", n, None, at, at, member + 1) for n, at, member in cells(some)]
    assert sorted(merged(singly)) == sorted(merged(some))


@given(spans, st.lists(spans))
def test_gaps_are_exactly_what_is_missing(wanted, finished):
    missing = [cell for span, done in gaps([wanted], finished) for cell in cells([span], done)]
    assert sorted(missing) == sorted(set(cells([wanted])) - set(cells(finished)))
