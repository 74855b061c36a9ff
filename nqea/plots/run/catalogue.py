"""The charts of a run, as the page and the exported file both show them."""

from collections.abc import Callable
from typing import NamedTuple

from nqea.plots.run.cloud import cloud
from nqea.plots.run.convergence import convergence
from nqea.plots.run.operators import improvements
from nqea.plots.run.qubits import qubit_history, qubits_now, settling
from nqea.plots.run.reach import reach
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
        "The thick line is the best solution so far, and higher is better. Each dot is an "
        "improvement: orange if NO1 found it, and blue if NO2 did. A band holds the middle half "
        "of the runs over many seeds. Greedy is a quick rule that packs by profit for weight: the "
        "marginal one counts what pairs earn, and the diagonal one, where the search starts, does "
        "not. Δθ is the learning rate. Drag to zoom in, and double-click to zoom out.",
        convergence,
    ),
    "qubits-now": View(
        "Qubits now",
        "Each item has one qubit. It holds the chance that the item is picked when a solution is "
        "drawn. The search learns by moving these chances.",
        lambda scene, _: qubits_now(scene),
    ),
    "trials": View(
        "Where the trials land", "", lambda scene, _: cloud(scene.result, scene.iteration)
    ),
    "reach": View(
        "The trials' reach",
        "A trial is one solution that the search tries. Its height here is the number of items in "
        "which it differs from the best solution so far. The faint dots are some of the trials, a "
        "line is their median, and a thicker one stands for more trials. A star is a gain, and a "
        "diamond a gain by crossover.",
        lambda scene, _: reach({"": [scene]}),
    ),
    "qubit-history": View(
        "Qubits over the run",
        "Each row is one qubit. They start at 80 % for the items of the greedy solution and at "
        "20 % for the others. A slow fade is the work of the learning rate. A sudden jump means "
        "that step 12 reinforced the qubit, or that a stalled search reopened it.",
        lambda scene, _: qubit_history(scene),
    ),
    "improvements": View(
        "Who found the improvements",
        "Each trial draws a solution from a neighbour of the qubits: NO1 explores, and NO2 stays "
        "near the best solution. Once an iteration, a solution is drawn from the qubits alone. "
        "Crossover and local search appear here if the preset uses them.",
        lambda scene, _: improvements(scene),
    ),
    "settling": View(
        "Settling",
        "A qubit has settled when its chance is below 2 % or above 98 %. The uncertainty is the "
        "qubits' mean entropy: 100 % if all are fair coins, and 0 % if all are certain.",
        lambda scene, _: settling(scene),
    ),
}


def profit_title(log_gap: bool) -> str:
    return "Gap of the best profit" if log_gap else VIEWS["best-profit"].title


def story_of(scene: Scene, height: int = 440) -> Figure | None:
    """The best solution on the instance's map or graph, if it has one."""
    return story_figure(scene.instance, scene.best.selected, height)
