"""The scales of the charts that run along the iterations."""

import math
from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.exact.reference import Reference
from nqea.instances.units import Number
from nqea.plots.run.scene import Scene
from nqea.plots.style import Figure, axis, plain, stretched

# Charts that are stacked over one axis share these margins, so that they line up. The lines' names
# stand in the right one.
ALONG_ITERATIONS = {"l": 68, "r": 88, "t": 8, "b": 40}
_TICKS = np.array([0, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100])


class ProfitScale:
    ceiling = math.inf  # the highest position to which an upper bound is drawn

    def __init__(self, reference: Reference) -> None:
        self.reference = reference

    def position(self, profit: NDArray | Number) -> NDArray:
        return np.asarray(profit)

    def axis(self) -> dict[str, Any]:
        return axis("Profit", exponentformat="none", separatethousands=True, uirevision="profit")


class GapScale(ProfitScale):
    """The logarithm of the gap to the reference, with better upward as on the profit scale."""

    ceiling = 0.5  # or else any bound would take half of the chart

    def position(self, profit: NDArray | Number) -> NDArray:
        return -stretched(self.reference.gap(profit))

    def axis(self) -> dict[str, Any]:
        labels = [f"{gap:g} %" for gap in _TICKS]
        ticks = {"tickvals": -stretched(_TICKS), "ticktext": labels}
        return axis(f"Gap to the {self.reference.name}", **ticks, uirevision="gap")


def iteration_axis(scene: Scene) -> dict[str, Any]:
    """A zoom lasts until the scale changes."""
    last, unit = scene.axis_length, scene.unit
    look = {"showgrid": False, "exponentformat": "none", "separatethousands": True}
    look |= {"tickangle": 0}
    if scene.log_iterations:
        ends = [-0.05, 1.012 * math.log10(max(last, 10))]
        return axis(unit, type="log", range=ends, dtick=1, uirevision="log", **look)
    return axis(unit, range=[-0.012 * last, 1.012 * last], uirevision="linear", **look)


def stacked(
    figure: Figure, strips: Sequence[list[dict]], names: Sequence[str], colours: Sequence[str]
) -> Figure:
    """The figure with a named strip for each list of traces. Each gets a copy of its y axis."""
    layout, count = dict(figure["layout"]), len(strips)
    shared = dict(layout["yaxis"])
    title, traces, labels = shared.pop("title", None), [], []
    for at, (strip, name, colour) in enumerate(zip(strips, names, cycle(colours))):
        suffix, bottom = str(at + 1) * (at > 0), 1 - (at + 1) / count
        top = bottom + 1 / count - min(0.055, 0.4 / count)
        traces += [trace | {"yaxis": f"y{suffix}"} for trace in strip]
        layout[f"yaxis{suffix}"] = shared | {"domain": [max(0, bottom), top], "fixedrange": True}
        place = {"xref": "paper", "x": 0, "yref": "paper", "y": top, "yanchor": "bottom"}
        look = {"font": {"color": colour}, "showarrow": False, "borderpad": 0}
        labels.append({"text": f"<b>{plain(name)}</b>"} | place | look)
        if title and at == (count - 1) // 2:
            layout[f"yaxis{suffix}"]["title"] = title
    layout["xaxis"] = layout["xaxis"] | {"anchor": f"y{count}"}
    layout |= {"annotations": labels, "height": max(layout["height"], 104 * count)}
    layout["margin"] = ALONG_ITERATIONS | {"l": 8, "r": 18, "t": 2}
    return {"data": traces or figure["data"], "layout": layout}
