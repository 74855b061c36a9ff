"""The strings of one iteration side by side, with the cells that an operator just wrote."""

from collections.abc import Sequence

import numpy as np

from nqea.plots import style
from nqea.teaching.commentary import Remark
from nqea.teaching.microscope import Pack

_ROWS = {
    "qubits": "Qubits, P(1)",
    "neighbour": "Neighbour, P(1)",
    "candidate": "Observed",
    "child": "Child",
    "best": "Best",
}
_IN_USE = {
    "neighbour": ("neighbour",),
    "observe": ("neighbour", "candidate"),
    "cross": ("candidate", "child"),
    "keep": ("candidate", "child"),
    "learn": ("candidate",),
}


def strings(names: Sequence[str], remark: Remark) -> style.Figure:
    shown = ("qubits", "best", *_IN_USE.get(remark.line, ()))
    cells = np.full((len(_ROWS), len(names)), np.nan)
    texts = [[""] * len(names) for _ in _ROWS]
    for row, field in enumerate(_ROWS):
        if field in shown:
            value = getattr(remark.moment, field)
            cells[row], digits = (value.chosen, 0) if isinstance(value, Pack) else (value, 2)
            texts[row] = [f"{cell:.{digits}f}" for cell in cells[row]]
    heatmap = {
        "type": "heatmap",
        "x": [style.plain(name) for name in names],
        "y": list(_ROWS.values()),
        "z": cells.tolist(),
        "text": texts,
        "texttemplate": "%{text}",
        "zmin": 0,
        "zmax": 1,
        "colorscale": [[0, "#e4e2ee"], [1, "#6d3fe0"]],
        "showscale": False,
        "xgap": 4,
        "ygap": 10,
    }
    row = list(_ROWS).index(remark.row)
    outline = {"type": "rect", "y0": row - 0.44, "y1": row + 0.44}
    outline |= {"line": {"color": style.NO1, "width": 3}}
    boxes = [outline | {"x0": i - 0.47, "x1": i + 0.47} for i in np.flatnonzero(remark.changed)]
    still = {"showgrid": False, "fixedrange": True, "ticks": ""}
    return style.figure(
        [heatmap],
        style.axis("Items, by own profit / weight", **still),
        style.axis("String", autorange="reversed", **still),
        alt=remark.sentence,
        height=360,
        shapes=boxes,
        hovermode=False,
    )
