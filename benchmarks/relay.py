"""A slow link to a local X server: a relay that delays what passes through it, limits its rate, and may compress."""

import os
import queue
import socket
import subprocess
import tempfile
import threading
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from itertools import count

# Together they hold as much as the window of an ssh channel does.
PIECE_BYTES = 16 << 10
MOST_PIECES = 128


@dataclass
class Link:
    round_trip: float
    bits_per_second: float
    # As ssh -C does. Only the time is that of the deflated bytes.
    compresses: bool = False
    # What leads a program to the near end.
    variables: dict[str, str] = field(default_factory=dict)
    # The server's answers wait while this is held.
    answers: threading.Lock = field(default_factory=threading.Lock)
    # The near end of each connection, in the order of their opening.
    clients: list[socket.socket] = field(default_factory=list)
    # Further connections are closed at once.
    most_clients: int = 1000
    carried_bytes: int = 0


class Direction:
    """All connections share it, as they share one of ssh's."""

    def __init__(self, link: Link) -> None:
        self.link = link
        self.lock = threading.Lock()
        self.deflater = zlib.compressobj(6)
        self.busy_until = 0.0

    def arrival_of(self, piece: bytes) -> float:
        with self.lock:
            if self.link.compresses:
                piece = self.deflater.compress(piece) + self.deflater.flush(zlib.Z_PARTIAL_FLUSH)
            self.link.carried_bytes += len(piece)
            self.busy_until = max(self.busy_until, time.monotonic()) + 8 * len(piece) / self.link.bits_per_second
            return self.busy_until + self.link.round_trip / 2


def address_of(display: str) -> str:
    return f"\0/tmp/.X11-unix/X{display.removeprefix(':').split('.')[0]}"


def carry(source: socket.socket, destination: socket.socket, direction: Direction, gate: threading.Lock) -> None:
    pieces: queue.Queue[tuple[float, bytes]] = queue.Queue(MOST_PIECES)

    def deliver() -> None:
        for due, piece in iter(pieces.get, (0.0, b"")):
            time.sleep(max(due - time.monotonic(), 0))
            with gate, suppress(OSError):
                destination.sendall(piece)
        with suppress(OSError):
            destination.shutdown(socket.SHUT_RDWR)

    threading.Thread(target=deliver, daemon=True).start()
    with suppress(OSError):
        while piece := source.recv(PIECE_BYTES):
            pieces.put((direction.arrival_of(piece), piece))
    pieces.put((0.0, b""))


def serve(listener: socket.socket, server_address: str, link: Link) -> None:
    outward, back = Direction(link), Direction(link)
    with suppress(OSError):
        while True:
            client, _ = listener.accept()
            if len(link.clients) >= link.most_clients:
                client.close()
                continue
            link.clients.append(client)
            server = socket.socket(socket.AF_UNIX)
            server.connect(server_address)
            for words in ((client, server, outward, threading.Lock()), (server, client, back, link.answers)):
                threading.Thread(target=carry, args=words, daemon=True).start()


def listen_on_a_free_display(listener: socket.socket) -> str:
    for name in (f":{number}" for number in count(500) if not os.path.lexists(f"/tmp/.X{number}-lock")):
        with suppress(OSError):
            listener.bind(address_of(name))
            listener.listen()
            break
    return name


@contextmanager
def slow_link(server: dict[str, str], round_trip: float, bits_per_second: float,
              compresses: bool = False) -> Iterator[Link]:
    """`server` holds the variables that lead to the real one. The relay is reachable only from this machine."""
    with socket.socket(socket.AF_UNIX) as listener, tempfile.TemporaryDirectory() as folder:
        name = listen_on_a_free_display(listener)
        authority = os.path.join(folder, "Xauthority")
        known = subprocess.run(["xauth", "list", server["DISPLAY"]], env={**os.environ, **server}, text=True,
                               capture_output=True, check=False).stdout.split()
        if known:
            subprocess.run(["xauth", "-f", authority, "add", name, *known[1:3]], capture_output=True, check=True)
        link = Link(round_trip, bits_per_second, compresses, {"DISPLAY": name, "XAUTHORITY": authority})
        threading.Thread(target=serve, args=(listener, address_of(server["DISPLAY"]), link), daemon=True).start()
        try:
            yield link
        finally:
            listener.shutdown(socket.SHUT_RDWR)
