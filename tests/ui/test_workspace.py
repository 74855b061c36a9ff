import math

import pytest

import nqea
from nqea.errors import InputError
from nqea.instances.samples import sample
from nqea.ui.run import link, snippets
from nqea.ui.workspace import MAX_EARLIER_RUNS, MAX_OWN_INSTANCES, Workspace


def ready(space):
    return space.prepare(patience=600)


@pytest.fixture
def space():
    return Workspace()


def test_a_run_plays_for_ten_seconds_at_normal_speed(space):
    player = ready(space)
    for _ in range(99):
        player.play(0.1, speed=1)
    assert player.head == 990


def test_playing_from_an_earlier_moment_follows_the_record_and_then_searches_on(space):
    player = ready(space)
    player.step(20)
    player.seek(5)
    player.step(10)
    assert (player.head, player.result.iterations) == (15, 20)
    player.step(10)
    assert (player.head, player.result.iterations) == (25, 25)


def test_the_ratio_acts_on_the_run_under_way_and_the_seed_on_the_next(space):
    ready(space).step(10)
    space.set_option("no1_share", 0.2)
    space.set_option("seed", 9)
    result = ready(space).result
    assert [change[:2] for change in result.changes] == [(10, "no1_share")]
    assert (result.settings.seed, space.waits_for_next_run) == (0, True)
    space.reset()
    assert ready(space).result.settings.differences() == {"no1_share": (0.2,) * 5, "seed": 9}


def test_the_controls_follow_cues_and_remember_the_stages(space):
    link.follow(space, {"no1_share": "1,0.5,0,0,0", "changes": "5:trials=2", "iterations": "50"})
    ready(space).step(12)
    assert (space.shown.trials, space.no1_share_now, space.waits_for_next_run) == (2, 0.5, False)
    space.set_fixed_ratio(True)
    assert space.shown.no1_share == (0.5,) * 5
    space.set_fixed_ratio(False)
    assert (space.shown.no1_share, space.shown.trials) == ((1, 0.5, 0, 0, 0), 2)


def test_a_preset_sets_the_readings_and_leaves_the_rest(space):
    space.set_option("step12", "off")
    space.set_option("trials", 3)
    space.set_option("preset", "literal")
    assert (space.settings.preset, space.settings.differences()) == ("literal", {"trials": 3})


def test_earlier_runs_belong_to_their_instance_and_are_bounded(space):
    for _ in range(MAX_EARLIER_RUNS + 5):
        ready(space).step()
        space.reset()
    assert len(space.earlier) == MAX_EARLIER_RUNS
    space.set_instance(sample("tiny"))
    assert space.earlier == ()
    space.clear_earlier()
    space.set_instance(sample("table-v-100"))
    assert len(space.earlier) == MAX_EARLIER_RUNS


def changed_run(space):
    space.set_option("seed", 5)
    space.set_option("step12", "off")
    player = ready(space)
    player.step(4)
    space.set_option("learning_rate", 0.05 * math.pi)
    space.set_option("refill", False)
    player.step(30)
    return player


def test_a_link_gives_the_same_run_with_its_changes(space):
    player, student = changed_run(space), Workspace()
    assert link.follow(student, link.query_of(space) | {"utm_source": "mail"}) is None
    ready(student).step(34)
    assert student.player.result.history.equals(player.result.history)


@pytest.mark.parametrize("head", [2, 4, 34])
def test_the_copied_python_stops_at_the_moment_shown(space, head):
    player = changed_run(space)
    player.seek(head)
    scope = {}
    exec(snippets.as_python(space.scene(player)), scope)
    assert scope["result"].history.equals(player.result.history[: head + 1])


@pytest.mark.parametrize(
    "bad", [{"instance": "x"}, {"sead": "1"}, {"trials": "1e9"}, {"changes": "1"}, {"view": "x"}]
)
def test_a_bad_link_changes_nothing(space, bad):
    before = link.query_of(space)
    with pytest.raises(InputError):
        link.follow(space, {"instance": "tiny", "seed": "3"} | bad)
    assert link.query_of(space) == before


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
