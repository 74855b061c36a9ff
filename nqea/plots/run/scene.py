"""One moment of a run, with what it is measured against."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.exact.prove import Proof
from nqea.exact.reference import Reference, reference_of
from nqea.instances.instance import Instance
from nqea.instances.units import Number
from nqea.kernels.solution import Solution
from nqea.solver.cues import cues_of, settings_at
from nqea.solver.option_text import describe
from nqea.solver.options import PRESET_WORDS
from nqea.solver.result import Change, Result, timeline_of
from nqea.solver.settings import Settings
from nqea.solver.timeline import Timeline

_LONGEST_FIXED_AXIS = 100_000


class Curve(NamedTuple):
    """What is kept of an earlier run."""

    label: str
    iteration: NDArray
    best_profit: NDArray
    replaced: bool = False  # by a change to the run on screen


class Spread(NamedTuple):
    """What some settings do over several seeds."""

    label: str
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
    typical_before: Spread | None = None  # under the settings before the last change
    seen: Number = 0  # the best profit of any other run in sight
    log_iterations: bool = False

    @property
    def instance(self) -> Instance:
        return self.result.instance

    @cached_property
    def timeline(self) -> Timeline:
        return timeline_of(self.result).until(self.iteration)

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
    def changes(self) -> list[Change]:
        return [change for change in self.result.changes if change.iteration <= self.iteration]

    @cached_property
    def axis_length(self) -> int:
        """The planned iterations. For a run with no end in sight, the axis doubles as needed."""
        done = self.result.iterations
        planned = max(self.settings_at(done).iterations or 0, done, 1)
        if planned <= _LONGEST_FIXED_AXIS:
            return planned
        return min(planned, 100 * 2 ** (done // 100).bit_length())

    def settings_at(self, iteration: int) -> Settings:
        return settings_at(self.result.settings, cues_of(self.result.changes), iteration)


def curve_of(result: Result, label: str, replaced: bool = False) -> Curve:
    columns = timeline_of(result).columns
    corners = steps_of(columns["best_profit"])
    return Curve(label, columns["iteration"][corners], columns["best_profit"][corners], replaced)


def steps_of(values: NDArray) -> NDArray[np.intp]:
    """The rows that draw a step curve: the first, each change and the last."""
    return np.unique(np.r_[0, np.flatnonzero(np.diff(values)) + 1, values.size - 1])


def summary_of(result: Result) -> str:
    """The settings that tell this run from others, such as "As printed, NO1 70 %, seed 2"."""
    settings = result.settings
    parts = [PRESET_WORDS[settings.preset].label]
    parts += [describe(*item) for item in settings.differences().items()]
    return ", ".join(parts + ["changed mid-run"] * bool(result.changes))
