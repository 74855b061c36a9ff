import math

import numpy as np
import pytest

import nqea
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.judge.advice import beyond_the_edge
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.plan.design import make_design
from nqea.experiments.plan.spelling import parse_sweep, spell_sweep
from nqea.plots import style
from nqea.plots.experiments.look import shortened
from nqea.plots.experiments.sweep import gap_map
from nqea.plots.run.settings_map import map_part
from nqea.solver.options import TABLE_III

pytestmark = pytest.mark.filterwarnings("error")

INSTANCE = nqea.from_recipe("table-v-100")
GRID = {"no1_share": [TABLE_III, 0.9, 0.1], "learning_rate": [0.003 * math.pi, 0]}
OPTIONS = {"preset": "faithful", "iterations": 400}


@pytest.fixture(scope="module")
def experiment():
    experiment = Experiment(make_design(INSTANCE, {"NQEA": OPTIONS}, 3, sweep=GRID))
    list(experiment.run())
    return experiment


def test_the_map_shows_the_median_of_each_cells_runs_and_marks_those_that_beat_greedy(experiment):
    figure, greedy = gap_map(ResultTables(experiment)), nqea.greedy(INSTANCE, "marginal").profit
    assert figure["layout"]["yaxis"]["ticktext"] == ["10 %", "90 %", "the paper's<br>stages"]
    assert figure["layout"]["xaxis"]["ticktext"] == ["0π", "0.003π"]
    (cells,), marks = figure["data"], set()
    for row, share in enumerate([0.1, 0.9, TABLE_III]):
        for column, rate in enumerate([0, 0.003 * math.pi]):
            setting = {"no1_share": share, "learning_rate": rate}
            profit = np.median(
                [nqea.solve(INSTANCE, seed=seed, **OPTIONS, **setting).profit for seed in range(3)]
            )
            gap = 100 * (1 - profit / INSTANCE.best_known)
            number, _, mark = cells["text"][row][column].partition("<br>")
            assert float(number) == pytest.approx(gap, 0.05)
            assert cells["z"][row][column] == pytest.approx(-style.stretched(gap))
            assert bool(mark) == (profit > greedy)
            cell = experiment.design.cells[cells["customdata"][row][column]]
            assert cell.as_given() == OPTIONS | setting
            marks.add(mark)
    assert len(marks) == 2


def test_the_colour_changes_at_greedy_and_the_words_name_the_best_cells(experiment):
    part = map_part(ResultTables(experiment))
    (cells,) = part["figure"]["data"]
    green = style.translucent(style.OPTIMUM, 0).removesuffix("0)")
    for shade, text in zip(np.ravel(cells["z"]), np.ravel(cells["text"]), strict=True):
        place = (shade - cells["zmin"]) / (cells["zmax"] - cells["zmin"])
        colour = next(colour for stop, colour in cells["colorscale"] if stop >= place)
        assert colour.startswith(green) == ("▲" in text)
    best = experiment.design.cells[np.ravel(cells["customdata"])[np.argmax(cells["z"])]]
    assert best.name.endswith("NO1 10 %, Δθ 0.003π")
    assert part["finding"] == "The best cell has an NO1 share of 10 %, and a rate of 0.003π."


@pytest.mark.parametrize(
    ("recipe", "iterations", "words"),
    [
        ("tiny", 200, "too easy to tell settings apart. Try fewer"),
        ("table-v-100", 0, "All settings tie"),
    ],
)
def test_a_map_whose_cells_tie_says_so(recipe, iterations, words):
    options = {"NQEA": {"iterations": iterations}}
    experiment = Experiment(make_design(nqea.from_recipe(recipe), options, 3, sweep=GRID))
    list(experiment.run())
    assert words in map_part(ResultTables(experiment))["finding"]


@pytest.mark.parametrize("ended", [0, 1, 4])
def test_cells_with_no_runs_stay_blank(experiment, ended):
    some = {task.key: outcome for task, outcome in experiment.finished()[:ended]}
    (cells,) = gap_map(ResultTables(Experiment(experiment.design, some)))["data"]
    blank = np.array(cells["customdata"]) >= ended
    assert (np.isnan(cells["z"]) == blank).all()
    assert ((np.array(cells["text"]) == "") == blank).all()


def test_the_stages_are_a_row_in_a_table_a_link_and_a_wider_grid(experiment):
    figure = nqea.plot(ResultTables(experiment).runs)
    assert figure.layout.yaxis.ticktext[-1] == "the paper's<br>stages"
    text = spell_sweep("no1_share", GRID["no1_share"])
    assert (text, parse_sweep([text])) == (
        "no1_share=stages,0.9,0.1",
        {"no1_share": [TABLE_III, (0.9,) * 5, (0.1,) * 5]},
    )
    staged, _, fixed, *_ = (cell.name for cell in experiment.design.cells)
    assert list(beyond_the_edge(experiment.design, staged)) == ["learning_rate"]
    assert beyond_the_edge(experiment.design, fixed)["no1_share"] == [1]


def test_long_names_that_differ_at_their_ends_stay_apart():
    assert len({shortened(f"Share of trials that explore: NO1 {n} %") for n in (0, 50, 90)}) == 3
