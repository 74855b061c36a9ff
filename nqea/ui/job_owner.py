"""Something on a page that has one job at a time: an experiment, a tune or a check of the paper."""

from collections.abc import Callable, Generator
from concurrent.futures import Executor

from nqea.experiments.execute.pool import clock_of
from nqea.ui.job import Job


class JobOwner:
    job: Job | None = None

    @property
    def running(self) -> bool:
        return self.job is not None and self.job.running

    def begin(
        self,
        work: Callable[[Executor], Generator],
        progress: Callable[[], float],
        executor: Executor,
        connected: Callable[[], bool],
    ) -> None:
        self.job = Job(work(executor), progress, connected, clock_of(executor))

    def cancel(self) -> None:
        if self.job:
            self.job.cancel()
