"""A tune's three phases, each made of experiments that stop when their share of the time is up."""

import itertools
import math
from collections.abc import Generator, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from time import monotonic
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nqea.errors import OptionError
from nqea.exact.prove import Proof
from nqea.exact.reference import reference_of
from nqea.experiments.execute import pool
from nqea.experiments.execute.baselines import Baselines
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.plan.configuration import OptionValues
from nqea.experiments.plan.design import make_design
from nqea.experiments.tuning.answer import BASELINE, CANDIDATE, FEWEST_PAIRS, Tuning, answer
from nqea.experiments.tuning.space import Proposer
from nqea.instances.instance import Instance
from nqea.instances.units import Number
from nqea.solver.options import OPTIONS, PRESET_WORDS, Option
from nqea.solver.settings import checked, resolve

TIME_LIMIT = Option(
    "time_limit", "Time limit (s)", "number", 60, "Seconds for the whole tune.", 0, 10**7
)
FEWEST_TO_HOLD_OUT = 8  # instances; from this many on, the search sees only half of them

_SEARCH_ENDS, _RUNOFF_ENDS, _CONFIRMATION_ENDS = 0.6, 0.75, 0.99  # shares of the time limit
_MOST_TRIALS, _FINALISTS = 300, 5
_FEWEST_RUNS, _MOST_RUNS = 6, 1000  # of one setting in one phase
_TIME_MARGIN = 1.5  # runs vary, and the baseline may be slower than the settings tried
_UNKNOWN_WORKERS = 48  # how many to keep busy in an executor that is not our own pool


class Trial(NamedTuple):
    setting: OptionValues
    profits: NDArray[np.float64]  # the mean on each instance of the search


class Tuner:
    """One thread may run ``steps`` while others read the rest."""

    def __init__(
        self,
        instances: Instance | Iterable[Instance],
        options: Mapping[str, Any],
        time_limit: float = TIME_LIMIT.default,
        seed: int = 0,
    ) -> None:
        self.time_limit = TIME_LIMIT.checked(time_limit)
        if not self.time_limit:
            raise OptionError("time_limit is 0; expected the seconds that the tune may take.")
        self.baseline = {"preset": resolve(**options).preset} | checked(dict(options))
        self._iterations = resolve(**options).iterations
        self.seed = OPTIONS["seed"].checked(seed)
        random = np.random.default_rng(self.seed)
        self.instances = distinct(make_design(instances).instances)
        self.searched, self.held_out = _split(self.instances, random)
        self.proofs: dict[str, Proof] = {}  # by fingerprint; for the gaps that are reported
        self.phase = "Getting ready"
        self.tried: list[Trial] = []
        self.confirmation: ResultTables | None = None
        self.result: Tuning | None = None
        self._seeds = itertools.count(int(random.integers(2**30)))  # none is used twice
        self._best_seen: list[Number] = [0] * len(self.searched)
        self._greedy: dict[int, Baselines] = {}
        self._clock, self._started = monotonic, math.inf
        self._search_ends, self._runoff_ends = _SEARCH_ENDS, _RUNOFF_ENDS

    @property
    def progress(self) -> float:
        spent = (self._clock() - self._started) / self.time_limit
        return 1.0 if self.result else min(max(spent, 0.0), 1.0)

    def steps(self, executor: Executor | None = None) -> Generator[None, None, None]:
        """Yields several times a second. Closing the iterator cancels the tune."""
        warm_up = self._experiment(self.searched[:1], {BASELINE: {"iterations": 1}}, 1)
        yield from self._run(warm_up, executor, math.inf)  # compiles, off the clock
        proposer = Proposer(self.seed % 2**32)
        self._clock = pool.clock_of(executor)  # time that its tab is away is not spent
        self._started, self.phase = self._clock(), "Searching"
        yield from self._search(proposer, executor)
        candidate, runs = {}, None
        if self.tried:
            self.phase = "Running the best few again"
            candidate = yield from self._runoff(executor)
            self.phase = "Confirming on new seeds"
            runs = yield from self._confirm(candidate, executor)
        result = answer(self.baseline, candidate, self.trials(), runs, bool(self.held_out))
        preset = self.baseline["preset"]
        result.notes.append(f"All runs had the preset {preset} ({PRESET_WORDS[preset].label}).")
        if self.confirmation and self.confirmation.greedy_win.best:
            result.notes.append(self.confirmation.greedy_win.text)
        self.result = result

    def trials(self) -> pd.DataFrame:
        """One row for each setting that was tried, in order."""
        references = [
            reference_of(instance, seen, self.proofs.get(instance.fingerprint))
            for instance, seen in zip(self.searched, self._best_seen, strict=True)
        ]
        rows = []
        for setting, profits in self.tried.copy():
            shares = np.atleast_1d(setting["no1_share"])
            gaps = [each.gap(profit) for each, profit in zip(references, profits, strict=True)]
            gap = max(round(np.mean(gaps), 12), 0)
            rows.append((*setting.values(), shares.mean(), shares[-1] - shares[0], gap))
        columns = ["no1_share", "learning_rate", "mean_share", "share_change", "mean_gap"]
        return pd.DataFrame(rows, columns=columns)

    def _search(self, proposer: Proposer, executor: Executor | None) -> Generator[None, None, None]:
        workers = getattr(executor or pool.SHARED, "threads", _UNKNOWN_WORKERS)
        runs = max(_FEWEST_RUNS, len(self.searched))
        while len(self.tried) < _MOST_TRIALS and (began := self.progress) < self._search_ends:
            settings = proposer.ask(math.ceil(workers / runs))
            trials = yield from self._try(settings, runs, executor, self._search_ends)
            if not trials:
                return
            self.tried += trials
            proposer.tell([self._score(trial) for trial in trials])
            each_trial = (self.progress - began) / len(trials)
            self._leave_time_to_confirm(each_trial / runs)
            # With time to spare, trials that are less noisy help more than further trials.
            if each_trial < _SEARCH_ENDS / _MOST_TRIALS / 2:
                runs = max(runs, min(2 * runs, _MOST_RUNS // 10))

    def _leave_time_to_confirm(self, each_run: float) -> None:
        """Slow runs shorten the search, which is worth nothing if its winner is never confirmed."""
        count = len(self.held_out or self.searched)
        needed = 2 * count * math.ceil(FEWEST_PAIRS / count) * each_run
        self._runoff_ends = min(_RUNOFF_ENDS, _CONFIRMATION_ENDS - _TIME_MARGIN * needed)
        self._search_ends = self._runoff_ends * _SEARCH_ENDS / _RUNOFF_ENDS

    def _runoff(self, executor: Executor | None) -> Generator[None, None, OptionValues]:
        """The best of many noisy trials was partly lucky, so the best few meet on new seeds."""
        finalists = sorted(self.tried, key=self._score, reverse=True)[:_FINALISTS]
        settings = [trial.setting for trial in finalists]
        again = yield from self._try(settings, _MOST_RUNS // 3, executor, self._runoff_ends)
        return max(again or finalists, key=self._score).setting

    def _confirm(
        self, candidate: OptionValues, executor: Executor | None
    ) -> Generator[None, None, pd.DataFrame]:
        settings = {BASELINE: {}, CANDIDATE: candidate}
        experiment = self._experiment(self.held_out or self.searched, settings, _MOST_RUNS)
        yield from self._run(experiment, executor, _CONFIRMATION_ENDS)
        experiment.proofs = self.proofs
        seen = {} if self.held_out else dict(enumerate(self._best_seen))
        self.confirmation = ResultTables(experiment, seen)
        return self.confirmation.balanced

    def _try(
        self, settings: list[OptionValues], runs: int, executor: Executor | None, until: float
    ) -> Generator[None, None, list[Trial]]:
        """On the seeds that every setting finishes in time. With none, the list is empty."""
        named = {str(number): setting for number, setting in enumerate(settings)}
        experiment = self._experiment(self.searched, named, runs)
        yield from self._run(experiment, executor, until)
        seeds = experiment.design.seeds
        profits = np.full((len(seeds), len(settings), len(self.searched)), np.nan)
        for task, outcome in experiment.finished():
            profits[task.seed - seeds[0], task.cell, task.instance] = outcome.profit
            greedy = experiment.baselines_for(task.instance)
            best = max(self._best_seen[task.instance], outcome.profit, *greedy)
            self._best_seen[task.instance] = best
        whole = profits[~np.isnan(profits).any(axis=(1, 2))]
        return list(map(Trial, settings, whole.mean(axis=0))) if len(whole) else []

    def _score(self, trial: Trial) -> float:
        """The mean profit as a multiple of greedy's, so that no known optimum guides the search."""
        greedy = [self._greedy[at].greedy_with_swaps or 1 for at in range(len(self.searched))]
        return float(np.mean(trial.profits / greedy))

    def _experiment(
        self, instances: list[Instance], settings: dict[str, OptionValues], runs: int
    ) -> Experiment:
        """Stating the iterations makes each run the one that ``solve`` would make."""
        base = self.baseline | {"iterations": self._iterations}
        configurations = {name: base | setting for name, setting in settings.items()}
        seeds = itertools.islice(self._seeds, math.ceil(runs / len(instances)))
        experiment = Experiment(make_design(instances, configurations, list(seeds)))
        if instances is self.searched:
            experiment.baselines = self._greedy
        return experiment

    def _run(
        self, experiment: Experiment, executor: Executor | None, until: float
    ) -> Generator[None, None, None]:
        with closing(experiment.run(executor, balanced=True)) as ended:
            for _ in ended:
                yield
                if self.progress >= until:
                    return


def distinct(instances: Iterable[Instance]) -> list[Instance]:
    """An instance that is given twice counts once, or it could be both searched and held out."""
    return list({instance.fingerprint: instance for instance in instances}.values())


def _split(
    instances: list[Instance], random: np.random.Generator
) -> tuple[list[Instance], list[Instance]]:
    """Those for the search and those held out, with like sizes in both halves."""
    if len(instances) < FEWEST_TO_HOLD_OUT:
        return instances, []
    shuffled = [instances[at] for at in random.permutation(len(instances))]
    by_size = sorted(shuffled, key=lambda instance: instance.size)
    return by_size[::2], by_size[1::2]
