"""Best profit by iteration, as in the paper's Fig. 3."""

from itertools import cycle
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.exact.reference import BEST_SEEN
from nqea.instances.units import Number
from nqea.plots import style
from nqea.plots.run.scales import GapScale, ProfitScale
from nqea.plots.run.scene import Scene, steps_of
from nqea.plots.run.sources import SOURCES
from nqea.plots.run.stages import change_marks, stage_marks
from nqea.words import amount, percent

Part = dict[str, Any]
# Charts that are stacked over one iteration axis share these margins, so that they line up.
ALONG_ITERATIONS = {"l": 116, "r": 14, "t": 8, "b": 42}
_HOVER = "%{fullData.name}<br>iteration %{x:,}: %{customdata:,}<extra></extra>"


def convergence(scene: Scene, log_gap: bool = True, height: int = 340) -> style.Figure:
    scale = (GapScale if log_gap else ProfitScale)(scene.reference)
    levels, level_labels = _levels(scene, scale)
    stages, stage_labels = stage_marks(scene, _last_iteration(scene))
    changes, change_labels = change_marks(scene, _last_iteration(scene))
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
    spacing = int(iteration[1]) if iteration.size > 1 else 1
    block = max(1, scene.planned_iterations // (80 * spacing))
    whole = iteration.size // block * block
    traces = [
        _trace(
            "Observed from the qubits" + ", median" * (block > 1),
            iteration[block - 1 : whole : block],
            np.median(columns["current_profit"][:whole].reshape(-1, block), axis=1),
            scale,
            line={"color": style.translucent(style.BEST, 0.45), "width": 1},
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
            legendrank=1000 - number,  # the newest first, as a long legend scrolls
        )
        for number, (curve, colour) in enumerate(zip(scene.earlier, cycle(style.SERIES[1:])))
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

    for rule, x in (("diagonal", 0.06), ("marginal", 1)):
        profit = scene.greedy[rule].profit
        add(f"{rule} greedy", profit, style.GREEDY, style.GREEDY_DASH[rule], "top", x)
    if scene.proof or reference.kind != BEST_SEEN:
        add(reference.name, reference.profit, style.OPTIMUM, "solid", "bottom", 1)
    if reference.bound is not None and reference.bound <= 2 * reference.profit:  # else of no use
        add("upper bound", reference.bound, style.OPTIMUM, "dot", "bottom", 0.06)
        traces[-1] |= {"fill": "tonexty", "fillcolor": style.translucent(style.OPTIMUM, 0.13)}
    return traces, labels


def _label(text: str, **place: Any) -> Part:
    return {"text": text, "showarrow": False} | place
