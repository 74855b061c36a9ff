"""The paper's claims, judged from finished runs."""

from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from nqea.experiments.judge.curves import gaps_at
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.judge.verdict import verdict
from nqea.paper.reproduction import ITERATIONS, PAPERS_LARGEST
from nqea.words import percent

Standing = Literal["Holds", "Nearly holds", "Unclear", "Does not hold"]

CLAIMED_GAP = 1.0  # percent
CLAIMED_SHARE = 0.95
_ALMOST = 0.9  # the least share that passes for "almost 95 %"


class Finding(NamedTuple):
    reading: str
    standing: Standing
    evidence: str


def at_papers_sizes(*tables: pd.DataFrame) -> pd.DataFrame:
    runs = pd.concat(tables)
    return runs[runs["items"] <= PAPERS_LARGEST]


def near_optimum(runs: pd.DataFrame, reading: str) -> Finding:
    runs = runs[runs["configuration"] == reading]
    gaps = runs["gap_percent"]
    within = int((gaps < CLAIMED_GAP).sum())
    standing: Standing = "Nearly holds" if within >= CLAIMED_SHARE * len(gaps) else "Does not hold"
    evidence = (
        f"{within} of {len(gaps)} runs end within {CLAIMED_GAP:g} %. "
        f"The mean gap is {percent(gaps.mean())} and the worst {percent(gaps.max())}."
    )
    return Finding(reading, "Holds" if within == len(gaps) else standing, evidence)


def scales(survey: pd.DataFrame, reading: str) -> Finding:
    """The claimed gap still holds from the paper's largest size up."""
    runs = survey[(survey["configuration"] == reading) & (survey["items"] >= PAPERS_LARGEST)]
    finding, largest = near_optimum(runs, reading), runs["items"].max()
    seconds = runs.loc[runs["items"] == largest, "seconds"].median()
    return finding._replace(
        evidence=f"From {PAPERS_LARGEST} items up, {finding.evidence} "
        f"A run on {largest:,} items takes {seconds:.2g} s."
    )


def record(runs: pd.DataFrame, reading: str, rule: str) -> tuple[int, int, int]:
    """Wins, ties and losses against a greedy rule, from one run an instance."""
    runs = runs[runs["configuration"] == reading]
    lead = runs["profit"] - runs[f"{rule}_greedy"]
    return int((lead > 0).sum()), int((lead == 0).sum()), int((lead < 0).sum())


def beats_greedy(runs: pd.DataFrame, reading: str, rule: str) -> Finding:
    """It does not hold only if the exact binomial interval rules the claimed share out."""
    wins, ties, losses = record(runs, reading, rule)
    cases = wins + ties + losses
    high = stats.binomtest(wins, cases).proportion_ci().high
    standing: Standing = "Does not hold" if high < CLAIMED_SHARE else "Unclear"
    evidence = (
        f"It beats the {rule} greedy on {wins} of {cases} instances, "
        f"ties on {ties} and loses on {losses}."
    )
    return Finding(reading, "Holds" if wins >= _ALMOST * cases else standing, evidence)


def depends_on_ratio(ratios: ResultTables, reading: str) -> Finding:
    """Judged by the mean gap along a run, which is small if the run converges early."""
    grid = np.linspace(1, ITERATIONS, 200)
    runs = ratios.balanced.assign(along=gaps_at(ratios, "iterations", grid).mean(axis=1))
    means, differ = (
        runs.groupby("configuration")["along"].mean(),
        verdict(runs, "along").differences,
    )
    evidence = (
        f"The mean gap during a run is smallest for “{means.idxmin()}” ({percent(means.min())}) "
        f"and largest for “{means.idxmax()}” ({percent(means.max())})."
    )
    if differ:
        return Finding(reading, "Holds", evidence)
    return Finding(reading, "Unclear", f"{evidence} That could be chance.")
