import numpy as np
import pytest
from scipy import stats

import nqea
from nqea.experiments.judge.intervals import gain_interval, gap_interval

pytestmark = pytest.mark.filterwarnings("error")

# Shaped like real runs: mostly optimal, mostly tied, and mostly close but at times caught far off.
POOLS = [
    np.repeat([0, 0.02, 0.126], [93, 2, 5]),
    np.repeat([0.248, 0.29, 0], [95, 4, 1]),
    np.r_[np.linspace(0, 0.1, 85), np.linspace(1.3, 1.5, 15)],
]


@pytest.mark.parametrize("size", [8, 20])
@pytest.mark.parametrize("pool", POOLS)
def test_intervals_hold_where_runs_tie_or_rarely_fail(pool, size):
    samples, steady = np.random.default_rng(0).choice(pool, (300, size)), np.full(size, 0.1)
    for intervals, truth in (
        (map(gap_interval, samples), pool.mean()),
        ((gain_interval(steady, each) for each in samples), 0.1 - pool.mean()),
    ):
        assert np.mean([not low <= truth <= high for low, high in intervals]) <= 0.1


def test_with_two_values_it_is_clopper_and_pearsons():
    exact = stats.binomtest(3, 20).proportion_ci()
    assert gap_interval(np.repeat([100, 0], [3, 17])) == pytest.approx(100 * np.array(exact))


def test_with_many_runs_it_is_little_wider_than_students():
    gaps = np.random.default_rng(0).uniform(0, 2, 1000)
    student = stats.ttest_1samp(gaps, 0).confidence_interval()
    assert 1 < np.ptp(gap_interval(gaps)) / np.ptp(student) < 1.1


def test_runs_that_all_reach_the_optimum_leave_room_for_one_that_does_not():
    runs = nqea.compare(nqea.from_recipe("tiny"), {"a": {}}, 20, iterations=20)
    row = nqea.summary(runs).loc["a"]
    assert (row.hit_rate, row.low, row.high) == (1, 0, pytest.approx(1 - 0.025 ** (1 / 20)))
    assert nqea.summary(runs[:1])[["low", "high"]].isna().all(axis=None)
