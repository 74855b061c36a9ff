"""Summaries of a table of runs, one row a configuration.

The unit of evidence is the run on one instance, and the instance on a set: seeds on one instance
say nothing more about other instances, however many there are.
"""

import pandas as pd

from nqea.baselines.greedy import RULES
from nqea.experiments.judge.intervals import gap_interval


def units_of(runs: pd.DataFrame) -> str:
    return "instances" if runs["instance"].nunique() > 1 else "seeds"


def gaps_of(runs: pd.DataFrame, column: str) -> pd.Series:
    """How far a column of profits is below the reference, in percent."""
    return 100 * (runs["reference"] - runs[column]) / runs["reference"].replace(0, 1)


def evidence(runs: pd.DataFrame, values: pd.Series, average: str = "mean") -> pd.DataFrame:
    """``values``, one for each run, as a table of units of evidence by configurations."""
    unit = "instance" if units_of(runs) == "instances" else "seed"
    averages = values.groupby([runs[unit], runs["configuration"]], sort=False).agg(average)
    return averages.unstack()[list(runs["configuration"].unique())]


def summary(runs: pd.DataFrame) -> pd.DataFrame:
    """Gaps in percent, with an interval for the mean, and the record against each greedy.

    On a set, an instance is won, tied or lost by its median run.
    """
    groups = runs.groupby("configuration", sort=False)
    gaps = evidence(runs, runs["gap_percent"])
    intervals = {name: gap_interval(each.dropna()) for name, each in gaps.items()}
    columns = {
        "runs": groups.size(),
        "mean_gap": gaps.mean(),
        "low": pd.Series({name: low for name, (low, _) in intervals.items()}, dtype=float),
        "high": pd.Series({name: high for name, (_, high) in intervals.items()}, dtype=float),
        "median_gap": groups["gap_percent"].median(),
        "best_gap": groups["gap_percent"].min(),
        "hit_rate": evidence(runs, runs["profit"] >= runs["reference"]).mean(),
        "evaluations": groups["evaluations"].mean(),
        "seconds": groups["seconds"].mean(),
    }
    for rule in RULES:
        lead = evidence(runs, runs["profit"] - runs[f"{rule}_greedy"], "median")
        columns[f"{rule}_wins"] = (lead > 0).sum()
        columns[f"{rule}_ties"] = (lead == 0).sum()
        columns[f"{rule}_losses"] = (lead < 0).sum()
    return pd.DataFrame(columns, gaps.columns)
