from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from nqea import Instance, InstanceError


def test_a_pair_earns_both_of_its_cells():
    instance = Instance([[1, 10], [100, 1000]], [1, 1], 2)
    assert [instance.profit_of(items) for items in ([], [0], [1], [0, 1])] == [0, 1, 1000, 1111]
    assert instance.profits.tolist() == [[1, 10], [100, 1000]]


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_decimals_add_up_exactly(dtype):
    instance = Instance(np.diag([0.1, 0.2]).astype(dtype), np.array([0.1, 0.2], dtype), dtype(0.3))
    assert instance.fits([0, 1])
    assert (instance.weight_of([0, 1]), instance.profit_of([0, 1])) == (0.3, 0.3)


def test_a_capacity_finer_than_the_weights_is_not_rounded_up():
    assert not Instance(np.eye(2), [0.1, 0.2], 0.29999999).fits([0, 1])


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_everything_fits_in_the_sum_of_the_weights(dtype):
    for seed in range(200):
        weights = np.random.default_rng(seed).random(20).astype(dtype)
        assert Instance(np.eye(20), weights, weights.sum()).fits(range(20))


def test_what_fits_before_rounding_fits_after_it_and_what_is_over_does_not():
    random = np.random.default_rng(0)
    for _ in range(200):
        weights = random.random(30) * 10.0 ** random.integers(-3, 6)
        chosen = random.permutation(30)[: random.integers(2, 30)]
        exact = sum(map(Fraction, weights[chosen]))
        instance = Instance(np.eye(30), weights, weights[chosen].sum())
        assert instance.fits(chosen) and instance.weight_of(chosen) <= instance.capacity
        assert instance.with_capacity(float(exact)).fits(chosen)
        assert not instance.with_capacity(float(exact) - 1e-13 * weights.max()).fits(chosen)
    assert not Instance(np.eye(6), [1 / 6] * 6, 0.999999999999999).fits(range(6))
    assert not Instance(np.eye(2), [0.5, 0.500000000000001], 1).fits([0, 1])


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_float_noise_around_zero_is_zero(dtype):
    rows = np.random.default_rng(0).normal(size=(30, 5)).astype(dtype)
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    distances = 1 - rows @ rows.T
    assert distances.min() < 0
    assert Instance(distances, np.ones(30), 3).profits.min() == 0


NAMES = ["Kiln", "Lathe", "Drill"]
FRAME = pd.DataFrame([[31, 6, 4], [0, 17, 8], [0, 0, 9]], NAMES, NAMES)
WEIGHTS = pd.Series([12, 7, 3], NAMES)


@pytest.mark.parametrize(
    ("profits", "weights"),
    [
        (FRAME, WEIGHTS.sort_index()),
        (FRAME.sort_index(axis=1), WEIGHTS.sort_values()),
        (FRAME.reset_index(drop=True), WEIGHTS.sort_index()),
        (FRAME, WEIGHTS.reset_index(drop=True)),
        (FRAME, WEIGHTS.tolist()),
        (FRAME.to_numpy(), WEIGHTS),
    ],
)
def test_pandas_labels_line_up_and_name_the_items(profits, weights):
    instance = Instance(profits, weights, 15)
    assert instance.fingerprint == Instance(FRAME.to_numpy(), [12, 7, 3], 15).fingerprint
    assert instance.item_names == tuple(NAMES)


def test_given_names_follow_the_labels_and_labels_that_differ_are_refused():
    instance = Instance(FRAME, WEIGHTS, 15, item_names=sorted(NAMES))
    assert (instance.weights.tolist(), instance.item_profits.tolist()) == ([3, 12, 7], [9, 31, 17])
    assert Instance(pd.DataFrame(np.eye(3)), pd.Series([1, 2, 3]), 2).item_names is None
    with pytest.raises(InstanceError, match=r"labels of the weights .* 'Dril' is in only one"):
        Instance(FRAME, WEIGHTS.rename({"Drill": "Dril"}), 15)


def test_the_fingerprint_follows_the_problem_not_its_spelling():
    upper = Instance([[1, 6], [0, 2]], [1, 2], 2, name="a")
    halves = Instance(sparse.coo_array([[1.0, 3.0], [3.0, 2.0]]), [1.0, 2.0], 2.0)
    assert upper.fingerprint == halves.fingerprint
    assert upper.fingerprint != Instance([[1, 6], [0, 2]], [1, 2], 3).fingerprint


@pytest.mark.parametrize(
    ("profits", "weights", "capacity", "cause"),
    [
        ([[1, 2], [3]], [1, 1], 1, "equal length"),
        ([[1, 2]], [1, 1], 1, "2 × 2"),
        ([[1, 0], [-2, 1]], [1, 1], 1, r"profits\[1\]\[0\] is -2"),
        ([[1, 0], [-1e-9, 1]], [1, 1], 1, r"profits\[1\]\[0\] is -1e-09"),
        ([[np.nan]], [1], 1, r"profits\[0\]\[0\] is nan"),
        ([["a"]], [1], 1, "real numbers"),
        (np.eye(2), [1, -1], 1, r"weights\[1\] is -1"),
        (np.eye(2), [1e17, 0.25], 1, r"weights\[1\] is 0.25"),
        ([[1]], [1], -1, "capacity is -1"),
        ([[1]], [1], None, "capacity is None"),
        ([[1e19]], [1], 1, "over the limit"),
        ([], [], 1, "at least one item"),
    ],
)
def test_bad_input_names_its_cause(profits, weights, capacity, cause):
    with pytest.raises(InstanceError, match=cause):
        Instance(profits, weights, capacity)
