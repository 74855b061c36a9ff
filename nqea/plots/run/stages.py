"""The stages and the mid-run changes, as marks on a chart along the iterations."""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import Any

from nqea.plots import style
from nqea.plots.run.scene import Scene
from nqea.solver.option_text import describe
from nqea.solver.schedule import stage_start, stages_of

Marks = tuple[list[dict[str, Any]], list[dict[str, Any]]]  # shapes and annotations

_LONGEST_LABEL = 28


def stage_marks(scene: Scene) -> Marks:
    """Alternate shading, each stretch of one NO1 share headed by it where there is room."""
    shapes, labels = list[dict[str, Any]](), list[dict[str, Any]]()
    for number, (share, stages) in enumerate(groupby(_stages(scene), lambda stage: stage[0])):
        (_, start, end), *others = stages
        end = others[-1][2] if others else end
        if _along(scene, end) - _along(scene, start) >= 1 / 11:
            middle = (_place(scene, start) + _place(scene, end)) / 2
            text = f"{'NO1 ' * (not labels)}{100 * share:.3g} %"
            about = f"NO1 {100 * share:.3g} % from iteration {start:,} to {end:,}"
            look = {"x": middle, "y": 1, "yanchor": "bottom", "font": {"color": style.NO1}}
            look["xshift"] = 0 if labels else -10  # the first is longer than its neighbour allows
            labels.append(_label(text, about) | look)
        if number % 2:
            shade = {"fillcolor": style.translucent(style.GREEDY, 0.08), "line": {"width": 0}}
            shapes.append(_upright("rect", start, end) | shade | {"layer": "below"})
    return shapes, labels


def change_marks(scene: Scene) -> Marks:
    """A line for each change. Those too close to label apart share the last one's label."""
    shapes, labels = [], []
    moments = [(at, list(made)) for at, made in groupby(scene.changes, lambda c: c.iteration)]
    latest: dict[str, str] = {}
    for number, (iteration, changes) in enumerate(moments, 1):
        line = {"color": style.ALERT, "width": 1.5, "dash": "dash"}
        shapes.append(_upright("line", iteration, iteration) | {"line": line})
        latest |= {change.option: describe(change.option, change.after) for change in changes}
        last = number == len(moments)
        if last or _along(scene, moments[number][0]) - _along(scene, iteration) > 1 / 25:
            text, latest = ", ".join(latest.values()), {}
            short = text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"
            place = {
                "x": _place(scene, iteration),
                "xanchor": "left" if _along(scene, iteration) < 0.9 else "right",
                "y": 0.1,
                "yanchor": "bottom",
            }
            look = {"textangle": -90, "font": {"color": style.ALERT}}
            labels.append(_label(short, f"From iteration {iteration:,}: {text}") | place | look)
    return shapes, labels


def _stages(scene: Scene) -> Iterator[tuple[float, int, int]]:
    """Each stage's NO1 share, start and end. A new ratio or iteration limit divides a stage."""
    cuts = [c.iteration for c in scene.changes if c.option in ("iterations", "no1_share")]
    for since, until in pairwise([0, *cuts, scene.axis_length]):
        settings = scene.settings_at(since)
        planned, shares = settings.iterations or 0, stages_of(settings.no1_share)
        for stage, share in enumerate(shares):
            start, end = (stage_start(stage + side, len(shares), planned) for side in (0, 1))
            if max(start, since) < min(end, until):
                yield share, max(start, since), min(end, until)


def _place(scene: Scene, iteration: int) -> float:
    """Where an annotation goes: on a log axis, Plotly wants the logarithm."""
    return math.log10(max(iteration, 1)) if scene.log_iterations else iteration


def _along(scene: Scene, iteration: int) -> float:
    """The share of the axis that lies before this iteration."""
    return _place(scene, iteration) / _place(scene, max(scene.axis_length, 2))


def _upright(kind: str, start: int, end: int) -> dict[str, Any]:
    return {"type": kind, "x0": start, "x1": end, "yref": "paper", "y0": 0, "y1": 1}


def _label(text: str, hover: str) -> dict[str, Any]:
    return {"text": text, "hovertext": hover, "showarrow": False, "yref": "paper"}
