"""What some settings typically do: their runs over many seeds, shared by all tabs."""

import threading
from collections.abc import Generator
from concurrent.futures import Future
from functools import lru_cache
from time import monotonic, thread_time
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.experiments.execute import pool
from nqea.instances.instance import Instance
from nqea.kernels.solution import Solution
from nqea.plots.run.scene import SEEDS, Spread, curve_of, spread_of
from nqea.running.start import start
from nqea.solver.cues import Cue, advance_with
from nqea.solver.result import Result

_FEWEST_SEEDS = 3
_BUDGET_SECONDS = 15  # of processor time, for all seeds together
_SLICE_SECONDS = 0.05
_ABANDONED_SECONDS = 2


class Typical:
    """The seeds are run on the shared pool, and only while some tab asks for them."""

    def __init__(self, options: dict[str, Any], cues: tuple[Cue, ...]) -> None:
        self.best = Solution(0, 0, [])  # of all seeds
        self._options, self._cues = options, cues
        limits = [cue.value for cue in cues if cue.option == "iterations"]
        self._planned = max([options["iterations"], *limits][-1], 1)
        self._curves: list[tuple[NDArray, NDArray]] = []
        self._spent = self._asked = 0.0
        self._job: Future | None = None
        self._starting = threading.Lock()

    @property
    def spread(self) -> Spread | None:
        curves = self._curves.copy()
        return spread_of(curves, self._planned) if len(curves) >= _FEWEST_SEEDS else None

    def go_on(self, live: Result) -> bool:
        """Returns whether more seeds are to come. The live run tells how long one would take."""
        if not self.expects_more(live):
            return False
        self._asked = monotonic()
        with self._starting:
            if self._job is None or self._job.done():
                self._job = pool.SHARED.client().submit(pool.Sliced(self._steps), live.instance)
        return True

    def expects_more(self, live: Result) -> bool:
        a_seed = live.seconds * self._planned / live.iterations if live.iterations else np.inf
        a_seed = live.seconds if live.stop_reason else a_seed
        return not self.finished and a_seed * _FEWEST_SEEDS <= _BUDGET_SECONDS

    @property
    def finished(self) -> bool:
        """After an error too: the conclusion then rests on the seeds that it has."""
        failed = bool(self._job and self._job.done() and self._job.exception())
        return failed or len(self._curves) == SEEDS or self._spent >= _BUDGET_SECONDS

    def _steps(self, instance: Instance) -> Generator[None, None, None]:
        while not self.finished:
            run: Any = start(instance, seed=len(self._curves), **self._options)
            cues, spent = list(self._cues), 0.0
            while run.stop_reason is None:
                if monotonic() - self._asked > _ABANDONED_SECONDS:
                    return
                before = thread_time()
                advance_with(run, cues, None, _SLICE_SECONDS)
                spent += thread_time() - before
                yield
            result = run.result()
            if result.profit > self.best.profit:
                self.best = Solution(result.profit, result.weight, result.selected)
            curve = curve_of(result)
            self._curves.append((curve.iteration, curve.best_profit))
            self._spent += spent


def typical_of(problem: str, options: dict[str, Any], cues: tuple[Cue, ...]) -> Typical:
    """``options`` are those of ``solve``, with the iterations. It never keeps the instance."""
    return _shared(problem, tuple(item for item in options.items() if item[0] != "seed"), cues)


@lru_cache(maxsize=256)
def _shared(_problem: str, options: tuple[tuple[str, Any], ...], cues: tuple[Cue, ...]) -> Typical:
    return Typical(dict(options), cues)
