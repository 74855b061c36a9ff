"""Each claim of the paper, with its measured verdict and the chart behind it."""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Literal

import streamlit as st

from nqea.baselines.greedy import RULES
from nqea.experiments.curves import curves
from nqea.experiments.results import ResultTables
from nqea.paper import claims as judge
from nqea.paper.reproduction import DENSITIES, PAPERS_LARGEST, READINGS, Reproduction
from nqea.plots.experiments.progress import convergence
from nqea.plots.paper import claims as figures
from nqea.plots.style import Figure
from nqea.ui.chart import chart
from nqea.ui.text import literal

Evidence = tuple[list[judge.Finding], Figure, str]  # and how it was measured

_BADGES: dict[judge.Standing, Literal["green", "yellow", "gray", "red"]] = {
    "Holds": "green",
    "Nearly holds": "yellow",
    "Unclear": "gray",
    "Fails": "red",
}
_FRESH = f"Pisinger's generator, at densities of {DENSITIES[0]} to {DENSITIES[-1]} %, one run each."


def claims(work: Reproduction) -> None:
    survey = ResultTables(work.survey) if work.survey and work.finished else None
    cards: dict[str, Callable[[ResultTables], Evidence]] = {
        "Within 1 % of the optimum": partial(_near_optimum, work),
        "Better than greedy in about 95 % of cases": _beats_greedy,
        "Convergence depends on the ratio of NO1 to NO2": partial(_depends_on_ratio, work),
        f"It scales to {PAPERS_LARGEST} items and beyond": _scales,
    }
    st.subheader("The paper's claims", anchor=False)
    cells = [cell for _ in range(2) for cell in st.columns(2, border=True, gap="small")]
    for number, (cell, (claim, measure)) in enumerate(zip(cells, cards.items(), strict=True), 1):
        with cell.container(gap="xsmall"):
            st.markdown(f"**{claim}**")
            if survey is None:
                st.badge("Not measured yet", color="gray")
                continue
            findings, figure, method = measure(survey)
            chart(figure, f"claim-{number}")
            for subject, standing, evidence in findings:
                badge = f":{_BADGES[standing]}-badge[{standing}]"
                unbroken = literal(evidence).replace(" \\%", "&nbsp;%")
                st.markdown(f"**{subject}** {badge} {unbroken}")
            st.caption(method)


def _near_optimum(work: Reproduction, survey: ResultTables) -> Evidence:
    table = ResultTables(work.table).runs
    return (
        [judge.near_optimum(table, survey.runs, reading) for reading in READINGS],
        figures.gap_by_size(survey.runs),
        f"Table V's runs, and fresh instances of up to {PAPERS_LARGEST} items. For those, the gap "
        "is to the best that any preset found, hybrid included, and the optimum may lie higher.",
    )


def _beats_greedy(survey: ResultTables) -> Evidence:
    pairs = product(READINGS, RULES)
    return (
        [judge.beats_greedy(survey.runs, *pair) for pair in pairs],
        figures.records(survey.runs),
        f"{_FRESH} The paper describes the diagonal rule, which ignores pairs.",
    )


def _depends_on_ratio(work: Reproduction, _survey: ResultTables) -> Evidence:
    ratios = {reading: ResultTables(experiment) for reading, experiment in work.ratios.items()}
    shown = ratios["paper"]
    return (
        [judge.depends_on_ratio(results, reading) for reading, results in ratios.items()],
        convergence(shown, curves(shown, "iterations"), figures.HEIGHT),
        "Table V's 100 items, judged by the mean gap along each run; the chart shows paper. "
        f"{shown.verdict.method}",
    )


def _scales(survey: ResultTables) -> Evidence:
    return (
        [judge.scales(survey.runs, reading) for reading in READINGS],
        figures.time_by_size(survey.runs),
        f"{_FRESH} The claim holds if runs on {PAPERS_LARGEST} items or more stay within 1 % of "
        "the best seen.",
    )
