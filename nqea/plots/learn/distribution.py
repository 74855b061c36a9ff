"""A qubit string as a probability distribution over all knapsacks."""

import numpy as np
from numpy.typing import NDArray

from nqea.instances.instance import Instance
from nqea.plots import style
from nqea.teaching.demonstrations import all_knapsacks, chances


def distribution(instance: Instance, probabilities: NDArray) -> style.Figure:
    bits, profit, fits = all_knapsacks(instance)
    order = np.lexsort((np.where(fits, -profit, profit), ~fits))
    bits, profit, fits = bits[order], profit[order], fits[order]
    chance, rank = chances(bits, probabilities), np.arange(1, len(bits) + 1)
    names = np.array([style.plain(label) for label in instance.labels])
    contents = np.array([", ".join(names[row]) or "Nothing" for row in bits])
    groups = (
        ("The optimum", rank == 1, style.OPTIMUM),
        ("Fits", fits & (rank > 1), style.BEST),
        ("Too heavy: repair will change it", ~fits, style.GREEDY),
    )
    traces = [
        {
            "type": "bar",
            "name": name,
            "x": rank[members],
            "y": chance[members],
            "width": 1,
            "text": contents[members],
            "textposition": "none",
            "customdata": profit[members],
            "marker": {"color": colour, "line": {"color": colour, "width": 1}},
            "hovertemplate": "%{text}<br>profit %{customdata}, chance %{y:.1%}<extra></extra>",
        }
        for name, members, colour in groups
    ]
    pointer = {"x": 1, "y": chance[0], "text": f"optimum: {chance[0]:.1%}", "xanchor": "left"}
    pointer |= {"ax": 24, "ay": -24 if chance[0] > 0.25 else -120}
    return style.figure(
        traces,
        style.axis(
            f"All {len(bits)} knapsacks: those that fit first, best first",
            range=[-2, len(bits) + 2],
        ),
        style.axis("Chance of being observed", tickformat=".0%", range=[0, max(0.5, chance.max())]),
        alt=f"The chance of each knapsack. The optimum's is {chance[0]:.1%}.",
        height=340,
        annotations=[pointer | {"font": {"color": style.OPTIMUM}, "arrowcolor": style.OPTIMUM}],
        barmode="overlay",
        hovermode="x",
    )
