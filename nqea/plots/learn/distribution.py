"""A qubit string, and the probability distribution over all knapsacks that it stands for."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.instances.instance import Instance
from nqea.plots import style
from nqea.teaching.demonstrations import all_knapsacks, chances


def distribution(instance: Instance, probabilities: NDArray) -> style.Figure:
    bits, profit, fits = all_knapsacks(instance)
    order = np.lexsort((np.where(fits, -profit, profit), ~fits))
    bits, profit, fits = bits[order], profit[order], fits[order]
    chance, rank = 100 * chances(bits, probabilities), np.arange(1, len(bits) + 1)
    names = np.array([style.plain(label) for label in instance.labels])
    contents = np.array([", ".join(names[row]) or "Nothing" for row in bits])
    groups = (
        ("The optimum", rank == 1, style.OPTIMUM),
        ("Fits", fits & (rank > 1), style.BEST),
        ("Too heavy", ~fits, style.ALERT),
    )
    traces = [
        {
            "type": "bar",
            "name": name,
            "x": rank[members],
            "y": chance[members].round(2),
            "width": 1,
            "text": contents[members],
            "textposition": "none",
            "customdata": profit[members],
            "marker": {"color": colour, "line": {"color": colour, "width": 1.5}},
            "hovertemplate": "%{text}<br>profit %{customdata}, chance %{y:.1f} %<extra></extra>",
        }
        for name, members, colour in groups
    ]
    pointer = {"x": 1, "y": chance[0], "text": f"optimum: {chance[0]:.1f} %", "xanchor": "left"}
    pointer |= {"ax": 24, "ay": 0 if chance[0] > 12 else -60}
    top = max(20, 1.05 * chance.max())
    across = f"All {len(bits)} knapsacks, the best on the left"
    return style.figure(
        [*traces, _qubits(names, probabilities, bits[0])],
        style.axis(across, range=[-2, len(bits) + 2]),
        style.axis("Chance", ticksuffix=" %", range=[0, top], domain=[0, 0.56]),
        alt=f"The chance of each knapsack. The optimum's is {chance[0]:.2f} %.",
        height=440,
        xaxis2={"anchor": "y2", "fixedrange": True, "automargin": True},
        yaxis2=style.axis(
            "Qubits, P(1)", anchor="x2", domain=[0.76, 1], range=[0, 1], dtick=0.5, fixedrange=True
        ),
        annotations=[pointer | {"font": {"color": style.OPTIMUM}, "arrowcolor": style.OPTIMUM}],
        legend={"orientation": "h", "x": 1, "xanchor": "right", "y": 0.56, "yanchor": "bottom"},
        barmode="overlay",
        hovermode="x",
    )


def _qubits(names: NDArray, probabilities: NDArray, in_optimum: NDArray) -> dict[str, Any]:
    return {
        "type": "bar",
        "xaxis": "x2",
        "yaxis": "y2",
        "x": np.char.replace(names, " ", "<br>"),
        "y": probabilities.round(2).clip(0.001),  # a bar of no height would lose its label
        "texttemplate": "%{y:.2f}",
        "textangle": 0,
        "marker": {"color": np.where(in_optimum, style.OPTIMUM, style.GREEDY)},
        "showlegend": False,
        "hoverinfo": "skip",
    }
