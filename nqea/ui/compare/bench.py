"""All that one browser tab remembers about its experiments. It knows nothing of Streamlit."""

from collections.abc import Sequence

from nqea.errors import InputError
from nqea.experiments import catalogue
from nqea.experiments.experiment import ITERATIONS, Experiment, design
from nqea.experiments.study import Study
from nqea.instances.instance import Instance
from nqea.ui.compare.desk import Desk
from nqea.ui.compare.draft import MAX_CONFIGURATIONS
from nqea.ui.compare.instance_set import InstanceSet

MAX_RUNS = 5000  # of one experiment; a run keeps 4 kB at most
SWEEP, CUSTOM = "Sweep", "Custom"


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

    def show_custom(self, desk: Desk) -> None:
        """In place of the last custom experiment, and with the seeds that it came with."""
        if CUSTOM in self.desks:
            self.desks[CUSTOM].cancel()
        desk.set_seeds(desk.seeds)
        self.desks[CUSTOM], self.kind = desk, CUSTOM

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
        self.show_custom(desk)
