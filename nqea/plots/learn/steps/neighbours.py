"""NO1 against NO2."""

import math
from collections.abc import Mapping

import numpy as np

from nqea.files.samples import sample
from nqea.plots import style
from nqea.plots.learn.blocks import Block, by, chart, group, later, lesson, text
from nqea.teaching.demonstrations import Neighbours, neighbours
from nqea.teaching.lessons import SAMPLE

PARTS = 1
_TRIALS = 150
_SURE = range(50, 101)
_COLOURS = {"NO1": style.NO1, "NO2": style.NO2}


def outline() -> Block:
    slider = {"kind": "slider", "name": "sure", "min": _SURE[0], "max": _SURE[-1], "unit": "%"}
    return lesson(
        "Explore, or exploit?",
        [
            "In each *trial*, NQEA moves a copy of the qubits, called a *neighbour*, and observes "
            "it. Two *neighbourhood operators*, or NO for short, make such copies.",
            "[NO1](no1) explores: it moves each qubit toward 0 or 1 at random. [NO2](no2) "
            "exploits: it moves each toward the best knapsack so far.",
            "Make the qubits surer. NO2 closes in on the best knapsack, while NO1 keeps its "
            "distance.",
        ],
        slider | {"label": "How sure the qubits are of the best knapsack"},
        later("NO1 and NO2"),
        note="The quarter circle shows where one qubit is moved to, if the best knapsack packs its "
        f"item. The chart shows the knapsacks that {_TRIALS} neighbours of each kind give, on 100 "
        "items.",
        sure=80,
    )


def part(_: int) -> Block:
    fans, landings, remarks = {}, {}, {}
    for sure in _SURE:
        angle = math.asin(math.sqrt(sure / 100))
        found = neighbours(sample(SAMPLE), angle, _TRIALS)
        dots = {name.lower(): np.degrees(each.angles).round(1) for name, each in found.items()}
        no1, no2 = (each.distance.mean() for each in found.values())
        fans[sure] = {"kind": "dial", "degrees": math.degrees(angle), "dots": dots}
        landings[sure] = chart("landings", _landings(found))
        remarks[sure] = text(
            f"On average, [NO1](no1) lands **{no1:.0f}** items from the best knapsack, and "
            f"[NO2](no2) lands **{no2:.0f}** from it.",
            "remark",
        )
    return group(group(by("sure", fans), by("sure", landings), look="pair"), by("sure", remarks))


def _landings(found: Mapping[str, Neighbours]) -> style.Figure:
    traces = [
        {
            "mode": "markers",
            "name": name,
            "x": each.distance.astype(int),
            "y": each.profit_share.round(3),
            "marker": {"color": _COLOURS[name], "size": 8, "opacity": 0.6},
        }
        for name, each in found.items()
    ]
    means = " and ".join(f"{each.distance.mean():.0f} ({name})" for name, each in found.items())
    return style.figure(
        traces,
        style.axis("Items that differ from the best knapsack", range=[-1, 60]),
        style.axis("Profit, as a share of the best's", range=[0.6, 1.03], tickformat=".0%"),
        alt=f"Solutions land on average {means} items from the best.",
        height=380,
    )
