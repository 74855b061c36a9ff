"""The map of settings on Run: a sweep that fills in while some tab shows it, for all tabs."""

from collections.abc import Generator
from dataclasses import replace
from functools import lru_cache
from time import monotonic
from typing import Any

from nqea.exact.prove import Proof
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.execute.outcome import RunOutcome
from nqea.experiments.judge.results import ResultTables
from nqea.instances.instance import Instance
from nqea.instances.units import Number
from nqea.kernels.solution import Solution
from nqea.plots.run.scene import SEEDS
from nqea.plots.run.settings_map import cell_of, map_design, map_part, values_of
from nqea.running.start import solve
from nqea.solver.settings import Settings
from nqea.ui.job_owner import JobOwner

_ABANDONED_SECONDS = 3


class _Sweep(JobOwner):
    """What all tabs share. It keeps the runs' outcomes, never the instance."""

    def __init__(self) -> None:
        self.outcomes: dict[str, RunOutcome] = {}
        self.best: Solution | None = None  # once all runs have ended
        self._asked = 0.0

    def go_on(self, experiment: Experiment) -> None:
        self._asked = monotonic()
        self.keep_going(self._steps(experiment), self._is_wanted)

    def _steps(self, experiment: Experiment) -> Generator[Any, None, None]:
        """An experiment keeps no selection, so its best run is done once more."""
        yield from experiment.run()
        design, (task, _) = experiment.design, max(experiment.finished(), key=lambda r: r[1].profit)
        found = solve(design.instances[0], seed=task.seed, **design.cells[task.cell].options)
        self.best = Solution(found.profit, found.weight, found.selected)

    def _is_wanted(self) -> bool:
        return monotonic() - self._asked < _ABANDONED_SECONDS


class LiveMap:
    """One tab's view of the sweep around these settings."""

    def __init__(self, instance: Instance, problem: str, settings: Settings) -> None:
        self.key = key_of(problem, settings)
        self._sweep = _shared(self.key)
        self._experiment = Experiment(map_design(instance, settings, SEEDS))
        self._experiment.outcomes = self._sweep.outcomes
        self._drawn: tuple[object, object, dict[str, Any]] = (None, None, {})

    @property
    def best(self) -> Solution | None:
        return self._sweep.best

    @property
    def seen(self) -> Number:
        return max((outcome.profit for outcome in self._sweep.outcomes.copy().values()), default=0)

    def go_on(self) -> bool:
        """Returns whether more runs are to come."""
        if unfinished := not (self.best or self._sweep.failure):
            self._sweep.go_on(self._experiment)
        return unfinished or self._drawn[0] != self._stage

    def part(self, proof: Proof | None, seen: Number) -> dict[str, Any]:
        """Drawn again for each cell of the first seed, and then for each whole seed."""
        experiment, stage = self._experiment, self._stage
        if proof:
            experiment.proofs[experiment.design.instances[0].fingerprint] = proof
        if self._drawn[:2] != (stage, (proof, seen)):
            self._drawn = stage, (proof, seen), map_part(ResultTables(experiment, {0: seen}))
        cause = (self._sweep.failure or "").rstrip(".")
        return self._drawn[2] | ({"note": f"The map's runs stopped: {cause}."} if cause else {})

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
