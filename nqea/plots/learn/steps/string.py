"""A qubit string, and the probability distribution over all knapsacks that it stands for."""

import numpy as np
from numpy.typing import NDArray

from nqea.files.samples import sample
from nqea.plots import style
from nqea.plots.captions import of_results
from nqea.plots.learn.blocks import Block, later, lesson, player
from nqea.plots.learn.frames import bars, iterations_until, played_bars
from nqea.running.start import solve
from nqea.solver.options import APP_PRESET
from nqea.teaching.demonstrations import all_knapsacks, chances
from nqea.words import percent

PARTS = 1


def outline() -> Block:
    return lesson(
        "Eight qubits give 256 knapsacks a chance",
        [
            "With one qubit for each item, *every* knapsack has some chance of being drawn. The "
            "qubits start by leaning toward the diagonal greedy's knapsack.",
            "In each *iteration*, NQEA draws some knapsacks, keeps the best so far, and turns the "
            "qubits a little. The next steps show how.",
            "Press Run, and watch the chance move to the optimum and its items.",
        ],
        later("String", kind="player"),
        note="A knapsack's chance is a product: P(1) for each item in it, and 1 − P(1) for each "
        "item left out. A draw that is too heavy is *repaired* by dropping its least valuable "
        "items. Any room left is then *refilled*.",
    )


def part(_: int) -> Block:
    trip = sample("tiny")
    result = solve(trip, APP_PRESET)
    bits, profit, fits = all_knapsacks(trip)
    order = np.lexsort((np.where(fits, -profit, profit), ~fits))
    bits, profit, fits = bits[order], profit[order], fits[order]
    shown = iterations_until(result.iterations)
    ones, best = result.probabilities[shown], result.history["best_profit"].to_numpy()
    chance = 100 * np.array([chances(bits, row) for row in ones])
    names = np.array([style.plain(label) for label in trip.labels])
    leaning = [f"{np.sum((row > 0.5) == bits[0])} of 8 lean the optimum's way" for row in ones]
    likeliest = [f"The likeliest earns {profit[row.argmax()]}" for row in chance]
    kinds = np.r_[0, np.where(fits[1:], 1, 2)]
    panels = [
        bars("The qubits", _qubits(names), ones, ~bits[0], leaning),
        bars("The knapsacks", _knapsacks(names, bits, profit, chance), chance, kinds, likeliest),
    ]
    figures = {
        "The optimum's chance": [*map(percent, chance[:, 0])],
        "Too heavy": [*map(percent, chance[:, ~fits].sum(axis=1))],
        "Best profit so far": [*map(str, best[shown])],
    }
    conclusion = (
        f"The optimum's chance went from {percent(chance[0, 0])} to {percent(chance[-1, 0])}. The "
        f"run's best knapsack, found at iteration {best.argmax()}, earns {result.profit}, and the "
        f"optimum {profit[0]}."
    )
    return player(played_bars(shown, panels, figures, conclusion, of_results([result])))


def _qubits(names: NDArray) -> style.Figure:
    bar = {"type": "bar", "x": np.char.replace(names, " ", "<br>")}
    values = {"mode": "text", "x": bar["x"], "y": np.full(len(names), 1.17), "showlegend": False}
    groups = {"In the optimum": style.OPTIMUM, "Left out": style.GREEDY}
    return style.figure(
        [*(bar | {"name": name, "marker": {"color": c}} for name, c in groups.items()), values],
        style.axis("", fixedrange=True),
        style.axis("P(1)", range=[0, 1.35], dtick=0.5, fixedrange=True),
        alt="",
        height=150,
        hovermode=False,
        barmode="overlay",
    )


def _knapsacks(names: NDArray, bits: NDArray, profit: NDArray, chance: NDArray) -> style.Figure:
    bar = {
        "type": "bar",
        "x": np.arange(1, len(bits) + 1),
        "hovertext": [
            f"{', '.join(names[row]) or 'Nothing'}<br>profit {earned}"
            for row, earned in zip(bits, profit, strict=True)
        ],
        "hovertemplate": "%{hovertext}, chance %{y:.1f} %<extra></extra>",
    }
    groups = {"The optimum": style.OPTIMUM, "Fits": style.BEST, "Too heavy": style.ALERT}
    return style.figure(
        [bar | {"name": name, "width": 2, "marker": {"color": c}} for name, c in groups.items()],
        style.axis(f"All {len(bits)} knapsacks, the best on the left", range=[-2, len(bits) + 2]),
        style.axis("Chance", ticksuffix=" %", range=[0, 1.05 * chance.max()]),
        alt="",
        height=195,
        barmode="overlay",
        hovermode="x",
    )
