"""Lanes side by side: their best profits, and a strip of chances for each."""

from collections.abc import Mapping, Sequence
from textwrap import fill
from typing import Any

from nqea.plots import style
from nqea.plots.run.convergence import LABEL_LETTERS, best_so_far, profit_chart, scale_of
from nqea.plots.run.qubits import heatmap
from nqea.plots.run.scales import ALONG_ITERATIONS, iteration_axis
from nqea.plots.run.scene import Scene
from nqea.plots.run.stages import stage_marks

Lanes = Mapping[str, Scene]

_ITEMS_A_STRIP = 50


def longest_of(lanes: Lanes) -> Scene:
    return max(lanes.values(), key=lambda scene: scene.x[-1])


def race_curves(
    lanes: Lanes, colours: Sequence[str], log_gap: bool = True, stages: bool = False
) -> style.Figure:
    longest = longest_of(lanes)
    scale = scale_of(longest, log_gap)
    traces = [
        best_so_far(scene, scale, style.plain(name), colour, fill(name, LABEL_LETTERS, max_lines=3))
        for (name, scene), colour in zip(lanes.items(), colours, strict=False)
    ]
    marks = stage_marks(longest) if stages else ([], [])
    return profit_chart(longest, scale, traces, marks, "The best profit of each run.", height=520)


def race_strips(lanes: Lanes, colours: Sequence[str]) -> style.Figure | None:
    """One heatmap for each lane that has chances, over one axis. None if no lane has any."""
    shown = [
        (name, scene, colour)
        for (name, scene), colour in zip(lanes.items(), colours, strict=False)
        if scene.timeline.stored_probabilities is not None
    ]
    traces, labels, axes = [], [], dict[str, Any]()
    for number, (name, scene, colour) in enumerate(shown):
        suffix, bottom = str(number + 1) * (number > 0), 1 - (number + 1) / len(shown)
        top = bottom + 1 / len(shown) - min(0.068, 0.5 / len(shown))
        strip = heatmap(scene, _ITEMS_A_STRIP) | {"yaxis": f"y{suffix}", "showscale": number == 0}
        traces.append(strip)
        span = {"domain": [max(0, bottom), top], "range": [scene.instance.size + 0.5, 0.5]}
        axes[f"yaxis{suffix}"] = span | {"visible": False, "fixedrange": True}
        place = {"xref": "paper", "x": 0, "yref": "paper", "y": top, "yanchor": "bottom"}
        look = {"font": {"color": colour}, "showarrow": False, "borderpad": 0}
        labels.append({"text": f"<b>{style.plain(name)}</b>"} | place | look)
    along = iteration_axis(longest_of(lanes)) | {"anchor": f"y{len(shown)}"}
    alt = "A heatmap of each run's chances."
    axes |= {"annotations": labels, "margin": ALONG_ITERATIONS | {"l": 8, "r": 18, "t": 2}}
    return style.figure(traces, along, {}, alt=alt, height=520, **axes) if shown else None
