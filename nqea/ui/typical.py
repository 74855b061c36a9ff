"""What some settings typically do: their runs over many seeds, shared by all tabs."""

import threading
from collections.abc import Generator
from concurrent.futures import Future
from functools import lru_cache
from time import monotonic, thread_time

import numpy as np
from numpy.typing import NDArray

from nqea.experiments.execute import pool
from nqea.instances.instance import Instance
from nqea.plots.run.scene import Spread
from nqea.solver.cues import Cue, advance_with, settings_at
from nqea.solver.result import Result, timeline_of
from nqea.solver.run import Run
from nqea.solver.settings import Settings

SEEDS = 20
_FEWEST_SEEDS = 3
_BUDGET_SECONDS = 6  # of processor time, for all seeds together
_SLICE_SECONDS = 0.05
_ABANDONED_SECONDS = 2
_POINTS = 60  # evenly along the iterations, and as many again along their logarithm


class Typical:
    """The seeds are run on the shared pool, and only while some tab asks for them."""

    def __init__(self, settings: Settings, cues: tuple[Cue, ...]) -> None:
        self._settings, self._cues = settings, cues
        self._planned = max(settings_at(settings, cues, 2**63).iterations or 0, 1)
        places = np.r_[
            np.linspace(0, self._planned, _POINTS), np.geomspace(1, self._planned, _POINTS)
        ]
        self._grid = np.unique(places.round().astype(int))
        self._curves: list[NDArray] = []
        self._spent = self._asked = 0.0
        self._job: Future | None = None
        self._starting = threading.Lock()

    def spread(self, label: str) -> Spread | None:
        """The label may have braces, for the number of seeds."""
        curves = self._curves.copy()
        if len(curves) < _FEWEST_SEEDS:
            return None
        return Spread(label.format(len(curves)), self._grid, np.array(curves))

    def go_on(self, live: Result) -> bool:
        """Returns whether more seeds are to come. The live run tells how long one would take."""
        a_seed = live.seconds * self._planned / live.iterations if live.iterations else np.inf
        if self.finished or a_seed * _FEWEST_SEEDS > _BUDGET_SECONDS:
            return False
        self._asked = monotonic()
        with self._starting:
            if self._job is None or self._job.done():
                self._job = pool.SHARED.client().submit(pool.Sliced(self._steps), live.instance)
        return True

    @property
    def finished(self) -> bool:
        return len(self._curves) == SEEDS or self._spent >= _BUDGET_SECONDS

    def _steps(self, instance: Instance) -> Generator[None, None, None]:
        while not self.finished:
            options = self._settings.differences() | {"seed": len(self._curves)}
            run, cues = Run(instance, self._settings.preset, **options), list(self._cues)
            while run.stop_reason is None:
                if monotonic() - self._asked > _ABANDONED_SECONDS:
                    return
                before = thread_time()
                advance_with(run, cues, None, _SLICE_SECONDS)
                self._spent += thread_time() - before
                yield
            columns = timeline_of(run.result()).columns
            rows = np.searchsorted(columns["iteration"], self._grid, side="right") - 1
            self._curves.append(columns["best_profit"][rows])


@lru_cache(maxsize=256)
def typical_of(_problem: str, settings: Settings, cues: tuple[Cue, ...]) -> Typical:
    """It keeps only curves, never the instance."""
    return Typical(settings, cues)
