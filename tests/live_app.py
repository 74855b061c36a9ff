"""A real server on loopback and a real Chromium, for the browser tests and the benchmarks."""

import os
import re
import select
import shutil
import socket
import socketserver
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, NamedTuple
from urllib.parse import urlsplit

from playwright.sync_api import Browser, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
_QUIET = ("--disable-background-networking", "--disable-component-update", "--disable-quic")


class Server(NamedTuple):
    url: str
    pid: int
    output: IO[bytes]

    def log(self) -> str:
        self.output.seek(0)
        return self.output.read().decode()


@contextmanager
def serve(
    command: Sequence[str] = (sys.executable, "-m", "nqea", "app", "--no-browser", "--port"),
    folder: Path = ROOT,
    environment: Mapping[str, str] | None = None,
) -> Iterator[Server]:
    """Run the command, which ends in its flag for the port, until the block is left."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with TemporaryFile("a+b") as output:
        process = subprocess.Popen(
            [*command, str(port)],
            cwd=folder,
            env={**os.environ, **(environment or {})},
            stdout=output,
            stderr=output,
        )
        try:
            server = Server(f"http://127.0.0.1:{port}", process.pid, output)
            deadline = time.monotonic() + 120
            while not _answers(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"The app did not start:\n{server.log()}")
                time.sleep(0.05)
            yield server
        finally:
            process.kill()
            process.wait()


@contextmanager
def proxy(server: Server, prefix: str) -> Iterator[str]:
    """The URL of a proxy on loopback that serves the app below this path, and nowhere else."""

    def stripped(request: re.Match[bytes]) -> bytes:
        path = request[1].decode()
        inside = path.startswith(f"{prefix}/")
        return f"GET {path.removeprefix(prefix) if inside else '/component/none'} ".encode()

    class Relay(socketserver.BaseRequestHandler):
        def handle(self) -> None:
            address = ("127.0.0.1", urlsplit(server.url).port)
            with socket.create_connection(address) as app, suppress(ConnectionError):
                other = {self.request: app, app: self.request}
                while data := (ready := select.select(other, [], [])[0][0]).recv(2**16):
                    other[ready].sendall(re.sub(rb"^GET (\S+) ", stripped, data))

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Relay) as relay:
        relay.daemon_threads = True
        threading.Thread(target=relay.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{relay.server_address[1]}{prefix}/"
        finally:
            relay.shutdown()


def find_chromium() -> str | None:
    """The browser that the CHROMIUM variable names, or else one on the PATH.

    The headless shell comes first, as a full browser draws its own toolbar for every tab.
    """
    usual = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    names = (os.environ.get("CHROMIUM", ""), *usual)
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET)
        try:
            yield browser
        finally:
            browser.close()


def _answers(port: int) -> bool:
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0
