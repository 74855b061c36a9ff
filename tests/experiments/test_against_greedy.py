import pandas as pd
import pytest

import nqea
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.judge import words
from nqea.experiments.judge.measures import MEASURES
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.plan.design import make_design
from nqea.plots.experiments.report import experiment_page
from nqea.words import percent

pytestmark = pytest.mark.filterwarnings("error")

INSTANCE = nqea.from_recipe("table-v-200")
SHORT = {"preset": "faithful", "iterations": 100}


@pytest.fixture(scope="module")
def results():
    experiment = Experiment(make_design(INSTANCE, {"a": SHORT, "b": SHORT | {"trials": 1}}, 6))
    list(experiment.run())
    return ResultTables(experiment)


def test_every_verdict_says_that_greedy_wins_by_how_much_and_what_to_try(results):
    gap = 100 * (1 - nqea.greedy(INSTANCE, "marginal").profit / INSTANCE.best_known)
    mean = results.runs.query("configuration == 'a'")["gap_percent"].mean()
    said = (
        f"Marginal greedy wins: it beats 6 of the 6 runs of “a”, with a gap of {percent(gap)} "
        f"against their mean of {percent(mean)}."
    )
    for text in (
        *(nqea.verdict(results.runs, measure).sentence for measure in MEASURES),
        nqea.verdict(results.runs.query("configuration == 'a'")).sentence,
        nqea.verdict(results.runs.drop(columns="improvements")).sentence,
        experiment_page(results),
    ):
        assert said in text
        assert "a larger budget, the marginal start, the elite preset or the hybrid preset." in text


def said_of(results, profits, **columns):
    """Of one configuration's runs, with these profits above greedy's."""
    runs = results.runs.query("configuration == 'a'")
    runs = runs.assign(profit=runs["marginal_greedy"] + profits, evaluations=1000, **columns)
    runs["gap_percent"] = 100 * (1 - runs["profit"] / runs["reference"])
    return runs


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        (
            {"improvements": ["1@1 2@667"] * 4 + ["1@1"] * 2},
            "4 went on climbing",
        ),
        (
            {"improvements": ["1@1 2@666"] * 5 + ["1@900"]},
            "5 found nothing better in the last third",
        ),
        ({"stop_reason": "settled"}, "6 stopped early, because the qubits had settled"),
        ({"stop_reason": "target", "improvements": "1@1 2@1000"}, "6 stopped at their target"),
    ],
)
def test_the_cause_is_read_from_the_runs(results, columns, cause):
    assert cause in nqea.verdict(said_of(results, -1, **columns)).sentence


def test_a_tie_is_no_win_and_a_partial_win_is_named_as_one(results):
    tied = said_of(results, 0)
    assert "greedy" not in nqea.verdict(tied).sentence
    mostly = nqea.verdict(said_of(results, [-1, -1, -1, -1, 50, 50])).sentence
    assert "Marginal greedy beats 4 of the 6 runs of “a”, with" in mostly
    both = pd.concat([tied, said_of(results, -1, configuration="low")])
    assert "Marginal greedy beats most runs of “low”. NQEA" in nqea.verdict(both).sentence


def test_one_bad_run_is_no_win_for_greedy(results):
    spoilt = said_of(results, [50, 50, 50, 50, 50, -5000])
    assert "Marginal greedy beats 1 of the 6 runs of “a”, with" in nqea.verdict(spoilt).sentence
    both = pd.concat([spoilt, said_of(results, 50, configuration="steady")])
    assert "greedy" not in nqea.verdict(both).sentence


def test_a_rival_is_not_told_to_set_an_option_that_it_lacks():
    runs = nqea.compare(INSTANCE, {"GA": {"algorithm": "genetic"}}, 2, iterations=2)
    assert "Try a larger budget, the elite preset or the" in nqea.verdict(runs).sentence


def test_what_a_file_left_out_stands_beside_the_optimum():
    instance = nqea.from_recipe("tiny").with_capacity(10)
    instance.left_out = ("The column “volume” is not used.",)
    experiment = Experiment(make_design(instance, {"a": {}}, 1, 1))
    list(experiment.run())
    assert instance.left_out[0] in experiment_page(ResultTables(experiment))
    assert instance.left_out[0] in words.dropped_values(ResultTables(experiment))[0]
