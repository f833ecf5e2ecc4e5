"""The same tasks on a Dask distributed cluster."""

import logging
import time
import warnings
from collections.abc import Callable
from typing import Any, Self

from catalog import version
from catalog.errors import CatalogError, InputError

from .processes import WorkerLostError

_CONNECT_SECONDS = 5
_SECONDS_WITHOUT_WORKERS = 20


class ClusterPool:
    """Dask reruns the tasks of a worker that dies, so only losing all of them is an error."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError as error:
            raise CatalogError(
                "--scheduler needs Dask. Install it with `pip install 'pell-catalog[cluster]'`."
            ) from error
        if not address.startswith(("tcp://", "tls://")):
            raise InputError(f"--scheduler takes an address like tcp://host:8786, not {address!r}.")
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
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
            self._client.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._client.close()

    def submit(self, function: Callable[[Any], Any], task: Any) -> Any:
        try:
            return self._client.submit(
                _run_on, version.VERSION, function, _Opaque(task), pure=False
            )
        except Exception as error:
            raise self._lost(error) from error

    def result(self, submitted: Any) -> Any:
        while True:
            try:
                return submitted.result(timeout=1)
            except TimeoutError:
                self._wait_for_workers()
            except CatalogError:
                raise
            except Exception as error:
                raise self._lost(error) from error

    def _lost(self, error: Exception) -> WorkerLostError:
        return WorkerLostError(f"The cluster at {self._address} failed: {error!r}.")

    def _wait_for_workers(self) -> int:
        """The number of their threads."""
        deadline = time.monotonic() + _SECONDS_WITHOUT_WORKERS
        while time.monotonic() < deadline:
            try:
                if threads := sum(self._client.nthreads().values()):
                    return int(threads)
            except Exception as error:
                raise self._lost(error) from error
            time.sleep(0.2)
        raise WorkerLostError(
            f"The scheduler at {self._address} has had no worker for {_SECONDS_WITHOUT_WORKERS} s. "
            f"Start some with `dask worker {self._address}`."
        )

    def _check_versions(self) -> None:
        answers = self._client.run(_require_version, version.VERSION, on_error="return")
        for worker, answer in answers.items():
            if isinstance(answer, CatalogError):
                raise answer
            if isinstance(answer, ImportError | AttributeError):
                raise CatalogError(
                    f"The worker {worker} cannot load pell-catalog {version.VERSION} ({answer}). "
                    "Install that version on the scheduler and on every worker."
                )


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
