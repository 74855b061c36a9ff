"""The map of settings on Run: a sweep that fills in while some tab shows it, for all tabs."""

import threading
from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from functools import lru_cache
from time import monotonic
from typing import Any

from nqea import threads
from nqea.exact.prove import Proof
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.execute.outcome import RunOutcome
from nqea.experiments.judge.results import ResultTables
from nqea.instances.instance import Instance
from nqea.instances.units import Number
from nqea.plots.run.scene import SEEDS
from nqea.plots.run.settings_map import cell_of, map_design, map_part, values_of
from nqea.solver.settings import Settings

_ABANDONED_SECONDS = 3


class _Sweep:
    """What all tabs share. It keeps the runs' outcomes, never the instance."""

    def __init__(self) -> None:
        self.outcomes: dict[str, RunOutcome] = {}
        self.asked = 0.0
        self.working = threading.Lock()

    def work(self, runs: Generator[Any, None, None]) -> None:
        try:
            with closing(runs):
                for _ in runs:
                    if monotonic() - self.asked > _ABANDONED_SECONDS:
                        return
        finally:
            self.working.release()


class LiveMap:
    """One tab's view of the sweep around these settings."""

    def __init__(self, instance: Instance, problem: str, settings: Settings) -> None:
        self.key = key_of(problem, settings)
        self._sweep = _shared(self.key)
        self._experiment = Experiment(map_design(instance, settings, SEEDS))
        self._experiment.outcomes = self._sweep.outcomes
        self._drawn: tuple[object, dict[str, Any]] = (None, {})

    @property
    def seen(self) -> Number:
        return max((outcome.profit for outcome in self._sweep.outcomes.copy().values()), default=0)

    def go_on(self) -> bool:
        """Returns whether more runs are to come."""
        self._sweep.asked = monotonic()
        unfinished = self._experiment.done < self._experiment.total
        if unfinished and self._sweep.working.acquire(blocking=False):
            threads.start(lambda: self._sweep.work(self._experiment.run()))
        return unfinished or self._drawn[0] != self._stage

    def part(self, proof: Proof | None, seen: Number) -> dict[str, Any]:
        """Drawn again for each cell of the first seed, and then for each whole seed."""
        experiment, stage = self._experiment, self._stage
        if proof:
            experiment.proofs[experiment.design.instances[0].fingerprint] = proof
        if self._drawn[0] != stage or self._yardstick != (proof, seen):
            self._drawn = stage, map_part(ResultTables(experiment, {0: seen}))
            self._yardstick: object = proof, seen
        return self._drawn[1]

    def cell_of(self, settings: Settings) -> int | None:
        return cell_of(self._experiment.design, settings)

    def values_at(self, cell: int) -> dict[str, Any]:
        return values_of(self._experiment.design)[cell]

    @property
    def _stage(self) -> int:
        done, cells = self._experiment.done, len(self._experiment.design.cells)
        return done if done < cells else done - done % cells


def key_of(problem: str, settings: Settings) -> tuple[str, Settings]:
    """Settings that differ only in what the map varies share one map."""
    return problem, replace(settings, seed=0, no1_share=(), learning_rate=0)


@lru_cache(maxsize=16)
def _shared(_key: tuple[str, Settings]) -> _Sweep:
    return _Sweep()
