"""The pages of `catalog serve` on the default catalogue, as a browser waits for them."""

import re
import signal
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from http.client import HTTPConnection
from pathlib import Path
from statistics import median
from urllib.parse import urlencode

from catalog.store.sql.saved import saved_queries
from catalog.web.opening import opened

from .everyday import default_catalogue
from .measure import ROUNDS, catalog

_OBJECTS = ("/d/61", "/d/999999", "/d/10000019", "/family/2,2", "/field/229")
_OBJECT_TARGET, _QUERY_TARGET = 0.2, 1.0
# A value for each parameter that some query requires.
_VALUES = {"length": "7", "palindrome": "2,5,5,2", "class_number": "3", "group": "3,3"}


def pages(folder: Path) -> Iterator[str]:
    """Each beside the cost of opening the catalogue, which every page pays."""
    db = default_catalogue(folder)
    targets = dict.fromkeys(_OBJECTS, _OBJECT_TARGET)
    for name, saved in saved_queries().items():
        given = {each.name: _VALUES[each.name] for each in saved.parameters if not each.optional}
        targets[f"/query/{name}?{urlencode(given)}"] = _QUERY_TARGET
    targets[f"/sql?{urlencode({'q': 'FROM census WHERE period_length = 7'})}"] = _QUERY_TARGET
    with _server(db) as host:
        steps = [partial(_open_and_close, db), *(partial(_fetch, host, path) for path in targets)]
        rounds = [list(map(_seconds, steps)) for _ in range(ROUNDS)]
    opening, *medians = map(median, zip(*rounds, strict=True))
    yield f"opening the catalogue: {opening * 1000:.0f} ms"
    for (path, target), seconds in zip(targets.items(), medians, strict=True):
        yield (
            f"{path.rstrip('?')}: {seconds * 1000:.0f} ms, {seconds / opening:.1f} openings, "
            f"{seconds / target:.2f} of the target"
        )


@contextmanager
def _server(db: Path) -> Iterator[str]:
    command = list(map(str, catalog("serve --port 0 --db", db)))
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield re.findall(r"http://([\d.:]+)", server.stdout.readline())[0]
        finally:
            server.send_signal(signal.SIGTERM)


def _open_and_close(db: Path) -> None:
    with opened(db):
        pass


def _fetch(host: str, path: str) -> None:
    with closing(HTTPConnection(host)) as connection:
        connection.request("GET", path)
        response = connection.getresponse()
        response.read()
    if response.status != 200:
        raise SystemExit(f"{path} gave status {response.status}.")


def _seconds(step: Callable[[], None]) -> float:
    started = time.perf_counter()
    step()
    return time.perf_counter() - started
