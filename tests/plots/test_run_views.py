import json

import numpy as np
import plotly.graph_objects as go
import pytest

import nqea
from nqea.baselines.greedy import greedy_solutions
from nqea.exact.prove import Proof
from nqea.exact.reference import Reference
from nqea.files.samples import sample
from nqea.plots.encode import to_json
from nqea.plots.run import tables
from nqea.plots.run.catalogue import VIEWS
from nqea.plots.run.player_input import PlayerInput
from nqea.plots.run.report import report
from nqea.plots.run.scales import GapScale
from nqea.plots.run.scene import Scene, curve_of
from nqea.plots.run.stages import change_marks, stage_marks
from nqea.words import percent
from tests.strategies import DEGENERATE


def scene_of(instance, iterations=30, **extras):
    result = nqea.solve(instance, iterations=iterations, stop_when_settled=False)
    return Scene(result, iterations, greedy_solutions(instance), **extras)


@pytest.mark.parametrize("instance", [*DEGENERATE.values(), nqea.generate(400)])
@pytest.mark.parametrize("log_iterations", [False, True])
def test_every_view_is_a_valid_labelled_figure(instance, log_iterations):
    scene = scene_of(instance, log_iterations=log_iterations)
    for view in VIEWS.values():
        figure = view.draw(scene, True)
        layout = go.Figure(figure).layout
        assert layout.xaxis.title.text and layout.yaxis.title.text and layout.meta["alt"]
        assert "NaN" not in json.dumps(figure, default=lambda array: array.tolist())


def test_the_chart_holds_the_run_its_baselines_and_earlier_runs():
    instance = nqea.generate(100, index=2).with_capacity(1333)
    earlier = (curve_of(nqea.solve(instance, "literal"))._replace(differs="preset literal"),)
    scene = scene_of(instance, proof=Proof(220_500, 0, [], 221_000, False, 1), earlier=earlier)
    ends = {
        trace["name"]: trace["y"][-1] for trace in VIEWS["best-profit"].draw(scene, False)["data"]
    }
    assert ends["Best so far"] == scene.result.profit
    assert ends["Before: preset literal"] == earlier[0].best_profit[-1]
    assert (ends["diagonal greedy"], ends["best seen here"], ends["upper bound"]) == (
        nqea.greedy(instance, "diagonal").profit,
        220500,
        221000,
    )


def test_greedy_rules_that_tie_share_a_label():
    scene = scene_of(nqea.Instance(np.eye(3), [1, 1, 1], 2))
    labels = VIEWS["best-profit"].draw(scene, True)["layout"]["annotations"]
    assert [each["text"] for each in labels if "greedy" in each["text"]] == ["both greedy rules 2"]


def test_marks_follow_a_new_iteration_limit_and_crowded_changes_share_a_label():
    run = nqea.Run(sample("table-v-20"), stop_when_settled=False)
    for share in (0.1, 0.2, 0.3):
        run.advance(1)
        run.change(learning_rate=share)
    run.advance(457)
    run.change(iterations=100)
    scene = Scene(run.result(), 460, {})
    assert [label["text"] for label in stage_marks(scene)[1]] == ["NO1 90 %", "70 %", "50 %"]
    lines, labels = change_marks(scene)
    assert (len(lines), [label["x"] for label in labels]) == (4, [3, 460])


def test_a_changed_stage_keeps_both_of_its_ratios_and_a_fixed_one_is_named_once():
    run = nqea.Run(sample("table-v-20"), stop_when_settled=False)
    run.advance(100)
    run.change(no1_share=0.25)
    run.advance(None)
    labels = stage_marks(Scene(run.result(), 1000, {}))[1]
    assert [label["text"] for label in labels] == ["NO1 90 %", "25 %"]


def test_the_last_percent_takes_over_half_of_the_gap_scale():
    start, near, optimum = GapScale(Reference(100, "")).position(np.array([80, 99, 100]))
    assert optimum - near > near - start > 0


def test_a_long_run_sends_no_more_than_a_short_one():
    short, long = (scene_of(sample("table-v-20"), iterations) for iterations in (2000, 20_000))
    sizes = [len(to_json(PlayerInput({"run": scene}).whole())) for scene in (short, long)]
    assert sizes[1] < 1.2 * sizes[0]


def test_added_and_dropped_items_account_for_the_difference():
    rows = {row[0]: row[1:] for row in tables.against_greedy(scene_of(sample("tiny")))}
    assert rows["Profit"] == ["38", "32", "29"]
    assert (rows["NQEA added"], rows["NQEA dropped"]) == (["", "2", "2"], ["", "3", "2"])


def test_names_stay_text_in_exports():
    names = ["=1+1", "</script><b>"]
    scene = scene_of(nqea.Instance(np.eye(2), [1, 1], 2, name=names[1], item_names=names))
    assert ",'=1+1," in tables.chosen_items_csv(scene).decode()
    assert names[1] not in report(PlayerInput({names[1]: scene}))


def test_a_small_gap_never_reads_as_none():
    assert [percent(gap) for gap in (0, 0.0004, 0.1234, 25.82)] == [
        "0 %",
        "0.0004 %",
        "0.12 %",
        "25.8 %",
    ]


def test_missing_values_become_gaps():
    assert json.loads(to_json({"y": np.array([1, np.nan])})) == {"y": [1, None]}
