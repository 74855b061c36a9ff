"""The qubits: now, over the run, and how far they have settled."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.plots import style
from nqea.plots.run.convergence import ALONG_ITERATIONS, iteration_axis
from nqea.plots.run.scene import Scene

_MAX_BARS = 300
_MAX_NAMES = 24
_MAX_CELLS = 250  # along either side of the heatmap
_ITEM_AXIS = "Items, by own profit / weight"
_PROBABILITY_COLOURS = [[0, "#20143f"], [0.5, "#8a5cf0"], [1, "#f6e9b8"]]


def qubits_now(scene: Scene, height: int = 340) -> style.Figure:
    """One bar a qubit or, where they are too many to see, a histogram."""
    now = scene.timeline
    probability, in_best = now.probabilities(-1), now.best_chosen[-1] != 0
    groups = (("In the best solution", in_best, style.BEST), ("Left out", ~in_best, style.FAINT))
    traces: list[dict[str, Any]] = [
        {"type": "bar", "name": name, "marker": {"color": colour}} for name, _, colour in groups
    ]
    if probability.size > _MAX_BARS:
        for trace, (_, members, _) in zip(traces, groups, strict=True):
            counts, edges = np.histogram(probability[members], bins=25, range=(0, 1))
            trace |= {"x": edges[1:] - 0.02, "y": counts}
        x, y = style.axis("P(1), the chance of being picked", range=[0, 1]), style.axis("Qubits")
    else:
        names = _names(scene, now.order)
        for trace, (_, members, _) in zip(traces, groups, strict=True):
            ranks = np.flatnonzero(members)
            trace |= {
                "x": ranks + 1,
                "width": 0.85,
                "y": probability[ranks].round(4),
                "customdata": [names[rank] for rank in ranks],
                "hovertemplate": "%{customdata}: P(1) = %{y:.3f}<extra></extra>",
            }
        x = style.axis(_ITEM_AXIS, range=[0.4, probability.size + 0.6], **_item_ticks(scene))
        y = style.axis("P(1), the chance of being picked", range=[0, 1.01])
    leaning = int((probability > 0.5).sum())
    alt = f"Qubit probabilities: {leaning} of {probability.size} lean toward picking their item."
    return style.figure(traces, x, y, alt=alt, height=height, barmode="overlay", bargap=0.15)


def qubit_history(scene: Scene, height: int = 270) -> style.Figure:
    """P(1) as an item × iteration heatmap. Large runs are sampled: averages would hide settling."""
    now = scene.timeline
    iteration = now.columns["iteration"]
    spacing = int(iteration[1]) if len(now) > 1 else 1
    row_step = max(1, -(-scene.planned_iterations // (spacing * _MAX_CELLS)))
    item_step = -(-scene.instance.size // _MAX_CELLS)
    cells = now.probabilities(slice(None, None, row_step))[:, ::item_step]
    heatmap = {
        "type": "heatmap",
        "z": np.rint(100 * cells.T).astype(np.uint8),
        "x0": 0,
        "dx": spacing * row_step,
        "y0": 1,
        "dy": item_step,
        "zmin": 0,
        "zmax": 100,
        "colorscale": _PROBABILITY_COLOURS,
        "colorbar": {
            "title": {"text": "P(1)"},
            "thickness": 8,
            "outlinewidth": 0,
            "xref": "container",
            "x": 0,
            "xanchor": "left",
            "xpad": 0,
            "tickvals": [0, 50, 100],
            "ticktext": ["0", "0.5", "1"],
        },
        "hovertemplate": "Item ranked %{y}, iteration %{x:,}: P(1) = %{z} %<extra></extra>",
    }
    title = _ITEM_AXIS if item_step == 1 else f"Items by rank, 1 in {item_step}"
    items = style.axis(
        title, range=[scene.instance.size + 0.5, 0.5], showgrid=False, **_item_ticks(scene)
    )
    alt = f"Heatmap of each qubit's P(1) from iteration 0 to {scene.iteration:,}."
    return style.figure(
        [heatmap], iteration_axis(scene), items, alt=alt, height=height, margin=ALONG_ITERATIONS
    )


def settling(scene: Scene, height: int = 230) -> style.Figure:
    columns = scene.timeline.columns
    curves = (
        ("Settled qubits", "settled_share", {"color": style.BEST, "width": 2.5}),
        ("Entropy, of 1 bit a qubit", "entropy", {"color": style.GREEDY, "width": 1.5}),
    )
    traces: list[dict[str, Any]] = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": name,
            "x": columns["iteration"].astype(np.float32),
            "y": columns[column].astype(np.float32),
            "line": line,
        }
        for name, column, line in curves
    ]
    if scene.settings_at(scene.iteration).stop_when_settled:
        line = {"color": style.ALERT, "width": 1, "dash": "dot"}
        ends = {"x": [0, scene.planned_iterations], "y": [0.98, 0.98]}
        traces.append({"mode": "lines", "name": "Stop above 98 %", "line": line} | ends)
    return style.figure(
        traces,
        iteration_axis(scene),
        style.axis("Share", range=[-0.02, 1.03], tickformat=".0%", hoverformat=".1%"),
        alt=f"Settled share by iteration: {scene.timeline.last('settled_share'):.0%} now.",
        height=height,
        margin=ALONG_ITERATIONS | {"t": 30},
    )


def _names(scene: Scene, items: NDArray) -> list[str]:
    names = scene.instance.item_names
    return [style.plain(names[item]) if names else f"Item {item}" for item in items.tolist()]


def _item_ticks(scene: Scene) -> dict[str, Any]:
    names = scene.instance.item_names
    if scene.instance.size > _MAX_NAMES:
        return {}
    if not names:
        return {"dtick": 1 + scene.instance.size // 12}
    short = [style.plain(names[item][:18]) for item in scene.timeline.order]
    return {"tickvals": list(range(1, len(names) + 1)), "ticktext": short}
