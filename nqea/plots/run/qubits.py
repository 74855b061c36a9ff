"""The qubits: now, over the run, and how far they have settled."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.plots import style
from nqea.plots.run.convergence import PLAYED
from nqea.plots.run.scales import ALONG_ITERATIONS, iteration_axis
from nqea.plots.run.scene import Scene
from nqea.solver.timeline import Timeline

MAX_BARS = 300
_BINS = 24  # even, so that no bin holds qubits that lean both ways
_MAX_NAMES = 24
_MAX_CELLS = 250  # along either side of the heatmap
_ITEM_AXIS = "Items, by own profit / weight"
_CHANCE = "Chance of being picked"
_CHANCE_COLOURS = [[0, "#20143f"], [0.5, "#8a5cf0"], [1, "#f6e9b8"]]


def qubits_now(scene: Scene, height: int = 270) -> style.Figure:
    """One bar a qubit or, where they are too many to see, a histogram."""
    now, items = scene.timeline, scene.instance.size
    probability, in_best = now.probabilities(-1), now.best_chosen[-1] != 0
    chance = style.axis(
        _CHANCE if items > MAX_BARS else "Chance", range=[0, 1.01], tickformat=".0%"
    )
    if items > MAX_BARS:
        heights = histograms(now, -1).tolist()
        shared = {"x": (np.arange(_BINS) + 0.5) / _BINS, "width": 0.85 / _BINS}
        shared["hovertemplate"] = "%{y:,} qubits near %{x:.0%}<extra></extra>"
        x, y = chance, style.axis("Qubits", range=[0, items])
    else:
        heights = [np.ma.array(probability.round(4), mask=m).tolist() for m in (~in_best, in_best)]
        shared = {"x": np.arange(1, items + 1), "width": 0.85, "customdata": _names(scene)}
        shared["hovertemplate"] = "%{customdata}: %{y:.0%}<extra></extra>"
        x, y = style.axis(_ITEM_AXIS, range=[0.4, items + 0.6], **_item_ticks(scene)), chance
    groups = (("In the best solution", style.BEST), ("Left out", style.FAINT))
    traces = [
        {"type": "bar", "name": name, "y": height, "marker": {"color": colour}} | shared
        for (name, colour), height in zip(groups, heights, strict=True)
    ]
    leaning = int((probability > 0.5).sum())
    alt = f"Qubit probabilities: {leaning} of {items} lean toward picking their item."
    mode = "stack" if items > MAX_BARS else "overlay"
    return style.figure(traces, x, y, alt=alt, height=height, barmode=mode)


def histograms(timeline: Timeline, row: int) -> NDArray:
    """The number of qubits by P(1): one row for the best solution's items, one for the others."""
    bins = np.minimum(timeline.probabilities(row) * _BINS, _BINS - 1).astype(np.intp)
    left_out = timeline.best_chosen[row] == 0
    return np.bincount(bins + _BINS * left_out, minlength=2 * _BINS).reshape(2, _BINS)


def qubit_history(scene: Scene, height: int = 270) -> style.Figure:
    cells = heatmap(scene, _MAX_CELLS)
    title = _ITEM_AXIS if cells["dy"] == 1 else f"Items by rank, 1 in {cells['dy']}"
    items = style.axis(
        title, range=[scene.instance.size + 0.5, 0.5], showgrid=False, **_item_ticks(scene)
    )
    alt = f"Heatmap of each qubit's P(1) from iteration 0 to {scene.iteration:,}."
    return style.figure(
        [cells], iteration_axis(scene), items, alt=alt, height=height, margin=ALONG_ITERATIONS
    )


def heatmap(scene: Scene, most_items: int) -> dict[str, Any]:
    """P(1) by item and iteration. Large runs are sampled: averages would hide settling."""
    now = scene.timeline
    if scene.log_iterations and len(now) > 2:
        wanted = np.geomspace(1, scene.axis_length, _MAX_CELLS // 2)
        rows = np.unique(np.searchsorted(scene.x, wanted).clip(1, len(now) - 1))
        along: dict[str, Any] = {"x": scene.x[rows]}
    else:
        step = -(-scene.axis_length // _MAX_CELLS)
        rows = np.searchsorted(scene.x, np.arange(0, scene.x[-1] + 1, step), side="right") - 1
        along = {"x0": 0, "dx": step}
    item_step = -(-scene.instance.size // most_items)
    key = {"title": {"text": _CHANCE, "side": "right"}, "thickness": 8, "ticksuffix": "%"}
    return (
        PLAYED
        | along
        | {
            "type": "heatmap",
            "name": _CHANCE,
            "z": np.rint(100 * now.probabilities(rows)[:, ::item_step].T).astype(np.uint8),
            "y0": 1,
            "dy": item_step,
            "zmin": 0,
            "zmax": 100,
            "colorscale": _CHANCE_COLOURS,
            "colorbar": key,
            "hovertemplate": "Item ranked %{y}, at %{x:,}: %{z} %<extra></extra>",
        }
    )


def settling(scene: Scene, height: int = 230) -> style.Figure:
    columns = scene.timeline.columns
    curves = (
        ("Qubits settled", "settled_share", {"color": style.BEST, "width": 2.5}),
        ("Uncertainty left", "entropy", {"color": style.GREEDY, "width": 2}),
    )
    traces: list[dict[str, Any]] = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": name,
            "x": columns["iteration"],
            "y": columns[column].astype(np.float32),
            "line": line,
            "meta": PLAYED["meta"] | {"label": name.replace(" ", "\n")},
        }
        for name, column, line in curves
    ]
    if scene.settings_at(scene.iteration).stop_when_settled:
        line = {"color": style.ALERT, "width": 1.5, "dash": "dot"}
        ends = {"x": [0, scene.axis_length], "y": [0.98, 0.98]}
        named = {"name": "The run stops above 98 %", "meta": {"label": "The run\nstops here"}}
        traces.append({"mode": "lines", "line": line} | named | ends)
    return style.figure(
        traces,
        iteration_axis(scene),
        style.axis("Share", range=[-0.02, 1.03], tickformat=".0%", hoverformat=".1%"),
        alt=f"Settled share by iteration: {scene.timeline.last('settled_share'):.0%} now.",
        height=height,
        margin=ALONG_ITERATIONS,
    )


def _names(scene: Scene) -> list[str]:
    names, order = scene.instance.item_names, scene.timeline.order.tolist()
    return [style.plain(names[item]) if names else f"Item {item}" for item in order]


def _item_ticks(scene: Scene) -> dict[str, Any]:
    names = scene.instance.item_names
    if scene.instance.size > _MAX_NAMES:
        return {}
    if not names:
        return {"dtick": 1 + scene.instance.size // 12}
    short = [style.plain(names[item][:18]) for item in scene.timeline.order]
    return {"tickvals": list(range(1, len(names) + 1)), "ticktext": short}
