"""A real file server on loopback, which can be told to misbehave."""

from contextlib import contextmanager, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread


class _Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        if self.path.startswith("/moved/"):
            return self.redirect(self.path.removeprefix("/moved"))
        name = self.path.rpartition("/")[2]
        self.server.asked.append(name)
        with suppress(ConnectionError):
            return self.server.faults.get(name, SimpleHTTPRequestHandler.do_GET)(self)

    def redirect(self, location):
        self.send_response(302)
        self.send_header("Location", location)
        self.end_headers()

    def log_message(self, *_):
        pass


@contextmanager
def file_server(folder):
    """`asked` lists the files requested, and `faults` maps a file's name to another answer.

    Each file is also reached under /moved/, by a redirect.
    """
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Handler, directory=folder)) as server:
        server.asked, server.faults, server.ended = [], {}, Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield server
        finally:
            server.ended.set()
            server.shutdown()
