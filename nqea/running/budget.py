"""The one budget of all algorithms: the evaluations that the `paper` preset makes."""

from nqea.solver.settings import Settings, resolve


def evaluations_an_iteration(settings: Settings) -> int:
    """Each trial, its child if it always has one, and the observation of the qubits themselves."""
    return settings.trials * (2 if settings.crossover == "always" else 1) + 1


PAPER_PACE = evaluations_an_iteration(resolve("paper"))


def budget_of(iterations: int) -> int:
    """The evaluations that the `paper` preset makes in this many iterations."""
    return 1 + iterations * PAPER_PACE


def iterations_of(evaluations: int) -> int:
    """The iteration in which the `paper` preset makes this evaluation."""
    return max(0, -((1 - evaluations) // PAPER_PACE))
