"""What one browser tab remembers about finding the best settings. It knows nothing of Streamlit."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import replace

from nqea.experiments.execute.pool import clock_of
from nqea.experiments.plan.configuration import OptionValues
from nqea.experiments.tuning.answer import BASELINE
from nqea.experiments.tuning.tuner import TIME_LIMIT, Tuner
from nqea.instances.instance import Instance
from nqea.solver.options import APP_PRESET, OPTIONS
from nqea.ui.compare.configuration_draft import ConfigurationDraft
from nqea.ui.job import Job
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
        self.job: Job | None = None

    @property
    def running(self) -> bool:
        return self.job is not None and self.job.running

    @property
    def baseline(self) -> OptionValues:
        return self.draft.selected.as_given() | {"iterations": self.iterations}

    def plan(self, instances: Sequence[Instance]) -> Tuner:
        return Tuner(instances, self.baseline, self.time_limit)

    def start(self, tuner: Tuner, executor: Executor, connected: Callable[[], bool]) -> None:
        self.cancel()
        for each in tuner.instances:
            if proof := search_of(each).proof:
                tuner.proofs[each.fingerprint] = proof
        self.tuner = tuner
        self.job = Job(tuner.steps(executor), lambda: tuner.progress, connected, clock_of(executor))

    def cancel(self) -> None:
        if self.job:
            self.job.cancel()
