import pandas as pd
import pytest

from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.plan.design import make_design
from nqea.files.samples import sample
from nqea.instances.table_v import TABLE_V
from nqea.paper import claims
from nqea.paper.answer import answer
from nqea.paper.reproduction import FAITHFUL, LITERAL, STRONG_START


def survey(gaps, items=100, marginal_gap=0.5):
    runs = pd.DataFrame({"gap_percent": gaps, "items": items, "configuration": "paper"})
    return runs.assign(
        instance=runs.index,
        profit=100 - runs["gap_percent"],
        marginal_greedy=100 - marginal_gap,
        seconds=1.0,
    )


@pytest.mark.parametrize(
    ("misses", "standing"), [(0, "Holds"), (2, "Nearly holds"), (3, "Does not hold")]
)
def test_one_percent_means_every_run(misses, standing):
    fresh = pd.concat([survey([0.9] * (20 - misses) + [1.1] * misses), survey([50], items=1000)])
    assert (
        claims.near_optimum(claims.at_papers_sizes(survey([0] * 20), fresh), "paper").standing
        == standing
    )


def test_scaling_is_judged_on_the_large_instances():
    small, large = survey([9] * 5), survey([0.2], items=400)
    assert claims.scales(pd.concat([small, large]), "paper").standing == "Holds"
    assert (
        claims.scales(pd.concat([large, survey([2], items=900)]), "paper").standing
        == "Does not hold"
    )


@pytest.mark.parametrize(
    ("wins", "ties", "standing"), [(46, 2, "Holds"), (7, 1, "Unclear"), (38, 10, "Does not hold")]
)
def test_a_tie_with_greedy_is_no_win(wins, ties, standing):
    finding = claims.beats_greedy(survey([0] * wins + [0.5] * ties), "paper", "marginal")
    assert finding.standing == standing
    assert f"ties on {ties} and loses on 0" in finding.evidence


@pytest.mark.parametrize(("other", "standing"), [(0.0, "Holds"), (0.9, "Unclear")])
def test_the_ratio_matters_only_where_runs_differ(other, standing):
    ratios = {"a": {"no1_share": 0.9}, "b": {"no1_share": other}}
    experiment = Experiment(make_design(sample("table-v-100"), ratios, seeds=10, iterations=200))
    list(experiment.run())
    assert claims.depends_on_ratio(ResultTables(experiment), "paper").standing == standing


@pytest.mark.parametrize(
    ("gap", "in_short", "within", "reached"),
    [(0, "Yes.", 6, 6), (0.005, "In part.", 6, 1), (2, "No.", 0, 0)],
)
def test_the_answer_follows_the_runs(gap, in_short, within, reached):
    """The paper's own profit is over 0.005 % from the optimum only on 20 items."""
    runs = pd.DataFrame(
        (name, row.items, row.optimum * (1 - own / 100), own)
        for name, own in {FAITHFUL: gap, LITERAL: 20, STRONG_START: 0.5}.items()
        for row in TABLE_V
    ).set_axis(["configuration", "items", "profit", "gap_percent"], axis=1)
    said = answer(runs)
    assert said.in_short == in_short
    assert f"{within} of 6 runs" in said.faithful
    assert f"and {reached} reach" in said.faithful
    assert all(figure in said.as_printed for figure in ("20.0 %", "0.50 %", "0.41 %"))
