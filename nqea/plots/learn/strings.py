"""The strings of one iteration side by side, with the cells that were just written."""

import numpy as np

from nqea.plots import style
from nqea.teaching.commentary import Narration, Remark
from nqea.teaching.microscope import Pack

_COLUMNS = {
    "qubits": "Qubits",
    "neighbour": "Neighbour",
    "candidate": "Drawn",
    "child": "Child",
    "best": "Best",
}
_IN_USE = {
    "neighbour": ("neighbour",),
    "observe": ("neighbour", "candidate"),
    "cross": ("candidate", "child"),
    "keep": ("candidate", "child"),
    "learn": ("candidate",),
    "turn": ("candidate",),
}


def strings(narration: Narration, remark: Remark) -> style.Figure:
    """One row an item, and under them each knapsack's weight and profit."""
    size = len(narration.names)
    cells = np.full((len(_COLUMNS), size), np.nan)
    texts = np.full(cells.shape, "", object)
    shown = ("qubits", "best", *_IN_USE.get(remark.line, ()))
    totals, boxes = [], []
    for column, field in enumerate(_COLUMNS):
        if field not in shown:
            continue
        value = getattr(remark.moment, field)
        cells[column], digits = (value.chosen, 0) if isinstance(value, Pack) else (value, 2)
        texts[column] = [f"{cell:.{digits}f}" for cell in cells[column]]
        if isinstance(value, Pack):
            place = {"x": column, "showarrow": False}
            heavy = {"font": {"color": style.ALERT}} if value.weight > narration.capacity else {}
            totals.append(place | heavy | {"y": size, "text": f"<b>{value.weight} kg</b>"})
            totals.append(place | {"y": size + 1, "text": f"<b>{value.profit}</b>"})
        outline = {"type": "rect", "x0": column - 0.46, "x1": column + 0.46}
        outline |= {"line": {"color": style.NO1, "width": 2.5}}
        items = np.flatnonzero(remark.written.get(field, []))
        boxes += [outline | {"y0": item - 0.43, "y1": item + 0.43} for item in items]
    heatmap = {
        "type": "heatmap",
        "z": cells.T.tolist(),
        "text": texts.T.tolist(),
        "texttemplate": "%{text}",
        "textfont": {"size": 13},
        "zmin": 0,
        "zmax": 1,
        "colorscale": [[0, "#e4e2ee"], [1, "#6d3fe0"]],
        "showscale": False,
        "xgap": 6,
        "ygap": 4,
    }
    items_by_row = zip(narration.names, narration.weights, strict=True)
    rows = [f"{style.plain(name)}, {weight} kg" for name, weight in items_by_row]
    rows += [f"<b>Weight (max. {narration.capacity})</b>", "<b>Profit</b>"]
    return style.figure(
        [heatmap],
        _labelled([name * (field in shown) for field, name in _COLUMNS.items()]) | {"side": "top"},
        _labelled(rows) | {"range": [len(rows) - 0.5, -0.5]},
        alt=remark.text,
        height=360,
        shapes=boxes,
        annotations=totals,
        hovermode=False,
    )


def _labelled(labels: list[str]) -> dict[str, object]:
    still = {
        "showgrid": False,
        "zeroline": False,
        "ticks": "",
        "fixedrange": True,
        "automargin": True,
    }
    return still | {"tickvals": list(range(len(labels))), "ticktext": labels, "tickangle": 0}
