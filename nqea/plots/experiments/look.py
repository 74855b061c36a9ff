"""The gap scale, the colours and the reference lines that an experiment's charts share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.experiments.results import ResultTables
from nqea.plots import style
from nqea.words import percent

Part = dict[str, Any]

BUDGET_TITLES = {
    "iterations": "Iteration",
    "evaluations": "Evaluations",
    "seconds": "Processor time (s)",
}
LEGEND_BELOW = {"orientation": "h", "x": 0, "y": 0, "yref": "container", "maxheight": 0.3}
BASELINES = {
    "diagonal_greedy": ("diagonal greedy", style.GREEDY_DASH["diagonal"]),
    "marginal_greedy": ("marginal greedy", style.GREEDY_DASH["marginal"]),
    "greedy_with_swaps": ("greedy + swaps", "dashdot"),
}
_TICKS = (0, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100)
_DASHES = ("solid", "dash", "dot")


def gap_ticks(sparse: bool = False) -> Part:
    ticks = (0, 0.1, 1, 10, 100) if sparse else _TICKS
    labels = [f"{gap:g} %" for gap in ticks]
    return {"tickvals": style.stretched(ticks), "ticktext": labels, "tickangle": 0}


def gap_title(results: ResultTables) -> str:
    return f"Gap to {results.reference_name}"


def lines_of(results: ResultTables) -> dict[str, Part]:
    """Each configuration's colour and dash, whichever of them have finished."""
    count = len(style.SERIES)
    return {
        cell.name: {"color": style.SERIES[at % count], "dash": _DASHES[at // count % len(_DASHES)]}
        for at, cell in enumerate(results.design.cells)
    }


def baseline_gaps(results: ResultTables) -> list[tuple[str, float, Part]]:
    """The name, gap and line of each baseline. On a set, the gap is the median instance's."""
    instances = results.balanced.drop_duplicates("instance")
    reference = instances["reference"]
    return [
        (
            name,
            float((100 * (reference - instances[column]) / reference.replace(0, 1)).median()),
            {"color": style.GREEDY, "dash": dash, "width": 1.5},
        )
        for column, (name, dash) in BASELINES.items()
    ]


def level(name: str, gap: float, line: Part, across: str, ends: list[float]) -> Part:
    """A line of constant gap that runs along the axis ``across``."""
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        across: ends,
        "y" if across == "x" else "x": style.stretched([gap, gap]),
        "line": line,
        "hovertemplate": f"{name}: {percent(gap)}<extra></extra>",
    }


def budget_axis(axis: str, grid: NDArray) -> Part:
    ends = np.log10(grid[[0, -1]] * [1, 1.15]).tolist()
    look = {"type": "log", "range": ends, "exponentformat": "none", "separatethousands": True}
    ticks = {"dtick": 1} if ends[1] - ends[0] >= 2 else {}
    return style.axis(BUDGET_TITLES[axis], **look, **ticks)
