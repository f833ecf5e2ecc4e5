"""A proxy on loopback whose connections share one narrow link."""

import socket
import time
from contextlib import contextmanager, suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer
from threading import Lock, Thread

_PACKET_BYTES = 16384


class SlowLink(ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, port, bytes_a_second):
        super().__init__(("127.0.0.1", 0), _Relay)
        self.target = ("127.0.0.1", port)
        self.address = f"tcp://127.0.0.1:{self.server_address[1]}"
        self.bytes_a_second = bytes_a_second
        self.carried = 0
        self._wire = Lock()

    def carry(self, source, sink):
        with suppress(OSError):
            while packet := source.recv(_PACKET_BYTES):
                with self._wire:
                    time.sleep(len(packet) / self.bytes_a_second)
                    self.carried += len(packet)
                sink.sendall(packet)
        with suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)


class _Relay(BaseRequestHandler):
    def handle(self):
        with suppress(OSError), socket.create_connection(self.server.target) as far:
            Thread(target=self.server.carry, args=(self.request, far), daemon=True).start()
            self.server.carry(far, self.request)


@contextmanager
def slow_link(port, bytes_a_second):
    with SlowLink(port, bytes_a_second) as link:
        Thread(target=link.serve_forever, daemon=True).start()
        try:
            yield link
        finally:
            link.shutdown()
