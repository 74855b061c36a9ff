"""A user's function as the schedule of the NO1 share or the learning rate."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from nqea.errors import InputError
from nqea.solver.options import OPTIONS
from nqea.solver.own_code import Function, name_of
from nqea.solver.qubits import mean_entropy
from nqea.solver.result import Result, timeline_of
from nqea.solver.schedule import SCHEDULED
from nqea.solver.state import Search, Source

_SOURCES = [source.name.lower() for source in Source]
_SAMPLED = 20


class State(NamedTuple):
    """What a schedule knows before an iteration."""

    iteration: int  # those that are done
    progress: float  # their share of all, or with only a time limit, the share of that
    stalled: int  # iterations since the last gain
    entropy: float
    settled_share: float
    trials: dict[str, int]  # by operator, such as "no1"
    gains: dict[str, int]  # the trials that found a new best


@dataclass(frozen=True)
class SavedFunction:
    """What a file keeps of a function."""

    __name__: str

    def __call__(self, state: State) -> float:
        raise InputError("a saved run keeps only its name. Give the function itself again.")


def state_of(search: Search, progress: float) -> State:
    iteration = search.iteration.item()
    return State(
        iteration,
        progress,
        iteration - search.gained_at.item(),
        mean_entropy(search.angles),
        search.settled.item() / search.angles.size,
        dict(zip(_SOURCES, search.tried.tolist(), strict=True)),
        dict(zip(_SOURCES, search.improved.tolist(), strict=True)),
    )


def asked(name: str, function: Function, state: State) -> float:
    """The value that the function gives this option."""
    try:
        value: Any = function(state)
        if not OPTIONS[name].allows(value := value.tolist() if hasattr(value, "tolist") else value):
            raise InputError(
                f"it returned {value!r:.60} after iteration {state.iteration:,}; expected "
                f"{OPTIONS[name].expected_value}."
            )
    except InputError as error:
        raise InputError(f"The schedule {name} ({name_of(function)}) went wrong: {error}") from None
    return float(value)


def as_stages(result: Result, iterations: int) -> dict[str, Any]:
    """For each schedule that was a function, its recorded values in the middle of equal stages."""
    columns = timeline_of(result).columns
    middles = (np.arange(_SAMPLED) + 0.5) * iterations / _SAMPLED
    rows = np.searchsorted(columns["iteration"], middles)  # a row has the values that led to it
    rows = np.minimum(rows, len(columns["iteration"]) - 1)
    own = (name for name in SCHEDULED if name in result.operators)
    return {name: OPTIONS[name].checked(columns[name][rows]) for name in own}
