"""Table II, one change at a time."""

from typing import Any

from nqea.files.samples import sample
from nqea.plots.learn.blocks import Block, button, by, group, later, lesson, table, text
from nqea.teaching.commentary import FIRST_SEED, LINES, Narration, Remark, narrated_iteration
from nqea.teaching.microscope import Pack

PARTS = 8
_TITLES = {
    "qubits": "Qubits",
    "neighbour": "Neigh\N{SOFT HYPHEN}bour",
    "kept_no1": "Kept NO1",
    "kept_no2": "Kept NO2",
    "candidate": "Drawn",
    "child": "Child",
    "best": "Best",
}
_IN_USE = {  # the three columns between the qubits and the best
    "start": ("", "", ""),
    "neighbour": ("neighbour", "", ""),
    "observe": ("neighbour", "candidate", ""),
    "cross": ("", "candidate", "child"),
    "keep": ("", "candidate", "child"),
    "learn": ("", "candidate", ""),
    "turn": ("", "candidate", ""),
    "reinforce": ("kept_no1", "kept_no2", ""),
}


def outline() -> Block:
    return lesson(
        "One iteration under the microscope",
        [
            "This is the solver's own loop, halted at each change. Two parts are new.",
            "*Crossover* makes a *child*: a copy of the best, with one stretch of items from the "
            "drawn knapsack. It may join the good parts of both.",
            "*Step 12* is a short cut. NO1 and NO2 each keep their last neighbour that found a "
            "new best. If both are over 98 % sure of an item, its qubit may jump to their value.",
            "Go on, one change at a time.",
        ],
        later("Iteration", "draws"),
        note="Qubits are shown as P(1), and [outlined](no1) cells have just been written. Here "
        "there are two trials in place of ten, and Δθ is 0.02π. The first draws were picked from "
        "thousands to show every part at work; most iterations do less.",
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
    lines = {
        at: table(rows, 1 + [*LINES].index(each.line), "steps") for at, each in remarks.items()
    }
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
    columns = [
        [_TITLES[field], *_cells(remark, field, narration.capacity)] if field else [""] * len(names)
        for field in ("qubits", *_IN_USE[remark.line], "best")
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
