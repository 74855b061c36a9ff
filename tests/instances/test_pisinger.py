import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nqea
from nqea.instances.table_v import TABLE_V

PUBLISHED = [  # capacity, total weight, total profit
    (455, 513, 20175),
    (829, 1180, 126822),
    (1334, 2755, 500677),
    (784, 4048, 1143939),
    (818, 2531, 1031501),
    (2256, 3215, 800714),
]


def one_draw_at_a_time(items, limit, density, index):
    state = ((index + items + limit + density) << 16) | 0x330E

    def draw(modulus):
        nonlocal state
        state = (state * 0x5DEECE66D + 11) % 2**48
        return (state >> 17) % modulus

    profits, weights = np.zeros((items, items), int), []
    for i in range(items):
        for j in range(i + 1):
            profits[i, j] = profits[j, i] = 0 if draw(100) >= density else draw(limit) + 1
        weights.append(draw(limit // 2) + 1)
    return profits, weights, draw(sum(weights) - 50) + 50


@pytest.mark.parametrize(("row", "sums"), list(zip(TABLE_V, PUBLISHED, strict=True)))
def test_table_v_instances_have_their_known_sums(row, sums):
    instance = row.instance()
    assert (instance.capacity, instance.weights.sum(), instance.profits.sum()) == sums


@given(st.integers(15, 40), st.integers(50, 10**5), st.integers(0, 100), st.integers(0, 10))
def test_equals_the_generator_written_one_draw_at_a_time(items, limit, density, index):
    profits, weights, capacity = one_draw_at_a_time(items, limit, density, index)
    instance = nqea.generate(items, limit, density, index)
    assert np.array_equal(instance.profits, profits)
    assert (instance.weights.tolist(), instance.capacity) == (weights, capacity)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"items": 1}, "more than 50"),
        ({"items": 10**9}, "items is 1000000000"),
        ({"density": 0.5}, "density is 0.5"),
        ({"coefficient_range": 1}, "coefficient_range is 1"),
    ],
)
def test_impossible_parameters_are_named(arguments, cause):
    with pytest.raises(nqea.InstanceError, match=cause):
        nqea.generate(**arguments)
