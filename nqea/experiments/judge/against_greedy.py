"""What a verdict adds when marginal greedy, which needs no search, beats the configurations."""

from typing import NamedTuple

import pandas as pd

from nqea.experiments.judge.statistics import gaps_of
from nqea.experiments.judge.verdict import named, quoted
from nqea.experiments.plan.configuration import Configuration, OptionValues
from nqea.experiments.plan.design import Design
from nqea.solver.remedies import LATE, stronger_settings
from nqea.words import counted, listed, percent

_EARLY_STOPS = {"target": "at their target", "settled": "early, because the qubits had settled"}


class GreedyWin(NamedTuple):
    text: str = ""
    best: Configuration | None = None  # the one with the smallest mean gap, if greedy beats it
    remedies: tuple[tuple[str, OptionValues], ...] = ()  # for that one, with their labels


def greedy_win(runs: pd.DataFrame, design: Design) -> GreedyWin:
    """From a balanced table of runs. One bad run can spoil a mean, so that alone is no defeat."""
    if runs.empty:
        return GreedyWin()
    names, losing = runs["configuration"], runs["profit"] < runs["marginal_greedy"]
    means = runs["gap_percent"].groupby(names, sort=False).mean().round(12)
    beaten = list(means.index[losing.groupby(names, sort=False).mean() > 0.5])
    name, greedy = str(means.idxmin()), gaps_of(runs, "marginal_greedy").mean()
    behind = means[name] > greedy + 1e-9
    if not behind and name not in beaten:
        which = beaten and named(beaten, "and", f"{{}} of the {len(means)} configurations")
        return GreedyWin(f"Marginal greedy beats most runs of {which}." if which else "")
    lost, best = runs[losing & (names == name)], next(c for c in design.cells if c.name == name)
    fact = (
        f"Marginal greedy {'wins: it beats' if behind and len(beaten) == len(means) else 'beats'} "
        f"{len(lost):,} of the {counted((names == name).sum(), 'run')} of {quoted(name)}, with a "
        f"gap of {percent(greedy)} against their mean of {percent(means[name])}."
    )
    tried = [cell.options.get("preset") for cell in design.cells]
    remedies = stronger_settings(best.values().get("start"), tried)
    tries = [
        f"the {value} {option}" for each in remedies.values() for option, value in each.items()
    ]
    advice = f"Try {listed(['a larger budget', *tries], 'or')}."
    return GreedyWin(
        " ".join(filter(None, [fact, _cause(lost), advice])), best, (*remedies.items(),)
    )


def _cause(lost: pd.DataFrame) -> str:
    """What most of the runs that lost were doing at their end, if the table tells."""
    causes = {f"stopped {how}": lost["stop_reason"] == why for why, how in _EARLY_STOPS.items()}
    if "improvements" in lost:
        last_gain = lost["improvements"].astype(str).str.extract(r"@(\d+)$")[0].astype(float)
        late = LATE * lost["evaluations"]
        causes["went on climbing in the last third of the budget"] = last_gain > late
        # A pause is no proof of a dead end: a longer run often climbs on.
        causes["found nothing better in the last third of the budget"] = last_gain <= late
    for cause, which in causes.items():
        if 2 * which.sum() >= len(lost):
            return f"Of the runs that lost, {which.sum():,} {cause}."
    return ""
