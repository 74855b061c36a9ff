"""One of the Compare page's choices, such as Fig. 3 or Rivals, in one browser tab."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.execute.outcome import RunOutcome
from nqea.experiments.execute.pool import clock_of
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.plan.design import Configurations, Design
from nqea.experiments.plan.looks import Looks
from nqea.instances.instance import Instance
from nqea.solver.options import APP_PRESET
from nqea.ui.compare.configuration_draft import ConfigurationDraft
from nqea.ui.job import Connected, Job
from nqea.ui.proof_search import search_of, seek_proof

# The units of a budget. By iterations, a configuration's runs are those of the Run page.
UNITS = BY_ITERATIONS, BY_EVALUATIONS, BY_TIME = "Iterations", "Evaluations", "Time"
# The page runs a few seeds by itself, so that it opens on a chart. These limits keep that quick.
_PREVIEW_RUNS = 48
_PREVIEW_ITEMS = 1000
_PREVIEW_WORK = 25_000_000  # runs × items × iterations
_PREVIEW_SECONDS = 3  # of runs that have a time limit
_LOCAL_SEARCH_WORK = 30  # about how many iterations one with local search costs


class Comparison:
    """The configurations as the user is editing them, and the experiment that was last run."""

    def __init__(
        self,
        listed: Callable[[str], Configurations],
        seeds: int,
        sweep: Mapping[str, Any] | None = None,
        unit: str = BY_EVALUATIONS,
    ) -> None:
        """``listed`` gives the configurations to start from, under a preset."""
        self.unit = unit
        self._listed, self._sweep = listed, sweep or {}
        self.draft = self.original(APP_PRESET)
        self.seeds = seeds
        # The default for one instance of 100 items. It is None once the user has set the seeds.
        self._usual_seeds: int | None = seeds
        self.experiment: Experiment | None = None
        self.job = Job()
        self.is_preview = False  # whether the page started the experiment by itself
        self.proving = False
        self.proof_error: str | None = None
        self._finished: dict[str, RunOutcome] = {}  # of the last experiment that ran to its end
        self._runner: tuple[Executor, Connected]
        self._looks: list[Looks] = []  # one for each group of designs that share runs
        self._results: tuple[tuple[object, ...], ResultTables] | None = None

    def set_seeds(self, seeds: int) -> None:
        self.seeds, self._usual_seeds = seeds, None

    def fit_seeds(self, instances: Sequence[Instance]) -> None:
        """Until the user chooses, larger and more instances get fewer seeds."""
        if self._usual_seeds:
            work = sum(max(each.size, 100) for each in instances) / 100
            self.seeds = max(round(self._usual_seeds / work), 10 if len(instances) == 1 else 1)

    def original(self, preset: str | None) -> ConfigurationDraft:
        return ConfigurationDraft(self._listed(preset or APP_PRESET), self._sweep)

    @property
    def is_edited(self) -> bool:
        """Whether the configurations differ from the original ones by more than their preset."""
        return self.draft.configurations != self.original(self.draft.preset).configurations

    def reset_draft(self) -> None:
        self.draft = self.original(self.draft.preset)

    def set_preset(self, preset: str) -> None:
        """Each preset has its own ablations, so an unedited list is made anew."""
        if not self.is_edited:
            self.draft.configurations = self.original(preset).configurations
            self.draft.position = min(self.draft.position, len(self.draft.configurations) - 1)
        if self.draft.preset != preset:
            self.draft.set_preset(preset)

    def start(self, plan: Design, executor: Executor, connected: Connected) -> None:
        """Runs that the last experiment or the last finished one has are not done again."""
        self.job.cancel()
        experiment, self._runner = self._turn_to(plan), (executor, connected)
        self.job = Job(lambda: experiment.done / experiment.total, clock_of(executor))
        self.job.start(experiment.run(executor), connected)
        self.is_preview = False

    def remove(self) -> None:
        """Take the selected configuration out of the draft, and out of the results on show."""
        name, running = self.draft.selected.name, self.job.running
        self.draft.remove()
        if not self.experiment or self.is_preview:
            return
        whole = self.experiment.design
        kept = tuple(each for each in whole.configurations if each.name != name)
        if 0 < len(kept) < len(whole.configurations):
            part = replace(whole, configurations=kept)
            self.experiment.looks.narrow(whole, part)
            self.start(part, *self._runner) if running else self._turn_to(part)

    def start_preview(self, plan: Design, executor: Executor, connected: Connected) -> None:
        """Until the user runs something, keep a few seeds of the plan on show, if that is quick."""
        if self.experiment and not self.is_preview:
            return
        each_seed = plan.size // len(plan.seeds)
        affordable = _quick_seeds(plan)
        few = replace(plan, seeds=plan.seeds[: min(max(1, _PREVIEW_RUNS // each_seed), affordable)])
        if not affordable:
            self.job.cancel()
            self.experiment, self.job, self.proving = None, Job(), False
        elif not self.shows(few):
            self.start(few, executor, connected)
            self.is_preview = True

    def seek_optimum(self, experiment: Experiment, instance: int | None) -> None:
        """Take over what any page has proven, and search on while one instance is on show.

        Call this on every frame.
        """
        instances = experiment.design.instances
        alone = instance is not None or len(instances) == 1
        search = seek_proof(instances[instance or 0]) if alone else None
        self.proving, self.proof_error = (
            (search.searching, search.error) if search else (False, None)
        )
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
            self._results = state, ResultTables(self.experiment, only=instance)
        return self._results[1] if self._results[1].tasks else None

    def count_look(self, tested: bool) -> None:
        """Call this when a verdict is on show, which may have had too few runs for a test."""
        if experiment := self.experiment:
            experiment.looks.note(experiment.design)
            if tested:
                experiment.looks.count(experiment.design, experiment.done)

    def looks_at(self, plan: Design) -> Looks:
        """What has been seen of the runs that this plan holds."""
        if not any(looks.covers(plan) for looks in self._looks):
            self._looks.append(Looks())
        return next(looks for looks in self._looks if looks.covers(plan))

    def resume(self, looks: Looks) -> None:
        """Go on from the record in a link or a file."""
        self._looks = [looks]

    def _turn_to(self, plan: Design) -> Experiment:
        last = self.experiment
        known = self._finished | (last.outcomes if last else {})
        self.experiment = experiment = Experiment(plan, known)
        if last and last.done == last.total:  # what was only left out may yet be wanted back
            self._finished = known if experiment.done == experiment.total else last.outcomes
        experiment.looks = self.looks_at(plan)
        return experiment


def _quick_seeds(plan: Design) -> int:
    """How many seeds of the plan the page may run unasked."""
    sizes, cost = [instance.size for instance in plan.instances], 0.0
    for options, length in zip(plan.run_options, plan.lengths, strict=True):
        if options.get("time_limit") is not None:
            cost += options["time_limit"] * len(sizes) / _PREVIEW_SECONDS
        else:
            pace = _LOCAL_SEARCH_WORK if options.get("local_search") else 1
            iterations = (length or 0) * options.get("trials", 10) / 10
            cost += pace * iterations * sum(sizes) / _PREVIEW_WORK
    return int(1 / max(cost, 1 / _PREVIEW_RUNS)) if max(sizes) <= _PREVIEW_ITEMS else 0


def _essence(design: Design) -> tuple[Any, ...]:
    problems = [instance.fingerprint for instance in design.instances]
    return problems, [cell.name for cell in design.cells], design.run_options, design.seeds
