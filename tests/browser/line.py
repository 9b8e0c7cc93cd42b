"""A line between the browser and the server, on loopback, that can be slow or cut."""

import queue
import socket
import threading
import time
from contextlib import suppress

from tests.ports import reserved_port


class Line:
    def __init__(self, server, delay=0.0):
        """`delay` is in seconds, each way."""
        self.server, self.delay, self.is_cut, self.sockets = server, delay, False, []
        self.port = reserved_port()
        self.url = f"http://127.0.0.1:{self.port}/"

    def __enter__(self):
        self.listener = socket.create_server(("127.0.0.1", self.port))
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *_):
        self.sockets.append(self.listener)
        self.cut()

    def cut(self):
        self.is_cut = True
        while self.sockets:
            with self.sockets.pop() as end, suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    def mend(self):
        self.is_cut = False

    def _accept(self):
        with suppress(OSError):
            while True:
                near, _ = self.listener.accept()
                if self.is_cut:
                    near.close()
                    continue
                far = socket.create_connection(("127.0.0.1", self.server.port))
                self.sockets += [near, far]
                for source, sink in ((near, far), (far, near)):
                    under_way = queue.SimpleQueue()
                    threading.Thread(target=self._take, args=(source, under_way), daemon=True).start()
                    threading.Thread(target=self._deliver, args=(under_way, sink), daemon=True).start()

    def _take(self, source, under_way):
        with suppress(OSError):
            while data := source.recv(1 << 16):
                under_way.put((time.monotonic() + self.delay, data))
        under_way.put((0, b""))

    def _deliver(self, under_way, sink):
        with suppress(OSError):
            for due, data in iter(under_way.get, (0, b"")):
                time.sleep(max(0, due - time.monotonic()))
                sink.sendall(data)
            sink.shutdown(socket.SHUT_WR)
