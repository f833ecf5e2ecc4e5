"""Fetching one file with Pooch, within limits on its size and on the server's pace."""

import shutil
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from http import HTTPStatus
from ipaddress import ip_address
from pathlib import Path
from threading import Thread
from typing import Any, BinaryIO
from urllib.parse import urljoin, urlsplit

from ...errors import CatalogError
from .manifest import sha256_of

# A server has this long for each next so many bytes, connecting and redirecting included.
SECONDS_OF_PATIENCE, _LEAST_BYTES = 15.0, 64 << 10
_CHUNK = 16 << 10
_SECONDS_BETWEEN_LOOKS = 0.1


class FetchError(CatalogError):
    """A file did not arrive whole."""

    def __init__(self, url: str, reason: str) -> None:
        super().__init__(f"Cannot fetch {url}: {reason}.")


class WrongFileError(FetchError):
    """The server answered, but not with the file that was expected."""


def download(
    url: str,
    target: Path,
    most_bytes: int,
    sha256: str | None = None,
    progress: Callable[[int, int], None] = lambda _done, _total: None,
) -> None:
    """Write the new file `target`, whole or not at all."""
    import pooch

    def quiet(_record: object) -> bool:
        return False

    def downloader(_url: str, draft: str, _pooch: object) -> None:
        with Path(draft).open("wb") as file:
            _Transfer(url, file, most_bytes, shutil.disk_usage(draft).free).run(progress)
        # Pooch's own check raises a bare ValueError, which has other causes too.
        if sha256 and sha256_of(Path(draft)) != sha256:
            raise WrongFileError(url, "it does not have the hash that the snapshot lists")

    pooch.get_logger().addFilter(quiet)
    try:
        pooch.retrieve(url, sha256, target.name, target.parent, downloader=downloader)
    finally:
        pooch.get_logger().removeFilter(quiet)


class _Transfer:
    """A socket's timeout starts again with every byte, so it cannot stop a server that drips.

    The request therefore runs on a thread, and is left there if it falls behind.
    """

    def __init__(self, url: str, file: BinaryIO, most_bytes: int, room: int) -> None:
        self._url, self._file, self._most_bytes, self._room = url, file, most_bytes, room
        self._done = self._total = 0
        self._response: Any = None

    def run(self, progress: Callable[[int, int], None]) -> None:
        outcome: Future[None] = Future()
        Thread(target=self._request, args=[outcome], daemon=True).start()
        mark, since = 0, time.monotonic()
        while not wait([outcome], _SECONDS_BETWEEN_LOOKS).done:
            if self._total:
                progress(min(self._done, self._total), self._total)
            if self._done >= mark + _LEAST_BYTES:
                mark, since = self._done, time.monotonic()
            elif time.monotonic() - since > SECONDS_OF_PATIENCE:
                raise FetchError(
                    self._url,
                    f"the server hangs or is too slow, with under {_LEAST_BYTES >> 10} KiB "
                    f"in {SECONDS_OF_PATIENCE:g} s",
                )
        outcome.result()
        progress(1, 1)

    def write(self, chunk: bytes) -> None:
        """Once the transfer is given up its file is closed, and this ends the thread."""
        self._done += len(chunk)
        self._require_fitting(self._done)
        self._file.write(chunk)

    def flush(self) -> None:
        self._file.flush()

    def _request(self, outcome: Future[None]) -> None:
        from pooch import HTTPDownloader

        host = urlsplit(self._url).hostname or ""
        downloader = HTTPDownloader(
            chunk_size=_CHUNK,
            timeout=2 * SECONDS_OF_PATIENCE,
            headers={"Accept-Encoding": "identity"},
            hooks={"response": self._inspect},
            # A proxy would take this machine's name for its own.
            proxies={"no_proxy": f"{host},localhost,127.0.0.0/8"} if _is_loopback(host) else {},
        )
        try:
            downloader(self._url, self, None)
            outcome.set_result(None)
        except BaseException as error:
            outcome.set_exception(self._explained(error))
        finally:
            if self._response is not None:
                self._response.close()

    def _inspect(self, response: Any, **_: object) -> None:
        """Requests calls this with the headers of each reply, before it reads the body."""
        self._response, status = response, response.status_code
        if response.is_redirect:
            # Its body would be read into memory, however long.
            response.close()
            scheme = urlsplit(urljoin(response.url, response.headers["location"])).scheme
            if scheme not in ("https", urlsplit(response.url).scheme):
                raise FetchError(self._url, f"it redirects to {scheme!a}, which is not safe")
        elif status in (HTTPStatus.NOT_FOUND, HTTPStatus.GONE):
            raise WrongFileError(self._url, f"the server has no such file (HTTP {status})")
        elif status != HTTPStatus.OK:
            raise FetchError(self._url, f"the server answered with HTTP {status}")
        else:
            self._total = int(response.headers.get("content-length", 0))
            self._require_fitting(self._total)

    def _require_fitting(self, size: int) -> None:
        if size > self._most_bytes:
            raise WrongFileError(
                self._url, f"it is longer than the {self._most_bytes:,} bytes that it may have"
            )
        if size > self._room:
            raise FetchError(self._url, "the cache's disk is full. Set CATALOG_CACHE to another")

    def _explained(self, error: BaseException) -> BaseException:
        from requests import exceptions

        if isinstance(error, CatalogError) or not isinstance(error, OSError | ValueError):
            return error
        reasons: dict[type[Exception], str] = {
            exceptions.TooManyRedirects: "it redirects without end",
            exceptions.SSLError: "no secure connection could be made",
            exceptions.ProxyError: "the proxy that the environment names failed",
            exceptions.ChunkedEncodingError: "the connection broke",
            exceptions.ConnectionError: "the connection failed",
        }
        reason = next((text for kind, text in reasons.items() if isinstance(error, kind)), None)
        # Requests wraps the system's few words in several layers of its own.
        while inner := error.__cause__ or error.__context__:
            error = inner
        detail = ascii(getattr(error, "strerror", None) or str(error))[1:-1][:200]
        return FetchError(self._url, f"{reason or 'the transfer failed'} ({detail})")


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
