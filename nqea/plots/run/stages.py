"""The stages and the mid-run changes, as marks on a chart along the iterations."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import Any

from nqea.plots import style
from nqea.plots.run.scene import Scene
from nqea.solver.option_text import describe
from nqea.solver.options import STAGES

Marks = tuple[list[dict[str, Any]], list[dict[str, Any]]]  # shapes and annotations

_LONGEST_LABEL = 28


def stage_marks(scene: Scene, axis_length: int) -> Marks:
    """Alternate shading, each stage headed by its NO1 : NO2 ratio where there is room."""
    shapes, labels = [], []
    for stage, start, end in _stages(scene):
        moment = start if end <= scene.iteration else scene.iteration  # over, or not yet
        share = 100 * scene.settings_at(moment).no1_share[stage]
        ratio = f'<span style="color:{style.NO1}">{share:.0f}</span> : '
        ratio += f'<span style="color:{style.NO2}">{100 - share:.0f}</span>'
        if end - start >= axis_length / 9:
            place = {"x": (start + end) / 2, "y": 1, "yanchor": "bottom"}
            labels.append(_label(f"<b>{ratio}</b>", f"Stage {stage + 1}, NO1 : NO2") | place)
        if stage % 2:
            shade = {"fillcolor": style.translucent(style.GREEDY, 0.08), "line": {"width": 0}}
            shapes.append(_upright("rect", start, end) | shade | {"layer": "below"})
    return shapes, labels


def change_marks(scene: Scene, axis_length: int) -> Marks:
    """A line for each change. Those too close to label apart share the last one's label."""
    shapes, labels = [], []
    moments = [(at, list(made)) for at, made in groupby(scene.changes, lambda c: c.iteration)]
    latest: dict[str, str] = {}
    for number, (iteration, changes) in enumerate(moments, 1):
        line = {"color": style.ALERT, "width": 1, "dash": "dash"}
        shapes.append(_upright("line", iteration, iteration) | {"line": line})
        latest |= {change.option: describe(change.option, change.after) for change in changes}
        if number == len(moments) or moments[number][0] - iteration > axis_length / 25:
            text, latest = ", ".join(latest.values()), {}
            short = text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"
            place = {"x": iteration, "xanchor": "right", "y": 0.1, "yanchor": "bottom"}
            look = {"textangle": -90, "font": {"color": style.ALERT}}
            labels.append(_label(short, f"From iteration {iteration:,}: {text}") | place | look)
    return shapes, labels


def _stages(scene: Scene) -> Iterator[tuple[int, int, int]]:
    """Each stage with its first and last iteration. A new iteration limit divides them anew."""
    limits = [change.iteration for change in scene.changes if change.option == "iterations"]
    for since, until in pairwise([0, *limits, scene.planned_iterations]):
        planned = scene.settings_at(since).iterations or 0
        for stage in range(STAGES):
            start, end = (-(-planned * (stage + side) // STAGES) for side in (0, 1))
            if max(start, since) < min(end, until):
                yield stage, max(start, since), min(end, until)


def _upright(kind: str, start: int, end: int) -> dict[str, Any]:
    return {"type": kind, "x0": start, "x1": end, "yref": "paper", "y0": 0, "y1": 1}


def _label(text: str, hover: str) -> dict[str, Any]:
    return {"text": text, "hovertext": hover, "showarrow": False, "yref": "paper"}
