"""Lanes side by side: their best profits, and a strip of chances for each."""

from collections.abc import Mapping, Sequence
from textwrap import fill
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.plots import style
from nqea.plots.run.convergence import LABEL_LETTERS, best_so_far, profit_chart, scale_of
from nqea.plots.run.qubits import heatmap
from nqea.plots.run.scales import iteration_axis, stacked
from nqea.plots.run.scene import Scene, longest_of
from nqea.plots.run.stages import stage_marks

Lanes = Mapping[str, Scene]

_ITEMS_A_STRIP = 50


def race_curves(
    lanes: Lanes,
    colours: Sequence[str],
    log_gap: bool = True,
    stages: bool = False,
    seeds: Mapping[str, NDArray] | None = None,
) -> style.Figure:
    """``seeds`` holds each lane's final profits over many seeds, whose median is marked."""
    longest = longest_of(lanes.values())
    scale = scale_of(longest, log_gap)
    traces = [
        best_so_far(scene, scale, style.plain(name), colour, fill(name, LABEL_LETTERS, max_lines=3))
        for (name, scene), colour in zip(lanes.items(), colours, strict=False)
    ]
    shapes, labels = stage_marks(longest) if stages else ([], [])
    if seeds:
        count = min(map(len, seeds.values()))
        medians = np.array([np.median(seeds[name][:count]) for name in lanes])
        about = f"median of {count} seeds"
        marker: dict[str, Any] = {"color": colours, "symbol": "diamond-open", "line": {"width": 2}}
        marker["size"] = 9 + 3 * np.arange(len(lanes))  # so that equal medians all show
        traces.append(
            {"mode": "markers", "marker": marker, "showlegend": False, "cliponaxis": False}
            | {"x": [longest.axis_length] * len(lanes), "y": scale.position(medians)}
            | {"text": list(map(style.plain, lanes)), "customdata": medians}
            | {"hovertemplate": f"%{{text}}, {about}: profit %{{customdata:,}}<extra></extra>"}
        )
        place = {"xref": "paper", "yref": "paper", "x": 1, "y": 0.08, "yanchor": "bottom"}
        labels.append({"text": f"◇ {about}", "showarrow": False} | place)
    alt = "The best profit of each run."
    return profit_chart(longest, scale, traces, (shapes, labels), alt, height=520)


def race_strips(lanes: Lanes, colours: Sequence[str]) -> style.Figure | None:
    """One heatmap for each lane that has chances, over one axis. None if no lane has any."""
    shown = {
        name: colour
        for (name, scene), colour in zip(lanes.items(), colours, strict=False)
        if scene.timeline.stored_probabilities is not None
    }
    strips = [
        [heatmap(lanes[name], _ITEMS_A_STRIP) | {"showscale": at == 0}]
        for at, name in enumerate(shown)
    ]
    longest = longest_of(lanes.values())
    items = {"range": [longest.instance.size + 0.5, 0.5], "visible": False}
    figure = style.figure([], iteration_axis(longest), items, alt="Each run's chances.")
    return stacked(figure, strips, list(shown), list(shown.values())) if shown else None
