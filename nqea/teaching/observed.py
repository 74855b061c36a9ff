"""What the operators did in a run or a race, measured from its trials. It names no cause."""

from collections.abc import Mapping

import numpy as np

from nqea.solver.result import Result, timeline_of
from nqea.solver.trials import Trials
from nqea.words import counted, listed

_OPERATORS = ("no1", "no2")
_ENDS = 10  # "early" and "late" are the first and the last of this many parts of the trials
_FEWEST = 30  # trials in each of those, for a change between them to be told


def what_operators_did(result: Result) -> str:
    """One sentence. It is empty for a run that has no trial of NO1 or NO2."""
    sources = timeline_of(result).trials.fair.by_source()
    told = [
        f"{name.upper()} {_course(sources[name])} and {_gains(name, [result])}"
        for name in _OPERATORS
        if name in sources
    ]
    if "local_search" in sources:
        told.append(f"local search {_often(_total('local_search_improvements', [result]))}")
    return "; ".join(told) + "." * bool(told)


def what_lanes_did(results: Mapping[str, Result], raced: str | None) -> str:
    """One sentence on what tells the lanes apart: who gained, or how near they ended."""
    runs = list(results.values())
    if raced == "no1_share":
        no1, no2 = (_gains(name, runs) for name in _OPERATORS)
        return f"In the runs shown, NO1 {no1}, and NO2 {no2}."
    whose, trials = "the trials", [timeline_of(run).trials.fair for run in runs]
    if raced == "learning_rate" and all("no2" in each.by_source() for each in trials):
        whose, trials = "NO2's trials", [each.by_source()["no2"] for each in trials]
    if not all(trials):
        return ""
    distances = listed([f"{median_distance(_late(each)):,}" for each in trials])
    return f"Late in the runs shown, {whose} landed {distances} items from the best, lane by lane."


def _course(trials: Trials) -> str:
    late = _late(trials)
    first, last = median_distance(trials[: len(late)]), median_distance(late)
    usually = f"landed about {counted(median_distance(trials), 'item')} from the best"
    if len(late) < _FEWEST:
        return usually
    if last == 0:
        return f"repeated the best in {100 * np.mean(late.distance == 0):.0f} % of its last trials"
    if max(first, last) >= max(1.5 * min(first, last), 2 + min(first, last)):
        way = "closed in" if last < first else "moved out"
        return f"{way} from {counted(first, 'item')} to {last:,}"
    return usually


def _gains(source: str, runs: list[Result]) -> str:
    """Where a crossover of its trials gained more often than they did, that is said too."""
    gains, tries = (_total(f"{source}_{count}", runs) for count in ("improvements", "trials"))
    crossed = _total(f"{source}_crossover_improvements", runs)
    by_children = f" (their crossovers {_often(crossed)})" * (crossed > gains)
    return f"{_often(gains)} in {counted(tries, 'trial')}{by_children}"


def _total(column: str, runs: list[Result]) -> int:
    """From the history, which counts every trial."""
    return sum(int(timeline_of(run).last(column)) for run in runs)


def _often(gains: int) -> str:
    few = {0: "never gained", 1: "gained once", 2: "gained twice"}
    return few.get(gains, f"gained {gains:,} times")


def _late(trials: Trials) -> Trials:
    return trials[-max(1, len(trials) // _ENDS) :]


def median_distance(trials: Trials) -> int:
    return int(np.sort(trials.distance)[len(trials) // 2])
