import numpy as np

import nqea
from nqea.plots import instance as plots
from nqea.plots.encode import to_json

NAMED = nqea.Instance([[1, 2], [3, 0.5]], [1, 2], 2, item_names=["<b>x</b>", "%{y}"])


def test_a_cell_is_the_pairs_whole_profit():
    assert plots.profit_heatmap(NAMED)["data"][0]["z"].tolist() == [[1, 5], [5, 0.5]]


def test_a_large_matrix_is_shown_as_block_means(monkeypatch):
    monkeypatch.setattr(plots, "MOST_CELLS", 4)
    instance = nqea.generate(14, density=50)
    whole = instance.profits + instance.profits.T - np.diag(instance.item_profits)
    tops = range(0, 14, 4)
    means = [[whole[r : r + 4, c : c + 4].mean() for c in tops] for r in tops]
    assert np.allclose(plots.profit_heatmap(instance)["data"][0]["z"], means)


def test_weight_against_profit_marks_the_picks():
    items, *_, ring = plots.weight_against_profit(NAMED, {"marginal": [1]}, True)["data"]
    assert items["y"].tolist() == [6, 5.5]
    assert (ring["x"].tolist(), ring["y"].tolist()) == ([2], [5.5])


def test_ticks_are_named_and_not_numbered_as_names_may_be_numbers():
    numbered = nqea.Instance(np.eye(2), [1, 1], 1, item_names=["1", "2"])
    axis = plots.profit_heatmap(numbered)["layout"]["xaxis"]
    assert axis["tickvals"] == axis["ticktext"] == ["1", "2"]


def test_names_stay_text():
    for figure in (plots.profit_heatmap(NAMED), plots.weight_against_profit(NAMED, {}, False)):
        assert "<b>" not in to_json(figure)
        assert "&lt;b&gt;x" in to_json(figure)
