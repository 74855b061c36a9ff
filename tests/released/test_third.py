"""Programs and files from the third release keep working. These tests do not change."""

import shutil
import warnings

import pytest

import nqea
from tests.released import contents, second, third
from tests.released.third import FILES, expected


@pytest.mark.parametrize(("recipe", "options", "then"), expected("runs"))
def test_a_seed_gives_the_released_run(recipe, options, then):
    assert third.seeded_run(recipe, options) == then


@pytest.mark.parametrize(("name", "then"), expected("sets").items())
def test_a_named_set_keeps_its_released_runs(name, then):
    assert then.items() <= second.set_of_runs(name).items()


def test_released_operators_and_functions_of_ones_own_give_their_runs():
    assert {name: third.course(run) for name, run in third.own_runs().items()} == expected("own")


@pytest.mark.parametrize(("name", "then"), expected("saved").items())
def test_a_released_run_opens_whole_and_is_drawn_and_played(name, then, tmp_path):
    result = nqea.load_run(FILES / name)
    assert contents.as_json(third.course(result)) == then["course"]
    assert contents.as_json(result.changes) == then["changes"]
    assert then["settings"].items() <= contents.as_json(vars(result.settings)).items()
    for view in (None, *then["views"]):
        assert nqea.plot(result, view).data, view
    nqea.play(result).save(tmp_path / "run.html")
    assert "<script" in (tmp_path / "run.html").read_text(encoding="utf-8")


def test_released_runs_play_side_by_side_in_a_notebook():
    runs = {name: nqea.load_run(FILES / f"{name}.run.json.gz") for name in ("annealing", "pbil")}
    assert nqea.play(runs)._repr_html_().startswith("<iframe")


def test_a_released_checkpoint_gives_its_runs_without_repeating_them(tmp_path):
    path = shutil.copy(FILES / "runs.checkpoint", tmp_path)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # it may say that other code did the runs
        runs = third.checkpointed(path)
    assert runs[["profit", "seconds"]].to_numpy().tolist() == expected("checkpoint")


@pytest.mark.parametrize(("name", "arguments", "then"), expected("sheets"))
def test_a_sheet_that_was_read_rightly_opens_with_no_question(name, arguments, then):
    assert third.problem_in(name, arguments) == then


def test_released_names_are_still_there():
    instance = nqea.from_recipe("tiny")
    objects = {
        "nqea": nqea,
        "Instance": instance,
        "Run": nqea.Run(instance),
        "Result": nqea.solve(instance),
        "play": nqea.play(nqea.solve(instance, iterations=1)),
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
