"""What one browser tab remembers about finding the best settings. It knows nothing of Streamlit."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace

from nqea.experiments.execute.pool import clock_of
from nqea.experiments.plan.configuration import OptionValues
from nqea.experiments.tuning.answer import BASELINE
from nqea.experiments.tuning.tuner import TIME_LIMIT, Tuner
from nqea.instances.instance import Instance
from nqea.solver.options import APP_PRESET, OPTIONS
from nqea.ui.compare.configuration_draft import ConfigurationDraft
from nqea.ui.job import Connected, Job
from nqea.ui.proof_search import search_of

TUNE_SECONDS = replace(TIME_LIMIT, kind="whole", default=30, low=1, high=36_000)
ITERATIONS_A_RUN = replace(
    OPTIONS["iterations"],
    help="The length of each run. The best settings depend on it: a short run must learn faster.",
    low=1,
)


class TuneRequest:
    """The baseline as the user is editing it, and the tune that was last started."""

    def __init__(self) -> None:
        self.draft = ConfigurationDraft({BASELINE: {"preset": APP_PRESET}}, {})
        self.time_limit = TUNE_SECONDS.default
        self.iterations = ITERATIONS_A_RUN.default
        self.tuner: Tuner | None = None
        self.answered: Tuner | None = None  # an earlier one, which stays until another has answered
        self.job = Job()

    @property
    def shown(self) -> Tuner | None:
        stopped = self.tuner and not (self.job.running or self.tuner.result)
        return (stopped and self.answered) or self.tuner

    @property
    def baseline(self) -> OptionValues:
        return self.draft.selected.as_given() | {"iterations": self.iterations}

    def plan(self, instances: Sequence[Instance]) -> Tuner:
        return Tuner(instances, self.baseline, self.time_limit)

    def start(self, tuner: Tuner, executor: Executor, connected: Connected) -> None:
        self.job.cancel()
        if self.tuner and self.tuner.result:
            self.answered = self.tuner
        for each in tuner.instances:
            if proof := search_of(each).proof:
                tuner.proofs[each.fingerprint] = proof
        self.tuner, self.job = tuner, Job(lambda: tuner.progress, clock_of(executor))
        self.job.start(tuner.steps(executor), connected)
