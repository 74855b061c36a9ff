"""A run's history in bounded memory.

Every ``stride``-th iteration has a row. When the rows run out, every other one is dropped and the
stride doubles. Counts are running totals, so thinning loses none of them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.kernels.jit import kernel
from nqea.kernels.knapsack import copy_array
from nqea.solver.qubits import mean_entropy, probability
from nqea.solver.state import Rules, Search, Source

MAX_ROWS = 2048
CERTAIN = 2**16 - 1  # how P(1) = 1 is stored

# The columns of Recorder.counts. From TRIED on, each name opens one column for every Source.
ITERATION, BEST_PROFIT, BEST_WEIGHT, CURRENT_PROFIT, SETTLED, TRIED = range(6)
IMPROVED, GAINED, _COUNTS = (TRIED + block * len(Source) for block in (1, 2, 3))
# The columns of Recorder.measures.
ENTROPY, NO1_SHARE, LEARNING_RATE, _MEASURES = range(4)


class Recorder(NamedTuple):
    stride: NDArray[np.int64]  # one element
    counts: NDArray[np.int64]
    measures: NDArray[np.float64]
    probabilities: NDArray[np.uint16]
    best_chosen: NDArray[np.uint8]


def new_recorder(items: int) -> Recorder:
    return Recorder(
        stride=np.ones(1, np.int64),
        counts=np.empty((MAX_ROWS, _COUNTS), np.int64),
        measures=np.empty((MAX_ROWS, _MEASURES)),
        probabilities=np.empty((MAX_ROWS, items), np.uint16),
        best_chosen=np.empty((MAX_ROWS, items), np.uint8),
    )


@kernel
def record(search: Search, rules: Rules, recorder: Recorder) -> None:
    """Call after every iteration; it writes a row if one is due."""
    if search.iteration[0] % recorder.stride[0] == 0:
        record_now(search, rules, recorder)


@kernel
def record_now(search: Search, rules: Rules, recorder: Recorder) -> int:
    """Write the present state as the last row, and return the number of rows.

    Between two due iterations this borrows the row of the next one, so looking at a run does not
    change what it records.
    """
    iteration, stride = search.iteration[0], recorder.stride[0]
    row = (iteration + stride - 1) // stride
    counts, measures = recorder.counts[row], recorder.measures[row]
    counts[ITERATION] = iteration
    counts[BEST_PROFIT] = search.best.profit[0]
    counts[BEST_WEIGHT] = search.best.weight[0]
    counts[CURRENT_PROFIT] = search.current_profit[0]
    counts[SETTLED] = search.settled[0]
    for source in range(search.tried.size):
        counts[TRIED + source] = search.tried[source]
        counts[IMPROVED + source] = search.improved[source]
        counts[GAINED + source] = search.gained[source]
    measures[ENTROPY] = mean_entropy(search.angles)
    measures[NO1_SHARE] = rules.no1_share
    measures[LEARNING_RATE] = rules.learning_rate
    for item in range(search.angles.size):
        recorder.probabilities[row, item] = probability(search.angles[item]) * CERTAIN + 0.5
    copy_array(search.best.chosen, recorder.best_chosen[row])
    if row == MAX_ROWS - 2 and iteration % stride == 0:
        _thin(recorder, row)
        return row // 2 + 1
    return row + 1


@kernel
def _thin(recorder: Recorder, last_row: int) -> None:
    for row in range(1, last_row // 2 + 1):
        copy_array(recorder.counts[2 * row], recorder.counts[row])
        copy_array(recorder.measures[2 * row], recorder.measures[row])
        copy_array(recorder.probabilities[2 * row], recorder.probabilities[row])
        copy_array(recorder.best_chosen[2 * row], recorder.best_chosen[row])
    recorder.stride[0] *= 2
