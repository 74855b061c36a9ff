"""Named settings side by side, each as the median and the middle half of its seeds."""

from collections.abc import Callable, Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.plots import style
from nqea.plots.run.convergence import profit_chart, scale_of
from nqea.plots.run.scales import iteration_axis
from nqea.plots.run.scene import Scene, lanes_of, longest_of, spread_of
from nqea.running.budget import evaluations_an_iteration
from nqea.solver.options import NQEA
from nqea.solver.result import Result

Seeds = Mapping[str, Sequence[Scene]]


def seeds_of(named: Mapping[str, Sequence[Result]]) -> Seeds:
    """Along the iterations where those are alike in all runs, and else along the evaluations."""
    runs = [run for seeds in named.values() for run in seeds]
    paces = {
        run.algorithm == NQEA
        and (evaluations_an_iteration(run.settings), run.settings.local_search)
        for run in runs
    }
    alike = len(paces) == 1 and False not in paces
    longest = 0 if alike else max(1, *(run.evaluations for run in runs))
    seen = max(run.profit for run in runs)

    def scene(run: Result) -> Scene:
        return lanes_of({"": run}, not alike, evaluations=longest, seen=seen)[""]

    return {name: list(map(scene, seeds)) for name, seeds in named.items()}


def best_profits(lanes: Seeds) -> style.Figure:
    longest = longest_of(*lanes.values())
    scale = scale_of(longest, log_gap=False)
    traces = _curves(lanes, "best_profit", scale.position)
    return profit_chart(longest, scale, traces, ([], []), "The median best profit of each.", 400)


def settling(lanes: Seeds) -> style.Figure:
    return style.figure(
        _curves(lanes, "settled_share", np.asarray),
        iteration_axis(longest_of(*lanes.values())),
        style.axis("Qubits settled", range=[-0.02, 1.03], tickformat=".0%", hoverformat=".1%"),
        alt="The median share of the qubits that have settled, for each.",
        showlegend=True,
    )


def _curves(
    lanes: Seeds, column: str, position: Callable[[NDArray], NDArray]
) -> list[dict[str, Any]]:
    """A seed that has stopped keeps its last value."""
    traces = []
    for (name, seeds), colour in zip(lanes.items(), cycle(style.SERIES)):
        curves = [(scene.x, scene.timeline.columns[column]) for scene in seeds]
        x, values = spread_of(curves, max(scene.x[-1] for scene in seeds))
        low, middle, high = position(np.percentile(values, [25, 50, 75], axis=0))
        line = {"mode": "lines", "x": x, "y": middle, "line": {"color": colour, "width": 2.5}}
        band = style.band(x, low, high, colour) if len(seeds) > 1 else []
        named = {"name": style.plain(name), "legendgroup": name}
        traces += [named | each for each in (*band, line)]
    return traces
