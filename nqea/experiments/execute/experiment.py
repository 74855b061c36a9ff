"""An experiment: a design together with those of its runs that have finished."""

from collections.abc import Generator, Iterator, Mapping
from concurrent.futures import Executor, Future
from dataclasses import replace
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from nqea.exact.prove import Proof
from nqea.experiments.execute import pool
from nqea.experiments.execute.baselines import Baselines, baselines_of
from nqea.experiments.execute.code import CODE
from nqea.experiments.execute.executor_errors import explained
from nqea.experiments.execute.outcome import RunOutcome, perform
from nqea.experiments.plan.design import Design, Task
from nqea.experiments.plan.looks import Looks

_IN_FLIGHT = 1024  # enough to keep a cluster busy
_HEARTBEAT_SECONDS = 0.2


class Experiment:
    """``known`` outcomes, from any earlier experiment, are taken over where they fit.

    One thread may run an experiment while others read it.
    """

    def __init__(self, design: Design, known: Mapping[str, RunOutcome] | None = None) -> None:
        self.design = design
        self._tasks = {task.key: task for task in design.tasks()}
        known = known or {}
        self.outcomes = {key: known[key] for key in self._tasks if key in known}
        self.baselines: dict[int, Baselines] = {}  # by the instance's position
        self.proofs: dict[str, Proof] = {}  # by the instance's fingerprint
        self.looks = Looks()

    @property
    def total(self) -> int:
        """The number of different runs."""
        return len(self._tasks)

    @property
    def done(self) -> int:
        return len(self.outcomes)

    def run(
        self, executor: Executor | None = None, *, balanced: bool = False
    ) -> Generator[str | None, None, None]:
        """Do the missing runs. Yields each one's key as it ends, and None at times in between.

        Closing the iterator cancels the rest. A caller that means to do so asks for ``balanced``
        runs, and then those with a user's function do not get ahead of the others.
        """
        if executor is None:
            # Users' functions run here, one at a time. Threads would not speed Python up, and
            # would keep Ctrl-C and the debugger from it.
            own = ["own" in options for options in self.design.run_options]
            for task in self._waiting():
                if own[task.cell] or (balanced and any(own)):
                    self.outcomes[task.key] = perform(*self._arguments(task))
                    yield task.key
        yield from self._run_on(executor or pool.SHARED.client())

    def finished(self) -> list[tuple[Task, RunOutcome]]:
        """In the order of the design, whatever the order in which they ended."""
        outcomes = self.outcomes.copy()
        return [(task, outcomes[task.key]) for task in self.design.tasks() if task.key in outcomes]

    def only(self, position: int) -> "Experiment":
        """What has been found on one of the instances."""
        instances = self.design.instances[position : position + 1]
        part = Experiment(replace(self.design, instances=instances), self.outcomes)
        part.proofs, part.looks = self.proofs, self.looks
        if position in self.baselines:
            part.baselines[0] = self.baselines[position]
        return part

    def baselines_for(self, position: int) -> Baselines:
        if position not in self.baselines:
            self.baselines[position] = baselines_of(self.design.instances[position])
        return self.baselines[position]

    def _run_on(self, runner: Executor) -> Generator[str | None, None, None]:
        # A short queue in a client, so that experiments which share it take turns.
        in_flight = 4 * runner.threads if isinstance(runner, pool.Client) else _IN_FLIGHT
        waiting = self._waiting()
        running: dict[Future, Task] = {}
        ended: SimpleQueue[Future] = SimpleQueue()
        try:
            while True:
                for task in islice(waiting, min(in_flight - len(running), 64)):
                    with explained(runner):
                        future = runner.submit(perform, *self._arguments(task))
                    running[future] = task
                    future.add_done_callback(ended.put)
                if not running:
                    return
                try:
                    future = ended.get(timeout=_HEARTBEAT_SECONDS)
                except Empty:
                    yield None
                    continue
                task = running.pop(future)
                self.baselines_for(task.instance)
                with explained(runner):
                    self.outcomes[task.key] = future.result()
                yield task.key
        finally:
            for future in running:
                future.cancel()

    def _waiting(self) -> Iterator[Task]:
        return (task for key, task in self._tasks.items() if key not in self.outcomes)

    def _arguments(self, task: Task) -> tuple[Any, ...]:
        design = self.design
        algorithm, options = design.cells[task.cell].algorithm, design.run_options[task.cell]
        return design.instances[task.instance], algorithm, options, task.seed, CODE
