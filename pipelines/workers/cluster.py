"""The same tasks on a Dask distributed cluster."""

import asyncio
import logging
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, wait
from contextlib import contextmanager, suppress
from typing import Any, Self

from catalog import version
from catalog.errors import CatalogError, InputError
from catalog.processes import WorkerLostError

_CONNECT_SECONDS = 5
_CLOSE_SECONDS = 1
_SECONDS_WITHOUT_WORKERS = 20
_SECONDS_WITHOUT_ANSWER = 120


class ClusterPool:
    """Dask reruns the tasks of a worker that dies, so only losing all of them is an error."""

    def __init__(self, address: str, silence: bool = True) -> None:
        try:
            import distributed
        except ImportError as error:
            raise CatalogError(
                "A cluster needs Dask. In the checkout of pell-catalog, run "
                "`pip install '.[cluster]'`."
            ) from error
        if not address.startswith(("tcp://", "tls://")):
            raise InputError(f"A scheduler has an address like tcp://host:8786, not {address!r}.")
        if address.startswith("tls://"):
            _require_certificates(distributed.Security)
        if silence:
            _silence_dask()
        self._address = address
        try:
            with warnings.catch_warnings(action="ignore"):
                self._client = distributed.Client(
                    address, timeout=_CONNECT_SECONDS, set_as_default=False
                )
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise CatalogError(
                f"Cannot reach a Dask scheduler at {address} ({error}). Check that "
                "`dask scheduler` runs there."
            ) from error
        try:
            self.size = self._wait_for_workers()
            self._check_versions()
        except BaseException:
            self._close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._close()

    def submit(self, function: Callable[[Any], Any], task: Any) -> Any:
        with self._asking_scheduler():
            return self._client.submit(
                _run_on, version.VERSION, function, _Opaque(task), pure=False
            )

    def result(self, submitted: Any) -> Any:
        # Dask's own timeout abandons a download, and on a slow link each new try would fare the
        # same. So one download runs in the client's loop, while this thread watches the cluster.
        with self._asking_scheduler():
            loop = self._client.loop.asyncio_loop
            download = asyncio.run_coroutine_threadsafe(self._download(submitted), loop)
            try:
                while not wait([download], timeout=1).done:
                    self._wait_for_workers()
                return download.result()
            finally:
                download.cancel()

    async def _download(self, submitted: Any) -> Any:
        try:
            return await submitted
        except Exception as error:
            if submitted.status != "error" or isinstance(error, CatalogError):
                raise
            raise WorkerLostError(
                f"A task failed on the cluster at {self._address}: {error!r}."
            ) from error

    @contextmanager
    def _asking_scheduler(self) -> Iterator[None]:
        """A lost scheduler shows as one of many errors, by what Dask was doing at the time."""
        try:
            yield
        except CatalogError:
            raise
        except Exception as error:
            if self._client.status != "running" or isinstance(error, OSError | CancelledError):
                message = f"The connection to the Dask scheduler at {self._address} was lost."
            else:
                message = f"The cluster at {self._address} failed: {error!r}."
            raise WorkerLostError(message) from error

    def _close(self) -> None:
        # A scheduler that is gone cannot take our leave, and that must not hide the first error.
        with suppress(Exception):
            self._client.close(timeout=_CLOSE_SECONDS)

    def _count_threads(self) -> int:
        with self._asking_scheduler():
            try:
                return sum(self._client.nthreads(callback_timeout=_SECONDS_WITHOUT_ANSWER).values())
            except TimeoutError as error:
                raise WorkerLostError(
                    f"The Dask scheduler at {self._address} has not answered for "
                    f"{_SECONDS_WITHOUT_ANSWER} s."
                ) from error

    def _wait_for_workers(self) -> int:
        """The number of their threads."""
        deadline = time.monotonic() + _SECONDS_WITHOUT_WORKERS
        while time.monotonic() < deadline:
            if threads := self._count_threads():
                return threads
            time.sleep(0.2)
        raise WorkerLostError(
            f"The scheduler at {self._address} has had no worker for {_SECONDS_WITHOUT_WORKERS} s. "
            f"Start some with `dask worker {self._address}`."
        )

    def _check_versions(self) -> None:
        with self._asking_scheduler():
            answers = self._client.run(_require_version, version.VERSION, on_error="return")
        for worker, answer in answers.items():
            if isinstance(answer, CatalogError):
                raise answer
            if isinstance(answer, ImportError | AttributeError):
                raise CatalogError(
                    f"The worker {worker} cannot load pell-catalog {version.VERSION} ({answer}). "
                    "Install that version on the scheduler and on every worker."
                )


def _require_certificates(read_security: Callable[[], Any]) -> None:
    settings = (
        "ca-file, client.cert and client.key under distributed.comm.tls in Dask's configuration"
    )
    try:
        context = read_security().get_connection_args("client")["ssl_context"]
    except (OSError, ValueError) as error:
        raise CatalogError(
            f"The certificates for tls:// cannot be loaded ({error}). Check {settings}."
        ) from error
    if context is None:
        raise CatalogError(f"A tls:// scheduler needs certificates. Set {settings}.")


def _silence_dask() -> None:
    """Dask logs tracebacks of the failures that we report in a sentence."""
    # Some of its modules have levels and handlers of their own.
    for name in list(logging.root.manager.loggerDict):
        if name.partition(".")[0] in ("distributed", "tornado"):
            logger = logging.getLogger(name)
            logger.handlers, logger.propagate = [logging.NullHandler()], False


class _Opaque:
    """Keeps Dask from taking a task's tuples and lists for parts of a graph."""

    def __init__(self, task: Any) -> None:
        self.task = task


def _require_version(expected: str) -> None:
    if expected != version.VERSION:
        raise CatalogError(
            f"A worker runs pell-catalog {version.VERSION}, and this is {expected}. "
            "Install the same version on the scheduler and on every worker."
        )


def _run_on(expected_version: str, function: Callable[[Any], Any], wrapped: _Opaque) -> Any:
    # A worker may have joined since the first check.
    _require_version(expected_version)
    return function(wrapped.task)
