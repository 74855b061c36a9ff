"""What some settings typically do: their runs over many seeds, shared by all tabs."""

from collections.abc import Generator
from functools import lru_cache
from time import thread_time
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea import threads
from nqea.experiments.execute import pool
from nqea.instances.instance import Instance
from nqea.kernels.solution import Solution
from nqea.plots.run.scene import SEEDS, Spread, curve_of, spread_of
from nqea.running.start import start
from nqea.solver.cues import Cue, advance_with
from nqea.solver.result import Result
from nqea.ui.job import Job, Steps

_FEWEST_SEEDS = 9  # a run is judged against eight others, and its own seed may be among them
_SLOWEST_SECONDS = 5  # of one seed; a slower search gets no others
_BUDGET_SECONDS = 15  # of processor time for all seeds together, once there are the fewest
_SLICE_SECONDS = 0.05


class Typical:
    """The seeds are run in order on the shared pool, and only while some tab asks for them."""

    def __init__(self, options: dict[str, Any], cues: tuple[Cue, ...]) -> None:
        self.best = Solution(0, 0, [])  # of all seeds
        self.spread: Spread | None = None
        self._options, self._cues = options, cues
        # A limit that is set below the iteration of the moment ends the run there.
        limits = [max(cue.value, cue.iteration) for cue in cues if cue.option == "iterations"]
        self._planned = max([options["iterations"], *limits][-1], 1)
        self._curves: list[tuple[NDArray, NDArray]] = []
        self._spent = 0.0
        self._job = Job()

    def go_on(self, live: Result) -> bool:
        """Returns whether more seeds are to come. The live run tells how long one would take."""
        return self.expects_more(live) and self._job.ask(self._steps(live.instance))

    def expects_more(self, live: Result) -> bool:
        a_seed = live.seconds * self._planned / live.iterations if live.iterations else np.inf
        a_seed = live.seconds if live.stop_reason else a_seed
        return not self.finished and a_seed <= _SLOWEST_SECONDS

    @property
    def finished(self) -> bool:
        """After an error too: the conclusion then rests on the seeds that it has."""
        return self._job.ended

    def _steps(self, instance: Instance) -> Steps:
        client, curves = pool.SHARED.client(), self._curves
        while len(curves) < (SEEDS if self._spent < _BUDGET_SECONDS else _FEWEST_SEEDS):
            future = client.submit(pool.Sliced(self._run), instance, len(curves))
            result, seconds = yield from threads.awaited(future)
            if result.profit > self.best.profit:
                self.best = Solution(result.profit, result.weight, result.selected)
            curves.append(curve_of(result)[:2])
            self._spent += seconds
            if len(curves) >= _FEWEST_SEEDS:
                self.spread = spread_of(curves, max(self._planned, *(at[-1] for at, _ in curves)))
            yield

    def _run(self, instance: Instance, seed: int) -> Generator[None, None, tuple[Result, float]]:
        run: Any = start(instance, seed=seed, **self._options)
        cues, spent = list(self._cues), 0.0
        while run.stop_reason is None:
            before = thread_time()
            advance_with(run, cues, None, _SLICE_SECONDS)
            spent += thread_time() - before
            yield
        return run.result(), spent


def typical_of(problem: str, options: dict[str, Any], cues: tuple[Cue, ...]) -> Typical:
    """``options`` are those of ``solve``, with the iterations. It never keeps the instance."""
    return _shared(problem, tuple(item for item in options.items() if item[0] != "seed"), cues)


@lru_cache(maxsize=256)
def _shared(_problem: str, options: tuple[tuple[str, Any], ...], cues: tuple[Cue, ...]) -> Typical:
    return Typical(dict(options), cues)
