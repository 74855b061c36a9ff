import math
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nqea
from nqea.experiments.plan.spelling import parse_configurations, parse_sweep, spell_sweep
from nqea.plots.run.scene import summary_of
from nqea.solver.option_text import as_python, describe, parse, spell
from nqea.solver.options import OPTIONS, PRESETS, TABLE_III

INSTANCE = nqea.generate(40, index=3)
STAGES = st.lists(st.floats(0, 1), min_size=1, max_size=100)


@settings(max_examples=30)
@given(STAGES, STAGES, st.integers(1, 130), st.sampled_from(list(PRESETS)))
def test_a_list_gives_the_run_of_changes_and_of_a_function(shares, rates, iterations, preset):
    lists = {"no1_share": shares, "learning_rate": rates}
    common = {"preset": preset, "iterations": iterations, "trials": 2}

    def values(done):
        return {name: each[len(each) * done // iterations] for name, each in lists.items()}

    changed = nqea.Run(INSTANCE, **common, **values(0))
    while not changed.stop_reason:
        changed.change(**values(changed.iteration))
        changed.advance(1)
    functions = {name: lambda state, name=name: values(state.iteration)[name] for name in lists}
    for given_as in (lists, functions):
        assert nqea.solve(INSTANCE, **common, **given_as).history.equals(changed.result().history)


def test_fixed_values_keep_their_released_form():
    fixed = nqea.Run(INSTANCE, no1_share=[0.3] * 7, learning_rate=np.array([0.1, 0.1])).settings
    assert (fixed.no1_share, fixed.learning_rate) == ((0.3,) * 5, 0.1)


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ([], "has 0 stages"),
        ([0.5] * 101, "has 101 stages"),
        ([0.5, 7], "is 7 in stage 2"),
        (lambda: 0.5, r"cannot be called as learning_rate\(state\)"),
    ],
)
def test_a_bad_schedule_is_refused(value, message):
    with pytest.raises(nqea.OptionError, match=message):
        nqea.solve(INSTANCE, learning_rate=value)


def test_the_state_is_what_the_history_holds_and_is_given_once_an_iteration():
    states = []
    run = nqea.Run(INSTANCE, "faithful", iterations=60, no1_share=lambda s: states.append(s) or 0.5)
    for count in (7, 0, 1, None):
        run.advance(count)
        history = run.result().history
    assert [state.iteration for state in states] == list(range(60))
    assert history["best_profit"].nunique() > 2
    for state, row in zip(states, history.itertuples(), strict=False):
        assert state.progress == row.iteration / 60
        assert state.stalled == row.iteration - (history["best_profit"] == row.best_profit).argmax()
        assert state.entropy == pytest.approx(row.entropy)
        assert state.settled_share == row.settled_share
        assert (state.trials["no1"], state.gains["no2"]) == (row.no1_trials, row.no2_improvements)


def test_under_a_time_limit_stages_and_progress_follow_the_clock(monkeypatch):
    runs = []
    monkeypatch.setattr("nqea.solver.run.perf_counter", lambda: runs[0].iteration / 1000)
    options = {"no1_share": lambda state: state.progress, "learning_rate": np.arange(50) / 100}
    runs.append(nqea.Run(INSTANCE, time_limit=1, **options))
    runs[0].advance(None)
    history = runs[0].result().history
    assert history["learning_rate"].nunique() == 50
    assert np.allclose(history["no1_share"], history["iteration"] / 1000, atol=0.003)


@pytest.mark.parametrize("returned", [None, 1.5, math.nan, [0.5], True])
def test_a_bad_value_names_the_function_and_leaves_the_run_whole(returned):
    def rule(state):
        return returned if state.iteration == 3 else 0.5

    run = nqea.Run(INSTANCE, no1_share=rule)
    with pytest.raises(nqea.InputError, match=r"no1_share \(rule\) .* after iteration 3;"):
        run.advance(None)
    run.change(no1_share=0.5)
    run.advance(None)
    assert run.result().history.equals(nqea.solve(INSTANCE, no1_share=0.5).history)
    with pytest.raises(nqea.InputError, match=r"'mine' failed with seed 0 .*\(rule\)"):
        nqea.compare(INSTANCE, {"mine": {"no1_share": rule}}, 1)


@pytest.mark.slow
def test_compare_gives_solves_runs_on_any_executor_and_its_checkpoint_notices_an_edit(tmp_path):
    def options(patience):
        rule = lambda state: 0.9 if state.stalled > patience else 0.1  # noqa: E731
        return {"no1_share": rule, "operators": {"no2": nqea.no2}, "iterations": 20}

    path = tmp_path / "runs.checkpoint"
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        runs = nqea.compare(INSTANCE, {"mine": options(2)}, 2, executor, checkpoint=path)
    alone = [nqea.solve(INSTANCE, seed=seed, **options(2)).profit for seed in range(2)]
    assert (list(runs["profit"]), set(runs["no1_share"])) == (alone, {"<lambda>"})
    assert nqea.compare(INSTANCE, {"mine": options(2)}, 2, checkpoint=path).equals(runs)
    with pytest.warns(UserWarning, match="has changed"):
        nqea.compare(INSTANCE, {"mine": options(3)}, 2, checkpoint=path)


def falling(state):
    return 1 - state.progress


def test_a_saved_run_keeps_lists_and_the_names_of_functions(tmp_path):
    run = nqea.Run(INSTANCE, no1_share=falling, learning_rate=[0, 0.01, 0.02], iterations=30)
    run.advance(20)
    run.change(no1_share=[0.1, 0.9], learning_rate=falling)
    run.advance(None)
    nqea.save_run(run.result(), tmp_path / "run")
    saved = nqea.load_run(tmp_path / "run")
    assert saved.operators == {"no1_share": "falling", "learning_rate": "falling"}
    assert (saved.settings.learning_rate, saved.changes[0].after) == ((0, 0.01, 0.02), (0.1, 0.9))
    assert saved.history.equals(run.result().history)
    assert summary_of(saved).count("falling") == 2  # once for each option
    assert nqea.plot(saved).data
    assert nqea.play(saved)._repr_html_()
    with pytest.raises(nqea.InputError, match="keeps only its name"):
        nqea.solve(INSTANCE, no1_share=saved.settings.no1_share)


def test_a_sweep_takes_lists_and_functions_and_is_drawn():
    sweep = {"no1_share": [0.1, [0.9, 0.1], falling], "learning_rate": [0, [0.1, 0.01]]}
    runs = nqea.compare(INSTANCE, sweep=sweep, seeds=2, iterations=10)
    assert runs["configuration"][5] == "NO1 by falling, Δθ 0.0318→0.00318π"
    assert len(nqea.plot(runs).data) >= 6


@pytest.mark.parametrize("name", ["no1_share", "learning_rate"])
@given(STAGES | st.just(TABLE_III))
def test_a_list_survives_as_a_flag_a_sweep_and_python(name, stages):
    option = OPTIONS[name]
    value = option.checked(stages)
    assert parse(option, spell(option, value)) == value
    assert parse_sweep([spell_sweep(name, [value, value])]) == {name: [value, value]}
    assert option.checked(eval(as_python(option, value))) == value
    assert len(describe(name, value)) < 70


def test_flags_and_configurations_take_the_slashes_of_a_sweep():
    assert parse_configurations(["a: no1_share=0.9/0.1"])["a"] == {"no1_share": (0.9, 0.1)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("learning_rate=0,01", "'0,01'; write a decimal point"),
        ("no1_share=0.5,x", "'x' in stage 2"),
        ("no1_share=1/3", "3 in stage 2"),
        ("no1_share=" + ",".join("1" * 101), "has 101 stages"),
        ("trials=5/6", "'5/6'"),
    ],
)
def test_bad_text_is_refused_with_its_place(text, message):
    name, _, value = text.partition("=")
    with pytest.raises(nqea.OptionError, match=message):
        parse(OPTIONS[name], value)
