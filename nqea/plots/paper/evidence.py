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
    HYBRID_ITERATIONS,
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
ABOUT = f"The paper is {SOURCE}. Verdicts are for the preset “{FAITHFUL}”."
ABOUT_PISINGER = "Pisinger is the exact solver that the paper compares itself with."


class Evidence(NamedTuple):
    findings: list[claims.Finding]
    figure: Figure
    method: str

    @property
    def elsewhere(self) -> str:
        """The other readings under which the claim holds, if it fails under the page's own."""
        failing = {each.reading for each in self.findings if each.standing != "Holds"}
        holding = [f"“{reading}”" for reading in READINGS if reading not in failing]
        return f"It does hold for {' and '.join(holding)}." * bool(holding and FAITHFUL in failing)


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


def about_gaps(work: Reproduction) -> str:
    return (
        f"A filled dot is the median of {work.scale.table_seeds} runs, and its bar spans them all."
    )


def about_runs(work: Reproduction) -> str:
    return (
        f"{work.scale.table_seeds} seeds, with up to {ITERATIONS:,} iterations a run "
        f"({HYBRID_ITERATIONS} with local search)."
    )


def report(work: Reproduction) -> str:
    """A finished reproduction as one HTML file that works offline."""
    measured = {claim: each for claim, each in evidence(work).items() if each}
    verdicts = [(claim, *finding) for claim, each in measured.items() for finding in each.findings]
    charts = {claim: each.figure for claim, each in measured.items()}
    captions = {claim: _captions(each) for claim, each in measured.items()}
    captions |= {"Table V, recomputed": [about_gaps(work)], "Table V": [ABOUT_PISINGER]}
    notes = {"What was run": WHAT_WAS_RUN, "What the paper leaves open": NOTES}
    return offline_page(
        "Do the paper's results hold?",
        [" ".join(answer(work.results["table"].runs)), ABOUT],
        [charts | {"Table V, recomputed": table_v.gaps(work)}],
        tables={
            "Verdicts for all readings": pd.DataFrame(
                verdicts, columns=["Claim", "Reading", "Verdict", "Evidence"]
            ),
            "Table V": table_v.table(work),
            **{name: table_v.our_runs(work, name) for name in table_v.MEASURES},
            **{
                title: pd.DataFrame(list(notes[title].items()), columns=["On", "Note"])
                for title in notes
            },
        },
        captions=captions | {name: [about_runs(work)] for name in table_v.MEASURES},
    )


def _captions(measured: Evidence) -> list[str]:
    own = [
        f"{each.standing}. {each.evidence}"
        for each in measured.findings
        if each.reading == FAITHFUL
    ]
    return list(filter(None, [*own, measured.elsewhere, measured.method]))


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
