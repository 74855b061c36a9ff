import io
import re

import pandas as pd
import pytest
from plotly.graph_objects import Figure

import nqea
from nqea.words import percent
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


def test_every_view_that_the_docstring_lists_is_a_figure():
    tuning = nqea.tune(MAP, time_limit=1, iterations=5)
    drawn = set()
    for x in (MAP, nqea.solve(MAP, iterations=30), sweep(), tuning):
        for view in views_of(x):
            figure = nqea.plot(x, view)
            assert isinstance(figure, Figure) and figure.data
            drawn.add(view)
        assert nqea.plot(x).to_json() == nqea.plot(x, views_of(x)[0]).to_json()
    assert drawn == set(re.findall(r'"(\w+)"', nqea.plot.__doc__))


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
