import io
import re

import numpy as np
import pandas as pd
import pytest
from plotly.graph_objects import Figure

import nqea
from nqea.plots.run.cloud import DOTS
from nqea.words import percent
from tests.released import third
from tests.strategies import DEGENERATE

MAP = nqea.from_recipe("airports-40-0.15-1")


def views_of(x):
    with pytest.raises(nqea.OptionError) as error:
        nqea.plot(x, "no such view")
    return re.search(r"one of (.*?)\.", str(error.value))[1].split(", ")


def sweep():
    return nqea.compare(
        MAP, seeds=6, iterations=5, sweep={"learning_rate": [0.1, 0], "no1_share": [0.9, 0.1]}
    )


@pytest.mark.slow
def test_every_view_that_the_docstring_lists_is_a_figure():
    tuning = nqea.tune(MAP, time_limit=1, iterations=5)
    drawn = set()
    for x in (MAP, nqea.solve(MAP, iterations=30), sweep(), tuning):
        for view in views_of(x):
            figure = nqea.plot(x, view)
            assert isinstance(figure, Figure) and figure.data
            drawn.add(view)
        assert nqea.plot(x).to_json() == nqea.plot(x, views_of(x)[0]).to_json()
    assert drawn == set(re.findall(r'"(\w+)"', nqea.plot.__doc__)) - {"slide", "paper"}


def test_a_run_shows_its_profit_even_before_its_first_iteration():
    for instance in (MAP, *DEGENERATE.values()):
        result = nqea.Run(instance).result()
        assert f"{result.profit:,}" in nqea.plot(result).layout.meta["alt"]


def test_a_sweep_is_a_heatmap_after_a_filter_and_a_csv_file():
    runs = pd.read_csv(io.StringIO(sweep().to_csv()))
    runs = runs[(runs["no1_share"] < 0.5) | (runs["learning_rate"] > 0)]
    means = runs.groupby(["no1_share", "learning_rate"])["gap_percent"].mean()
    hover = [cell for row in nqea.plot(runs).data[0].hovertext for cell in row]
    assert hover.pop(2) == ""
    assert all(percent(gap) in cell for gap, cell in zip(means, hover, strict=True))
    assert views_of(runs[runs["learning_rate"] > 0])[0] == "convergence"


def test_configurations_that_were_not_swept_are_no_grid():
    two = {"a": {"no1_share": 0, "learning_rate": 0}, "b": {"no1_share": 1, "learning_rate": 0.1}}
    figure = nqea.plot(nqea.compare(MAP, two, 2, iterations=5))
    assert {"a", "b"} <= {trace.name for trace in figure.data}


def test_anything_else_is_refused_with_advice():
    with pytest.raises(TypeError, match=r"run\.result"):
        nqea.plot(nqea.Run(MAP))


def test_the_cloud_has_the_last_trials_and_says_how_many_repeat_the_best():
    result = nqea.solve(nqea.from_recipe("table-v-100"), "faithful", no1_share=0.5)
    figure, last = nqea.plot(result, "trials"), result.trials.tail(DOTS)
    for name, source in (("NO1", "no1"), ("NO2", "no2")):
        own, (trace,) = last[last["source"] == source], figure.select_traces({"name": name})
        percent = (100 * (own["profit"] / own["best_profit"] - 1)).round(2)
        assert set(zip(trace.x, trace.y, strict=True)) == set(
            zip(own["distance"], percent, strict=True)
        )
    repeats = (own["distance"] == 0).mean()
    assert figure.layout.annotations[-1].text == f"NO2: {100 * repeats:.0f} % repeat the best"
    assert max(trace.marker.size) > 3 * min(trace.marker.size)
    assert figure.layout.xaxis.range[1] > result.trials["distance"].max()


def test_lists_of_results_are_drawn_as_medians_and_bands():
    instance = nqea.from_recipe("table-v-100")
    named = {
        name: [nqea.solve(instance, "faithful", seed, 40, learning_rate=rate) for seed in range(5)]
        for name, rate in (("<b>slow", 0), ("fast", 0.3))
    }
    for view, column in (("best_profit", "best_profit"), ("settling", "settled_share")):
        low, high, line = nqea.plot(named, view).select_traces({"name": "&lt;b&gt;slow"})
        ends = sorted(run.history[column].iloc[-1] for run in named["<b>slow"])
        assert [low.y[-1], line.y[-1], high.y[-1]] == ends[1:4]
    figure = nqea.plot(named, "reach")
    assert figure.layout.yaxis.range == figure.layout.yaxis2.range
    *_, line = figure.select_traces({"name": "NO1", "mode": "lines", "yaxis": "y2"})
    each_seed = [run.trials.query("source == 'no1' and iteration == 2") for run in named["fast"]]
    assert line.y[1] == pytest.approx(np.median([t["distance"].median() for t in each_seed]), abs=1)
    rival = {"PBIL": nqea.solve(instance, algorithm="pbil", iterations=5)}
    assert nqea.plot(named | rival, "reach").layout.xaxis.title.text == "Evaluation"
    with pytest.raises(nqea.OptionError, match="one of best_profit, reach"):
        nqea.plot(rival, "settling")
    with pytest.raises(nqea.InputError, match="another instance"):
        nqea.plot(rival | {"tiny": nqea.solve(nqea.from_recipe("tiny"))})


@pytest.mark.parametrize("view", ["trials", "reach"])
def test_the_charts_of_an_older_file_say_that_it_has_no_trials(view):
    figure = nqea.plot(nqea.load_run(third.FILES / "changed.run.json.gz"), view)
    assert "saved without its trials" in figure.layout.annotations[-1].text


@pytest.mark.parametrize("options", [{"iterations": 0}, {"preset": "hybrid", "iterations": 0}, {}])
def test_a_run_that_earns_nothing_has_its_cloud_and_its_reach(options):
    result = nqea.solve(nqea.Instance([[0, 0], [0, 0]], [1, 1], 1), **options)
    assert nqea.plot(result, "trials").data and nqea.plot(result, "reach").data
    assert nqea.play(result)._repr_html_()


@pytest.mark.parametrize("size", ["slide", "paper"])
def test_a_sized_figure_names_its_instance_its_preset_and_its_seeds(size):
    instance = nqea.Instance([[1, 2], [0, 3]], [1, 1], 1, name="<b>Mine")
    result = nqea.solve(instance, "faithful", seed=7, iterations=3)
    table = nqea.compare(
        instance, {"a": {"preset": "elite"}, "b": {"algorithm": "pbil"}}, 9, iterations=2
    )
    for shown, view, words in [
        (result, "trials", "NQEA, preset faithful; seed 7. Settings: iterations 3."),
        ({"it": [result]}, "reach", "NQEA, preset faithful; seed 7."),
        (table, "final_gaps", "NQEA, preset elite; algorithm pbil; 9 seeds from 0 to 8."),
        (table, "effort", "9 seeds"),
        (instance, "items", "2 items, capacity 1."),
    ]:
        layout = nqea.plot(shown, view, size=size).layout
        assert "&lt;b&gt;Mine" in layout.title.text
        assert words in layout.title.text.replace("<br>", " ")
        assert layout.width == 336 if size == "paper" else layout.width / layout.height == 16 / 9
    with pytest.raises(nqea.OptionError, match="slide or paper"):
        nqea.plot(result, size="poster")
