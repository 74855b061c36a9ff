"""A watched iteration in words. Each remark is about something that changed."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.instances.instance import Instance
from nqea.kernels.problem import problem_of
from nqea.solver.options import APP_PRESET
from nqea.solver.settings import resolve
from nqea.solver.state import new_search, rules_of
from nqea.teaching.microscope import Moment, Pack, watch_iteration

FIRST_SEED = 5718  # on the camping trip, it shows every line at work, and a child that wins
LINES = {  # what is done, and its steps in Table II
    "start": ("Pack greedily, and set the qubits", "2–6"),
    "neighbour": ("Make a neighbour with NO1 or NO2", "9–10"),
    "observe": ("Observe it, repair and refill", "9–10"),
    "cross": ("If it beats the best, cross the two", "9–10"),
    "keep": ("Keep the better as the new best", "9–10"),
    "learn": ("Observe the qubits, repair and refill", "11"),
    "turn": ("Turn the qubits with NO3", "11"),
    "reinforce": ("Let a qubit jump where all agree", "12"),
}


class Remark(NamedTuple):
    line: str  # a key of LINES
    text: str
    moment: Moment
    written: dict[str, NDArray[np.bool_]]  # the items to point at, by the field of the moment


class Narration(NamedTuple):
    names: list[str]  # in the solver's order
    weights: list[int]
    capacity: int
    remarks: list[Remark]


def narrated_iteration(instance: Instance, seed: int) -> Narration:
    """A first iteration with two trials.

    What changes nothing joins the remark before. So do a refill after repair, and a child's fate.
    """
    problem = problem_of(instance)
    settings = resolve(APP_PRESET, seed=seed, trials=2, no1_share=0.5, learning_rate=0.02 * np.pi)
    moments = watch_iteration(problem, new_search(problem, settings), rules_of(settings, 0, 0))
    names = np.array(instance.labels)[problem.order]
    opening = "The greedy knapsack is the best so far. Its items get P(1) = 0.8, the others 0.2."
    remarks = [Remark("start", opening, moments[0], {})]
    opener = "start"  # the operator with which the last remark began
    for before, now in pairwise(moments):
        last = remarks[-1]
        line, text, field, items = _what_happened(before, now, last.line, names)
        written = {field: items} if items.any() or now.operator == "move_to" else {}
        refills_repaired = (opener, now.operator) == ("drop_until_feasible", "refill")
        follows_on = refills_repaired or (now.subject == "child" and now.operator != "crossover")
        if written and not follows_on:
            remarks.append(Remark(line, text, now, written))
            opener = now.operator
        else:
            written[field] = items | last.written.get(field, False)
            text = f"{last.text} {text}".rstrip()
            remarks[-1] = Remark(last.line, text, now, last.written | written)
    weights = instance.weights[problem.order].tolist()
    return Narration(names.tolist(), weights, problem.capacity, remarks)


def _what_happened(
    before: Moment, now: Moment, line: str, names: NDArray
) -> tuple[str, str, str, NDArray[np.bool_]]:
    """The line of Table II, a sentence or none, and the field and the items that were written."""
    field = now.subject or ("neighbour" if now.operator in ("no1", "no2") else "qubits")
    field = "best" if now.operator == "consider" else field
    items = _values(before, field) != _values(now, field)
    listed = ", ".join(names[items])
    pack: Pack = getattr(now, now.subject or "best")
    match now.operator:
        case "no1" | "no2":
            aim = "0 or 1, at random" if now.operator == "no1" else "the best knapsack's bit"
            line = "neighbour"
            text = (
                f"{now.operator.upper()} makes a neighbour: a copy of the qubits in which each has "
                f"moved part of the way to {aim}."
            )
        case "move_to":
            line, whose = ("observe", "neighbour") if line == "neighbour" else ("learn", "qubits")
            opening = "The trials are over. " if line == "learn" else ""
            text = f"{opening}Observing the {whose} draws a knapsack of {pack.weight} kg."
            items = pack.chosen != 0
        case "drop_until_feasible":
            text = listed and f"That is too heavy, so repair drops {listed}."
        case "refill":
            text = listed and f"There is room, so the refill adds {listed}."
        case "crossover":
            start, stop = now.returned
            span = names[start] + (f" to {names[stop - 1]}" if stop - start > 1 else "")
            line, items = "cross", np.isin(np.arange(len(names)), range(start, stop))
            text = (
                f"The drawn knapsack beats the best, so crossover makes a child. It copies the "
                f"best, but takes the drawn bits for {span}."
            )
        case "consider":
            which = "child" if now.subject == "child" else "drawn knapsack"
            verdict = "becomes the best" if listed else f"does not beat {now.best.profit}"
            text = f"The {which} earns {pack.profit} and {verdict}."
            if line == "cross":
                line = "keep"
            elif not listed and before.operator == "no3":
                text = ""  # NO3 has compared the two already
            elif not listed and np.array_equal(pack.chosen, now.best.chosen):
                text = f"The {which} is the same knapsack as the best is now, so nothing is gained."
        case "no3":
            line, drawn = "turn", now.candidate.profit
            better = "best" if now.best.profit > drawn else "drawn knapsack"
            text = f"The drawn knapsack earns {drawn} and the best {now.best.profit}, so NO3 turns "
            text += (
                f"the qubits toward the {better} where the two differ." if listed else "nothing."
            )
        case "reinforce":
            line = "reinforce"
            text = (
                f"Both kept neighbours are over 98 % sure whether to pack {listed}, and the qubits "
                "and the best agree. So step 12 copies the surer value into the qubits."
                if listed
                else "Step 12 finds no qubit to settle."
            )
        case _:
            text = "The iteration ends."
    return line, text, field, items


def _values(moment: Moment, field: str) -> NDArray:
    value = getattr(moment, field)
    return value.chosen if isinstance(value, Pack) else value
