"""NO1 against NO2."""

import math

import numpy as np

from nqea.files.samples import sample
from nqea.plots.captions import captioned
from nqea.plots.learn.blocks import Block, by, chart, group, later, lesson, text
from nqea.plots.run.cloud import cloud_of, extent_of
from nqea.teaching.demonstrations import neighbours
from nqea.teaching.lessons import SAMPLE
from nqea.teaching.observed import median_distance

PARTS = 1
_TRIALS = 150
_SURE = range(50, 101)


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
    instance, angles = sample(SAMPLE), {sure: math.asin(math.sqrt(sure / 100)) for sure in _SURE}
    found = {sure: neighbours(instance, angle, _TRIALS) for sure, angle in angles.items()}
    extent = np.max([extent_of(each.trials, instance.size) for each in found.values()], axis=0)
    fans, landings, remarks = {}, {}, {}
    for sure, (sent, trials) in found.items():
        dots = {name: np.degrees(each).round(1) for name, each in sent.items()}
        no1, no2 = (median_distance(each) for each in trials.fair.by_source().values())
        fans[sure] = {"kind": "dial", "degrees": math.degrees(angles[sure]), "dots": dots}
        figure = cloud_of(trials, extent, height=380, fading=False)
        caption = f"{instance.name}. Qubits that are {sure} % sure of the marginal greedy solution."
        landings[sure] = chart("landings", captioned(figure, "Where the trials land", caption))
        remarks[sure] = text(
            f"A typical trial of [NO1](no1) lands **{no1}** items from the best knapsack, and one "
            f"of [NO2](no2) lands **{no2}** from it.",
            "remark",
        )
    return group(group(by("sure", fans), by("sure", landings), look="pair"), by("sure", remarks))
