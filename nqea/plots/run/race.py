"""Five runs side by side that differ in one option, as in the paper's Fig. 3."""

import math
from collections.abc import Sequence
from typing import Any

from nqea.plots import style
from nqea.plots.run.convergence import best_so_far, profit_chart, scale_of
from nqea.plots.run.qubits import heatmap
from nqea.plots.run.scales import ALONG_ITERATIONS, iteration_axis
from nqea.plots.run.scene import Scene
from nqea.plots.run.stages import stage_marks
from nqea.solver.option_text import describe
from nqea.solver.options import TABLE_III

# The options that can be raced, each with its five values in rising order.
RACES = {
    "no1_share": sorted(TABLE_III),
    "learning_rate": [turns * math.pi for turns in (0, 0.0002, 0.001, 0.01, 0.05)],
}
_ITEMS_A_STRIP = 50


def names_of(option: str, scenes: Sequence[Scene]) -> list[str]:
    return [describe(option, getattr(scene.result.settings, option)) for scene in scenes]


def race_curves(option: str, scenes: Sequence[Scene], log_gap: bool) -> style.Figure:
    longest = max(scenes, key=lambda scene: scene.result.iterations)
    scale, names = scale_of(longest, log_gap), names_of(option, scenes)
    traces = [
        best_so_far(scene, scale, name, colour)
        for scene, name, colour in zip(scenes, names, style.RISING, strict=True)
    ]
    stages = ([], []) if option == "no1_share" else stage_marks(longest)
    return profit_chart(longest, scale, traces, stages, "Best profit of five runs.", height=520)


def race_strips(option: str, scenes: Sequence[Scene]) -> style.Figure:
    """One heatmap of the qubits for each run, over one iteration axis."""
    traces, labels, axes = [], [], dict[str, Any]()
    for number, (scene, name) in enumerate(zip(scenes, names_of(option, scenes), strict=True)):
        suffix, top = str(number + 1) * (number > 0), 0.96 - number / len(scenes)
        strip = heatmap(scene, _ITEMS_A_STRIP) | {"yaxis": f"y{suffix}", "showscale": number == 0}
        traces.append(strip)
        span = {"domain": [max(0, top - 0.155), top], "range": [scene.instance.size + 0.5, 0.5]}
        axes[f"yaxis{suffix}"] = span | {"visible": False, "fixedrange": True}
        place = {"xref": "paper", "x": 0, "yref": "paper", "y": top, "yanchor": "bottom"}
        look = {
            "font": {"color": style.RISING[number], "size": 13},
            "showarrow": False,
            "borderpad": 0,
        }
        labels.append({"text": f"<b>{name}</b>"} | place | look)
    longest = max(scenes, key=lambda scene: scene.result.iterations)
    along = iteration_axis(longest) | {"anchor": f"y{len(scenes)}"}
    alt = "Heatmaps of the qubits of five runs."
    axes |= {"annotations": labels, "margin": ALONG_ITERATIONS | {"l": 8}}
    return style.figure(traces, along, {}, alt=alt, height=520, **axes)
