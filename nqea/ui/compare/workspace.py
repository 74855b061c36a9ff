"""All that one browser tab remembers about its experiments. It knows nothing of Streamlit."""

from collections.abc import Sequence

from nqea.errors import InputError
from nqea.experiments import catalogue
from nqea.experiments.design import ITERATIONS, Design, make_design
from nqea.experiments.experiment import Experiment
from nqea.instances.instance import Instance
from nqea.ui.compare.comparison import Comparison
from nqea.ui.compare.configuration_draft import MAX_CONFIGURATIONS
from nqea.ui.compare.instance_set import InstanceSet

MAX_RUNS = 5000  # of one experiment; a run keeps 4 kB at most
SWEEP, CUSTOM = "Sweep", "Custom"


class CompareWorkspace:
    def __init__(self) -> None:
        self.comparisons = {
            "Fig. 3": Comparison(catalogue.FIG_3, 100),
            "Rivals": Comparison(catalogue.RIVALS, 30),
            "Ablations": Comparison(catalogue.ABLATIONS, 50),
            SWEEP: Comparison({"NQEA": {}}, 20, catalogue.SWEEP),
        }
        self.kind = "Fig. 3"
        self.iterations = ITERATIONS.default
        self.instances = InstanceSet()
        self.message: str | None = None  # why the last edit was refused

    @property
    def comparison(self) -> Comparison:
        return self.comparisons[self.kind]

    def plan(self, instances: Sequence[Instance]) -> Design:
        draft = self.comparison.draft
        if not all(draft.sweep.values()):
            raise InputError("A sweep needs at least one NO1 share and one learning rate.")
        sweep = {name: sorted(values) for name, values in draft.sweep.items()}
        plan = make_design(
            instances, draft.as_given(), self.comparison.seeds, self.iterations, sweep
        )
        if plan.size > MAX_RUNS:
            raise InputError(
                f"That is {plan.size:,} runs, and this page holds {MAX_RUNS:,}. Ask for fewer "
                "seeds, or use the command nqea compare, which has no limit."
            )
        return plan

    def show_custom(self, comparison: Comparison) -> None:
        """In place of the last custom experiment, and with the seeds that it came with."""
        if CUSTOM in self.comparisons:
            self.comparisons[CUSTOM].cancel()
        comparison.set_seeds(comparison.seeds)
        self.comparisons[CUSTOM], self.kind = comparison, CUSTOM

    def open(self, experiment: Experiment) -> None:
        """Show a saved experiment in place of the custom one, with a draft that goes on from it."""
        saved = experiment.design
        if not saved.is_grid and len(saved.cells) > MAX_CONFIGURATIONS:
            raise InputError(
                f"The experiment has {len(saved.cells):,} configurations, and this page shows "
                f"{MAX_CONFIGURATIONS}."
            )
        listed = saved.configurations if saved.is_grid else saved.cells
        configurations = {each.name: each.as_given() for each in listed}
        comparison = Comparison(
            configurations, len(saved.seeds), saved.sweep if saved.is_grid else None
        )
        self.instances.use_files(saved.instances)
        comparison.experiment, self.iterations = experiment, saved.iterations
        self.show_custom(comparison)
