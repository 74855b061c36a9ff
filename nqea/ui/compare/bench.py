"""All that one browser tab remembers about its experiments. It knows nothing of Streamlit."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from nqea.errors import InputError
from nqea.experiments import catalogue
from nqea.experiments.experiment import ITERATIONS, Configurations, Experiment, design
from nqea.experiments.results import Results
from nqea.experiments.study import Study
from nqea.instances.instance import Instance
from nqea.ui.compare.draft import MAX_CONFIGURATIONS, Draft
from nqea.ui.compare.instance_set import InstanceSet
from nqea.ui.compare.job import Job

MAX_RUNS = 5000  # of one experiment; a run keeps 4 kB at most
SWEEP, CUSTOM = "Sweep", "Custom"
_FIRST_LOOK_RUNS = 48
_QUICK = 3_000_000  # the most items × iterations for a first look that nobody asked for


class Desk:
    """One kind of experiment: its draft, and its latest study."""

    def __init__(
        self, configurations: Configurations, seeds: int, sweep: Mapping[str, Any] | None = None
    ) -> None:
        self._original = configurations, sweep or {}
        self.draft = Draft(*self._original)
        self.seeds = seeds
        self.study: Study | None = None
        self.job: Job | None = None
        self.first_look = False  # the study is a few seeds, run unasked
        self._results: tuple[Study, int, int | None, Results] | None = None

    @property
    def running(self) -> bool:
        return self.job is not None and self.job.running

    def reset_draft(self) -> None:
        self.draft = Draft(*self._original)

    def start(self, plan: Experiment, executor: Executor, connected: Callable[[], bool]) -> None:
        """Runs that the last study shares with this one are not done again."""
        self.cancel()
        self.study = study = Study(plan, self.study.outcomes if self.study else None)
        self.job = Job(study.run(executor), lambda: study.done / study.total, connected)
        self.first_look = False

    def look(self, plan: Experiment, executor: Executor, connected: Callable[[], bool]) -> None:
        """Until the user runs something, keep a few seeds of the plan on show, if that is quick."""
        if self.study and not self.first_look:
            return
        each_seed = plan.size // len(plan.seeds)
        few = replace(plan, seeds=plan.seeds[: max(1, _FIRST_LOOK_RUNS // each_seed)])
        items = sum(instance.size for instance in plan.instances)
        if items * plan.iterations <= _QUICK and not self.shows(few):
            self.start(few, executor, connected)
            self.first_look = True

    def cancel(self) -> None:
        if self.job:
            self.job.cancel()

    def shows(self, plan: Experiment) -> bool:
        return self.study is not None and _essence(self.study.experiment) == _essence(plan)

    def results(self, instance: int | None = None) -> Results | None:
        """Of all instances or one; None until a run has ended."""
        if self.study is None:
            return None
        state = (self.study, self.study.done, instance)
        if self._results is None or self._results[:3] != state:
            part = self.study if instance is None else self.study.only(instance)
            self._results = (*state, Results(part))
        return self._results[3] if self._results[3].tasks else None


class Bench:
    def __init__(self) -> None:
        self.desks = {
            "Fig. 3": Desk(catalogue.FIG_3, 100),
            "Rivals": Desk(catalogue.RIVALS, 30),
            "Ablations": Desk(catalogue.ABLATIONS, 50),
            SWEEP: Desk({"NQEA": {}}, 20, catalogue.SWEEP),
        }
        self.kind = "Fig. 3"
        self.iterations = ITERATIONS.default
        self.instances = InstanceSet()
        self.message: str | None = None  # why the last edit was refused

    @property
    def desk(self) -> Desk:
        return self.desks[self.kind]

    def plan(self, instances: Sequence[Instance]) -> Experiment:
        draft = self.desk.draft
        if not all(draft.sweep.values()):
            raise InputError("A sweep needs at least one NO1 share and one learning rate.")
        sweep = {name: sorted(values) for name, values in draft.sweep.items()}
        plan = design(instances, draft.plain(), self.desk.seeds, self.iterations, sweep)
        if plan.size > MAX_RUNS:
            raise InputError(
                f"That is {plan.size:,} runs, and this page holds {MAX_RUNS:,}. Ask for fewer "
                "seeds, or use the command nqea compare, which has no limit."
            )
        return plan

    def put(self, kind: str, desk: Desk) -> None:
        if kind in self.desks:
            self.desks[kind].cancel()
        self.desks[kind], self.kind = desk, kind

    def open(self, study: Study) -> None:
        """Show a saved study in place of the custom one, with a draft that goes on from it."""
        saved = study.experiment
        if not saved.is_grid and len(saved.cells) > MAX_CONFIGURATIONS:
            raise InputError(
                f"The experiment has {len(saved.cells):,} configurations, and this page shows "
                f"{MAX_CONFIGURATIONS}."
            )
        listed = saved.configurations if saved.is_grid else saved.cells
        configurations = {each.name: each.plain() for each in listed}
        desk = Desk(configurations, len(saved.seeds), saved.sweep if saved.is_grid else None)
        self.instances.use_files(saved.instances)
        desk.study, self.iterations = study, saved.iterations
        self.put(CUSTOM, desk)


def _essence(experiment: Experiment) -> tuple[Any, ...]:
    problems = [instance.fingerprint for instance in experiment.instances]
    return problems, experiment.cells, experiment.seeds, experiment.iterations
