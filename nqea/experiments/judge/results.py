"""The finished runs of an experiment as a tidy table."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from nqea.exact.reference import BEST_SEEN, KINDS, name_of, reference_of
from nqea.experiments.execute.baselines import Baselines
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.execute.outcome import RunOutcome, curve_as_text
from nqea.experiments.judge.against_greedy import GreedyWin, greedy_win
from nqea.experiments.judge.statistics import summary
from nqea.experiments.judge.verdict import Verdict, verdict
from nqea.experiments.plan.design import Task
from nqea.instances.units import Number
from nqea.solver.own_code import name_of as function_name
from nqea.solver.schedule import SCHEDULED, compact

_COLUMNS = (
    *("instance", "items", "configuration", "algorithm", "seed", "profit", "weight"),
    *("gap_percent", "reference", "reference_kind", *Baselines._fields),
    *("iterations", "evaluations", "seconds", "stop_reason"),
)


class ResultTables:
    """An experiment as it stands now. Row k of ``runs`` is ``tasks[k]`` and ``outcomes[k]``.

    ``seen`` holds profits that were found elsewhere, by the instance's position. With
    ``only``, the tables are those of the instance at that position.
    """

    look, compared = 1, 0  # see ``verdict``
    stopped = False  # whether the experiment has more runs than these

    def __init__(
        self,
        experiment: Experiment,
        seen: Mapping[int, Number] | None = None,
        only: int | None = None,
    ) -> None:
        self.look = experiment.looks.number(experiment.design, experiment.done)
        experiment = experiment if only is None else experiment.only(only)
        self.design = design = experiment.design
        finished = experiment.finished()
        self.compared = experiment.looks.compared_with(design)
        self.stopped = len(finished) < design.size
        self.tasks = [task for task, _ in finished]
        self.outcomes = [outcome for _, outcome in finished]
        profits = defaultdict(list)
        for task, outcome in finished:
            profits[task.instance].append(outcome.profit)
        self.baselines = {position: experiment.baselines_for(position) for position in profits}
        self.references = {
            position: reference_of(
                design.instances[position],
                max(*found, *self.baselines[position], (seen or {}).get(position, 0)),
                experiment.proofs.get(design.instances[position].fingerprint),
            )
            for position, found in profits.items()
        }

    @cached_property
    def runs(self) -> pd.DataFrame:
        """One row a run, with a column for each option that some configuration sets."""
        options = self._set_options()
        rows = [
            (*self._row(task, outcome), *(values[task.cell] for values in options.values()))
            for task, outcome in zip(self.tasks, self.outcomes, strict=True)
        ]
        return pd.DataFrame(rows, columns=[*_COLUMNS, *options]).assign(
            fingerprint=[self.design.instances[task.instance].fingerprint for task in self.tasks],
            improvements=[curve_as_text(outcome.curve) for outcome in self.outcomes],
        )

    @cached_property
    def balanced(self) -> pd.DataFrame:
        """The rows of ``runs`` on which configurations can be compared fairly.

        Quick runs end first, so an unfinished experiment is cut back to the seeds that every
        configuration has finished on every instance. Within the first seed it is cut back to whole
        instances, if there are any. An instance that is given twice counts once.
        """
        design = self.design
        cells, instances = len(design.cells), len(design.instances)
        pairs = zip(self.tasks, design.tasks(), strict=False)
        unbroken = sum(finished == planned for finished, planned in pairs)
        for block in (instances * cells, cells):
            if unbroken >= block:
                kept = unbroken - unbroken % block
                break
        else:
            kept = len(self.tasks)
        firsts: dict[str, int] = {}
        for position, instance in enumerate(design.instances):
            firsts.setdefault(instance.fingerprint, position)
        positions = [task.instance for task in self.tasks[:kept]]
        return self.runs.iloc[np.flatnonzero(np.isin(positions, list(firsts.values())))]

    @cached_property
    def summary(self) -> pd.DataFrame:
        return summary(self.balanced)

    @cached_property
    def verdict(self) -> Verdict:
        return self.qualified(verdict(self.balanced, look=self.look, compared=self.compared))

    @cached_property
    def greedy_win(self) -> GreedyWin:
        return greedy_win(self.balanced, self.design)

    def qualified(self, found: Verdict) -> Verdict:
        """With what its tests cannot know: that the runs were cut short, or that greedy wins."""
        # Whoever watches the runs come in can stop them at a moment that happens to look good.
        warning = "Exploratory, as it was stopped early:" if self.stopped and found.method else ""
        parts = warning, found.sentence, self.greedy_win.text
        return found._replace(sentence=" ".join(filter(None, parts)))

    @property
    def reference_name(self) -> str:
        """What the gaps are measured from, in words."""
        kinds = {reference.kind for reference in self.references.values()} or {BEST_SEEN}
        return " or ".join(name_of(kind) for kind in KINDS if kind in kinds)

    def _row(self, task: Task, outcome: RunOutcome) -> tuple[Any, ...]:
        design, reference = self.design, self.references[task.instance]
        cell = design.cells[task.cell]
        return (
            design.instance_names[task.instance],
            design.instances[task.instance].size,
            *(cell.name, cell.algorithm, task.seed, outcome.profit, outcome.weight),
            *(reference.gap(outcome.profit), reference.profit, reference.kind),
            *self.baselines[task.instance],
            *(outcome.iterations, outcome.evaluations, outcome.seconds, outcome.stop_reason),
        )

    def _set_options(self) -> dict[str, list[Any]]:
        cells = self.design.cells
        values = [cell.values() for cell in cells]
        names = dict.fromkeys(
            name for cell in cells for name in cell.options if name not in _COLUMNS
        )
        return {name: [_in_one_field(name, each.get(name)) for each in values] for name in names}


def _in_one_field(name: str, value: Any) -> Any:
    if name in SCHEDULED and callable(value):
        return function_name(value)
    value = compact(value)
    return ",".join(map(str, value)) if isinstance(value, tuple) else value
