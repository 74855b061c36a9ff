"""One of the Compare page's choices, such as Fig. 3 or Rivals, in one browser tab."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from nqea.experiments.design import Configurations, Design
from nqea.experiments.experiment import Experiment
from nqea.experiments.results import ResultTables
from nqea.instances.instance import Instance
from nqea.ui.compare.configuration_draft import ConfigurationDraft
from nqea.ui.job import Job
from nqea.ui.proof_search import search_of, seek_proof

# The page runs a few seeds by itself, so that it opens on a chart. These limits keep that quick.
_PREVIEW_RUNS = 48
_PREVIEW_ITEMS = 1000
_PREVIEW_WORK = 15_000_000  # runs × items × iterations


class Comparison:
    """The configurations as the user is editing them, and the experiment that was last run."""

    def __init__(
        self, configurations: Configurations, seeds: int, sweep: Mapping[str, Any] | None = None
    ) -> None:
        self._original = configurations, sweep or {}
        self.draft = ConfigurationDraft(*self._original)
        self.seeds = seeds
        # The default for one instance of 100 items. It is None once the user has set the seeds.
        self._usual_seeds: int | None = seeds
        self.experiment: Experiment | None = None
        self.job: Job | None = None
        self.is_preview = False  # whether the page started the experiment by itself
        self.proving = False
        self._results: tuple[tuple[object, ...], ResultTables] | None = None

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
        self.draft = ConfigurationDraft(*self._original)

    def start(self, plan: Design, executor: Executor, connected: Callable[[], bool]) -> None:
        """Runs that the last experiment shares with this one are not done again."""
        self.cancel()
        experiment = Experiment(plan, self.experiment.outcomes if self.experiment else None)
        self.experiment = experiment
        self.job = Job(
            experiment.run(executor), lambda: experiment.done / experiment.total, connected
        )
        self.is_preview = False

    def start_preview(
        self, plan: Design, executor: Executor, connected: Callable[[], bool]
    ) -> None:
        """Until the user runs something, keep a few seeds of the plan on show, if that is quick."""
        if self.experiment and not self.is_preview:
            return
        each_seed = plan.size // len(plan.seeds)
        sizes = [instance.size for instance in plan.instances]
        affordable = _PREVIEW_WORK // (len(plan.cells) * sum(sizes) * plan.iterations)
        few = replace(plan, seeds=plan.seeds[: min(max(1, _PREVIEW_RUNS // each_seed), affordable)])
        if affordable and max(sizes) <= _PREVIEW_ITEMS and not self.shows(few):
            self.start(few, executor, connected)
            self.is_preview = True

    def cancel(self) -> None:
        if self.job:
            self.job.cancel()

    def seek_optimum(self, experiment: Experiment, instance: int | None) -> None:
        """Take over what any page has proven, and search on while one instance is on show.

        Call this on every frame.
        """
        instances = experiment.design.instances
        alone = instance is not None or len(instances) == 1
        self.proving = alone and seek_proof(instances[instance or 0]).searching
        for each in instances:
            if proof := search_of(each).proof:
                experiment.proofs[each.fingerprint] = proof

    def shows(self, plan: Design) -> bool:
        return self.experiment is not None and _essence(self.experiment.design) == _essence(plan)

    def results(self, instance: int | None = None) -> ResultTables | None:
        """Of all instances or one; None until a run has ended."""
        if self.experiment is None:
            return None
        state = (self.experiment, self.experiment.done, *self.experiment.proofs.values(), instance)
        if self._results is None or self._results[0] != state:
            part = self.experiment if instance is None else self.experiment.only(instance)
            self._results = state, ResultTables(part)
        return self._results[1] if self._results[1].tasks else None


def _essence(design: Design) -> tuple[Any, ...]:
    problems = [instance.fingerprint for instance in design.instances]
    return problems, design.cells, design.seeds, design.iterations
