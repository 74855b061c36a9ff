"""The rows of a run's record, as the browser's player needs them to show any moment."""

from dataclasses import replace
from time import monotonic
from typing import Any

import numpy as np

from nqea.plots.run.catalogue import story_of
from nqea.plots.run.cloud import row_tables
from nqea.plots.run.operators import sources_of
from nqea.plots.run.qubits import MAX_BARS, histograms
from nqea.plots.run.scene import Scene
from nqea.plots.run.sources import SOURCES
from nqea.plots.run.tables import against_greedy
from nqea.plots.story import FIXED_TRACES

Piece = dict[str, Any]


def rows_after(scene: Scene, since: int, seconds: float) -> Piece:
    """The rows after iteration ``since``, or as many as can be described in about ``seconds``.

    Each column has one entry a row. ``solutions`` has one for each row that brings a new best.
    """
    record, deadline = scene.timeline, monotonic() + seconds
    iteration, best = record.columns["iteration"], record.columns["best_profit"]
    first, end = int(np.searchsorted(iteration, since, side="right")), len(record)
    solutions: dict[int, Piece] = {}
    for row in (first + np.flatnonzero(np.diff(best[first:], prepend=-1))).tolist():
        if solutions and monotonic() > deadline:
            end = row
            break
        solutions[row - first] = _solution(replace(scene, iteration=int(iteration[row])))
    rows = slice(first, end)
    before = iteration[first - 1] if first else -1
    columns = {"iteration": iteration[rows]} | row_tables(record.trials, before, iteration[rows])
    for count in ("improvements", "trials"):
        columns[count] = np.column_stack([record.columns[f"{s}_{count}"][rows] for s in SOURCES])
    if scene.instance.size > MAX_BARS:
        counts = [histograms(record, row).ravel() for row in range(first, end)]
        columns["histogram"] = np.array(counts, np.uint16)
    else:
        columns["chances"] = np.rint(255 * record.probabilities(rows)).astype(np.uint8)
    return {"columns": columns, "solutions": solutions}


def source_columns(scene: Scene) -> list[int]:
    """Where the bars of the improvements chart stand in a row's counts."""
    return [list(SOURCES).index(source) for source in sources_of(scene)]


def _solution(scene: Scene) -> Piece:
    solution: Piece = {"table": against_greedy(scene)}
    if scene.instance.size <= MAX_BARS:
        solution["chosen"] = scene.timeline.best_chosen[-1]
    if story := story_of(scene):
        solution["story"] = {
            "data": story["data"][FIXED_TRACES:],
            "alt": story["layout"]["meta"]["alt"],
        }
    return solution
