"""A chart that plays through a run. The browser gets all frames at once."""

from collections.abc import Mapping, Sequence
from typing import Any

from nqea.plots.encode import to_json
from nqea.plots.style import Figure
from nqea.ui.chart import chart
from nqea.ui.component import component


def playback(figures: Mapping[int, Figure], key: str, *, at_end: bool = False) -> None:
    """``figures`` maps iterations to figures with the same traces and different ``alt`` texts."""
    frames = list(figures.values())
    layouts = _changing([frame["layout"] for frame in frames])
    traces = [_changing(each) for each in zip(*(frame["data"] for frame in frames), strict=True)]
    changes = [
        {"label": f"Iteration {iteration:,}", "layout": layout, "data": data}
        for iteration, layout, *data in zip(figures, layouts, *traces, strict=True)
    ]
    start = len(frames) - 1 if at_end else 0
    data = {"chart": key, "frames": to_json(changes), "start": start}
    component("playback", "ui/learn/playback.js")(key=f"playback-{key}", data=data)
    chart(frames[start], key)


def _changing(parts: Sequence[dict[str, Any]]) -> list[dict[str, Any]]:
    """The parts without the entries that are the same in all of them."""
    names = [name for name in parts[0] if len({to_json(part[name]) for part in parts}) > 1]
    return [{name: part[name] for name in names} for part in parts]
