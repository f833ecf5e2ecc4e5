"""`catalog serve`."""

import signal
import sys
import time
from importlib.util import find_spec
from typing import Annotated

from catalog.errors import CatalogError

from .options import DEFAULT_PATH, Db, fetch_whole, integer_option

_WEB_EXTRA = ("flask", "waitress", "psutil")

Port = Annotated[
    int, integer_option("The port on this machine; 0 picks a free one.", most=65535, metavar="P")
]


def serve(port: Port = 8061, db: Db = DEFAULT_PATH) -> None:
    """Browse a catalogue in a web browser. This needs the `web` extra.

    Example: catalog serve --port 8061
    """
    if not all(map(find_spec, _WEB_EXTRA)):
        raise CatalogError("Serving needs an extra: in the checkout, run `pip install '.[web]'`.")
    from catalog.web.limits import Limits
    from catalog.web.server import serving

    # Unwinding removes the temporary files, which the default action would leave.
    signal.signal(signal.SIGTERM, _leave)
    # A page has a time limit, which a download could pass at every try.
    fetch_whole(db)
    with serving(db, port, Limits()) as address:
        print(f"Serving {db} at {address} (Ctrl-C stops it)", flush=True)
        while True:
            # A signal may reach another thread, and Python acts on it only when this one wakes.
            time.sleep(0.2)


def _leave(number: int, _frame: object) -> None:
    # A service manager signals the process and then its group. One unwinding is enough.
    signal.signal(number, signal.SIG_IGN)
    sys.exit(128 + number)
