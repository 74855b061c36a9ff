"""NO3 and Table IV."""

import math
from itertools import product

from nqea.plots.learn.blocks import Block, by, choice, group, lesson, table
from nqea.teaching.demonstrations import turned

_BEFORE = math.pi / 4
_RATE = 0.08 * math.pi
_LEADS = {"The best": 1, "The drawn": -1, "Neither": 0}
_CONTROLS = ("fitter", "drawn", "best")


def outline() -> Block:
    after = {
        (fitter, drawn, best): turned(_BEFORE, drawn, best, lead, _RATE)
        for (fitter, lead), drawn, best in product(enumerate(_LEADS.values()), (1, 0), (0, 1))
    }
    differing = [(fitter, drawn, best) for fitter, drawn, best in after if drawn != best]
    rows = [
        ["Earns more", "Drawn bit", "Best's bit", "Turn"],
        ["Either", "equal", "equal", _turn(after[0, 1, 1])],
        *([[*_LEADS][case[0]], *map(str, case[1:]), _turn(after[case])] for case in differing),
    ]
    dials = {
        case: {"kind": "dial", "degrees": math.degrees(angle), "before": math.degrees(_BEFORE)}
        for case, angle in after.items()
    }
    tables = {
        case: table(rows, 2 + differing.index(case) if case in differing else 1) for case in after
    }
    return lesson(
        "How the qubits learn",
        [
            "After its trials, NQEA draws one knapsack from the qubits themselves, and compares it "
            "with the best so far.",
            "Where the two disagree about an item, the third operator, **NO3**, turns that item's "
            "qubit toward the knapsack that earns more. The size of the turn is the *learning "
            "rate*, Δθ.",
            "Choose a case, and see which way the qubit turns.",
        ],
        group(
            choice("drawn", "Drawn bit", "01"),
            choice("best", "Best's bit", "01"),
            choice("fitter", "Which earns more", _LEADS),
            look="row",
        ),
        group(by(_CONTROLS, dials), by(_CONTROLS, tables), look="pair"),
        note="The table is the paper's Table IV. Its Δθ is 0.001π, and the picture's is 0.08π.",
        fitter=0,
        drawn=0,
        best=1,
    )


def _turn(angle: float) -> str:
    return "none" if angle == _BEFORE else f"Δθ toward {int(angle > _BEFORE)}"
