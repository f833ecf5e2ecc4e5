"""Ctrl-C in Python. Times here only bound a wait: each statement would run for far longer."""

import io
import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from threading import Event, Thread

import duckdb
import pytest

import catalog
from catalog import number_theory
from catalog.maths import factors
from catalog.store.catalogue import Session
from catalog.store.sql import sql_functions
from catalog.store.sql.interrupts import keyboard_interrupts
from catalog.store.sql.saved import saved_query

# One task of DuckDB's, during which it never looks for a signal.
CROSS_JOIN = "SELECT max(a.d + b.d + c.d + e.d) FROM census a, census b, census c, census e"
LATE_ROWS = "SELECT i FROM range(1000000000000000) t(i) WHERE i < 500000 OR hash(i) = 1"
HARD_TO_FACTOR = (2**521 - 1) * (2**607 - 1)


@pytest.fixture(autouse=True)
def python_handles_ctrl_c():
    """A shell's background job inherits SIGINT as ignored."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.fixture
def session(small):
    with Session(small) as opened:
        opened.sql("SELECT 2::BIGNUM * 3").to_arrow()
        yield opened


@contextmanager
def interrupted(is_due=None):
    """Ctrl-C comes when it is due, or else once the block has computed for a while."""
    started, has_ended = time.process_time(), Event()
    is_due = is_due or (lambda: time.process_time() > started + 0.4)

    def press():
        while not has_ended.wait(0.02):
            if is_due():
                os.kill(os.getpid(), signal.SIGINT)
                return

    Thread(target=press).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            yield
    finally:
        has_ended.set()


@pytest.fixture
def endless(monkeypatch):
    """isqrt(0) computes until it is stopped, and other roots wait to be released."""
    has_begun, is_released = Event(), Event()

    def roots(look, values):
        has_begun.set()
        while 0 in values or not is_released.is_set():
            look()
            time.sleep(0.01)
        look()
        return list(map(number_theory.integer_root, values))

    function = sql_functions.FUNCTIONS["isqrt"]._replace(compute=roots)
    monkeypatch.setitem(sql_functions.FUNCTIONS, "isqrt", function)
    return has_begun, is_released


READERS = {
    "rows": list,
    "arrow": lambda result: result.to_arrow(),
    "csv": lambda result: result.write(io.StringIO(), "csv"),
    "parquet": lambda result: result.write(io.BytesIO(), "parquet"),
    "notebook": lambda result: result._repr_html_(),
}


@pytest.mark.parametrize("text", [CROSS_JOIN, f"CREATE TEMP TABLE t AS {CROSS_JOIN}; SELECT 1"])
def test_a_cross_join(session, text):
    with interrupted():
        list(session.sql(text))
    assert list(session.sql("SELECT 7").rows) == [(7,)]


@pytest.mark.parametrize("reader", READERS)
def test_an_interrupted_result_never_passes_for_a_whole_one(session, reader):
    result = session.deferred_sql(CROSS_JOIN)
    with interrupted():
        READERS[reader](result)
    for read in READERS.values():
        with pytest.raises(catalog.CatalogError, match="interrupted"):
            read(result)


def test_while_rows_are_iterated(session):
    result, seen = session.sql(LATE_ROWS), []
    with interrupted(lambda: len(seen) > 1000):
        seen.extend(row[0] for row in result.rows)
    assert seen == list(range(len(seen)))
    with pytest.raises(catalog.CatalogError, match="interrupted"):
        next(result.rows)


def test_a_saved_query(session, monkeypatch):
    slow = replace(saved_query("d_with_period"), body=CROSS_JOIN)
    monkeypatch.setattr("catalog.store.catalogue.saved_query", lambda _: slow)
    with interrupted():
        session.query("d_with_period", 7)


def test_a_look_up(session):
    with interrupted():
        session.look_up(CROSS_JOIN)


@pytest.mark.parametrize("call", ["isqrt(0)", "isqrt(range)"])
@pytest.mark.parametrize(
    "text", ["{}", "CREATE TEMP TABLE t AS {}", "CREATE TEMP TABLE t AS {}; FROM t"]
)
def test_try_makes_no_null_of_it(session, endless, text, call):
    with interrupted(endless[0].is_set):
        list(session.sql(text.format(f"SELECT count(TRY({call})) AS n FROM range(3)")))
    endless[1].set()
    assert list(session.sql("SELECT TRY(isqrt(49))").rows) == [(7,)]
    assert not list(session.sql("FROM duckdb_tables() WHERE table_name = 't'"))


def test_another_threads_statement_goes_on(small, endless):
    has_begun, is_released = endless
    with catalog.open_catalogue(small) as opened, ThreadPoolExecutor(1) as pool:
        other = pool.submit(lambda: list(opened.sql("SELECT TRY(isqrt(49))").rows))
        has_begun.wait()
        with interrupted():
            list(opened.sql(CROSS_JOIN))
        is_released.set()
        assert other.result() == [(7,)]


def test_a_call_that_cannot_be_stopped_is_left_behind(small, monkeypatch):
    has_begun, is_released, has_ended = Event(), Event(), Event()

    def deaf(look, values):
        has_begun.set()
        is_released.wait(60)
        has_ended.set()
        return values

    function = sql_functions.FUNCTIONS["isqrt"]._replace(compute=deaf)
    monkeypatch.setitem(sql_functions.FUNCTIONS, "isqrt", function)
    with interrupted(has_begun.is_set), catalog.open_catalogue(small) as opened:
        list(opened.sql("SELECT isqrt(4)"))
    assert not has_ended.is_set()
    is_released.set()


def test_a_hard_factoring_is_not_waited_for(session, monkeypatch):
    has_begun, call = Event(), factors.call_within
    monkeypatch.setattr(
        factors, "call_within", lambda _, *rest: has_begun.set() or call(3600, *rest)
    )
    with interrupted(has_begun.is_set):
        list(session.sql(f"SELECT TRY(factor('{HARD_TO_FACTOR}'))"))
    assert list(session.sql("SELECT factor(6)").rows) == [([2, 3],)]


def test_a_transaction_can_be_rolled_back_afterwards(session):
    session.sql("SELECT isqrt(4); BEGIN")
    with interrupted():
        list(session.sql(CROSS_JOIN))
    session.sql("ROLLBACK")
    assert list(session.sql("SELECT isqrt(49)").rows) == [(7,)]


def test_duckdbs_own_report_of_ctrl_c_becomes_pythons():
    # With no other thread, DuckDB returns to look for signals between its steps.
    with duckdb.connect(config={"threads": 1}) as plain, interrupted(), keyboard_interrupts():
        plain.execute("SELECT sum(hash(range)) FROM range(1000000000000000)").fetchall()
