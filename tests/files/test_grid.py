import pytest

from nqea import Instance, InstanceError
from nqea.files.grid import from_grid, pair_column, to_grid
from nqea.files.read import File, read_draft
from nqea.files.samples import sample
from nqea.files.tables.templates import TEMPLATES

TINY = sample("tiny")


def test_an_untouched_grid_is_the_same_instance():
    assert from_grid(to_grid(TINY), TINY) is TINY


def test_numbers_show_as_themselves_and_take_either_decimal_mark():
    instance = Instance([[102000, 2**53 + 1], [0, 7]], [0.1, 102000], 5)
    grid = to_grid(instance)
    assert [*grid["weight"], grid["profit"][0]] == ["0.1", "102000", "102000"]
    grid.loc[0, "weight"] = "2,5"
    edited = from_grid(grid, instance)
    assert edited.weights.tolist() == [2.5, 102000]
    assert edited.profit_of([0, 1]) == instance.profit_of([0, 1])


def test_rows_may_come_and_go():
    grid = to_grid(TINY).drop(index=1)
    grid.loc[8, ["name", "weight", pair_column(2)]] = "Kettle", "0.5", "9"
    edited = from_grid(grid, TINY)
    assert edited.labels[:2] == ("Tent", "Stove")
    assert edited.profit_of([1, 7]) == 2 + 9
    assert edited.profit_of(range(7)) == TINY.profit_of([0, *range(2, 8)])
    assert (edited.best_known, edited.recipe, edited.capacity) == (None, None, TINY.capacity)


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("name", None, "Row 1 has no name"),
        ("name", "Poles", "'Poles' is used 2 times"),
        ("weight", None, "'Tent' has no weight"),
        (pair_column(0), "3", "paired with itself"),
        (pair_column(1), "14", "filled in twice"),
        (pair_column(2), "-6", "'Tent' with 'Stove' is '-6'; expected a number, 0 or more"),
        ("weight", "heavy", "The weight of 'Tent' is 'heavy'"),
        ("profit", "1,200", "may be 1200 or 1.2"),
    ],
)
def test_a_bad_cell_is_named(column, value, message):
    grid = to_grid(TINY)
    grid.loc[0, column] = value
    with pytest.raises(InstanceError, match=message):
        from_grid(grid, TINY)


def test_every_template_reads_as_the_tiny_sample_without_its_optimum():
    *whole, items, pairs = (File(name, make()) for name, (_, make) in TEMPLATES.items())
    for files in ([items, pairs], *([file] for file in whole)):
        instance = read_draft(files).instance()
        assert (instance.fingerprint, instance.best_known) == (TINY.fingerprint, None)
