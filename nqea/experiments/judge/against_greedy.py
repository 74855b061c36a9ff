"""What a verdict adds when marginal greedy, which needs no search, beats the configurations."""

from typing import NamedTuple

import pandas as pd

from nqea.experiments.judge.verdict import listed, quoted
from nqea.experiments.plan.configuration import OptionValues
from nqea.experiments.plan.design import Design
from nqea.words import counted, percent

_LATE = 2 / 3  # of a run's evaluations


class Remedy(NamedTuple):
    words: str
    options: OptionValues  # empty for the larger budget


class GreedyWin(NamedTuple):
    text: str = ""
    best: str = ""  # the configuration with the smallest mean gap
    remedies: tuple[Remedy, ...] = ()  # none unless greedy beats that one too


def greedy_win(runs: pd.DataFrame, design: Design) -> GreedyWin:
    """From a balanced table of runs."""
    reference = runs["reference"]
    greedy = (100 * (reference - runs["marginal_greedy"]) / reference.replace(0, 1)).mean()
    means = runs.groupby("configuration", sort=False)["gap_percent"].mean().round(12)
    if means.empty:
        return GreedyWin()
    best, behind = str(means.idxmin()), list(means.index[means > greedy + 1e-9])
    own = runs[runs["configuration"] == best]
    lost = own[own["profit"] < own["marginal_greedy"]]
    record = f"{len(lost):,} of the {counted(len(own), 'run')} of {quoted(best)}"
    if best in behind:
        fact = (
            f"Marginal greedy wins, with a gap of {percent(greedy)} against a mean of "
            f"{percent(means[best])} at best. It beats {record}."
        )
    elif 2 * len(lost) > len(own):
        fact = f"Marginal greedy beats {record}, though not their mean."
    elif behind:
        names = listed(behind, "and", f"{{}} of the {len(means)} configurations")
        return GreedyWin(f"On average, marginal greedy beats {names}.")
    else:
        return GreedyWin()
    remedies = _remedies([cell.values() for cell in design.cells])
    *others, last = (remedy.words for remedy in remedies)
    advice = f"Try {' or '.join(filter(None, [', '.join(others), last]))}."
    return GreedyWin(" ".join(filter(None, [fact, _cause(lost), advice])), best, remedies)


def _cause(lost: pd.DataFrame) -> str:
    """What most of the runs that lost were doing at their end, if the table tells."""

    def most(which: pd.Series) -> bool:
        return 2 * which.sum() >= len(lost)

    if most(settled := lost["stop_reason"] == "settled"):
        return f"Of those, {settled.sum():,} stopped early, because the qubits had settled."
    if "improvements" not in lost:
        return ""
    last_gain = lost["improvements"].astype(str).str.extract(r"@(\d+)$")[0].astype(float)
    late = _LATE * lost["evaluations"]
    if most(climbing := last_gain > late):
        return (
            f"The search was still climbing when the budget ended: {climbing.sum():,} of those "
            "improved in its last third."
        )
    # A pause is no proof of a dead end: a longer run often climbs on.
    if most(paused := last_gain <= late):
        return f"Of those, {paused.sum():,} found nothing better in the last third of the budget."
    return ""


def _remedies(tried: list[OptionValues]) -> tuple[Remedy, ...]:
    """Without those that some configuration already has."""
    remedies = [Remedy("a larger budget", {})]
    if not any(each.get("start") == "marginal" for each in tried):
        remedies.append(Remedy('the stronger start (start="marginal")', {"start": "marginal"}))
    for preset, feature in (("elite", "elite_size"), ("hybrid", "local_search")):
        if not any(each.get(feature) for each in tried):
            remedies.append(Remedy(f"the preset {preset}", {"preset": preset}))
    return tuple(remedies)
