"""The qubits of three runs against the optimum's bits."""

import numpy as np
from numpy.typing import NDArray

from nqea.files.samples import sample
from nqea.plots import style
from nqea.plots.learn.blocks import Block, button, later, lesson, player
from nqea.plots.learn.frames import Part, bars, iterations_until, played_bars
from nqea.solver.options import APP_PRESET
from nqea.teaching.learning import RATES, Learning, learning, ranked
from nqea.teaching.lessons import SAMPLE
from nqea.words import percent

PARTS = 5
_FIRST_SEED = 5


def outline() -> Block:
    return lesson(
        "Do the qubits learn the optimum?",
        [
            "Each bar is one of 100 qubits. It is [right](good) if it leans the way of the "
            "optimum, which the search never sees, and [wrong](bad) if not.",
            "Slow qubits keep the greedy start's mistakes. Fast ones lock in the mistakes of an "
            "early solution. At the paper's rate most turn round, and the close calls stay open.",
            "Press Run to play the three runs from their start.",
        ],
        later("Why it works", "seed", kind="player"),
        aside=button("Try another seed", add={"seed": 1}),
        note="The close calls stand near the dotted line. A qubit is locked in once it is 98 % "
        "sure. The instance is the paper's with 100 items.",
        seed=0,
    )


def part(number: int) -> Block:
    instance, seed = sample(SAMPLE), _FIRST_SEED + number
    packed = ranked(instance)[1]
    runs = {name: learning(instance, seed, options) for name, options in RATES.items()}
    shown = iterations_until(max(len(run.gap) for run in runs.values()) - 1)
    panels = [_panel(name, run, packed, shown) for name, run in runs.items()]
    gaps = {
        f"Gap at {name.split()[-1]}": [percent(run.gap[run.row(at)]) for at in shown]
        for name, run in runs.items()
    }
    (slow, paper, fast), end = runs.values(), shown[-1]
    conclusion = (
        f"With seed {seed}, the runs start with {slow.wrong(0)} wrong qubits. The slow run ends "
        f"with {slow.wrong(end)}, the paper's rate with {paper.wrong(end)}, and the fast run "
        f"with {fast.wrong(end)}, of which {fast.locked_wrong(end)} are locked in. One seed can be "
        "luck, so try another."
    )
    caption = f"{instance.name}. NQEA, preset {APP_PRESET}; seed {seed}."
    return player(played_bars(shown, panels, gaps, conclusion, caption), at_end=True)


def _panel(name: str, run: Learning, packed: NDArray, shown: NDArray) -> Part:
    """A bar goes up from one half if its qubit leans toward packing the item."""
    right = run.right[[run.row(at) for at in shown]]
    said = [f"{run.wrong(at)} wrong, {run.locked_wrong(at)} of them locked in" for at in shown]
    divide = int(packed.sum()) - 0.5
    halves = {
        "tickvals": [divide / 2, (divide + packed.size) / 2],
        "ticktext": ["Items in the optimum", "Items left out"],
    }
    ticks = {"tickvals": [-0.5, 0, 0.5], "ticktext": ["0", "½", "1"], "range": [-0.5, 0.5]}
    line = {"color": style.GREEDY, "dash": "dot", "width": 1}
    figure = style.figure(
        [{"type": "bar", "marker": {"color": colour}} for colour in (style.OPTIMUM, style.ALERT)],
        style.axis("", fixedrange=True, tickangle=0, **halves),
        style.axis("P(1)", fixedrange=True, **ticks),
        alt="",
        height=100,
        shapes=[{"type": "line", "x0": divide, "x1": divide, "y0": -0.5, "y1": 0.5, "line": line}],
        barmode="overlay",
        bargap=0.15,
        hovermode=False,
    )
    return bars(name, figure, np.where(packed, right, 1 - right) - 0.5, right < 0.5, said)
