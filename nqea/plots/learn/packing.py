"""A tiny instance as a ring of items, with the pairs that a selection earns."""

from collections.abc import Collection
from typing import Any

import numpy as np

from nqea.instances.instance import Instance
from nqea.plots import style


def pair_ring(instance: Instance, selected: Collection[int]) -> style.Figure:
    """Only the items can be clicked, and a clicked point's number is its item's."""
    turn = np.pi / 2 - 2 * np.pi * (np.arange(instance.size) + 0.5) / instance.size
    x, y = np.cos(turn), np.sin(turn)
    pairs = instance.pair_units().tocoo()
    traces: list[dict[str, Any]] = []
    labels = []
    for one, other, profit in zip(pairs.row, pairs.col, pairs.data, strict=True):
        earned = one in selected and other in selected
        line = {"color": style.OPTIMUM if earned else style.FAINT, "width": 5 if earned else 1.5}
        ends = [one, other]
        traces.append({"mode": "lines", "x": x[ends], "y": y[ends], "line": line})
        traces[-1]["hoverinfo"] = "skip"
        labels.append(
            {
                "x": 0.68 * x[one] + 0.32 * x[other],
                "y": 0.68 * y[one] + 0.32 * y[other],
                "text": f"+{profit}",
                "showarrow": False,
                "bgcolor": style.OPTIMUM if earned else "#6b7280",
                "font": {"color": "white"},
            }
        )
    items = zip(instance.labels, instance.weights, instance.item_profits, strict=True)
    traces.append(
        {
            "mode": "markers+text",
            "x": x,
            "y": y,
            "text": [f"<b>{style.plain(name)}</b><br>{w} kg, +{own}" for name, w, own in items],
            "textposition": [_outward(*place) for place in zip(x, y, strict=True)],
            "cliponaxis": False,
            "hoverinfo": "none",  # no label, but clicks count
            "marker": {
                "size": 14 + 4 * instance.weights,
                "color": [style.BEST if i in selected else style.GREEDY for i in range(x.size)],
                "opacity": 1,
            },
        }
    )
    hidden = {"visible": False, "range": [-1.3, 1.3], "fixedrange": True}
    packed = ", ".join(instance.labels[item] for item in selected) or "nothing"
    return style.figure(
        traces,
        hidden | {"range": [-1.9, 1.7]},
        hidden,
        alt=f"The items, joined where a pair earns a profit. Packed: {packed}.",
        height=400,
        annotations=labels,
        showlegend=False,
        hoverdistance=45,
        dragmode=False,
    )


def _outward(x: float, y: float) -> str:
    if abs(x) > abs(y):
        return "middle right" if x > 0 else "middle left"
    return "top center" if y > 0 else "bottom center"
