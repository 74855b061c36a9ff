"""The qubits of several runs against the optimum's bits, at one iteration."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.plots import style
from nqea.teaching.learning import Learning
from nqea.words import percent

_TITLE = {"xref": "paper", "x": 0, "xanchor": "left", "align": "left", "showarrow": False}
_TITLE |= {"yref": "paper", "yanchor": "bottom", "yshift": 3}


def against_optimum(
    runs: Mapping[str, Learning], packed: NDArray[np.bool_], iteration: int
) -> style.Figure:
    """One panel a run. A bar goes up from one half if its qubit leans toward packing the item."""
    traces: list[dict[str, Any]] = []
    axes, titles, said = {}, [], []
    for panel, (name, run) in enumerate(runs.items()):
        number, row = str(panel + 1) * (panel > 0), run.row(iteration)
        right, top = run.right[row], 1 - panel / len(runs) - 0.32 / len(runs)
        lean = (np.where(packed, right, 1 - right) - 0.5).round(2)
        groups = ((right >= 0.5, style.OPTIMUM), (right < 0.5, style.ALERT))
        traces += [
            {
                "type": "bar",
                "yaxis": f"y{number}",
                "y": np.where(members, lean, 0),
                "marker": {"color": colour, "line": {"width": 0}},
            }
            for members, colour in groups
        ]
        ticks = {"tickvals": [-0.5, 0, 0.5], "ticktext": ["0", "½", "1"], "range": [-0.5, 0.5]}
        domain = [1 - (panel + 1) / len(runs), top]
        axes[f"yaxis{number}"] = style.axis("P(1)", domain=domain, fixedrange=True, **ticks)
        wrong, locked = run.wrong(iteration), run.locked_wrong(iteration)
        state = f"{wrong} wrong, {locked} of them locked in. Gap {percent(run.gap[row])}"
        titles.append(_TITLE | {"text": f"<b>{name}</b><br>{state}", "y": top})
        said.append(f"{name}: {state}.")
    divide = int(packed.sum()) - 0.5
    halves = {
        "tickvals": [divide / 2, (divide + packed.size) / 2],
        "ticktext": ["Items in the optimum", "Items left out"],
    }
    line = {"color": style.GREEDY, "dash": "dot", "width": 1}
    return style.figure(
        traces,
        style.axis("", anchor=f"y{len(runs)}", fixedrange=True, tickangle=0, **halves),
        axes.pop("yaxis"),
        alt=f"Iteration {iteration}. {' '.join(said)}",
        height=170 * len(runs) + 40,
        annotations=titles,
        shapes=[
            {"type": "line", "x0": divide, "x1": divide, "y0": -0.5, "y1": 0.5, "line": line}
            | {"yref": trace["yaxis"]}
            for trace in traces[::2]
        ],
        barmode="overlay",
        bargap=0.15,
        hovermode=False,
        showlegend=False,
        **axes,
    )
