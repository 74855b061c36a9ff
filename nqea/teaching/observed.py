"""What the operators did in a run or a race, measured from its trials. It names no cause."""

from collections.abc import Mapping

import numpy as np

from nqea.solver.result import Result, timeline_of
from nqea.solver.trials import Trials
from nqea.words import counted, listed

_OPERATORS = ("no1", "no2")
_ENDS = 10  # "early" and "late" are the first and the last of this many parts of the trials


def what_operators_did(result: Result) -> str:
    """One sentence. It is empty for a run that has no trial of NO1 or NO2."""
    sources = timeline_of(result).trials.fair.by_source()
    told = [
        f"{name.upper()} {_course(sources[name])} and {_gains(name, [result])}"
        for name in _OPERATORS
        if name in sources
    ]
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
    if last == 0:
        return f"repeated the best in {np.mean(late.distance == 0):.0%} of its last trials".replace(
            "%", " %"
        )
    if max(first, last) >= max(1.5 * min(first, last), 2 + min(first, last)):
        way = "closed in" if last < first else "moved out"
        return f"{way} from {counted(first, 'item')} to {last:,}"
    return f"landed about {counted(median_distance(trials), 'item')} from the best"


def _gains(source: str, runs: list[Result]) -> str:
    """From the history, which counts every trial."""
    gains, tries = (
        sum(int(timeline_of(run).last(f"{source}_{count}")) for run in runs)
        for count in ("improvements", "trials")
    )
    often = {0: "never gained", 1: "gained once", 2: "gained twice"}.get(
        gains, f"gained {gains:,} times"
    )
    return f"{often} in {counted(tries, 'trial')}"


def _late(trials: Trials) -> Trials:
    return trials[-max(1, len(trials) // _ENDS) :]


def median_distance(trials: Trials) -> int:
    return int(np.sort(trials.distance)[len(trials) // 2])
