"""What the Compare page remembers and runs, without the page."""

import time

import pytest

import nqea
from nqea.errors import InputError
from nqea.experiments.files import study_as_json, study_from_json
from nqea.experiments.outcome import MAX_POINTS
from nqea.experiments.pool import Pool
from nqea.experiments.results import Results
from nqea.ui import job
from nqea.ui.compare import instance_set
from nqea.ui.compare.bench import Bench
from nqea.ui.compare.draft import Draft

INSTANCE = nqea.generate(40)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def start(bench, connected=lambda: True, lane=None):
    bench.desk.start(bench.plan([INSTANCE]), lane or Pool().lane(), connected)


def test_a_closed_tab_stops_its_work_even_within_a_run(monkeypatch):
    monkeypatch.setattr(job, "GRACE_SECONDS", 0.05)
    bench, tab, lane = Bench(), {"open": True}, Pool().lane()
    bench.iterations = 10**8
    bench.desk.draft = Draft({"endless": {"algorithm": "random"}}, {})
    start(bench, lambda: tab["open"], lane)
    time.sleep(0.5)
    assert bench.desk.running
    tab["open"] = False
    wait_until(lambda: not bench.desk.running)
    wait_until(lambda: lane._pool._working == 0)
    assert bench.desk.study.done == 0


def test_cancelling_keeps_runs_and_going_on_reuses_them_under_new_names():
    bench = Bench()
    desk = bench.desk
    start(bench)
    wait_until(lambda: desk.study.done >= 12)
    desk.cancel()
    kept = dict(desk.study.outcomes)
    assert len(kept) < desk.study.total
    assert len(desk.results().runs) == len(kept)
    desk.draft.rename("mine")
    desk.seeds = 1
    start(bench)
    assert desk.study.done == desk.study.total == 6
    assert all(outcome is kept[key] for key, outcome in desk.study.outcomes.items())
    assert desk.results().runs["configuration"][0] == "mine"


def test_a_proof_becomes_the_reference_and_is_saved():
    bench = Bench()
    desk = bench.desk
    desk.seeds = 1
    start(bench)
    wait_until(lambda: not desk.running)
    assert desk.results().reference_name == "best seen here"
    wait_until(lambda: desk.seek_optimum(desk.study, None) or not desk.proving)
    opened = study_from_json(study_as_json(desk.study), "saved.json", 100)
    for results in (desk.results(), Results(opened)):
        assert results.references == {0: (nqea.solve_exact(INSTANCE).profit, "proven optimum")}


def test_a_failing_run_is_reported():
    class Broken:
        def submit(self, *arguments):
            raise MemoryError

    bench = Bench()
    start(bench, lane=Broken())
    wait_until(lambda: not bench.desk.running)
    assert bench.desk.job.error == "MemoryError"


def test_memory_is_bounded(monkeypatch):
    bench = Bench()
    bench.desk.seeds = 1000
    with pytest.raises(InputError, match="6,000 runs"):
        bench.plan([INSTANCE])
    monkeypatch.setattr(instance_set, "MAX_PROFITS", 4000)
    bench.instances.use_files([INSTANCE] * 2)
    with pytest.raises(InputError, match="4,000 profits"):
        bench.instances.use_files([INSTANCE] * 3)
    assert len(bench.instances.files) == 2


@pytest.mark.parametrize("count", [1, 6, 100])
def test_every_kind_fits_any_set_until_seeds_are_chosen(count):
    bench, instances = Bench(), [INSTANCE] * count
    for kind in bench.desks:
        bench.kind = kind
        bench.desk.fit_seeds(instances)
        assert bench.plan(instances).size >= 100
    bench.desk.set_seeds(7)
    bench.desk.fit_seeds(instances)
    assert bench.desk.seeds == 7


def test_a_long_curve_is_thinned_and_keeps_its_ends():
    bench, instance = Bench(), nqea.generate(600, density=25)
    bench.desk.draft = Draft({"walk": {"algorithm": "annealing", "temperature": 0}}, {})
    bench.desk.seeds = 1
    bench.desk.start(bench.plan([instance]), Pool().lane(), lambda: True)
    wait_until(lambda: not bench.desk.running)
    (outcome,) = bench.desk.study.outcomes.values()
    assert len(outcome.curve) == MAX_POINTS
    assert list(outcome.curve[[0, -1], -1]) == [
        nqea.greedy(instance, "diagonal").profit,
        outcome.profit,
    ]


def test_a_name_follows_its_settings_until_it_is_typed():
    draft = Draft("fig3", {})
    draft.set_option("no1_share", 0.7)
    assert draft.selected.name == "NO1 70 % (2)"
    draft.set_algorithm("genetic")
    draft.set_option("population", 30)
    assert draft.selected.name == "Genetic algorithm, population 30"
    with pytest.raises(InputError, match="already named"):
        draft.rename("Staged")
    draft.rename(" mine ")
    draft.set_option("population", 100)
    assert (draft.selected.name, draft.selected.plain()) == ("mine", {"algorithm": "genetic"})
    draft.rename("")
    assert draft.selected.name == "Genetic algorithm"
    draft.add({"preset": "literal"})
    assert list(draft.plain())[-1] == "literal"
    draft.remove()
    assert draft.selected.name == "Staged"
