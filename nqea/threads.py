"""Work on a thread of its own."""

import threading
from collections.abc import Callable, Generator
from concurrent.futures import Future, wait
from typing import TypeVar

T = TypeVar("T")

_POLL_SECONDS = 0.2


def start(work: Callable[[], T]) -> Future[T]:
    """Run ``work`` on a daemon thread: unlike a pool's, it cannot delay Ctrl-C."""
    future: Future[T] = Future()
    future.set_running_or_notify_cancel()

    def settle() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=settle, daemon=True).start()
    return future


def awaited(future: Future[T]) -> Generator[None, None, T]:
    """Steps that wait for its result. Closing them cancels it, if it can be cancelled."""
    try:
        while not wait([future], _POLL_SECONDS).done:
            yield
    finally:
        future.cancel()
    return future.result()
