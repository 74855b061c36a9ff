"""Table II, one change at a time."""

from typing import Any

from nqea.instances.samples import sample
from nqea.plots.learn.blocks import Block, button, by, group, later, lesson, table, text
from nqea.teaching.commentary import FIRST_SEED, LINES, Narration, Remark, narrated_iteration
from nqea.teaching.microscope import Pack

PARTS = 8
_COLUMNS = {
    "qubits": "Qubits",
    "neighbour": "Neighbour",
    "candidate": "Drawn",
    "child": "Child",
    "best": "Best",
}
_IN_USE = {  # beside the qubits and the best
    "neighbour": ("neighbour",),
    "observe": ("neighbour", "candidate"),
    "cross": ("candidate", "child"),
    "keep": ("candidate", "child"),
    "learn": ("candidate",),
    "turn": ("candidate",),
}


def outline() -> Block:
    return lesson(
        "One iteration under the microscope",
        [
            "This is the solver's own loop, halted whenever something changes. Two parts are new.",
            "*Crossover* makes a *child* of two knapsacks: a copy of the best, with one stretch of "
            "items taken from the other. The child may join the good parts of both.",
            "*Step 12* is a short cut. If NO1 and NO2 have each found a new best with a neighbour "
            "that was all but sure of an item, and the qubit agrees, it becomes as sure.",
            "Go on, one change at a time.",
        ],
        later("Iteration", "draws"),
        note="Qubits are shown as P(1), and [outlined](no1) cells have just been written. To keep "
        "it short there are two trials in place of ten, and the learning rate is 0.02π. The first "
        "draws were chosen to show every part at work; most iterations do less.",
        draws=0,
        moment=0,
    )


def part(number: int) -> Block:
    narration = narrated_iteration(sample("tiny"), FIRST_SEED + number)
    remarks = dict(enumerate(narration.remarks))
    last = len(remarks) - 1
    back = {at: button("Previous", set={"moment": at - 1}) for at in remarks}
    back[0] = button("Previous")
    on = {at: button("Go on", "primary", set={"moment": at + 1}) for at in remarks}
    on[last] = button("Again, with new draws", set={"moment": 0}, add={"draws": 1})
    counts = {at: text(f"{at + 1} of {last + 1}", "note") for at in remarks}
    said = {at: text(remark.text, "remark tall") for at, remark in remarks.items()}
    strings = {at: _strings(narration, remark) for at, remark in remarks.items()}
    rows = [["The paper's Table II", "Step"], *LINES.values()]
    lines = {at: table(rows, 1 + [*LINES].index(remark.line)) for at, remark in remarks.items()}
    return group(
        group(by("moment", back), by("moment", on), by("moment", counts), look="row"),
        by("moment", said),
        group(by("moment", strings), by("moment", lines), look="pair wide-left"),
    )


def _strings(narration: Narration, remark: Remark) -> Block:
    """One row an item, and under them each knapsack's weight and profit."""
    items = zip(narration.names, narration.weights, strict=True)
    names = ["", *(f"{name}, {weight} kg" for name, weight in items)]
    names += [f"Weight (max. {narration.capacity})", "Profit"]
    shown = ("qubits", "best", *_IN_USE.get(remark.line, ()))
    columns = [
        [title, *_cells(remark, field, narration.capacity)] if field in shown else [""] * len(names)
        for field, title in _COLUMNS.items()
    ]
    return table(list(zip(names, *columns, strict=True)), look="strings")


def _cells(remark: Remark, field: str, capacity: int) -> list[Any]:
    value = getattr(remark.moment, field)
    values, digits, totals = value, 2, list[Any](["", ""])
    if isinstance(value, Pack):
        weight = {"text": f"{value.weight} kg", "look": "heavy" * (value.weight > capacity)}
        values, digits, totals = value.chosen, 0, [weight, str(value.profit)]
    written = remark.written.get(field, [False] * len(values))
    return [
        {"text": f"{each:.{digits}f}", "shade": round(float(each), 2), "look": "new" * bool(new)}
        for each, new in zip(values, written, strict=True)
    ] + totals
