import json
import math
import random

import pytest

import nqea
from nqea.errors import InputError
from nqea.files.samples import CLIQUE_SAMPLE, OPENING_SAMPLE, sample
from nqea.plots.encode import to_json
from nqea.solver.options import APP_PRESET, PRESETS
from nqea.solver.settings import arguments_of, resolve
from nqea.ui import live_lane
from nqea.ui.run import link, snippets
from nqea.ui.run.connection import _obey, message
from nqea.ui.screen import player_input
from nqea.ui.typical import Typical
from nqea.ui.workspace import MAX_EARLIER_RUNS, MAX_OWN_INSTANCES, Workspace
from tests.waiting import wait_until


def play_to(space, head):
    """Do as the browser's player would, and return the record."""
    run = space.run
    run.head, run.wanted, run.watched = head, head, True
    run.search(patience=600)
    while any(lane.reached < head and not lane.result.stop_reason for lane in run.lanes):
        run.search(patience=600)
    return run.results[0]


def with_seeds(space, head):
    """Play to there, and wait for the other seeds. Returns what the player is given."""
    play_to(space, head)
    wait_until(lambda: not sum(map(Typical.go_on, space.typicals, space.run.results)))
    return player_input(space)


@pytest.fixture
def space():
    return Workspace()


@pytest.mark.parametrize("preset", PRESETS)
def test_a_branch_equals_a_run_with_that_change(space, preset, monkeypatch):
    monkeypatch.setattr(live_lane, "_SLICE_SECONDS", 0)  # so that each iteration's state is saved
    link.follow(space, {"instance": "table-v-50", "preset": preset, "iterations": "40"})
    replaced = play_to(space, 40)
    for head, option, value in ((33, "trials", 2), (17, "learning_rate", 0.3), (25, "trials", 3)):
        space.run.head = head
        space.set_option(option, value)
        branch = play_to(space, 40)

    run = nqea.Run(space.instance, preset, iterations=40)
    run.advance(17)
    run.change(learning_rate=0.3)
    run.advance(8)
    run.change(trials=3)
    run.advance(None)
    assert branch.history.equals(run.result().history)
    assert (branch.probabilities == run.result().probabilities).all()
    assert branch.changes == run.result().changes
    assert [curve.replaced for curve in space.earlier] == [True] * 3
    assert space.earlier[0].best_profit[-1] == replaced.profit


def test_a_quick_search_is_let_go_at_its_end_and_still_branches(space, monkeypatch):
    monkeypatch.setattr(live_lane, "_SLICE_SECONDS", 600)
    link.follow(space, {"instance": "table-v-50", "iterations": "40"})
    play_to(space, 40)
    assert space.run.lanes[0]._run is None
    space.run.head = 17
    space.set_option("trials", 2)
    run = nqea.Run(space.instance, iterations=40)
    run.advance(17)
    run.change(trials=2)
    run.advance(None)
    assert play_to(space, 40).history.equals(run.result().history)


def test_the_seed_and_a_change_after_the_end_start_a_new_run(space):
    play_to(space, 10)
    space.set_option("no1_share", 0.2)
    space.set_option("seed", 9)
    assert (space.run.head, space.run.cues) == (0, ((10, "no1_share", (0.2,) * 5),))
    assert play_to(space, 1000).settings.differences() == {"seed": 9}
    space.set_option("trials", 3)
    space.new_seed()
    assert (space.run.head, space.settings.trials, space.settings.seed) == (0, 3, 10)


def test_reset_keeps_a_links_changes_and_a_moved_control(space):
    link.follow(space, {"changes": "5:trials=2"})
    play_to(space, 10)
    space.reset()
    assert (space.settings.trials, len(space.run.cues)) == (10, 1)
    play_to(space, 10)
    space.set_option("refill", False)
    space.reset()
    assert (space.settings.trials, space.settings.refill, space.run.cues) == (2, False, ())


def test_the_controls_follow_the_head_and_remember_the_stages(space):
    link.follow(space, {"no1_share": "1,0.5,0,0,0.1", "changes": "5:trials=2", "iterations": "50"})
    play_to(space, 50)
    assert space.run.no1_share_now == 0.1
    play_to(space, 12)
    assert (space.settings.trials, space.run.no1_share_now) == (2, 0.5)
    space.set_staged(False)
    assert space.settings.no1_share == (0.5,) * 5
    space.set_staged(True)
    assert (space.settings.no1_share, len(space.run.cues)) == ((1, 0.5, 0, 0, 0.1), 1)


def test_a_search_with_slow_iterations_goes_only_as_far_as_it_is_asked(space):
    link.follow(space, {"instance": "table-v-50", "iterations": "1000000000", "trials": "1000"})
    assert play_to(space, 0).iterations == 0
    assert play_to(space, 2).iterations == 2
    assert not space.run.search(patience=0)


def test_the_player_is_sent_only_what_it_lacks(space):
    def rows(report):
        sent = json.loads(to_json(message(space, report)))
        return sent, sent["piece"]["columns"]["iteration"]

    link.follow(space, {"iterations": "50", "race": "no1_share"})
    play_to(space, 50)
    first, iterations = rows({})
    assert (iterations, set(first["parts"])) == (list(range(51)), set(first["versions"]))
    held = {"run": first["run"], "parts": first["versions"], "branches": 0, "until": 50}
    second, iterations = rows(held)
    assert (iterations, second["parts"]) == ([], {})
    space.run.head = 45
    space.set_option("trials", 1)
    play_to(space, 50)
    assert rows(held)[1] == [46, 47, 48, 49, 50]


def test_the_parts_are_built_again_only_after_a_change(space, monkeypatch):
    link.follow(space, {"instance": "table-v-20", "iterations": "21"})
    played, built = with_seeds(space, 21), []
    first = message(space, {})
    held = {"run": first["run"], "parts": first["versions"], "branches": 0, "until": 21}
    monkeypatch.setattr(type(played), "parts", lambda _: built.append(1) or {})
    assert (message(space, held)["versions"], built) == (first["versions"], [])
    assert first["reportAt"] == []  # the browser follows the stages by itself
    space.log_gap = False
    message(space, held)
    assert built


def test_a_race_runs_five_values_of_one_option_with_the_other_changes(space):
    link.follow(space, {"iterations": "30", "changes": "5:learning_rate=0;9:trials=2"})
    space.watch("learning_rate")
    play_to(space, 30)
    assert len({result.settings.learning_rate for result in space.run.results}) == 5
    assert {change.option for r in space.run.results for change in r.changes} == {"trials"}
    assert link.query_of(space)["race"] == "learning_rate"


def test_the_offer_after_a_race_of_ratios_plays_it_on_the_other_sample(space):
    link.follow(space, {"preset": "elite", "iterations": "7", "seed": "4", "race": "no1_share"})
    before = link.query_of(space)
    for key in (CLIQUE_SAMPLE, OPENING_SAMPLE):
        play_to(space, 7)
        *_, command = player_input(space).parts()["conclusion"]["offers"].values()
        _obey(space, *command)
        assert link.query_of(space) == before | {"instance": sample(key).recipe}
        assert (space.run.playing, space.run.head) == (True, 0)


def test_the_typical_band_holds_twenty_real_runs_and_stays_for_comparison(space):
    link.follow(space, {"instance": "table-v-50", "iterations": "25", "seed": "77"})
    with_seeds(space, 25)
    space.set_option("trials", 1)
    play_to(space, 0)
    before = player_input(space).longest.typical_before
    runs = [nqea.solve(space.instance, iterations=25, seed=seed) for seed in range(20)]
    assert before.best_profit.tolist() == [run.history["best_profit"].tolist() for run in runs]

    space.set_option("iterations", 10**9)
    assert not space.typicals[0].go_on(play_to(space, 5))


def test_a_preset_sets_the_readings_and_leaves_the_rest(space):
    space.set_option("step12", "off")
    space.set_option("trials", 3)
    space.set_option("preset", "literal")
    assert (space.settings.preset, space.settings.differences()) == ("literal", {"trials": 3})


def test_earlier_runs_belong_to_their_instance_and_are_bounded(space):
    space.set_option("iterations", 1)
    for _ in range(MAX_EARLIER_RUNS + 5):
        play_to(space, 1)
        space.new_seed()
    assert len(space.earlier) == MAX_EARLIER_RUNS
    space.set_instance(sample("tiny"))
    assert space.earlier == ()
    space.clear_earlier()
    space.set_instance(sample("table-v-200"))
    assert len(space.earlier) == MAX_EARLIER_RUNS


def changed_run(space):
    space.set_option("seed", 5)
    space.set_option("iterations", 34)
    space.set_option("step12", "off")
    play_to(space, 4)
    space.set_option("learning_rate", 0.05 * math.pi)
    space.set_option("refill", False)
    return play_to(space, 34)


def test_a_link_gives_the_same_run_with_its_changes(space):
    result, student = changed_run(space), Workspace()
    assert link.follow(student, link.query_of(space) | {"utm_source": "mail"}) is None
    assert play_to(student, 34).history.equals(result.history)


@pytest.mark.parametrize(
    ("query", "preset"),
    [
        ({}, APP_PRESET),
        ({"view": "present", "race": "no1_share", "fbclid": "x"}, APP_PRESET),
        ({"seed": "1"}, "paper"),
        ({"instance": "tiny"}, "paper"),
    ],
)
def test_a_link_with_settings_but_no_preset_means_paper(space, query, preset):
    link.follow(space, query)
    assert link.query_of(space)["preset"] == preset


@pytest.mark.parametrize("head", [2, 4, 34])
def test_the_copied_python_stops_at_the_moment_shown(space, head):
    result, scope = changed_run(space), {}
    space.run.head = head
    exec(snippets.as_python(player_input(space, until_head=True).longest.result), scope)
    assert scope["result"].history.equals(result.history[: head + 1])


@pytest.mark.parametrize("time_limit", [None, 0.01])
def test_a_saved_run_branches_unless_the_clock_decided_its_course(space, time_limit):
    saved = nqea.solve(sample("table-v-50"), time_limit=time_limit)
    space.open(saved)
    assert play_to(space, 1) is saved
    space.set_option("trials", 2)
    assert len(play_to(space, 5).changes) == (time_limit is None)


@pytest.mark.parametrize(
    "bad",
    [
        {"instance": "x"},
        {"sead": "1"},
        {"trials": "1e9"},
        {"changes": "1"},
        {"view": "x"},
        {"race": "seed"},
    ],
)
def test_a_bad_link_changes_nothing(space, bad):
    before = link.query_of(space)
    with pytest.raises(InputError):
        link.follow(space, {"instance": "tiny", "seed": "3"} | bad)
    assert link.query_of(space) == before


def test_a_link_that_is_read_late_does_not_undo_what_was_chosen_since(space, monkeypatch):
    monkeypatch.setattr(link, "landing_page", lambda: "Run")
    space.set_instance(own := nqea.Instance([[1]], [1], 1))
    assert link.read_url(space)
    assert space.instance is own


def test_a_link_says_that_it_does_not_carry_an_upload(space):
    space.set_instance(nqea.Instance([[1]], [1], 1))
    assert "does not carry" in link.follow(Workspace(), link.query_of(space))


def test_the_tab_keeps_its_own_instances_to_return_to(space):
    own = [nqea.Instance([[profit]], [1], 1) for profit in range(1, MAX_OWN_INSTANCES + 2)]
    for instance in own:
        space.set_instance(instance)
    space.set_instance(roomier := own[3].with_capacity(2))
    space.set_instance(sample("tiny"))
    assert space.own_instances == [roomier, *own[:3:-1], own[2], own[1]]


@pytest.mark.parametrize(
    ("query", "recipe"),
    [
        ({}, "table-v-200"),
        ({"utm_source": "mail"}, "table-v-200"),
        ({"view": "present"}, "table-v-100"),
        ({"seed": "1"}, "table-v-100"),
    ],
)
def test_only_the_bare_address_opens_the_opening_sample(space, query, recipe):
    link.follow(space, query)
    assert space.instance.recipe == recipe


def test_a_large_instance_gets_more_iterations_unless_someone_has_set_them(space):
    for instance, iterations in ((nqea.generate(300), 3000), (nqea.generate(2500, 9, 1), 20_000)):
        space.set_instance(instance)
        assert link.query_of(space)["iterations"] == str(iterations)
    space.set_option("preset", "hybrid")
    assert space.settings.iterations == 1000
    link.follow(space, {"instance": nqea.generate(300).recipe})
    assert space.settings.iterations == 1000
    space.set_instance(sample("table-v-250"))
    assert space.settings.iterations == 1000
    space.set_option("iterations", 700)
    space.set_instance(nqea.generate(300))
    assert space.settings.iterations == 700


def test_lists_of_stages_pass_through_a_link_and_its_python(space):
    query = {"no1_share": "0.9,0.1,0.5", "learning_rate": "0,0.01pi", "iterations": "30"}
    link.follow(space, query | {"instance": "table-v-50"})
    assert query.items() <= link.query_of(space).items()
    result, names = play_to(space, 30), {}
    assert message(space, {})
    exec(snippets.as_python(result), names)
    assert names["result"].history.equals(result.history)


def test_a_saved_run_with_a_function_plays_and_leaves_its_values_as_stages(space):
    rule = {"no1_share": lambda state: 0.9 if state.progress < 0.5 else 0.1}
    space.open(saved := nqea.solve(sample("table-v-50"), "faithful", iterations=40, **rule))
    assert message(space, {})
    assert not space.run.repeatable
    assert "Python function" in space.notice
    space.new_seed()
    assert play_to(space, 40).history["no1_share"].equals(saved.history["no1_share"])


def test_a_saved_runs_target_ends_no_later_run(space):
    space.open(nqea.solve(sample("table-v-50"), target=1, iterations=30, stop_when_settled=False))
    assert "One seed cannot tell" in player_input(space).parts()["conclusion"]["text"]
    space.new_seed()
    assert play_to(space, 30).iterations == 30


@pytest.mark.parametrize("algorithm", ["pbil", "annealing"])
def test_a_rivals_saved_run_plays_and_a_new_seed_returns_to_nqea(space, algorithm):
    space.open(saved := nqea.solve(sample("table-v-50"), algorithm=algorithm, iterations=9))
    assert message(space, {})["piece"]["columns"]["iteration"][-1] == saved.evaluations
    assert player_input(space, until_head=True).longest.result is saved
    space.new_seed()
    assert play_to(space, 1).algorithm == "nqea"


def test_each_lane_of_the_race_of_algorithms_is_its_solve_on_one_budget(space):
    link.follow(space, {"preset": "faithful", "seed": "3", "iterations": "42", "race": "algorithm"})
    played = with_seeds(space, 10**6)
    options = [{"preset": preset, "iterations": 42} for preset in ("faithful", "elite")]
    options += [{"algorithm": name, "iterations": 22} for name in ("qea", "pbil", "genetic")]
    for (name, scene), each in zip(played.lanes.items(), options, strict=True):
        alone = nqea.solve(space.instance, seed=3, **each)
        assert scene.result.history.equals(alone.history)
        assert (scene.result.probabilities == alone.probabilities).all()
        assert 462 <= alone.evaluations <= 480
        assert played.seeds[name][3] == alone.profit
    assert "over 20 seeds" in played.parts()["conclusion"]["text"]


@pytest.mark.parametrize("place", range(4))
def test_each_remedy_does_better_than_the_run_that_greedy_beat(space, place):
    space.set_option("iterations", 25)
    beaten = play_to(space, 25).profit
    space.remedy(list(player_input(space).parts()["conclusion"]["offers"])[place])
    assert space.run.playing
    assert play_to(space, 1000).profit > beaten


def test_no_remedy_plays_the_same_run_again(space):
    def offered():
        return list(player_input(space).parts()["conclusion"]["offers"])

    link.follow(space, {"preset": "faithful", "iterations": "9", "race": "learning_rate"})
    with_seeds(space, 9)
    assert offered()[0] == "1,000 iterations"
    space.open(nqea.solve(sample("table-v-200"), "faithful", time_limit=1e-9))
    space.remedy(offered()[0])
    assert space.settings.iterations == 1000


def test_a_target_from_another_page_ends_no_run(space):
    space.set_settings(resolve("faithful", iterations=5, target=1))
    assert play_to(space, 5).iterations == 5


def test_the_best_selection_outlives_its_run_and_the_earlier_curves(space):
    space.set_option("preset", "elite")
    found = play_to(space, 1000)
    space.set_option("preset", "literal")
    space.clear_earlier()
    assert play_to(space, 1000).profit < found.profit
    assert (space.best.profit, space.best.selected) == (found.profit, found.selected)


@pytest.mark.slow
def test_tabs_share_a_map_whose_cells_play_at_the_same_moment(space):
    query = {"instance": "table-v-50", "preset": "faithful", "iterations": "6", "view": "map"}
    link.follow(space, query)
    play_to(space, 4)
    wait_until(lambda: player_input(space) and not space.map.go_on())
    link.follow(other := Workspace(), query | {"seed": "5"})
    play_to(other, 0)
    assert "of 20 seeds." in player_input(other).map["note"]
    assert space.best.profit == space.map.seen > space.run.results[0].profit
    space.choose_cell(13)
    assert (space.run.head, play_to(space, 6).changes, player_input(space).cell) == (4, (), 13)
    assert link.query_of(space).items() >= {"no1_share": "0.3", "learning_rate": "0.05pi"}.items()


def test_an_error_in_the_seeds_or_the_map_is_not_tried_for_ever(space, monkeypatch):
    def fail(*_, **__):
        raise RuntimeError("no room")

    link.follow(space, {"instance": "table-v-20", "iterations": "3", "view": "map"})
    monkeypatch.setattr("nqea.ui.typical.start", fail)
    monkeypatch.setattr("nqea.experiments.execute.outcome.open_run", fail)
    assert "One seed cannot tell" in with_seeds(space, 3).parts()["conclusion"]["text"]
    player_input(space)
    wait_until(lambda: space.map.go_on() and space.map._job.ended)  # the error is yet to be shown
    assert player_input(space).map["note"] == "The map's runs stopped: no room."
    assert not space.map.go_on()
    space.set_option("learning_rate", 0.123)
    play_to(space, 0)
    assert "no room. The sliders stand between" in player_input(space).map["note"]


def test_an_upload_gets_the_iterations_of_the_link_that_asked_for_it(space):
    link.follow(space, {"instance": "own", "preset": "faithful"})
    space.set_instance(nqea.generate(300))
    assert space.settings.iterations == 1000


def finals(space, cues):
    """Each seed's profit by the library alone, with these changes on the way."""
    options, profits = arguments_of(space.run.settings), []
    for seed in range(20):
        run = nqea.Run(space.instance, **options | {"seed": seed})
        for iteration, option, value in cues:
            run.advance(iteration - run.iteration)
            if run.iteration == iteration:
                run.change(**{option: value})
        run.advance(None)
        profits.append(run.profit)
    if not cues:
        assert profits[3] == nqea.solve(space.instance, **options | {"seed": 3}).profit
    return profits


@pytest.mark.parametrize("sequence", range(6))
def test_the_seeds_are_those_of_the_experiment_on_screen_after_any_gestures(space, sequence):
    draw = random.Random(sequence)
    gestures = [
        lambda: space.set_option("iterations", draw.choice([10, 25, 60])),
        lambda: space.set_option("iterations", max(1, space.run.head // 2)),
        lambda: space.set_option("no1_share", draw.choice([0, 0.5, 1])),
        lambda: space.set_option("learning_rate", draw.choice([0, 0.03, 0.3])),
        lambda: space.set_option("seed", draw.randrange(20)),
        space.new_seed,
        space.reset,
    ]
    link.follow(space, {"instance": "table-v-50", "preset": "faithful", "iterations": "40"})
    for _ in range(12):
        ended = play_to(space, 99).iterations
        space.run.head = draw.choice([draw.randint(0, ended), ended * 3 // 4, ended])
        draw.choice(gestures)()
        played, cues = with_seeds(space, 99), space.run.cues
        scene, expected = played.longest, finals(space, cues)
        assert played.seeds["This run"].tolist() == expected
        assert scene.typical.best_profit[:, -1].tolist() == expected
        assert scene.typical.iteration[-1] <= scene.axis_length
        if scene.result.settings.seed < 20:
            assert scene.result.profit == expected[scene.result.settings.seed]
        if played.without is not None:
            lacking = finals(space, [cue for cue in cues if cue.iteration < cues[-1].iteration])
            assert played.without.tolist() == lacking
            assert scene.typical_before.best_profit[:, -1].tolist() == lacking
            assert scene.typical_before.iteration[-1] <= scene.axis_length


def test_a_new_seed_repeats_the_changes_and_before_names_every_difference(space):
    link.follow(space, {"instance": "table-v-50", "preset": "faithful", "iterations": "20"})
    unchanged = with_seeds(space, 10).seeds["This run"]
    space.set_option("trials", 2)
    assert (with_seeds(space, 20).without == unchanged).all()
    space.new_seed()
    assert link.query_of(space).items() >= {"seed": "1", "changes": "10:trials=2"}.items()
    play_to(space, 20)
    space.set_option("no1_share", 0.5)
    assert [curve.differs for curve in space.earlier] == [
        "seed 0, the paper's stages, trials 10",
        "seed 0, the paper's stages, trials 10, trials 2 from 10",
        "the paper's stages, trials 10, trials 2 from 10",
    ]


def test_an_earlier_run_that_equals_the_one_on_screen_is_not_drawn(space):
    link.follow(space, {"instance": "table-v-50", "preset": "faithful", "iterations": "20"})
    first = with_seeds(space, 20).longest.typical
    space.set_option("trials", 2)
    with_seeds(space, 5)
    space.watch("map")
    assert [curve.differs for curve in space.earlier] == ["trials 10"]
    assert space.typical_before.spread is first
    space.set_option("trials", 10)
    assert [curve.differs for curve in space.earlier] == ["trials 2"]


def test_a_slow_search_still_gets_eight_other_seeds(space, monkeypatch):
    monkeypatch.setattr("nqea.ui.typical._BUDGET_SECONDS", 0)
    link.follow(space, {"instance": "table-v-20", "iterations": "13"})
    assert len(with_seeds(space, 13).seeds["This run"]) == 9


def test_local_search_keeps_its_settings_and_says_why_it_does_not_race(space):
    assert "cannot race" in link.follow(space, {"preset": "hybrid", "race": "algorithm"})
    assert (space.settings.preset, space.run.raced) == ("hybrid", None)


def test_ones_own_stages_come_back_after_the_map(space):
    link.follow(space, {"no1_share": "1,0,1,0,1", "iterations": "1", "view": "map"})
    space.choose_cell(0)
    space.set_staged(True)
    assert space.settings.no1_share == (1, 0, 1, 0, 1)
