"""Best profit by iteration, as in the paper's Fig. 3."""

from itertools import cycle, groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.instances.units import Number
from nqea.plots import style
from nqea.plots.numbers import amount, percent
from nqea.plots.run.scales import GapScale, ProfitScale
from nqea.plots.run.scene import Scene, steps_of
from nqea.plots.run.sources import SOURCES
from nqea.solver.option_text import describe
from nqea.solver.options import STAGES

Part = dict[str, Any]
# Charts that are stacked over one iteration axis share these margins, so that they line up.
ALONG_ITERATIONS = {"l": 116, "r": 14, "t": 8, "b": 42}
_HOVER = "%{fullData.name}<br>iteration %{x:,}: %{customdata:,}<extra></extra>"


def convergence(scene: Scene, log_gap: bool = True, height: int = 340) -> style.Figure:
    scale = (GapScale if log_gap else ProfitScale)(scene.reference)
    levels, level_labels = _levels(scene, scale)
    stages, stage_labels = _stages(scene)
    changes, change_labels = _changes(scene)
    gap = percent(float(scene.reference.gap(scene.best.profit)))
    return style.figure(
        [*levels, *_earlier(scene, scale), *_this_run(scene, scale)],
        iteration_axis(scene),
        scale.axis(),
        alt=f"Best profit by iteration: {amount(scene.best.profit)} at iteration "
        f"{scene.iteration:,}, {gap} below the {scene.reference.name}.",
        height=height,
        shapes=stages + changes,
        annotations=stage_labels + level_labels + change_labels,
        legend={"orientation": "h", "x": 0, "y": 0, "yref": "container", "maxheight": 0.2},
        showlegend=True,
        margin=ALONG_ITERATIONS | {"t": 22, "b": 72},
        uirevision=f"{id(scene.instance)} {log_gap}",
    )


def iteration_axis(scene: Scene) -> Part:
    last = _last_iteration(scene)
    return style.axis("Iteration", range=[-0.012 * last, 1.012 * last], showgrid=False)


def _last_iteration(scene: Scene) -> int:
    return max(1, scene.planned_iterations, *(int(run.iteration[-1]) for run in scene.earlier))


def _trace(name: str, x: NDArray, profit: NDArray, scale: ProfitScale, **look: Any) -> Part:
    points = {"x": x, "y": scale.position(profit), "customdata": profit}
    return (
        {"type": "scatter", "name": name, "mode": "lines", "hovertemplate": _HOVER} | points | look
    )


def _this_run(scene: Scene, scale: ProfitScale) -> list[Part]:
    columns = scene.timeline.columns
    iteration, best = columns["iteration"], columns["best_profit"]
    steps = steps_of(best)
    some = slice(None, None, max(1, min(scene.planned_iterations, 2000) // 200))
    traces = [
        _trace(
            "Observed from the qubits",
            iteration[some],
            columns["current_profit"][some],
            scale,
            mode="markers",
            marker={"color": style.translucent(style.BEST, 0.4), "size": 3},
            legendrank=2,
        ),
        _trace(
            "Best so far",
            iteration[steps],
            best[steps],
            scale,
            line={"color": style.BEST, "width": 3, "shape": "hv"},
            legendrank=1,
        ),
    ]
    # A row may hold several improvements; it shows the source that gained the most.
    gains = np.diff([columns[f"{source}_gain"] for source in SOURCES], prepend=0)
    rows = np.flatnonzero(gains.any(axis=0))
    looks = [list(SOURCES.values())[source] for source in gains.argmax(axis=0)[rows]]
    marker = {
        "size": 8,
        "color": [look.colour for look in looks],
        "symbol": ["diamond" if look.crossed else "circle" for look in looks],
    }
    found = _trace("Improvement", iteration[rows], best[rows], scale, mode="markers", marker=marker)
    found |= {
        "text": [look.label for look in looks],
        "hovertemplate": _HOVER.replace("%{fullData.name}", "Found by %{text}"),
        "showlegend": False,
        "cliponaxis": True,
    }
    return [*traces, found]


def _earlier(scene: Scene, scale: ProfitScale) -> list[Part]:
    return [
        _trace(
            style.plain(curve.label),
            curve.iteration,
            curve.best_profit,
            scale,
            line={"color": style.translucent(colour, 0.7), "width": 1.5, "shape": "hv"},
        )
        for curve, colour in zip(scene.earlier, cycle(style.SERIES[1:]))
    ]


def _levels(scene: Scene, scale: ProfitScale) -> tuple[list[Part], list[Part]]:
    """The horizontal lines. Their labels stand side by side, since lines may coincide."""
    ends = np.array([0, _last_iteration(scene)])
    reference = scene.reference
    traces: list[Part] = []
    labels: list[Part] = []

    def add(name: str, profit: Number, colour: str, dash: str, side: str, x: float) -> None:
        line = {"color": colour, "width": 1.5, "dash": dash}
        traces.append(_trace(name, ends, np.full(2, profit), scale, line=line, showlegend=False))
        place = {"x": x, "xref": "paper", "xanchor": "right" if x == 1 else "left"}
        place |= {"y": scale.position(profit), "yanchor": side}
        labels.append(_label(f"{name} {amount(profit)}", font={"color": colour}, **place))

    for rule, side, x in (("diagonal", "bottom", 0.06), ("marginal", "top", 1)):
        profit = scene.greedy[rule].profit
        add(f"{rule} greedy", profit, style.GREEDY, style.GREEDY_DASH[rule], side, x)
    if scene.known:
        add(reference.name, reference.profit, style.OPTIMUM, "solid", "bottom", 1)
    if reference.bound is not None and reference.bound <= 2 * reference.profit:  # else of no use
        add("upper bound", reference.bound, style.OPTIMUM, "dot", "bottom", 0.06)
        traces[-1] |= {"fill": "tonexty", "fillcolor": style.translucent(style.OPTIMUM, 0.13)}
    return traces, labels


def _stages(scene: Scene) -> tuple[list[Part], list[Part]]:
    """Alternate shading, each stage headed by its NO1 : NO2 ratio."""
    planned = scene.settings_at(scene.iteration).iterations
    shapes, labels = [], []
    for stage in range(STAGES if planned else 0):
        start, end = (scene.planned_iterations * (stage + side) / STAGES for side in (0, 1))
        moment = int(start) if end <= scene.iteration else scene.iteration  # over, or not yet
        share = 100 * scene.settings_at(moment).no1_share[stage]
        ratio = f'<span style="color:{style.NO1}">{share:.0f}</span> : '
        ratio += f'<span style="color:{style.NO2}">{100 - share:.0f}</span>'
        place = {"x": (start + end) / 2, "y": 1, "yref": "paper", "yanchor": "bottom"}
        labels.append(_label(f"<b>{ratio}</b>", hovertext=f"Stage {stage + 1}, NO1 : NO2", **place))
        if stage % 2:
            shade = {"fillcolor": style.translucent(style.GREEDY, 0.08), "line": {"width": 0}}
            shapes.append(_upright("rect", start, end) | shade | {"layer": "below"})
    return shapes, labels


def _changes(scene: Scene) -> tuple[list[Part], list[Part]]:
    shapes, labels = [], []
    for iteration, changes in groupby(scene.changes, lambda change: change.iteration):
        line = {"color": style.ALERT, "width": 1, "dash": "dash"}
        shapes.append(_upright("line", iteration, iteration) | {"line": line})
        text = ", ".join(describe(change.option, change.after) for change in changes)
        place = {"x": iteration, "xanchor": "right", "y": 0.14, "yref": "paper"}
        labels.append(
            _label(text, textangle=-90, yanchor="bottom", font={"color": style.ALERT}, **place)
        )
    return shapes, labels


def _upright(kind: str, start: float, end: float) -> Part:
    return {"type": kind, "x0": start, "x1": end, "yref": "paper", "y0": 0, "y1": 1}


def _label(text: str, **place: Any) -> Part:
    return {"text": text, "showarrow": False} | place
