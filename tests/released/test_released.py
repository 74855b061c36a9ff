"""Programs and files from a release keep working. These tests do not change with the code."""

import pytest

import nqea
from tests.released import contents
from tests.released.contents import FILES, expected


@pytest.mark.parametrize(("name", "then"), expected("instances").items())
def test_a_released_instance_opens_whole(name, then):
    assert contents.instance_contents(nqea.read_instance(FILES / name)) == then


@pytest.mark.parametrize(("name", "then"), expected("runs").items())
def test_a_released_run_opens_whole(name, then):
    result = nqea.load_run(FILES / name)
    assert contents.run_contents(result, then["settings"], then["history"]) == then


@pytest.mark.parametrize(("recipe", "then"), expected("recipes").items())
def test_a_released_recipe_makes_its_instance(recipe, then):
    assert contents.instance_contents(nqea.from_recipe(recipe)) == then


@pytest.mark.parametrize(("configuration", "then"), expected("seeds"))
def test_a_seed_gives_the_released_result(configuration, then):
    assert contents.seeded_runs(configuration) == then


@pytest.mark.parametrize(("path", "then"), expected("arguments").items())
def test_released_calls_keep_their_meaning(path, then):
    now = contents.arguments(path)
    positional = [each for each in then if not each.startswith("*")]
    assert now[: len(positional)] == positional
    assert set(then) <= set(now)
    assert all("=" in each or each.startswith("**") for each in set(now) - set(then))


def test_released_names_are_still_there():
    instance = nqea.from_recipe("tiny")
    objects = {
        "nqea": nqea,
        "Instance": instance,
        "Run": nqea.Run(instance),
        "Result": nqea.solve(instance),
        "greedy": nqea.greedy(instance),
        "solve_exact": nqea.solve_exact(instance),
        "compare": nqea.compare(instance, seeds=1, iterations=1),
    }
    for owner, names in expected("names").items():
        assert set(names) <= set(dir(objects[owner])), owner
    assert issubclass(nqea.InstanceError, nqea.InputError)
    assert issubclass(nqea.OptionError, nqea.InputError)
    assert issubclass(nqea.InputError, ValueError)


@pytest.mark.parametrize(("command", "then"), expected("flags").items())
def test_released_flags_are_still_there(command, then):
    assert set(then) <= set(contents.flags(command))
