"""A watched iteration in words: each moment's line of Table II, and what it did."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.instances.instance import Instance
from nqea.kernels.problem import problem_of
from nqea.solver.settings import resolve
from nqea.solver.state import new_search, rules_of
from nqea.teaching.microscope import Moment, Pack, watch_iteration

LINES = {  # what is done, and its steps in Table II
    "start": ("Sort, pack greedily, set P(1) to 0.8 or 0.2", "2–6"),
    "neighbour": ("Make a neighbour with NO1 or NO2", "9–10"),
    "observe": ("Observe it, repair, refill", "9–10"),
    "cross": ("Cross with the best, repair, refill", "9–10"),
    "keep": ("Keep either if it beats the best", "9–10"),
    "learn": ("Observe the qubits, and turn them (NO3)", "11"),
    "reinforce": ("Reinforce where all strings agree", "12"),
    "count": ("Count the settled; stop or go on", "13–15"),
}


class Remark(NamedTuple):
    line: str  # a key of LINES
    sentence: str
    moment: Moment
    row: str  # the field of the moment that the operator wrote
    changed: NDArray[np.bool_]  # the items to point at


def narrated_iteration(instance: Instance, seed: int) -> tuple[list[str], list[Remark]]:
    """The item names in the solver's order, and a first iteration with two trials."""
    problem = problem_of(instance)
    settings = resolve(seed=seed, trials=2, no1_share=0.5, learning_rate=0.02 * np.pi)
    moments = watch_iteration(problem, new_search(problem, settings), rules_of(settings, 0, 0))
    names = [instance.labels[item] for item in problem.order]
    opening = "The greedy solution is the best so far, and the qubits lean toward it."
    remarks = [Remark("start", opening, moments[0], "best", np.zeros(instance.size, bool))]
    for before, now in pairwise(moments):
        remarks.append(_remark(before, now, remarks[-1].line, names, problem.capacity))
    return names, remarks


def _remark(before: Moment, now: Moment, line: str, names: Sequence[str], capacity: int) -> Remark:
    row = now.subject or ("neighbour" if now.operator in ("no1", "no2") else "qubits")
    if now.operator == "consider":
        row = "best"
    changed = _values(before, row) != _values(now, row)
    listed = ", ".join(name for name, moved in zip(names, changed, strict=True) if moved)
    pack: Pack = getattr(now, now.subject or "best")
    load = f"weight {pack.weight} of {capacity}, profit {pack.profit}"
    match now.operator:
        case "no1":
            line, text = "neighbour", "NO1 explores: each qubit moves toward a random pole."
        case "no2":
            line, text = "neighbour", "NO2 exploits: each qubit moves toward the best's bit."
        case "move_to":
            line, whose = ("observe", "neighbour") if line == "neighbour" else ("learn", "qubits")
            text, changed = f"Observing the {whose} draws these bits: {load}.", pack.chosen != 0
        case "drop_until_feasible":
            text = f"Too heavy. Repair drops {listed}: {load}." if listed else "It fits as it is."
        case "refill":
            text = f"The refill adds {listed}: {load}." if listed else "Nothing else fits."
        case "crossover":
            start, stop = now.returned
            span = names[start] + (f" to {names[stop - 1]}" if stop - start > 1 else "")
            line, changed = "cross", np.isin(np.arange(len(names)), range(start, stop))
            text = f"The child copies the best, but takes the observed bits for {span}: {load}."
        case "consider":
            line = line if line == "learn" else "keep"
            which = "child" if now.subject == "child" else "observed solution"
            verdict = "is the new best" if listed else f"does not beat {now.best.profit}"
            text = f"The {which}, at {pack.profit}, {verdict}."
        case "no3":
            text = f"NO3 turns {listed} toward the fitter solution."
            text = text if listed else "The two solutions are equally fit, so NO3 turns nothing."
        case "reinforce":
            line, text = "reinforce", f"{listed}: the boldest of the agreeing strings is taken."
            text = text if listed else "No string that found a new best is bolder than the qubits."
        case _:
            line, text = "count", f"{now.returned} of {len(names)} qubits have settled."
    return Remark(line, text, now, row, changed)


def _values(moment: Moment, row: str) -> NDArray:
    value = getattr(moment, row)
    return value.chosen if isinstance(value, Pack) else value
