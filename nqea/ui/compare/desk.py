"""One kind of experiment in one tab."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from nqea.experiments.experiment import Configurations, Experiment
from nqea.experiments.results import Results
from nqea.experiments.study import Study
from nqea.instances.instance import Instance
from nqea.ui.compare.draft import Draft
from nqea.ui.job import Job
from nqea.ui.reference import ReferenceSearch

# The most that a first look, which nobody has asked for, may take.
_LOOK_RUNS, _LOOK_ITEMS, _LOOK_WORK = 48, 1000, 15_000_000  # work is runs × items × iterations


class Desk:
    """One kind of experiment: its draft, and its latest study."""

    def __init__(
        self, configurations: Configurations, seeds: int, sweep: Mapping[str, Any] | None = None
    ) -> None:
        self._original = configurations, sweep or {}
        self.draft = Draft(*self._original)
        self.seeds = seeds
        self._usual_seeds: int | None = seeds  # on 100 items; None once the user has chosen
        self.study: Study | None = None
        self.job: Job | None = None
        self.first_look = False  # the study is a few seeds, run unasked
        self._search: ReferenceSearch | None = None
        self._results: tuple[tuple[object, ...], Results] | None = None

    @property
    def running(self) -> bool:
        return self.job is not None and self.job.running

    def set_seeds(self, seeds: int) -> None:
        self.seeds, self._usual_seeds = seeds, None

    def fit_seeds(self, instances: Sequence[Instance]) -> None:
        """Until the user chooses, larger and more instances get fewer seeds."""
        if self._usual_seeds:
            work = sum(max(each.size, 100) for each in instances) / 100
            self.seeds = max(round(self._usual_seeds / work), 10 if len(instances) == 1 else 1)

    def reset_draft(self) -> None:
        self.draft = Draft(*self._original)

    def start(self, plan: Experiment, executor: Executor, connected: Callable[[], bool]) -> None:
        """Runs that the last study shares with this one are not done again."""
        self.cancel()
        study = Study(plan, self.study.outcomes if self.study else None)
        if self.study:
            problems = {instance.fingerprint for instance in plan.instances}
            study.optima = {key: v for key, v in self.study.optima.items() if key in problems}
        self.study = study
        self.job = Job(study.run(executor), lambda: study.done / study.total, connected)
        self.first_look = False

    def look(self, plan: Experiment, executor: Executor, connected: Callable[[], bool]) -> None:
        """Until the user runs something, keep a few seeds of the plan on show, if that is quick."""
        if self.study and not self.first_look:
            return
        each_seed = plan.size // len(plan.seeds)
        sizes = [instance.size for instance in plan.instances]
        affordable = _LOOK_WORK // (len(plan.cells) * sum(sizes) * plan.iterations)
        few = replace(plan, seeds=plan.seeds[: min(max(1, _LOOK_RUNS // each_seed), affordable)])
        if affordable and max(sizes) <= _LOOK_ITEMS and not self.shows(few):
            self.start(few, executor, connected)
            self.first_look = True

    def cancel(self) -> None:
        if self.job:
            self.job.cancel()

    @property
    def proving(self) -> bool:
        return self._search is not None and self._search.searching

    def seek_optimum(self, study: Study, instance: int | None) -> None:
        """While one instance is on show, try to prove its optimum. Call this on every frame."""
        instances = study.experiment.instances
        shown = None if instance is None and len(instances) > 1 else instances[instance or 0]
        if self._search and self._search.instance is not shown:
            self._search.cancel()
            self._search = None
        if shown is None or shown.proven or shown.fingerprint in study.optima:
            return
        self._search = self._search or ReferenceSearch(shown)
        if (found := self._search.poll()) and not self.proving and found.bound is None:
            study.optima[shown.fingerprint] = found.profit

    def shows(self, plan: Experiment) -> bool:
        return self.study is not None and _essence(self.study.experiment) == _essence(plan)

    def results(self, instance: int | None = None) -> Results | None:
        """Of all instances or one; None until a run has ended."""
        if self.study is None:
            return None
        state = (self.study, self.study.done, len(self.study.optima), instance)
        if self._results is None or self._results[0] != state:
            part = self.study if instance is None else self.study.only(instance)
            self._results = state, Results(part)
        return self._results[1] if self._results[1].tasks else None


def _essence(experiment: Experiment) -> tuple[Any, ...]:
    problems = [instance.fingerprint for instance in experiment.instances]
    return problems, experiment.cells, experiment.seeds, experiment.iterations
