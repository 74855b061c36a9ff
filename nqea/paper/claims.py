"""The paper's claims, judged from finished runs."""

from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from nqea.experiments.curves import gaps_at
from nqea.experiments.results import ResultTables
from nqea.experiments.verdict import verdict
from nqea.paper.reproduction import ITERATIONS, PAPERS_LARGEST

Standing = Literal["Holds", "Nearly holds", "Unclear", "Fails"]

CLAIMED_GAP = 1.0  # percent
CLAIMED_SHARE = 0.95
_ALMOST = 0.9  # the least share that passes for "almost 95 %"


class Finding(NamedTuple):
    subject: str  # the reading, and what it is held against
    standing: Standing
    evidence: str


def near_optimum(table: pd.DataFrame, survey: pd.DataFrame, reading: str) -> Finding:
    """On Table V's instances and on fresh ones of the paper's sizes."""
    runs = pd.concat([table, survey[survey["items"] <= PAPERS_LARGEST]])
    return _within_claimed_gap(runs[runs["configuration"] == reading], reading)


def scales(survey: pd.DataFrame, reading: str) -> Finding:
    """The claimed gap still holds from the paper's largest size up."""
    runs = survey[(survey["configuration"] == reading) & (survey["items"] >= PAPERS_LARGEST)]
    finding, largest = _within_claimed_gap(runs, reading), runs["items"].max()
    seconds = runs.loc[runs["items"] == largest, "seconds"].median()
    timing = f" A run on {largest:,} items takes {seconds:.2g} s."
    return finding._replace(evidence=finding.evidence + timing)


def record(survey: pd.DataFrame, reading: str, rule: str) -> tuple[int, int, int]:
    """Wins, ties and losses against a greedy rule, one run an instance, at the paper's sizes."""
    runs = survey[(survey["configuration"] == reading) & (survey["items"] <= PAPERS_LARGEST)]
    lead = runs["profit"] - runs[f"{rule}_greedy"]
    return int((lead > 0).sum()), int((lead == 0).sum()), int((lead < 0).sum())


def beats_greedy(survey: pd.DataFrame, reading: str, rule: str) -> Finding:
    """It fails only if the exact binomial interval rules the claimed share out."""
    wins, ties, losses = record(survey, reading, rule)
    cases = wins + ties + losses
    low, high = stats.binomtest(wins, cases).proportion_ci()
    standing: Standing = "Fails" if high < CLAIMED_SHARE else "Unclear"
    if wins >= _ALMOST * cases:
        standing = "Holds"
    evidence = (
        f"Better on {100 * wins / cases:.0f} % of {cases} instances "
        f"(95 % interval {100 * low:.0f}–{100 * high:.0f} %), level on {ties}, worse on {losses}."
    )
    return Finding(f"{reading} against {rule} greedy", standing, evidence)


def depends_on_ratio(ratios: ResultTables, reading: str) -> Finding:
    """Judged by the mean gap along a run, which is small if the run converges early."""
    grid = np.linspace(1, ITERATIONS, 200)
    runs = ratios.balanced.assign(along=gaps_at(ratios, "iterations", grid).mean(axis=1))
    along = verdict(runs, "along")
    return Finding(reading, "Holds" if along.differences else "Unclear", along.sentence)


def _within_claimed_gap(runs: pd.DataFrame, reading: str) -> Finding:
    gaps = runs["gap_percent"]
    within = int((gaps < CLAIMED_GAP).sum())
    standing: Standing = "Nearly holds" if within >= CLAIMED_SHARE * len(gaps) else "Fails"
    evidence = (
        f"{within} of {len(gaps)} runs on {runs['instance'].nunique()} instances end within "
        f"{CLAIMED_GAP:g} %. Mean gap {gaps.mean():.2f} %, worst {gaps.max():.2f} %."
    )
    return Finding(reading, "Holds" if within == len(gaps) else standing, evidence)
