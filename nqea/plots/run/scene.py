"""One moment of a run, with what it is measured against."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.exact.prove import Proof
from nqea.exact.reference import Reference, reference_of
from nqea.instances.instance import Instance
from nqea.kernels.solution import Solution
from nqea.solver.option_text import describe
from nqea.solver.result import Change, Result, timeline_of
from nqea.solver.settings import Settings
from nqea.solver.timeline import Timeline


class Curve(NamedTuple):
    """What is kept of an earlier run."""

    label: str
    iteration: NDArray
    best_profit: NDArray


@dataclass(frozen=True)
class Scene:
    result: Result
    iteration: int  # the moment shown: the result's last, or an earlier one
    greedy: Mapping[str, Solution]
    proof: Proof | None = None
    earlier: tuple[Curve, ...] = ()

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
        seen = [self.result.profit, *(solution.profit for solution in self.greedy.values())]
        seen += [curve.best_profit[-1].item() for curve in self.earlier]
        return reference_of(self.instance, max(seen), self.proof)

    @property
    def changes(self) -> list[Change]:
        return [change for change in self.result.changes if change.iteration <= self.iteration]

    @property
    def planned_iterations(self) -> int:
        return max(self.settings_at(self.result.iterations).iterations or 0, self.result.iterations)

    def settings_at(self, iteration: int) -> Settings:
        return settings_at(self.result, iteration)


def settings_at(result: Result, iteration: int) -> Settings:
    made = {c.option: c.after for c in result.changes if c.iteration <= iteration}
    return replace(result.settings, **made)


def curve_of(result: Result, label: str) -> Curve:
    columns = timeline_of(result).columns
    corners = steps_of(columns["best_profit"])
    return Curve(label, columns["iteration"][corners], columns["best_profit"][corners])


def steps_of(values: NDArray) -> NDArray[np.intp]:
    """The rows that draw a step curve: the first, each change and the last."""
    return np.unique(np.r_[0, np.flatnonzero(np.diff(values)) + 1, values.size - 1])


def summary_of(result: Result) -> str:
    """The settings that tell this run from others, such as "paper, NO1 70 %, seed 2"."""
    settings = result.settings
    parts = [settings.preset, *(describe(*item) for item in settings.differences().items())]
    return ", ".join(parts + ["changed mid-run"] * bool(result.changes))
