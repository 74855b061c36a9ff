"""What a run has found and recorded, in the user's item order and units."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.instances.instance import Instance
from nqea.kernels.solution import Solution
from nqea.solver.options import NQEA
from nqea.solver.settings import Settings
from nqea.solver.timeline import Timeline

if TYPE_CHECKING:
    import pandas as pd

STOPS = {
    "iterations": "it reached the iteration limit",
    "settled": "over 98 % of the qubits had settled",
    "time_limit": "it reached the time limit",
    "target": "it reached the target profit",
    "evaluations": "it had made all its evaluations",
    "returned": "the function returned",
}


class Change(NamedTuple):
    """An option that took a new value once ``iteration`` iterations were done."""

    iteration: int
    option: str
    before: Any
    after: Any


@dataclass(frozen=True, eq=False)
class Result(Solution):
    """The best solution of a run so far, and how it came about.

    ``stop_reason`` is "iterations", "settled", "time_limit" or "target", and None while the run can
    go on. ``settings`` are those that the run began with; ``changes`` lists the later ones.
    ``seconds`` is search time alone (with local search, from before the start solution is built),
    without compilation or pauses.

    ``algorithm`` is "nqea", a rival's name, or "function" and the function's name. For all but
    NQEA, an iteration is 21 evaluations, ``settings`` has that algorithm's options, and
    ``stop_reason`` is "evaluations", "time_limit" or "returned". ``operators`` names the functions
    that took the places of NQEA's own, or that served as schedules.
    """

    iterations: int
    evaluations: int
    seconds: float
    stop_reason: str | None
    instance: Instance = field(repr=False)
    settings: Settings | Any = field(repr=False)
    changes: tuple[Change, ...] = field(repr=False)
    _timeline: Timeline = field(repr=False)
    algorithm: str = NQEA
    operators: dict[str, str] = field(default_factory=dict, repr=False)

    @cached_property
    def history(self) -> "pd.DataFrame":
        """One row an iteration from 0, evenly thinned to at most 2048, always with the last."""
        import pandas as pd  # slow to load, and `nqea solve` does without it

        return pd.DataFrame(self._timeline.columns)

    @cached_property
    def trials(self) -> "pd.DataFrame":
        """Solutions that the search valued: every gain, and an even, unbiased share of the rest.

        ``best_profit`` is that of the best solution just before the trial, and ``distance`` is the
        number of items in which the two differ. A file that was saved without trials has no rows.
        """
        import pandas as pd

        trials = self._timeline.trials
        names = np.array(trials.names, object)[trials.source]
        return pd.DataFrame(trials.columns | {"source": names})

    @property
    def probabilities(self) -> NDArray[np.float64] | Any:
        """Each item's chance, which in NQEA is its qubit's P(1): a row for each of ``history``.

        It is None for an algorithm that has no chances.
        """
        if self._timeline.stored_probabilities is None:
            return None
        return self._timeline.probabilities()[:, np.argsort(self._timeline.order)]


def timeline_of(result: Result) -> Timeline:
    """The record in the solver's item order, for charts and files. It is not public."""
    return result._timeline
