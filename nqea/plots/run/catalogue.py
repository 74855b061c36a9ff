"""The charts of a run, as the page and the exported file both show them."""

from collections.abc import Callable
from typing import NamedTuple

from nqea.plots.run.convergence import convergence
from nqea.plots.run.operators import improvements
from nqea.plots.run.qubits import qubit_history, qubits_now, settling
from nqea.plots.run.scene import Scene
from nqea.plots.story import story_figure
from nqea.plots.style import Figure


class View(NamedTuple):
    title: str
    help: str
    draw: Callable[[Scene, bool], Figure]  # the flag asks for the log gap scale


VIEWS = {
    "best-profit": View(
        "Best profit",
        "Dots are improvements: orange from NO1, blue from NO2, diamonds after crossover. "
        "Each stage is headed by its NO1 : NO2 ratio. Drag to zoom, double-click to zoom out.",
        convergence,
    ),
    "qubits-now": View(
        "Qubits now",
        "Each item has one qubit: the chance that the item is picked when the qubits are observed.",
        lambda scene, _: qubits_now(scene),
    ),
    "qubit-history": View(
        "Qubits over the run",
        "One row a qubit. They start at 0.8 for the greedy solution's items and 0.2 for the "
        "others. Slow fades are learning; sudden jumps are step 12, or hybrid reopening them.",
        lambda scene, _: qubit_history(scene),
    ),
    "improvements": View(
        "Who found the improvements",
        "Every trial observes a neighbour of the qubits (NO1 or NO2), repairs the solution and "
        "crosses it with the best. The qubits themselves are observed once an iteration. "
        "In hybrid, local search takes the place of crossover.",
        lambda scene, _: improvements(scene),
    ),
    "settling": View(
        "Settling",
        "A qubit has settled when its P(1) is below 0.02 or above 0.98.",
        lambda scene, _: settling(scene),
    ),
}


def story_of(scene: Scene) -> Figure | None:
    """The best solution on the instance's map or graph, if it has one."""
    return story_figure(scene.instance, scene.best.selected)
