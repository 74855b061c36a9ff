"""Programs and files from the second release keep working. These tests do not change."""

import shutil
import warnings

import pytest

import nqea
from tests.released import contents, second
from tests.released.second import FILES, expected


@pytest.mark.parametrize(("recipe", "options", "then"), expected("runs"))
def test_a_seed_gives_the_released_run(recipe, options, then):
    assert second.seeded_run(recipe, options) == then


@pytest.mark.parametrize(("configuration", "then"), expected("seeds"))
def test_a_seed_gives_the_released_result_in_an_experiment(configuration, then):
    assert contents.seeded_runs(configuration) == then


@pytest.mark.parametrize(("name", "then"), expected("sets").items())
def test_a_named_set_keeps_its_released_runs(name, then):
    assert then.items() <= second.set_of_runs(name).items()


def test_a_released_function_of_ones_own_gives_its_runs():
    assert second.own_runs() == expected("own")


@pytest.mark.parametrize(("name", "then"), expected("saved").items())
def test_a_released_run_opens_whole(name, then):
    result = nqea.load_run(FILES / name)
    assert contents.run_contents(result, then["settings"], then["history"]) == then


def test_a_released_checkpoint_gives_its_runs_without_repeating_them(tmp_path):
    path = shutil.copy(FILES / "runs.checkpoint", tmp_path)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # it may say that other code did the runs
        runs = second.checkpointed(path)
    assert runs[["profit", "seconds"]].to_numpy().tolist() == expected("checkpoint")


def test_a_released_table_has_its_summary_verdicts_and_export(tmp_path):
    assert expected("summary").items() <= second.summary().items()
    for measure, look, then in expected("verdicts"):
        assert second.verdict(measure, look) == then
    assert second.ioh_contents(tmp_path) == expected("ioh")


def test_released_views_are_still_drawn():
    for kind, thing in second.plotted().items():
        for view in (None, *expected("views")[kind]):
            assert nqea.plot(thing, view).data, (kind, view)


def test_a_released_call_of_tune_gives_an_answer_that_solve_and_plot_take():
    instance, shares = nqea.from_recipe("table-v-50"), []
    answer = nqea.tune(instance, "faithful", 2, 1, progress=shares.append, iterations=5)
    assert set(expected("names")["tune"]) <= set(dir(answer))
    assert shares[-1] == 1
    assert nqea.solve(instance, **answer.options).settings.preset == "faithful"
    for view in expected("views")["tune"]:
        assert nqea.plot(answer, view).layout


def test_released_names_are_still_there():
    instance = nqea.from_recipe("tiny")
    objects = {
        "nqea": nqea,
        "Instance": instance,
        "Run": nqea.Run(instance),
        "Result": nqea.solve(instance),
        "compare": nqea.compare(instance, seeds=1, iterations=1),
        "summary": nqea.summary(second.table()),
        "verdict": nqea.verdict(second.table()),
    }
    for owner, found in objects.items():
        assert set(expected("names")[owner]) <= set(dir(found)), owner


@pytest.mark.parametrize(("path", "then"), expected("arguments").items())
def test_released_calls_keep_their_meaning(path, then):
    now = contents.arguments(path)
    positional = [each for each in then if not each.startswith("*")]
    assert now[: len(positional)] == positional
    assert set(then) <= set(now)
    assert all("=" in each or each.startswith("**") for each in set(now) - set(then))


@pytest.mark.parametrize(("command", "then"), expected("flags").items())
def test_released_flags_are_still_there(command, then):
    assert set(then) <= set(contents.flags(command))
