"""Summaries of a table of runs, one row a configuration.

The unit of evidence is the run on one instance, and the instance on a set: seeds on one instance
say nothing more about other instances, however many there are.
"""

from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from nqea.baselines.greedy import RULES

CONFIDENCE = 0.95


def units_of(runs: pd.DataFrame) -> str:
    return "instances" if runs["instance"].nunique() > 1 else "seeds"


def evidence(runs: pd.DataFrame, values: pd.Series, average: str = "mean") -> pd.DataFrame:
    """``values``, one for each run, as a table of units of evidence by configurations."""
    unit = "instance" if units_of(runs) == "instances" else "seed"
    averages = values.groupby([runs[unit], runs["configuration"]], sort=False).agg(average)
    return averages.unstack()[list(runs["configuration"].unique())]


def margin_of(samples: pd.DataFrame | pd.Series) -> Any:
    """Half the width of Student's interval for the mean, of a series or of each column."""
    count = samples.count()
    return special.stdtrit(count - 1, (1 + CONFIDENCE) / 2) * samples.std() / np.sqrt(count)


def summary(runs: pd.DataFrame) -> pd.DataFrame:
    """Gaps in percent, with Student's interval for the mean, and the record against each greedy.

    On a set, an instance is won, tied or lost by its median run.
    """
    groups = runs.groupby("configuration", sort=False)
    gaps = evidence(runs, runs["gap_percent"])
    mean, margin = gaps.mean(), margin_of(gaps)
    columns = {
        "runs": groups.size(),
        "mean_gap": mean,
        "low": (mean - margin).clip(lower=0),
        "high": mean + margin,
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
    return pd.DataFrame(columns)
