"""Going back in a run, so that a change can act at a moment that the search has already passed."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.kernels.trial_log import rows_of
from nqea.solver.result import Change, Result, timeline_of
from nqea.solver.run import Run
from nqea.solver.settings import Settings
from nqea.solver.state import Rules

_MOST_SAVED = 16


class _Saved(NamedTuple):
    iteration: int
    seconds: float
    settings: Settings
    rules: Rules
    changes: tuple[Change, ...]
    arrays: list[NDArray]
    trials: NDArray  # the rows of the log


class RewindableRun(Run):
    """It saves its state when asked, and can go on from any saved state as if for the first time.

    The record needs no copy, since the search only ever writes the rows after its iteration.
    """

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        uncopied = set(map(id, _arrays_in((self._problem, self._search.log.rows))))
        assert isinstance(self._advance, partial)  # its arguments are all that the kernel changes
        self._state = [a for a in _arrays_in(self._advance.args) if id(a) not in uncopied]
        self._saved: list[_Saved] = []
        self.save()

    def save(self) -> None:
        """Old states are thinned more than recent ones, to which users go back most."""
        arrays = [array.copy() for array in self._state]
        state = self.iteration, self.seconds, self.settings, self._latest_rules
        trials = rows_of(self._search.log).copy()
        for place, saved in enumerate(self._saved):  # until it is thinned, one copy serves all
            if np.array_equal(saved.trials, same := trials[: len(saved.trials)]):
                self._saved[place] = saved._replace(trials=same)
        self._saved.append(_Saved(*state, tuple(self._changes), arrays, trials))
        if len(self._saved) > _MOST_SAVED:
            at = np.array([saved.iteration for saved in self._saved])
            del self._saved[1 + np.argmin((at[2:] - at[:-2]) / (1 + at[-1] - at[1:-1]))]

    def rewind(self, iteration: int) -> None:
        """Go back to the last saved state that is not past this iteration."""
        self._saved = [saved for saved in self._saved if saved.iteration <= iteration]
        last = self._saved[-1]
        _, self._seconds, self.settings, self._latest_rules, changes, arrays, trials = last
        self._changes = list(changes)
        for array, before in zip(self._state, arrays, strict=True):
            np.copyto(array, before)
        self._search.log.rows[: len(trials)] = trials


def result_until(result: Result, iteration: int) -> Result:
    """The result as it stood at the last recorded iteration up to this one.

    The record holds no times, so ``seconds`` is in proportion to the evaluations.
    """
    if iteration >= result.iterations:
        return result
    then = timeline_of(result).until(iteration)
    reached, evaluations = int(then.last("iteration")), int(then.last("evaluations"))
    return replace(
        result,
        profit=then.last("best_profit"),
        weight=then.last("best_weight"),
        selected=then.selected(),
        iterations=reached,
        evaluations=evaluations,
        seconds=result.seconds * evaluations / max(1, result.evaluations),
        stop_reason=None,
        changes=tuple(change for change in result.changes if change.iteration <= reached),
        _timeline=then,
    )


def _arrays_in(value: Any) -> Iterator[NDArray]:
    if isinstance(value, np.ndarray):
        yield value
    elif isinstance(value, tuple):
        for part in value:
            yield from _arrays_in(part)
