"""All that one browser tab remembers about its experiments. It knows nothing of Streamlit."""

from collections.abc import Mapping, Sequence
from typing import Any

from nqea.errors import InputError
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.plan import catalogue
from nqea.experiments.plan.design import ITERATIONS, Configurations, Design, make_design
from nqea.experiments.plan.grid import in_order
from nqea.instances.instance import Instance
from nqea.solver.options import Option
from nqea.ui.compare.comparison import Comparison
from nqea.ui.compare.configuration_draft import MAX_CONFIGURATIONS
from nqea.ui.compare.instance_set import InstanceSet
from nqea.ui.compare.tune_request import TuneRequest
from nqea.ui.job import Job

MAX_RUNS = 5000  # of one experiment; a run keeps 4 kB at most
SWEEP, TUNE, CUSTOM = "Sweep", "Find the best settings", "Custom"
SECONDS = Option(
    "seconds", "Seconds a run", "number", 0.05, "Every run searches for this long.", 0.001, 3600
)


class CompareWorkspace:
    def __init__(self) -> None:
        self.comparisons = {
            "Fig. 3": Comparison(lambda preset: catalogue.under(preset, catalogue.FIG_3), 60),
            "Rivals": Comparison(lambda _: catalogue.rivals_and_presets(), 30),
            "Ablations": Comparison(catalogue.ablations_of, 40),
            SWEEP: Comparison(lambda preset: {"NQEA": {"preset": preset}}, 20, catalogue.SWEEP),
        }
        self.tune = TuneRequest()
        self.kind = "Fig. 3"
        self.iterations = ITERATIONS.default
        self.by_time, self.seconds = False, SECONDS.default
        self.instances = InstanceSet()
        self.message: str | None = None  # why the last edit was refused
        self._shown: tuple[str | None, str, list[Job]] | None = None

    @property
    def kinds(self) -> list[str]:
        return sorted([*self.comparisons, TUNE], key=lambda kind: kind == CUSTOM)

    @property
    def started(self) -> list[Job]:
        """The work that the user has asked for here, which a reload would throw away."""
        jobs = [each.job for each in self.comparisons.values() if not each.is_preview]
        return list(filter(None, [*jobs, self.tune.job]))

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
        budget = {"time_limit": self.seconds, "iterations": None} if self.by_time else {}
        configurations = {name: options | budget for name, options in draft.as_given().items()}
        plan = make_design(instances, configurations, self.comparison.seeds, self.iterations, sweep)
        if plan.size > MAX_RUNS:
            raise InputError(
                f"That is {plan.size:,} runs, and this page holds {MAX_RUNS:,}. Ask for fewer "
                "seeds, or use the command nqea compare, which has no limit."
            )
        return plan

    def show_custom(
        self, configurations: Configurations, seeds: int, sweep: Mapping[str, Any] | None = None
    ) -> None:
        """In place of the last custom experiment, and with the seeds that it came with."""
        comparison = Comparison(lambda _: configurations, seeds, sweep)
        if CUSTOM in self.comparisons:
            self.comparisons[CUSTOM].cancel()
        comparison.set_seeds(seeds)
        self.comparisons[CUSTOM], self.kind, self.by_time = comparison, CUSTOM, False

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
        by_time = not others and SECONDS.low <= (seconds or 0) <= SECONDS.high
        unset = {"time_limit": None} if by_time else {}  # the page's own budget takes it over
        configurations = {each.name: each.as_given() | unset for each in listed}
        self.instances.use_files(saved.instances)
        self.show_custom(configurations, len(saved.seeds), saved.sweep if saved.is_grid else None)
        self.comparison.experiment, self.iterations = experiment, saved.iterations
        if by_time:
            self.by_time, self.seconds = True, seconds
