"""All that one browser tab remembers about its experiments. It knows nothing of Streamlit."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from nqea.errors import InputError
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.plan import catalogue
from nqea.experiments.plan.configuration import Configuration, OptionValues
from nqea.experiments.plan.design import ITERATIONS, Configurations, Design, make_design
from nqea.experiments.plan.grid import in_order
from nqea.instances.instance import Instance
from nqea.running.algorithms import NQEA
from nqea.solver.options import Option
from nqea.solver.remedies import LONGER
from nqea.solver.settings import resolve
from nqea.ui.compare.comparison import BY_EVALUATIONS, BY_ITERATIONS, BY_TIME, Comparison
from nqea.ui.compare.configuration_draft import LIMITS, MAX_CONFIGURATIONS
from nqea.ui.compare.instance_set import ONE, InstanceSet
from nqea.ui.compare.tune_request import TuneRequest
from nqea.ui.job import Job
from nqea.words import counted

MAX_RUNS = 5000  # of one experiment; a run keeps 4 kB at most
SWEEP, TUNE, CUSTOM = "Sweep", "Find the best settings", "Custom"
RUN_ITERATIONS = replace(
    ITERATIONS,
    name="run_iterations",
    label="Iterations a run",
    help="As on the Run page. For a rival, an iteration is 21 evaluations.",
)
SECONDS = Option(
    "seconds", "Seconds a run", "number", 0.05, "Every run searches for this long.", 0.001, 3600
)


class CompareWorkspace:
    def __init__(self) -> None:
        self.comparisons = {
            "Fig. 3": Comparison(
                lambda preset: catalogue.under(preset, catalogue.FIG_3), 60, unit=BY_ITERATIONS
            ),
            "Schedules": Comparison(
                lambda preset: catalogue.under(preset, catalogue.SCHEDULES), 60, unit=BY_ITERATIONS
            ),
            "Rivals": Comparison(lambda _: catalogue.rivals_and_presets(), 30),
            "Ablations": Comparison(catalogue.ablations_of, 40),
            SWEEP: Comparison(
                lambda preset: {"NQEA": {"preset": preset}}, 20, catalogue.SWEEP, BY_ITERATIONS
            ),
        }
        self.tune = TuneRequest()
        self.kind = "Fig. 3"
        self.iterations, self.seconds = ITERATIONS.default, SECONDS.default
        self.instances = InstanceSet()
        self.message: str | None = None  # why the last edit was refused
        self.offered: tuple[str, Callable[[], None]] | None = None  # a question, and its yes
        self._shown: tuple[str | None, str, list[Job]] | None = None

    @property
    def kinds(self) -> list[str]:
        return sorted([*self.comparisons, TUNE], key=lambda kind: kind == CUSTOM)

    @property
    def started(self) -> list[Job]:
        """The work that the user has asked for here, which a reload would throw away."""
        jobs = [each.job for each in self.comparisons.values() if not each.is_preview]
        return [job for job in (*jobs, self.tune.job) if job.begun]

    def message_at(self, address: str) -> str | None:
        """The page reruns by itself, so a message stays until the user edits or starts work."""
        now = self.message, address, self.started
        if self._shown and self._shown[0] == self.message and self._shown != now:
            self.message = None
        self._shown = now if self.message else None
        return self.message

    @property
    def comparison(self) -> Comparison:
        return self.comparisons[self.kind]

    def plan(self, instances: Sequence[Instance]) -> Design:
        draft = self.comparison.draft
        if not all(draft.sweep.values()):
            raise InputError("A sweep needs at least one NO1 share and one learning rate.")
        sweep = {name: in_order(values) for name, values in draft.sweep.items()}
        configurations = {each.name: self._on_the_budget(each) for each in draft.configurations}
        plan = make_design(instances, configurations, self.comparison.seeds, self.iterations, sweep)
        if plan.size > MAX_RUNS:
            raise InputError(
                f"That is {plan.size:,} runs, and this page holds {MAX_RUNS:,}. Ask for fewer "
                "seeds, or use the command nqea compare, which has no limit."
            )
        return plan

    def offer(self, what: str, files: Sequence[Instance], show: Callable[[], None]) -> None:
        """``show`` replaces the custom experiment, and the set if it brings files. So ask first."""
        custom, own = self.comparisons.get(CUSTOM), self.instances.files
        lost = []
        if custom and (custom.is_edited or custom.job in self.started):
            lost.append("your custom experiment with its runs")
        if files and {each.fingerprint for each in own} - {each.fingerprint for each in files}:
            lost.append(f"your set of {counted(len(own), 'instance')}")
        self.offered = (
            (f"Opening {what} would replace {' and '.join(lost)}.", show) if lost else None
        )
        if not lost:
            show()

    def answer(self, yes: bool) -> None:
        offered, self.offered = self.offered, None
        if offered and yes:
            offered[1]()

    def show_custom(
        self, configurations: Configurations, seeds: int, sweep: Mapping[str, Any] | None = None
    ) -> None:
        """In place of the last custom experiment, and with the seeds that it came with."""
        comparison = Comparison(lambda _: configurations, seeds, sweep)
        if CUSTOM in self.comparisons:
            self.comparisons[CUSTOM].job.cancel()
        comparison.set_seeds(seeds)
        self.comparisons[CUSTOM], self.kind = comparison, CUSTOM

    def show_as_solved(
        self,
        configurations: Mapping[str, Mapping[str, Any]],
        seeds: int,
        files: Sequence[Instance] = (),
    ) -> None:
        """A custom experiment in which each configuration runs as ``solve`` would run it."""
        listed = {name: {**options, "seed": None} for name, options in configurations.items()}
        lengths = {name: _iterations_of(options) for name, options in listed.items()}
        self.iterations = next(filter(None, lengths.values()), ITERATIONS.default)
        for name, length in lengths.items():
            on_the_page = length == self.iterations and listed[name].get("time_limit") is None
            listed[name]["iterations"] = None if on_the_page else length
        self.show_custom(listed, seeds)
        self.comparison.unit, self.instances.source = BY_ITERATIONS, ONE
        if files:
            self.instances.use_files(files)

    def remedy(self, best: Configuration, options: OptionValues) -> None:
        """Try the best configuration with these options too or, with none, a larger budget."""
        draft = self.comparison.draft
        if not options and self.comparison.unit == BY_TIME:
            self.seconds = min(self.seconds * LONGER, SECONDS.high)
        elif not options:
            draft.extend_own_limits(LONGER)
            self.iterations = min(self.iterations * LONGER, int(ITERATIONS.high))
        elif draft.sweep:
            draft.set_option(*next(iter(options.items())))
        elif len(draft.configurations) >= MAX_CONFIGURATIONS:
            raise InputError(
                f"This page shows {MAX_CONFIGURATIONS} configurations. Remove one first."
            )
        else:
            own = draft.as_given()[best.name]
            kept = {k: v for k, v in own.items() if k in LIMITS or "preset" not in options}
            draft.add(kept | options)

    def open(self, experiment: Experiment) -> None:
        """Show a saved experiment in place of the custom one, with a draft that goes on from it."""
        saved = experiment.design
        if not saved.is_grid and len(saved.cells) > MAX_CONFIGURATIONS:
            raise InputError(
                f"The experiment has {len(saved.cells):,} configurations, and this page shows "
                f"{MAX_CONFIGURATIONS}."
            )
        listed = saved.configurations if saved.is_grid else saved.cells
        seconds, *others = {each.options.get("time_limit") for each in listed}
        lengths = {each.options.get("iterations") for each in listed if each.algorithm == NQEA}
        unit, shared = BY_EVALUATIONS, None  # the page's own budget takes over a shared limit
        if not others and SECONDS.low <= (seconds or 0) <= SECONDS.high:
            unit, shared = BY_TIME, ("time_limit", seconds)
        elif not others and not seconds and lengths == {saved.iterations}:
            unit, shared = BY_ITERATIONS, ("iterations", saved.iterations)
        configurations = {
            each.name: dict(option for option in each.as_given().items() if option != shared)
            for each in listed
        }
        self.instances.use_files(saved.instances)
        self.show_custom(configurations, len(saved.seeds), saved.sweep if saved.is_grid else None)
        self.comparison.experiment, self.iterations = experiment, saved.iterations
        self.comparison.unit, self.seconds = unit, seconds if unit == BY_TIME else self.seconds
        experiment.looks.note(saved)
        self.comparison.resume(experiment.looks)

    def _on_the_budget(self, configuration: Configuration) -> OptionValues:
        options, unit = configuration.as_given(), self.comparison.unit
        if unit == BY_TIME:
            return options | {"time_limit": self.seconds, "iterations": None}
        counts = unit == BY_ITERATIONS and configuration.algorithm == NQEA
        if counts and not configuration.has_own_limit:
            return options | {"iterations": self.iterations}
        return options


def _iterations_of(options: Mapping[str, Any]) -> int | None:
    """As ``solve`` takes them. None if only a time limit ends the run."""
    return resolve(**{name: options.get(name) for name in LIMITS}).iterations
