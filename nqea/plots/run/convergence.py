"""Best profit by iteration, as in the paper's Fig. 3."""

from textwrap import fill
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.exact.reference import BEST_SEEN
from nqea.instances.units import Number
from nqea.plots import style
from nqea.plots.run.scales import ALONG_ITERATIONS, GapScale, ProfitScale, iteration_axis
from nqea.plots.run.scene import Scene, Spread, steps_of
from nqea.plots.run.sources import SOURCES
from nqea.plots.run.stages import Marks, change_marks, stage_marks
from nqea.words import amount, percent

Part = dict[str, Any]
# The player uncovers a trace with one of these marks as the run plays; LEADING also gets a dot.
# It writes a meta "label" where the trace ends, in lines of at most LABEL_LETTERS.
LABEL_LETTERS = 12
PLAYED: Part = {"meta": {"played": True}}
LEADING: Part = {"meta": {"played": True, "leading": True}}
_BEFORE = style.SERIES[3]
_DRAWN = "#ab8df5"  # a lighter BEST; a translucent one would vanish on a dark page
_HOVER = "%{fullData.name}<br>at %{x:,}: profit %{customdata:,}<extra></extra>"


def convergence(scene: Scene, log_gap: bool = True, height: int = 350) -> style.Figure:
    scale = scale_of(scene, log_gap)
    traces = [
        *_band(scene.typical_before, scale, _BEFORE, "earlier 0"),
        *_typical(scene.typical, scale),
        *_earlier(scene, scale),
        _observed(scene, scale),
        best_so_far(scene, scale, "Best so far", style.BEST, "This run"),
        *_improvements(scene, scale),
    ]
    gap = percent(float(scene.reference.gap(scene.best.profit)))
    alt = (
        f"Best profit by iteration: {amount(scene.best.profit)} at iteration "
        f"{scene.iteration:,}, {gap} below the {scene.reference.name}."
    )
    return profit_chart(scene, scale, traces, stage_marks(scene), alt, height)


def scale_of(scene: Scene, log_gap: bool) -> ProfitScale:
    return (GapScale if log_gap else ProfitScale)(scene.reference)


def profit_chart(
    scene: Scene, scale: ProfitScale, traces: list[Part], stages: Marks, alt: str, height: int
) -> style.Figure:
    """These traces over the greedy and optimum lines, with the stages and the changes."""
    levels, level_labels = _levels(scene, scale)
    changes, change_labels = change_marks(scene)
    return style.figure(
        levels + traces,
        iteration_axis(scene),
        scale.axis(),
        alt=alt,
        height=height,
        shapes=stages[0] + changes,
        annotations=stages[1] + level_labels + change_labels,
        legend={"orientation": "h", "x": 0, "y": 0, "yref": "container", "traceorder": "normal"},
        showlegend=True,
        margin=ALONG_ITERATIONS | {"t": 20},
    )


def best_so_far(scene: Scene, scale: ProfitScale, name: str, colour: str, label: str) -> Part:
    best, meta = scene.timeline.columns["best_profit"], LEADING["meta"] | {"label": label}
    steps, line = steps_of(best), {"color": colour, "width": 3, "shape": "hv"}
    return _trace(name, scene.x[steps], best[steps], scale, line=line, legendrank=1, meta=meta)


def _trace(name: str, x: NDArray, profit: NDArray, scale: ProfitScale, **look: Any) -> Part:
    points = {"x": x, "y": scale.position(profit).round(6), "customdata": profit}
    return (
        {"type": "scatter", "name": name, "mode": "lines", "hovertemplate": _HOVER} | points | look
    )


def _observed(scene: Scene, scale: ProfitScale) -> Part:
    """Single observations are too noisy to read, so each point is the median of several."""
    columns = scene.timeline.columns
    block = max(1, scene.axis_length // (80 * scene.timeline.stride))
    whole = len(scene.timeline) // block * block
    medians = np.median(columns["current_profit"][:whole].reshape(-1, block), axis=1)
    line = {"color": _DRAWN, "width": 1.2}
    iteration = columns["iteration"][block - 1 : whole : block]
    look = {
        "line": line,
        "legendrank": 2,
        "meta": {"played": True, "label": "Drawn from\nthe qubits"},
    }
    return _trace("Drawn from the qubits", iteration, medians, scale, **look)


def _improvements(scene: Scene, scale: ProfitScale) -> list[Part]:
    """A row may hold several improvements; it shows the source that gained the most."""
    columns = scene.timeline.columns
    gains = np.diff([columns[f"{source}_gain"] for source in SOURCES], prepend=0)
    finder = np.where(gains.any(axis=0), gains.argmax(axis=0), -1)
    return [
        _trace(
            look.label,
            columns["iteration"][finder == number],
            columns["best_profit"][finder == number],
            scale,
            mode="markers",
            marker={"size": 8, "color": look.colour, "symbol": look.symbol},
            hovertemplate=f"Found by: {_HOVER}",
            meta=PLAYED["meta"] | {"heading": "Found by"},
        )
        for number, look in enumerate(SOURCES.values())
        if number in finder
    ]


def _typical(spread: Spread | None, scale: ProfitScale) -> list[Part]:
    """The median of the seeds, in its band."""
    if spread is None:
        return []
    median, seeds = np.median(spread.best_profit, axis=0), f"{len(spread.best_profit)} seeds"
    line = {"color": style.BEST, "width": 1.5, "dash": "dot"}
    look = {"legendgroup": "typical", "legendrank": 3, "meta": {"label": f"Typical of\n{seeds}"}}
    middle = _trace(f"Typical of {seeds}", spread.iteration, median, scale, line=line, **look)
    return [*_band(spread, scale, style.BEST, "typical"), middle]


def _band(spread: Spread | None, scale: ProfitScale, colour: str, group: str) -> list[Part]:
    """The middle half of the seeds."""
    if spread is None:
        return []
    middle_half = np.percentile(spread.best_profit, [25, 75], axis=0, method="nearest")
    low, high = scale.position(middle_half).round(6)
    return [e | {"legendgroup": group} for e in style.band(spread.iteration, low, high, colour)]


def _earlier(scene: Scene, scale: ProfitScale) -> list[Part]:
    """The newest stands out. The others share one label, and hovering names them."""
    traces = []
    for age, curve in enumerate(reversed(scene.earlier)):
        before = curve.differs
        name = "Earlier runs" if age else f"Before: {before}"
        label = name if age else f"Before:\n{fill(before, LABEL_LETTERS)}"
        colour = style.FAINT if age else _BEFORE
        look = {
            "line": {"color": colour, "width": 1.2 if age else 1.6, "shape": "hv"},
            "hovertemplate": _HOVER.replace("%{fullData.name}", style.plain(curve.label)),
            "legendgroup": f"earlier {min(age, 1)}",
            "legendrank": 5 + age,
            "showlegend": age < 2,
            "meta": {"label": label} if age < 2 else {},
        }
        traces.append(_trace(name, curve.iteration, curve.best_profit, scale, **look))
    return traces


def _levels(scene: Scene, scale: ProfitScale) -> tuple[list[Part], list[Part]]:
    """The horizontal lines. Their labels stand side by side, since lines may coincide."""
    ends = np.array([0, scene.axis_length])
    reference = scene.reference
    traces: list[Part] = []
    labels: list[Part] = []

    def add(name: str, profit: Number, colour: str, dash: str, side: str, x: float) -> None:
        line = {"color": colour, "width": 1.5, "dash": dash}
        y = min(float(scale.position(profit)), scale.ceiling)
        look = {"y": [y, y], "line": line, "showlegend": False}
        traces.append(_trace(name, ends, np.full(2, profit), scale, **look))
        place = {"x": x, "xref": "paper", "xanchor": "right" if x == 1 else "left"}
        place |= {"y": y, "yanchor": side, "showarrow": False}
        text = f"{name} {amount(profit)}" + " (off the scale)" * (y == scale.ceiling)
        labels.append({"text": text, "font": {"color": colour}} | place)

    for rule, x in (("diagonal", 1), ("marginal", 0.01)):
        profit = scene.greedy[rule].profit
        # Runs climb toward the line from the lower left, so its label goes above if it has room.
        above = rule == "marginal" and isinstance(scale, GapScale) and reference.gap(profit) > 0.03
        side = "bottom" if above else "top"
        add(f"{rule} greedy", profit, style.GREEDY, style.GREEDY_DASH[rule], side, x)
    if scene.greedy["diagonal"].profit == profit:  # on a phone, the two labels would overlap
        labels[:] = [labels[1] | {"text": f"both greedy rules {amount(profit)}"}]
    if scene.proof or reference.kind != BEST_SEEN:
        add(reference.name, reference.profit, style.OPTIMUM, "solid", "bottom", 0.01)
    if reference.bound is not None and reference.bound <= 2 * reference.profit:  # else of no use
        add("upper bound", reference.bound, style.OPTIMUM, "dot", "bottom", 1)
        traces[-1] |= {"fill": "tonexty", "fillcolor": style.translucent(style.OPTIMUM, 0.13)}
    return traces, labels
