import itertools

import pytest

import nqea
from nqea.files.recipes import at_capacity, from_recipe, from_recipe_if_same, items_of
from nqea.files.samples import SAMPLE_FILES, sample
from nqea.files.write import write_instance
from nqea.instances.table_v import TABLE_V
from nqea.paths import SAMPLES


@pytest.mark.parametrize("row", TABLE_V, ids=lambda row: str(row.items))
def test_table_v_files_are_the_generators_output(row, tmp_path):
    key, made = f"table-v-{row.items}", row.instance()
    write_instance(made, tmp_path / "made.txt")
    assert (tmp_path / "made.txt").read_text() == (SAMPLES / SAMPLE_FILES[key]).read_text()
    read = sample(key)
    assert read.fingerprint == made.fingerprint
    assert (read.best_known, read.proven, read.recipe) == (row.optimum, True, key)


def test_the_tiny_sample_has_one_optimum_and_both_greedy_rules_miss_it():
    tiny = sample("tiny")
    choices = (c for k in range(tiny.size + 1) for c in itertools.combinations(range(tiny.size), k))
    second, best = sorted(tiny.profit_of(choice) for choice in choices if tiny.fits(choice))[-2:]
    assert second < best == tiny.best_known
    assert nqea.greedy(tiny, "diagonal").profit < nqea.greedy(tiny, "marginal").profit < best


def test_the_hidden_clique_is_the_generators_and_earns_all_that_nine_items_can():
    clique, made = sample("hidden-clique"), nqea.from_recipe("clique-100-9-50-1")
    assert (clique.fingerprint, clique.story) == (made.fingerprint, made.story)
    assert clique.best_known == clique.profit_of(clique.story.planted) == 9 * 8


def test_an_unknown_sample_is_refused():
    with pytest.raises(nqea.InstanceError, match="table-v-20"):
        sample("../README.md")


@pytest.mark.parametrize("recipe", ["tiny", "clique-20-4-30-1", "pisinger-9-100-100-2-capacity-3"])
@pytest.mark.parametrize("capacity", [0.0, 9.0, 1e-7, 2.5, 1e22])
def test_a_recipe_still_describes_an_instance_under_another_capacity(recipe, capacity):
    changed = at_capacity(from_recipe(recipe), capacity)
    again = from_recipe(changed.recipe)
    assert (again.fingerprint, again.recipe) == (changed.fingerprint, changed.recipe)
    assert (again.capacity, items_of(changed.recipe)) == (capacity, changed.size)
    assert from_recipe_if_same(changed.recipe, changed).recipe == changed.recipe
    assert from_recipe(recipe).recipe == recipe
