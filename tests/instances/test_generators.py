import itertools
from urllib.parse import quote

import numpy as np
import pytest

import nqea
from nqea.files.recipes import from_recipe
from nqea.instances.generators import GENERATORS
from nqea.instances.graphs import is_graph

# Links carry recipes, so what a recipe makes must never change.
PINNED = {
    "tiny": "d3db7319ef1cd2f7181ef3630f7508e6",
    "pisinger-100-100-100-2": "58dda9fa0157baf70bff0468e459b79a",
    "pisinger-30-50-25-1-0.29": "977160c032aa37b2968aca81edf992d6",
    "airports-60-0.25-1": "5f8c5f2a95ef2ef8aa391cd0716f892c",
    "satellites-60-0.25-1": "94f9ac19fea906ec126a7bd58aa17bdd",
    "subgraph-60-8-20-1": "1c05b3818243fb848c1f338827d233dd",
    "clique-60-8-20-1": "7737787cda37cd4e385a2149e383173d",
}


@pytest.mark.parametrize("recipe", PINNED)
def test_a_recipe_always_makes_the_same_instance(recipe):
    instance = from_recipe(recipe)
    assert (instance.recipe, instance.fingerprint) == (recipe, PINNED[recipe])


@pytest.mark.parametrize("generator", GENERATORS.values(), ids=GENERATORS)
def test_the_ends_of_every_range_have_url_safe_recipes(generator):
    for parameter in generator.parameters[1:]:
        ends = (parameter.low, parameter.high) if parameter.whole else (0, 1e-7, 1)
        for value in (min(end, 60) if parameter.name == "k" else end for end in ends):
            made = generator.make(**{parameter.name: value})
            assert quote(made.recipe) == made.recipe
            assert from_recipe(made.recipe).fingerprint == made.fingerprint


@pytest.mark.parametrize(
    "text",
    [
        "",
        "table-v-21",
        "pisinger-100",
        "pisinger-99999-100-100-2",
        "clique-5-6-20-1",
        "clique-²-2-2-2",
    ],
)
def test_a_bad_recipe_is_refused(text):
    with pytest.raises(nqea.InstanceError):
        from_recipe(text)


def test_a_capacity_share_changes_nothing_but_the_capacity():
    drawn, shared = nqea.generate(), nqea.generate(capacity_share=0.2)
    assert shared.capacity == 2755 // 5
    assert drawn.with_capacity(shared.capacity).fingerprint == shared.fingerprint


def test_another_capacity_leaves_the_original_and_forgets_the_optimum():
    original = from_recipe("clique-60-8-20-1")
    before, other = original.fingerprint, original.with_capacity(9)
    assert (other.recipe, other.best_known, other.proven) == (None, None, False)
    assert other.fingerprint != before
    assert other.fits(range(9))
    assert not original.fits(range(9))
    assert other.story == original.story


def test_the_planted_clique_is_a_clique():
    instance = GENERATORS["clique"].make(items=40, k=7)
    planted = instance.story.planted
    assert all(instance.profits[pair] == 1 for pair in itertools.combinations(planted, 2))
    assert instance.profit_of(planted) == instance.best_known == 7 * 6
    assert is_graph(instance)


def test_a_subgraph_has_the_density_asked_for():
    instance = GENERATORS["subgraph"].make(items=41, density=25)
    assert instance.pair_units().nnz == 41 * 40 // 2 // 4
    assert is_graph(instance)


def test_near_towns_call_each_other_but_do_not_fly():
    def near_and_far(key):
        instance = GENERATORS[key].make()
        places = np.array(instance.story.x) + 1j * np.array(instance.story.y)
        pairs = np.triu_indices(instance.size, 1)
        near = np.abs(places[:, None] - places)[pairs] < 0.2
        return instance.profits[pairs][near].mean(), instance.profits[pairs][~near].mean()

    calls, flights = near_and_far("satellites"), near_and_far("airports")
    assert calls[0] > 2 * calls[1]
    assert flights[0] == 0 < flights[1]
