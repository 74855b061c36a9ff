"""The course of many runs, on a common grid of iterations, evaluations or seconds."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.experiments.execute.outcome import AXES
from nqea.experiments.judge.results import ResultTables

_POINTS = 120


class Curves(NamedTuple):
    axis: str
    grid: NDArray[np.float64]
    gaps: dict[str, NDArray[np.float64]]  # by configuration: one row a run, one column a grid point


def curves(results: ResultTables, axis: str) -> Curves:
    """The best gap so far of each balanced run. One that has stopped keeps its last gap.

    The grid is logarithmic, as most of a search's progress comes early.
    """
    runs = results.balanced
    end = float(runs[axis].max()) if len(runs) else 0.0
    if axis == "seconds":
        grid = np.geomspace(max(end, 1e-6) / 1000, max(end, 1e-6), _POINTS)
    else:
        grid = np.unique(np.geomspace(1, max(end, 2), _POINTS).round())
    names = runs["configuration"]
    gaps = gaps_at(results, axis, grid)
    return Curves(axis, grid, {name: gaps[names == name] for name in names.unique()})


def gaps_at(results: ResultTables, axis: str, grid: NDArray[np.float64]) -> NDArray[np.float64]:
    """One row for each row of ``results.balanced``."""
    rows, column = results.balanced.index, AXES.index(axis)
    gaps = np.empty((len(rows), grid.size))
    for position, row in enumerate(rows):
        curve = results.outcomes[row].curve
        latest = curve[1:, column].searchsorted(grid, side="right")
        gaps[position] = results.references[results.tasks[row].instance].gap(curve[latest, -1])
    return gaps
