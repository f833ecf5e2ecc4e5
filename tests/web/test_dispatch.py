"""The limits of a request, on real servers whose limits are lowered."""

import shutil
from select import select

import psutil
import pytest

from catalog.store.files import open_for_writing
from tests.commands import wait_until
from tests.servers import (
    ENDLESS,
    ask,
    get,
    holders,
    is_alive,
    reply_on,
    running_server,
)

# The product of two primes of 50 digits, which FLINT would take hours to find.
HARD_RADICAND = (10**49 + 9) * (10**50 + 151)


@pytest.fixture(scope="module")
def own(small, tmp_path_factory):
    return shutil.copy(small, tmp_path_factory.mktemp("own") / "own.duckdb")


@pytest.fixture(scope="module")
def patient(own):
    with running_server(own, seconds=100, megabytes=1000, answer_megabytes=1, at_once=2) as server:
        yield server


@pytest.fixture(scope="module")
def hasty(small):
    with running_server(small, seconds=3, download_seconds=4, at_once=1) as server:
        yield server


def answers(server):
    return "1234321" in get(server.url, "/sql", q="SELECT 1111 * 1111").text.replace(",", "")


def test_a_slow_request_stalls_no_other_and_ends_when_abandoned(patient, own):
    slow = ask(patient.url, "/sql", q=ENDLESS)
    wait_until(lambda: holders(patient, own))
    assert answers(patient)
    assert not select([slow.sock], [], [], 0)[0]
    slow.close()
    wait_until(lambda: not holders(patient, own), seconds=30)
    with open_for_writing(own):
        pass


@pytest.mark.parametrize(("format", "seconds"), [("", 3), ("csv", 4)])
def test_sql_is_stopped_at_the_time_limit(hasty, small, format, seconds):
    reply = get(hasty.url, "/sql", q=ENDLESS, format=format)
    assert reply.status == 503
    assert f"limit of {seconds} seconds" in reply.text
    assert holders(hasty, small) == []
    assert answers(hasty)


def test_a_factoring_is_stopped_with_its_request(hasty):

    def factorers():
        workers = psutil.Process(hasty.process.pid).children()
        return [child for worker in workers for child in worker.children()]

    slow = ask(hasty.url, f"/field/{HARD_RADICAND}")
    wait_until(factorers, seconds=30)
    started = factorers()
    assert "limit of 3 seconds" in reply_on(slow).text
    wait_until(lambda: not any(map(is_alive, started)), seconds=1)


def test_a_request_is_stopped_at_the_memory_limit(patient):
    hoard = "repeat('x', 1_000_000_000)"
    reply = get(patient.url, "/sql", q=f"SELECT {hoard}, sleep_ms(60000)", inexact="true")
    assert reply.status == 503
    assert "limit of 1,000 MB" in reply.text
    assert answers(patient)


def test_a_large_answer_is_whole_or_refused(patient):
    fits = get(patient.url, "/sql", q="FROM range(100000) AS t(n)", format="csv")
    assert fits.text.split() == ["n", *map(str, range(100_000))]
    too_large = get(patient.url, "/sql", q="FROM range(200000)", format="csv")
    assert too_large.status == 503
    assert "limit of 1 MB" in too_large.text


def test_a_worker_that_dies_is_replaced(patient, own):
    assert answers(patient)
    slow = ask(patient.url, "/sql", q=ENDLESS)
    wait_until(lambda: holders(patient, own))
    workers = psutil.Process(patient.process.pid).children()
    for worker in workers:
        worker.kill()
    assert "killed, or crashed" in reply_on(slow).text
    assert answers(patient)


def test_a_request_that_gets_no_turn_is_told_so(hasty):
    waiting = [ask(hasty.url, "/sql", q=ENDLESS) for _ in range(3)]
    assert get(hasty.url, "/static/page.css").status == 200
    assert any("Every worker is busy" in reply.text for reply in list(map(reply_on, waiting)))


def test_a_page_says_that_the_file_is_busy(patient, own):
    with open_for_writing(own):
        reply = get(patient.url, "/sql", q="SELECT 1")
    assert reply.status == 503
    assert "is busy" in reply.text
    assert answers(patient)
