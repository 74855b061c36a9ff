"""Where the solutions that a search valued lay, seen from the best one just before each.

The log keeps every gain. When it holds too many of the others, it drops half of them and is half as
likely to take the next. It draws nothing from the run's generator, so it changes no run.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.kernels.jit import kernel
from nqea.kernels.knapsack import Knapsack, copy_array
from nqea.kernels.random import draw_at

MOST_OTHERS = 30_000
MOST_GAINS = 50_000  # any after these are thinned like the others

ITERATION, EVALUATION, SOURCE, PROFIT, BEST_PROFIT, DISTANCE, _COLUMNS = range(7)
_ROWS, _GAINS, _HALVINGS = range(3)


class TrialLog(NamedTuple):
    rows: NDArray[np.int64]
    tally: NDArray[np.int64]


def new_log(keeps: bool = True) -> TrialLog:
    """Rows take memory only once they are written."""
    rows = np.empty((keeps * (MOST_OTHERS + MOST_GAINS), _COLUMNS), np.int64)
    return TrialLog(rows, np.zeros(3, np.int64))


def rows_of(log: TrialLog) -> NDArray[np.int64]:
    return log.rows[: log.tally[_ROWS]]


@kernel
def note(
    log: TrialLog, iteration: int, evaluation: int, source: int, trial: Knapsack, best: Knapsack
) -> None:
    """Call before the trial can replace the best."""
    tally = log.tally
    is_gain = trial.profit[0] > best.profit[0] and tally[_GAINS] < MOST_GAINS
    if not (is_gain or is_drawn(evaluation, tally[_HALVINGS])):
        return
    distance = np.int32(0)  # a narrow sum lets the processor take many items at once
    for item in range(best.chosen.size):
        distance = np.int32(distance + (trial.chosen[item] ^ best.chosen[item]))
    row = log.rows[tally[_ROWS]]
    row[ITERATION], row[EVALUATION], row[SOURCE] = iteration, evaluation, source
    row[PROFIT], row[BEST_PROFIT], row[DISTANCE] = trial.profit[0], best.profit[0], distance
    tally[_ROWS] += 1
    tally[_GAINS] += is_gain
    while tally[_ROWS] - tally[_GAINS] >= MOST_OTHERS:
        _thin(log)


@kernel
def is_drawn(evaluation: int, halvings: int) -> bool:
    """True for one evaluation in every 2 ** halvings, by a knockout with a coin for each match.

    Taking every second one instead could miss all the trials of one operator.
    """
    place = evaluation - 1
    for round_ in range(halvings):
        coin = draw_at(np.uint64(round_), place >> 1) >> np.uint64(63)
        if np.int64(coin) != place & 1:
            return False
        place >>= 1
    return True


@kernel
def _thin(log: TrialLog) -> None:
    log.tally[_HALVINGS] += 1
    kept = gains = 0
    for at in range(log.tally[_ROWS]):
        row = log.rows[at]
        is_gain = row[PROFIT] > row[BEST_PROFIT] and gains < MOST_GAINS
        if is_gain or is_drawn(row[EVALUATION], log.tally[_HALVINGS]):
            copy_array(row, log.rows[kept])
            kept += 1
            gains += is_gain
    log.tally[_ROWS] = kept
