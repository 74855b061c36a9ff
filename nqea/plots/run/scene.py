"""One moment of a run, with what it is measured against."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.baselines.greedy import greedy_solutions
from nqea.exact.prove import Proof
from nqea.exact.reference import Reference, reference_of
from nqea.instances.instance import Instance
from nqea.instances.units import Number
from nqea.kernels.solution import Solution
from nqea.plots.captions import departures
from nqea.solver.cues import cues_of, settings_at
from nqea.solver.options import NQEA, PRESET_WORDS
from nqea.solver.result import Change, Result, timeline_of
from nqea.solver.settings import Settings
from nqea.solver.timeline import Timeline
from nqea.teaching.conclusion import Yardsticks

SEEDS = 20  # for a band, a race's conclusion or a cell of the map
_POINTS = 60  # of a band: evenly along the iterations, and as many again along their logarithm
_LONGEST_FIXED_AXIS = 100_000


class Curve(NamedTuple):
    """What is kept of an earlier run."""

    iteration: NDArray
    best_profit: NDArray
    label: str = ""  # all that tells it from other runs
    differs: str = "another run"  # all that tells it from the run on screen
    replaced: bool = False  # by a change to the run on screen


class Spread(NamedTuple):
    """What some settings do over several seeds."""

    iteration: NDArray
    best_profit: NDArray  # one row a seed


@dataclass(frozen=True)
class Scene:
    result: Result
    iteration: int  # the moment shown: the result's last, or an earlier one
    greedy: Mapping[str, Solution]
    proof: Proof | None = None
    earlier: tuple[Curve, ...] = ()
    typical: Spread | None = None
    typical_before: Spread | None = None  # under the settings of the newest earlier run
    seen: Number = 0  # the best profit of any other run in sight
    log_iterations: bool = False
    evaluations: int = 0  # if not 0, the charts run along the evaluations, and this far

    @property
    def instance(self) -> Instance:
        return self.result.instance

    @cached_property
    def timeline(self) -> Timeline:
        return timeline_of(self.result).until(self.iteration)

    @property
    def unit(self) -> str:
        return "Evaluation" if self.evaluations else "Iteration"

    @property
    def x(self) -> NDArray:
        """Where each row of the timeline stands along the charts."""
        if not self.evaluations:
            return self.timeline.columns["iteration"]
        return np.r_[0, self.timeline.columns["evaluations"][1:]]

    @cached_property
    def best(self) -> Solution:
        now = self.timeline
        return Solution(now.last("best_profit"), now.last("best_weight"), now.selected())

    @cached_property
    def reference(self) -> Reference:
        seen = [self.seen, self.result.profit, *(found.profit for found in self.greedy.values())]
        others = (*self.earlier, self.typical, self.typical_before)
        seen += [other.best_profit.max().item() for other in others if other]
        return reference_of(self.instance, max(seen), self.proof)

    @property
    def yardsticks(self) -> Yardsticks:
        return Yardsticks(max(found.profit for found in self.greedy.values()), self.reference)

    @property
    def changes(self) -> list[Change]:
        return [change for change in self.result.changes if change.iteration <= self.iteration]

    @cached_property
    def axis_length(self) -> int:
        """The planned iterations. For a run with no end in sight, the axis doubles as needed."""
        done = self.result.iterations
        if self.evaluations:
            return self.evaluations
        planned = max(self.settings_at(done).iterations or 0, done, 1)
        if planned <= _LONGEST_FIXED_AXIS:
            return planned
        return min(planned, 100 * 2 ** (done // 100).bit_length())

    def settings_at(self, iteration: int) -> Settings:
        settings, cues = self.result.settings, cues_of(self.result.changes)
        return settings_at(settings, cues, iteration) if cues else settings


def lanes_of(
    results: Mapping[str, Result], by_evaluations: bool | None = None, **shared: Any
) -> dict[str, Scene]:
    """Runs on one instance, measured alike. ``shared`` holds further fields of their scenes.

    Unless told otherwise, all but a lone run of NQEA go along evaluations, which are alike in all.
    """
    runs = list(results.values())
    if by_evaluations is None:
        by_evaluations = len(runs) > 1 or runs[0].algorithm != NQEA
    if by_evaluations:
        shared["evaluations"] = max(1, shared.get("evaluations", 0), *(r.evaluations for r in runs))
    shared["seen"] = max(shared.get("seen", 0), *(run.profit for run in runs))
    baselines = greedy_solutions(runs[0].instance)
    return {name: Scene(run, run.iterations, baselines, **shared) for name, run in results.items()}


def longest_of(*groups: Iterable[Scene]) -> Scene:
    return max((scene for group in groups for scene in group), key=lambda scene: scene.x[-1])


def curve_of(result: Result) -> Curve:
    columns = timeline_of(result).columns
    corners = steps_of(columns["best_profit"])
    return Curve(columns["iteration"][corners], columns["best_profit"][corners])


def spread_of(curves: Sequence[Sequence[NDArray] | NDArray], length: int) -> Spread:
    """Each seed's iterations and best profits, read at places that suit both scales of the axis."""
    places = np.r_[np.linspace(0, length, _POINTS), np.geomspace(1, max(length, 1), _POINTS)]
    grid = np.unique(places.round().astype(int))
    rows = [profit[np.searchsorted(at, grid, side="right") - 1] for at, profit in curves]
    return Spread(grid, np.array(rows))


def steps_of(values: NDArray) -> NDArray[np.intp]:
    """The rows that draw a step curve: the first, each change and the last."""
    return np.unique(np.r_[0, np.flatnonzero(np.diff(values)) + 1, values.size - 1])


def summary_of(result: Result) -> str:
    """The settings that tell this run from others, such as "As printed, NO1 70 %, seed 2"."""
    settings = result.settings
    if result.algorithm != NQEA:
        return f"{result.algorithm}, seed {settings.seed}"
    seed = [f"seed {settings.seed}"] * bool(settings.seed)
    return ", ".join([PRESET_WORDS[settings.preset].label, *departures(result), *seed])
