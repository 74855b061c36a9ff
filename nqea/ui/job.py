"""Work in the background, which goes on between reruns for as long as some tab wants it."""

import logging
import threading
from collections.abc import Callable, Generator
from contextlib import closing
from time import monotonic
from typing import Any

from nqea.ui.precompile import wait_for_the_first_run

Steps = Generator[Any, None, Any]
Connected = Callable[[], bool]  # stands for a tab, and tells whether it is there or may come back

ASKED_SECONDS = 3


class Job:
    """Drives some steps on a thread of its own. They yield wherever they may be stopped.

    A tab wants the job from ``start`` to ``cancel``, or for a few seconds after each ``ask``. Both
    bring steps that would go on where the last ones stopped, so a job at rest holds no instance.
    ``progress`` gives the share that is done. ``clock`` stands still while the pool holds the runs.
    """

    def __init__(
        self, progress: Callable[[], float] = lambda: 0, clock: Callable[[], float] = monotonic
    ) -> None:
        self.progress, self._clock = progress, clock
        self.running = self.finished = False
        self.result: Any = None  # what the steps returned
        self.error: str | None = None
        self._tabs: set[Connected] = set()
        self._asked_until = 0.0
        self._paced_from: tuple[float, float] | None = None
        self._thread: threading.Thread | None = None
        self._lock = threading.Lock()

    @property
    def begun(self) -> bool:
        return self._thread is not None

    @property
    def ended(self) -> bool:
        return self.finished or self.error is not None

    @property
    def seconds_left(self) -> float | None:
        """At the pace since the first run ended, which leaves compilation out."""
        if self._paced_from is None:
            return None
        (since, then), now = self._paced_from, self.progress()
        return (self._clock() - since) * (1 - now) / (now - then) if now > then else None

    def ask(self, steps: Steps) -> bool:
        """Returns whether work is still to come. What has failed is not tried again."""
        with self._lock:
            self._asked_until = monotonic() + ASKED_SECONDS
            self._go_on(steps)
            return not self.ended

    def start(self, steps: Steps, tab: Connected = lambda: True) -> None:
        """With no tab, it is wanted to its end."""
        with self._lock:
            self._tabs.add(tab)
            self.error = None
            self._go_on(steps)

    def cancel(self, tab: Connected | None = None) -> None:
        """For this tab, or else for all."""
        with self._lock:
            self._tabs = self._tabs - {tab} if tab else set()
            wanted = self._is_wanted()
        if not wanted:
            self.wait(1)

    def runs_for(self, tab: Connected) -> bool:
        return self.running and tab in self._tabs

    def wait(self, seconds: float | None = None) -> bool:
        """Returns whether it has come to rest."""
        if self._thread:
            self._thread.join(seconds)
        return not self.running

    def _is_wanted(self) -> bool:
        self._tabs = {tab for tab in self._tabs if tab()}
        return bool(self._tabs) or monotonic() < self._asked_until

    def _go_on(self, steps: Steps) -> None:
        if not (self.running or self.ended):
            self.running, self._paced_from = True, None
            thread = threading.Thread(target=self._drive, args=(steps,), daemon=True)
            thread.start()
            self._thread = thread

    def _drive(self, steps: Steps) -> None:
        wait_for_the_first_run()
        at_first = self.progress()
        try:
            with closing(steps):
                while True:
                    next(steps)
                    now = self._clock()
                    if self._paced_from is None and self.progress() > at_first:
                        self._paced_from = now, self.progress()
                    with self._lock:  # so that no tab's wish falls between the test and the stop
                        if not self._is_wanted():
                            self.running = False
                            return
        except StopIteration as end:
            self.result, self.finished = end.value, True
        except Exception as error:
            logging.getLogger(__name__).exception("Work in the background failed.")
            cause = "The memory ran out." if isinstance(error, MemoryError) else str(error)
            self.error = cause or type(error).__name__
        with self._lock:
            self.running, self._tabs = False, set()
