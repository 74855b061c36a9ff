import pytest
from hypothesis import given

import nqea
from nqea.instances.table_v import TABLE_V
from tests.strategies import assert_valid, instances


def test_diagonal_greedy_gives_its_known_values_on_table_v():
    profits = [nqea.greedy(row.instance(), "diagonal").profit for row in TABLE_V]
    assert profits == [16201, 80326, 163600, 189783, 254546, 422558]


@pytest.mark.parametrize("rule", ["diagonal", "marginal"])
@given(instances())
def test_greedy_fits_and_leaves_no_room_for_another_item(rule, instance):
    solution = nqea.greedy(instance, rule)
    assert_valid(instance, solution)
    left_out = set(range(instance.size)) - set(solution.selected)
    assert not any(instance.fits([*solution.selected, item]) for item in left_out)
