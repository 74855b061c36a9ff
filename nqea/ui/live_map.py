"""The map of settings on Run: a sweep that fills in while some tab shows it, for all tabs."""

from dataclasses import replace
from functools import lru_cache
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
from nqea.ui.job import Job, Steps


class LiveMap:
    """One tab's view of the sweep around these settings."""

    def __init__(self, instance: Instance, problem: str, settings: Settings) -> None:
        self.key = key_of(problem, settings)
        self._experiment = Experiment(map_design(instance, settings, SEEDS))
        self._job, self._experiment.outcomes = _shared(self.key)
        self._drawn: tuple[object, object, dict[str, Any]] = (None, None, {})

    @property
    def best(self) -> Solution | None:
        """Once all runs have ended."""
        return self._job.result

    @property
    def seen(self) -> Number:
        return max((each.profit for each in self._experiment.outcomes.copy().values()), default=0)

    def go_on(self) -> bool:
        """Returns whether more runs are to come."""
        return self._job.ask(_steps(self._experiment)) or self._drawn[0] != self._stage

    def part(self, proof: Proof | None, seen: Number) -> dict[str, Any]:
        """Drawn again for each cell of the first seed, and then for each whole seed."""
        experiment, stage = self._experiment, self._stage
        if proof:
            experiment.proofs[experiment.design.instances[0].fingerprint] = proof
        if self._drawn[:2] != (stage, (proof, seen)):
            self._drawn = stage, (proof, seen), map_part(ResultTables(experiment, {0: seen}))
        cause = (self._job.error or "").rstrip(".")
        return self._drawn[2] | ({"note": f"The map's runs stopped: {cause}."} if cause else {})

    def cell_of(self, settings: Settings) -> int | None:
        return cell_of(self._experiment.design, settings)

    def values_at(self, cell: int) -> dict[str, Any]:
        return values_of(self._experiment.design)[cell]

    @property
    def _stage(self) -> tuple[int, str | None]:
        done, cells = self._experiment.done, len(self._experiment.design.cells)
        return done if done < cells else done - done % cells, self._job.error


def key_of(problem: str, settings: Settings) -> tuple[str, Settings]:
    """Settings that differ only in what the map varies share one map."""
    return problem, replace(settings, seed=0, no1_share=(), learning_rate=0)


@lru_cache(maxsize=16)
def _shared(_key: tuple[str, Settings]) -> tuple[Job, dict[str, RunOutcome]]:
    """Tabs share the runs' outcomes, never the instance."""
    return Job(), {}


def _steps(experiment: Experiment) -> Steps:
    """An experiment keeps no selection, so its best run is done once more."""
    yield from experiment.run()
    design, (task, _) = experiment.design, max(experiment.finished(), key=lambda r: r[1].profit)
    found = solve(design.instances[0], seed=task.seed, **design.cells[task.cell].options)
    return Solution(found.profit, found.weight, found.selected)
