"""Better is up, on an axis that can be read."""

import numpy as np
import pandas as pd
import pytest

import nqea
from nqea.plots import style
from nqea.plots.experiments.effects import effect


@pytest.mark.parametrize("gaps", [(0, 0), (0.004, 0.005), (1.2, 1.3), (1, 1), (17, 18), (100, 100)])
def test_final_gaps_and_a_tunes_effects_have_better_up_and_two_ticks(gaps):
    runs = nqea.compare(nqea.from_recipe("tiny"), {"a": {}}, 2, iterations=1)
    far = dict.fromkeys(("diagonal_greedy", "marginal_greedy", "greedy_with_swaps"), 0)
    final = nqea.plot(runs.assign(gap_percent=gaps, **far), "final_gaps").to_dict()
    trials = pd.DataFrame({"no1_share": 0.5, "learning_rate": 0.1, "mean_gap": gaps})
    for figure in (final, effect(trials, "learning_rate")):
        axis = figure["layout"]["yaxis"]
        bottom, top = axis["range"]
        assert top < min(style.stretched(gaps)) <= max(style.stretched(gaps)) < bottom
        assert np.sum([top < tick < bottom for tick in axis["tickvals"]]) >= 2
