import numpy as np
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
