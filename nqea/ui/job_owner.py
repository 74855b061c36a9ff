"""Something that has one job at a time, such as an experiment, a tune or a search for a proof."""

import threading
from collections.abc import Callable, Generator
from concurrent.futures import Executor

from nqea.experiments.execute.pool import clock_of
from nqea.ui.job import Job

_starting = threading.Lock()


class JobOwner:
    job: Job | None = None

    @property
    def running(self) -> bool:
        return self.job is not None and self.job.running

    @property
    def failure(self) -> str | None:
        return self.job.error if self.job else None

    def begin(
        self,
        work: Callable[[Executor], Generator],
        progress: Callable[[], float],
        executor: Executor,
        connected: Callable[[], bool],
    ) -> None:
        self.job = Job(work(executor), progress, connected, clock_of(executor))

    def keep_going(
        self,
        steps: Generator,
        wanted: Callable[[], bool] = lambda: True,
        progress: Callable[[], float] = lambda: 0,
    ) -> None:
        """For work that all tabs share: begin these steps, unless a job is under way."""
        with _starting:
            if not self.running:
                self.job = Job(steps, progress, wanted)

    def cancel(self) -> None:
        if self.job:
            self.job.cancel()
