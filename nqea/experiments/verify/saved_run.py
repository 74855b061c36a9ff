"""A saved run beside the same run made again."""

from collections.abc import Generator, Iterator
from typing import Any

import numpy as np

from nqea.experiments.execute.pool import Client
from nqea.experiments.plan.spelling import spell_value
from nqea.experiments.verify.claims import TIMED, Differs, Unchecked, same
from nqea.kernels.trial_log import MOST_GAINS, is_drawn
from nqea.running.algorithms import FUNCTION
from nqea.running.start import AnyRun, start
from nqea.solver import run_file
from nqea.solver.cues import advance_with, changes_of, cues_of
from nqea.solver.result import Result, timeline_of
from nqea.solver.run import Run
from nqea.solver.settings import Settings, arguments_of
from nqea.solver.trials import Trials
from nqea.words import amount, counted

_SLICE_SECONDS = 0.1


class SavedRun:
    def __init__(self, data: dict[str, Any]) -> None:
        self._saved = saved = run_file.from_data(data)
        self.instances, self.recipes = (saved.instance,), [data.get("recipe")]
        given, self.seeds = saved.settings, str(saved.settings.seed)
        options = arguments_of(given) if isinstance(given, Settings) else vars(given)
        spell = (lambda _, value: value) if saved.algorithm.startswith(FUNCTION) else spell_value
        words = [f"{k}={spell(k, v)}" for k, v in options.items() if k != "seed" and v is not None]
        words += [f"change={cue}" for cue in cues_of(saved.changes)]
        self.settings = " ".join([f"{saved.algorithm}:", *words])
        self.result = f"{amount(saved.profit)} after {counted(saved.iterations, 'iteration')}"
        self.result += "" if saved.stop_reason else ", saved before its end"
        self.keys = {f"{saved.instance.fingerprint} {self.settings} {self.seeds}"}

    def runs(self) -> Iterator[tuple[AnyRun, int]]:
        yield self._start(), self._saved.iterations

    def repeat(self, _: Client) -> Generator[float, None, None]:
        saved, run = self._saved, self._start()
        cues, before = cues_of(saved.changes), -1
        while before < (before := run.iteration):
            yield before / max(1, saved.iterations)
            if isinstance(run, Run):
                advance_with(run, cues, saved.iterations - before, _SLICE_SECONDS)
            else:
                run.advance(saved.iterations - before, seconds=_SLICE_SECONDS)
        _compare(saved, run.result())

    def _start(self) -> AnyRun:
        saved = self._saved
        if saved.operators or saved.algorithm.startswith(FUNCTION):
            raise Unchecked("It used its author's own code, which the file does not hold.")
        if saved.settings.time_limit is not None or "time_limit" in (c[1] for c in saved.changes):
            raise Unchecked(TIMED)
        return start(saved.instance, saved.algorithm, **vars(saved.settings))


def _compare(saved: Result, again: Result) -> None:
    """A run that had gone further, and was then cut back, may have a thinner record."""
    old, new = timeline_of(saved), timeline_of(again)
    same("The profit", saved.profit, again.profit)
    same("The number of iterations", saved.iterations, again.iterations)
    # The app makes a change at the play head before the run has met it.
    waiting = [change for change in saved.changes if change.iteration >= saved.iterations]
    if saved.stop_reason or not waiting:
        same("The reason to stop", saved.stop_reason, again.stop_reason)
    cues = sorted(cues_of(saved.changes), key=lambda cue: cue.iteration)
    cues = [cue for cue in cues if cue.iteration <= saved.iterations or not saved.stop_reason]
    if saved.changes != tuple(changes_of(saved.settings, cues)):
        raise Differs("Its changes of the settings are not those that the run made.")
    at, second = new.columns["iteration"], int(old.columns["iteration"][:2][-1])
    rows = (at % (1 << (second - 1).bit_length()) == 0) | (at == at[-1])
    # Machines may differ in the last digit of a logarithm or a sine.
    for name, values in new.columns.items():
        same(f"The history's {name}", old.columns[name], values[rows], 1e-9 * (name == "entropy"))
    same("The order of the items", old.order, new.order)
    same("The best selection", old.best_chosen, new.best_chosen[rows])
    chances = None if new.stored_probabilities is None else new.stored_probabilities[rows]
    same("The table of probabilities", old.stored_probabilities, chances, 1)
    if len(old.trials):  # older files have none
        same("The list of operators", list(old.trials.names), list(new.trials.names))
        for name, values in _thinned(new.trials, len(old.trials)).columns.items():
            same(f"The trials' {name}", old.trials.columns[name], values)


def _thinned(trials: Trials, count: int) -> Trials:
    """As the log would thin them, until no more than ``count`` are left."""
    for halvings in range(1, 63):
        if len(trials) > count:
            drawn = np.array([is_drawn(each, halvings) for each in trials.evaluation.tolist()])
            trials = trials[drawn | (trials.gained & (trials.gained.cumsum() <= MOST_GAINS))]
    return trials
