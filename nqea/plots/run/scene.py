"""One moment of a run, with what it is measured against."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.instances.instance import Instance
from nqea.instances.units import Number
from nqea.kernels.solution import Solution
from nqea.solver.option_text import describe
from nqea.solver.result import Change, Result, timeline_of
from nqea.solver.settings import Settings
from nqea.solver.timeline import Timeline


class Reference(NamedTuple):
    """The profit that gaps are measured from, and an upper bound if it is not proven."""

    name: str  # "optimum (proven)", "best known", "best found" or "best seen here"
    profit: Number
    bound: Number | None = None

    def gap(self, profit: NDArray | Number) -> NDArray:
        """Percent below the reference."""
        return 100 * (self.profit - np.asarray(profit)) / (self.profit or 1)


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
    known: Reference | None = None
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
        if self.known is None:
            return Reference("best seen here", max(seen))
        if self.known.name == "best found":  # by a search that may have been cut short
            return self.known._replace(profit=max(self.known.profit, *seen))
        return self.known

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


def stated_reference(instance: Instance) -> Reference | None:
    """The reference that came with the instance, if any."""
    if instance.best_known is None:
        return None
    return Reference("optimum (proven)" if instance.proven else "best known", instance.best_known)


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
