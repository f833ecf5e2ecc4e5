"""The pages, behind their guard and their limits, on a port of this machine alone."""

import errno
import logging
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Thread

from waitress import create_server  # type: ignore[import-untyped]
from werkzeug.middleware.shared_data import SharedDataMiddleware

from ..errors import CatalogError
from .dispatch import Dispatcher
from .guard import guarded
from .limits import Limits
from .opening import BusyError, opened
from .rendering import static_files

_LOOPBACK = "127.0.0.1"
# They only wait on workers. With many, a stylesheet never queues behind slow requests.
_THREADS = 32


@contextmanager
def serving(db: Path, port: int, limits: Limits) -> Iterator[str]:
    """Gives the address. The workers end with the block, and the port is held until exit."""
    # A build may be running already, and the pages will say so.
    with suppress(BusyError), opened(db):
        pass
    listener = _listener(port)
    # It warns of every request that waits for a thread.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with Dispatcher(db, limits) as dispatcher:
        server = create_server(
            guarded(SharedDataMiddleware(dispatcher, static_files(), cache_timeout=0)),
            sockets=[listener],
            threads=_THREADS,
            # Reading ahead is how it learns that a browser has left.
            channel_request_lookahead=1,
            max_request_body_size=2**16,
        )
        dispatcher.warm_up()
        # In the main thread, Waitress would take Ctrl-C and wait for the running requests.
        Thread(target=server.run, daemon=True).start()
        yield f"http://{_LOOPBACK}:{listener.getsockname()[1]}/"


def _listener(port: int) -> socket.socket:
    try:
        return socket.create_server((_LOOPBACK, port))
    except OSError as error:
        reason = (
            "it is in use" if error.errno == errno.EADDRINUSE else os.strerror(error.errno or 0)
        )
        raise CatalogError(
            f"Cannot listen on port {port} ({reason}): choose another with --port, or 0 for any."
        ) from error
