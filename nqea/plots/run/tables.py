"""A run in words and tables."""

from typing import TYPE_CHECKING

from nqea.files.tables.sheet import defused
from nqea.instances.units import Number
from nqea.kernels.solution import Solution
from nqea.plots.run.scene import Scene
from nqea.solver.result import STOPS, Result
from nqea.words import amount, percent

if TYPE_CHECKING:
    import pandas as pd


def outcome(result: Result) -> str:
    """Where the run stands and, if it is over, why it stopped."""
    if result.stop_reason is None:
        return f"Paused at iteration {result.iterations:,}."
    return (
        f"Stopped at iteration {result.iterations:,}: {STOPS[result.stop_reason]}. "
        f"Search time {result.seconds:.2g} s."
    )


def gain_over(profit: Number, baseline: Number) -> str:
    if not baseline:
        return f"+{amount(profit)}"
    return percent(100 * (profit - baseline) / baseline, sign="+")


def against_greedy(scene: Scene) -> list[list[str]]:
    """A header and rows that set the best solution beside both greedy ones."""
    rules = ("marginal", "diagonal")
    solutions = [scene.best, *(scene.greedy[rule] for rule in rules)]
    ours, *theirs = (set(solution.selected) for solution in solutions)
    capacity = scene.instance.capacity

    def used(solution: Solution) -> str:
        return f"{100 * solution.weight / capacity:.1f} %" if capacity else "–"

    return [
        ["Measure", "NQEA", *(f"{rule.title()} greedy" for rule in rules)],
        ["Profit", *(amount(solution.profit) for solution in solutions)],
        [
            "NQEA's gain",
            "",
            *(gain_over(scene.best.profit, other.profit) for other in solutions[1:]),
        ],
        ["Capacity used", *map(used, solutions)],
        ["Items", *(f"{len(solution.selected):,}" for solution in solutions)],
        ["NQEA added", "", *(f"{len(ours - items):,}" for items in theirs)],
        ["NQEA dropped", "", *(f"{len(items - ours):,}" for items in theirs)],
    ]


def chosen_items(scene: Scene, solution: Solution | None = None) -> "pd.DataFrame":
    """Those of the scene's best solution, or of another one on its instance."""
    import pandas as pd  # slow to load, and the first screen does without it

    instance, items = scene.instance, (solution or scene.best).selected
    table = pd.DataFrame({"Item": items})
    if instance.item_names:
        table["Name"] = [instance.item_names[item] for item in items]
    table["Weight"] = instance.weights[items]
    table["Own profit"] = instance.item_profits[items]
    for rule, found in scene.greedy.items():
        table[f"In {rule} greedy"] = table["Item"].isin(found.selected)
    return table


def chosen_items_csv(scene: Scene, solution: Solution | None = None) -> bytes:
    table = chosen_items(scene, solution)
    if "Name" in table:
        table["Name"] = table["Name"].map(defused)
    return as_csv(table)


def as_csv(table: "pd.DataFrame") -> bytes:
    """With the byte-order mark that Excel needs to read the file as UTF-8."""
    return table.to_csv(index=False).encode("utf-8-sig")
