"""The measures by which configurations are ranked and tested."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from nqea.experiments.execute.outcome import AXES
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.judge.verdict import Verdict, judge

MEASURES = {"mean_gap": "Mean gap", "hit_rate": "Success rate", "effort": "Evaluations to target"}
TARGETS = (0.0, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0)  # gaps, in percent


class Ranked(NamedTuple):
    """An experiment by one measure. The verdict's winner has the best score."""

    measure: str
    target: float
    scores: pd.Series  # by configuration
    verdict: Verdict | None  # None while runs are still coming in


def ranked(
    results: ResultTables, measure: str = "mean_gap", target: float | None = None, test: bool = True
) -> Ranked:
    runs = results.balanced
    target = telling_target(results) if target is None else target
    if measure == "mean_gap":
        verdict = results.verdict if test else None
        return Ranked(measure, target, results.summary[measure], verdict)
    if measure == "hit_rate":
        scores = results.summary[measure]
        values, order = (runs["profit"] < runs["reference"]).astype(float), -scores
        lead = f"reaches the {results.reference_name} most often"
    else:
        scores = order = expected_evaluations(results, target)
        # A run that misses ranks below every run that arrives.
        values = evaluations_to(results, target).fillna(2 * runs["evaluations"].max())
        lead = f"needs the fewest evaluations to {target_words(target)}"
        if np.isinf(scores).all():
            nobody = f"No run manages to {target_words(target)}. Choose an easier target."
            verdict = results.qualified(Verdict(nobody, "", [])) if test else None
            return Ranked(measure, target, scores, verdict)
    verdict = judge(runs, values, order, lead, results.look, results.compared) if test else None
    return Ranked(measure, target, scores, verdict and results.qualified(verdict))


def telling_target(results: ResultTables) -> float:
    """The tightest target that half of all runs reach."""
    median = results.balanced["gap_percent"].median()
    return next((target for target in TARGETS if median <= target), TARGETS[-1])


def target_words(target: float) -> str:
    return f"come within {target:g} %" if target else "close the gap"


def evaluations_to(results: ResultTables, target: float) -> pd.Series:
    """For each balanced run, the evaluation at which it came within the target, or NaN."""
    rows, column = results.balanced.index, AXES.index("evaluations")
    spent = np.full(len(rows), np.nan)
    for position, row in enumerate(rows):
        curve = results.outcomes[row].curve
        within = results.references[results.tasks[row].instance].gap(curve[:, -1]) <= target
        if within.any():
            spent[position] = max(curve[within.argmax(), column], 1)
    return pd.Series(spent, rows)


def expected_evaluations(results: ResultTables, target: float) -> pd.Series:
    """The expected running time: what all runs spent, over the number that reached the target."""
    runs, reached = results.balanced, evaluations_to(results, target)
    spent = reached.fillna(runs["evaluations"]).groupby(runs["configuration"], sort=False).sum()
    return spent / reached.groupby(runs["configuration"], sort=False).count()
