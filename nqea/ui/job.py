"""Work that goes on between reruns and on other pages, for as long as its tab is kept."""

import logging
import threading
from collections.abc import Callable, Generator
from contextlib import closing
from time import monotonic
from typing import Any


class Job:
    """Drives ``steps`` on its own thread, which only waits for the pool.

    ``progress`` gives the share that is done, and ``connected`` whether the tab is there or may
    come back. While it is away, the pool holds its runs, and their ``clock`` stands still.
    """

    def __init__(
        self,
        steps: Generator[Any, None, None],
        progress: Callable[[], float],
        connected: Callable[[], bool],
        clock: Callable[[], float] = monotonic,
    ) -> None:
        self.progress, self._clock = progress, clock
        self.error: str | None = None
        self._cancelled = False
        self._paced_from: tuple[float, float] | None = None
        self._thread = threading.Thread(target=self._drive, args=(steps, connected), daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    @property
    def seconds_left(self) -> float | None:
        """At the pace since the first run ended, which leaves compilation out."""
        if self._paced_from is None:
            return None
        (since, then), now = self._paced_from, self.progress()
        return (self._clock() - since) * (1 - now) / (now - then) if now > then else None

    def cancel(self) -> None:
        self._cancelled = True
        self._thread.join(timeout=1)

    def _drive(self, steps: Generator[Any, None, None], connected: Callable[[], bool]) -> None:
        at_first = self.progress()
        try:
            with closing(steps):
                for _ in steps:
                    now = self._clock()
                    if self._paced_from is None and self.progress() > at_first:
                        self._paced_from = now, self.progress()
                    if self._cancelled or not connected():
                        return
        except Exception as error:
            logging.getLogger(__name__).exception("Work in the background failed.")
            cause = "The memory ran out." if isinstance(error, MemoryError) else str(error)
            self.error = cause or type(error).__name__
