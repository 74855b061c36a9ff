"""Each claim of the paper with its verdicts, its chart and its method, and all as one report."""

from itertools import product
from typing import NamedTuple

import pandas as pd

from nqea.baselines.greedy import RULES
from nqea.experiments.judge.curves import curves
from nqea.paper import claims
from nqea.paper.answer import NOTES, SOURCE, WHAT_WAS_RUN, answer
from nqea.paper.reproduction import (
    DENSITIES,
    FAITHFUL,
    ITERATIONS,
    PAPERS_LARGEST,
    READINGS,
    Reproduction,
)
from nqea.plots.experiments.progress import convergence
from nqea.plots.html import offline_page
from nqea.plots.paper import claims as figures
from nqea.plots.paper import table_v
from nqea.plots.style import Figure

_FRESH = f"Pisinger's generator, with densities of {DENSITIES[0]} to {DENSITIES[-1]} %"


class Evidence(NamedTuple):
    findings: list[claims.Finding]
    figure: Figure
    method: str


def evidence(work: Reproduction) -> dict[str, Evidence | None]:
    """By claim. It is None until the runs that it needs have finished."""
    done = work.results.copy()
    surveyed = "survey" in done
    return {
        "It ends within 1 % of the optimum": (
            _near_optimum(done["table"].runs, done["survey"].runs) if surveyed else None
        ),
        "It beats greedy on about 95 % of instances": (
            _beats_greedy(done["survey"].runs) if surveyed else None
        ),
        "Convergence depends on the ratio of NO1 to NO2": (
            _depends_on_ratio(work) if done.keys() >= READINGS.keys() else None
        ),
        "It scales to large instances": _scales(done["survey"].runs) if surveyed else None,
    }


def report(work: Reproduction) -> str:
    """A finished reproduction as one HTML file that works offline."""
    measured = {claim: each for claim, each in evidence(work).items() if each}
    verdicts = [(claim, *finding) for claim, each in measured.items() for finding in each.findings]
    notes = WHAT_WAS_RUN | {claim: each.method for claim, each in measured.items()} | NOTES
    charts = {claim: each.figure for claim, each in measured.items()}
    return offline_page(
        "Do the paper's results hold?",
        [" ".join(answer(work.results["table"].runs)), f"The paper is {SOURCE}."],
        [charts | {"Table V": table_v.gaps(work)}],
        tables={
            "Verdicts": pd.DataFrame(verdicts, columns=["Claim", "Reading", "Verdict", "Evidence"]),
            "Table V": table_v.table(work),
            **{name: table_v.our_runs(work, name) for name in table_v.MEASURES},
            "Notes": pd.DataFrame(list(notes.items()), columns=["On", "Note"]),
        },
    )


def _near_optimum(table: pd.DataFrame, survey: pd.DataFrame) -> Evidence:
    runs = claims.at_papers_sizes(table, survey)
    return Evidence(
        [claims.near_optimum(runs, reading) for reading in READINGS],
        figures.gap_by_size(runs),
        f"Each dot is a run on one of {runs['instance'].nunique()} instances of up to "
        f"{PAPERS_LARGEST} items: Table V's, and fresh ones. On the fresh ones the gap is from the "
        "best profit that we found with local search, so the true gap may be larger.",
    )


def _beats_greedy(survey: pd.DataFrame) -> Evidence:
    runs = claims.at_papers_sizes(survey)
    return Evidence(
        [claims.beats_greedy(runs, *pair) for pair in product(READINGS, RULES)],
        figures.records(runs),
        f"One run on each fresh instance from {_FRESH}. The paper describes the diagonal greedy, "
        "which ignores pairs. The marginal greedy counts them.",
    )


def _depends_on_ratio(work: Reproduction) -> Evidence:
    shown = work.results[FAITHFUL]
    return Evidence(
        [claims.depends_on_ratio(work.results[reading], reading) for reading in READINGS],
        convergence(shown, curves(shown, "iterations"), figures.HEIGHT),
        f"The median of {work.scale.ratio_seeds} runs of “{FAITHFUL}” for each NO1 share, on Table "
        "V's 100 items. The claim holds if a rank test tells two shares apart.",
    )


def _scales(survey: pd.DataFrame) -> Evidence:
    return Evidence(
        [claims.scales(survey, reading) for reading in READINGS],
        figures.mean_gap_by_size(survey),
        f"Fresh instances of up to {survey['items'].max():,} items, with our choice of "
        f"{ITERATIONS:,} iterations at every size. The claim holds if large ones still end within "
        "1 % of the best profit that we found.",
    )
