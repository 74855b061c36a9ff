"""What the Compare page remembers and runs, without the page."""

import time

import pytest

import nqea
from nqea.errors import InputError
from nqea.experiments.files import experiment_as_json, experiment_from_json
from nqea.experiments.outcome import MAX_POINTS
from nqea.experiments.pool import Pool
from nqea.experiments.results import ResultTables
from nqea.ui import job
from nqea.ui.compare import instance_set
from nqea.ui.compare.configuration_draft import ConfigurationDraft
from nqea.ui.compare.workspace import CompareWorkspace

INSTANCE = nqea.generate(40)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def start(space, connected=lambda: True, lane=None):
    space.comparison.start(space.plan([INSTANCE]), lane or Pool().lane(), connected)


def test_a_closed_tab_stops_its_work_even_within_a_run(monkeypatch):
    monkeypatch.setattr(job, "GRACE_SECONDS", 0.05)
    space, tab, lane = CompareWorkspace(), {"open": True}, Pool().lane()
    space.iterations = 10**8
    space.comparison.draft = ConfigurationDraft({"endless": {"algorithm": "random"}}, {})
    start(space, lambda: tab["open"], lane)
    time.sleep(0.5)
    assert space.comparison.running
    tab["open"] = False
    wait_until(lambda: not space.comparison.running)
    wait_until(lambda: lane._pool._working == 0)
    assert space.comparison.experiment.done == 0


def test_cancelling_keeps_runs_and_going_on_reuses_them_under_new_names():
    space = CompareWorkspace()
    comparison = space.comparison
    start(space)
    wait_until(lambda: comparison.experiment.done >= 12)
    comparison.cancel()
    kept = dict(comparison.experiment.outcomes)
    assert len(kept) < comparison.experiment.total
    assert len(comparison.results().runs) == len(kept)
    comparison.draft.rename("mine")
    comparison.seeds = 1
    start(space)
    assert comparison.experiment.done == comparison.experiment.total == 6
    assert all(outcome is kept[key] for key, outcome in comparison.experiment.outcomes.items())
    assert comparison.results().runs["configuration"][0] == "mine"


def test_a_proof_becomes_the_reference_and_is_saved():
    space = CompareWorkspace()
    comparison = space.comparison
    comparison.seeds = 1
    start(space)
    wait_until(lambda: not comparison.running)
    assert comparison.results().reference_name == "best seen here"
    wait_until(
        lambda: comparison.seek_optimum(comparison.experiment, None) or not comparison.proving
    )
    opened = experiment_from_json(experiment_as_json(comparison.experiment), "saved.json", 100)
    kinds = ("proven optimum", "stated in the file")
    for results, kind in zip((comparison.results(), ResultTables(opened)), kinds, strict=True):
        assert results.references[0][:2] == (nqea.solve_exact(INSTANCE).profit, kind)


def test_a_failing_run_is_reported():
    class Broken:
        def submit(self, *arguments):
            raise MemoryError

    space = CompareWorkspace()
    start(space, lane=Broken())
    wait_until(lambda: not space.comparison.running)
    assert space.comparison.job.error == "MemoryError"


def test_memory_is_bounded(monkeypatch):
    space = CompareWorkspace()
    space.comparison.seeds = 1000
    with pytest.raises(InputError, match="6,000 runs"):
        space.plan([INSTANCE])
    monkeypatch.setattr(instance_set, "MAX_PROFITS", 4000)
    space.instances.use_files([INSTANCE] * 2)
    with pytest.raises(InputError, match="4,000 profits"):
        space.instances.use_files([INSTANCE] * 3)
    assert len(space.instances.files) == 2


@pytest.mark.parametrize("count", [1, 6, 100])
def test_every_kind_fits_any_set_until_seeds_are_chosen(count):
    space, instances = CompareWorkspace(), [INSTANCE] * count
    for kind in space.comparisons:
        space.kind = kind
        space.comparison.fit_seeds(instances)
        assert space.plan(instances).size >= 100
    space.comparison.set_seeds(7)
    space.comparison.fit_seeds(instances)
    assert space.comparison.seeds == 7


def test_a_long_curve_is_thinned_and_keeps_its_ends():
    space, instance = CompareWorkspace(), nqea.generate(600, density=25)
    space.comparison.draft = ConfigurationDraft(
        {"walk": {"algorithm": "annealing", "temperature": 0}}, {}
    )
    space.comparison.seeds = 1
    space.comparison.start(space.plan([instance]), Pool().lane(), lambda: True)
    wait_until(lambda: not space.comparison.running)
    (outcome,) = space.comparison.experiment.outcomes.values()
    assert len(outcome.curve) == MAX_POINTS
    assert list(outcome.curve[[0, -1], -1]) == [
        nqea.greedy(instance, "diagonal").profit,
        outcome.profit,
    ]


def test_a_name_follows_its_settings_until_it_is_typed():
    draft = ConfigurationDraft("fig3", {})
    draft.set_option("no1_share", 0.7)
    assert draft.selected.name == "NO1 70 % (2)"
    draft.set_algorithm("genetic")
    draft.set_option("population", 30)
    assert draft.selected.name == "Genetic algorithm, population 30"
    with pytest.raises(InputError, match="already named"):
        draft.rename("Staged")
    draft.rename(" mine ")
    draft.set_option("population", 100)
    assert (draft.selected.name, draft.selected.as_given()) == ("mine", {"algorithm": "genetic"})
    draft.rename("")
    assert draft.selected.name == "Genetic algorithm"
    draft.add({"preset": "literal"})
    assert list(draft.as_given())[-1] == "literal"
    draft.remove()
    assert draft.selected.name == "Staged"
