"""What the Compare page remembers and runs, without the page."""

import gc
import math
import weakref
from urllib.parse import parse_qs, urlencode

import pytest

import nqea
from nqea.errors import InputError
from nqea.experiments.execute.outcome import MAX_POINTS
from nqea.experiments.execute.pool import Pool
from nqea.experiments.files import experiment_as_json, experiment_from_json
from nqea.experiments.judge.results import ResultTables
from nqea.solver.options import APP_PRESET
from nqea.ui.compare import instance_set, link
from nqea.ui.compare.comparison import BY_EVALUATIONS, BY_TIME
from nqea.ui.compare.configuration_draft import (
    ConfigurationDraft,
    rates_from_turns,
    shares_from_percent,
)
from nqea.ui.compare.workspace import TUNE, CompareWorkspace
from tests.waiting import wait_until

INSTANCE = nqea.generate(40)


def start(space, connected=lambda: True, client=None):
    space.comparison.start(space.plan([INSTANCE]), client or Pool().client(), connected)


def test_a_closed_tab_stops_its_work_even_within_a_run():
    space, tab, client = CompareWorkspace(), {"open": True}, Pool().client()
    space.iterations = 10**8
    space.comparison.draft = ConfigurationDraft({"endless": {"algorithm": "random"}}, {})
    start(space, lambda: tab["open"], client)
    wait_until(lambda: client._pool._working)
    assert space.comparison.job.running
    tab["open"] = False
    wait_until(lambda: not space.comparison.job.running)
    wait_until(lambda: client._pool._working == 0)
    assert space.comparison.experiment.done == 0


def test_cancelling_keeps_runs_and_going_on_reuses_them_under_new_names():
    space = CompareWorkspace()
    comparison = space.comparison
    start(space)
    wait_until(lambda: comparison.experiment.done >= 12)
    comparison.job.cancel()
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
    wait_until(lambda: not comparison.job.running)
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
    start(space, client=Broken())
    wait_until(lambda: not space.comparison.job.running)
    assert "MemoryError" in space.comparison.job.error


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
    space.comparison.start(space.plan([instance]), Pool().client(), lambda: True)
    wait_until(lambda: not space.comparison.job.running)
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
    assert list(draft.as_given())[-1] == "As printed"
    draft.remove()
    assert draft.selected.name == "Staged"


def test_every_kind_opens_on_the_apps_preset_and_ablates_only_what_a_preset_has():
    space = CompareWorkspace()
    firsts = [each.draft.selected for each in (*space.comparisons.values(), space.tune)]
    assert {each.options["preset"] for each in firsts} == {APP_PRESET}
    rivals = space.comparisons["Rivals"].draft.configurations
    assert {"faithful", "elite"} <= {each.options.get("preset") for each in rivals}
    ablations = space.comparisons["Ablations"]
    assert {"Qubits frozen", "Without refill", "Without step 12"} <= set(ablations.draft.as_given())
    ablations.set_preset("elite")
    assert {"Qubits frozen", "Without step 12"} & set(ablations.draft.as_given()) == {
        "Qubits frozen"
    }
    ablations.draft.rename("mine")
    ablations.draft.add({"preset": "elite"})
    ablations.set_preset("paper")
    assert ablations.draft.selected.name == "Extra crossover"
    assert ablations.draft.as_given()["mine"] == {"preset": "paper"}


def test_stage_shares_are_percent_and_fractions_are_questioned():
    assert shares_from_percent("90,70 50 % ; 30, 0") == [0.9, 0.7, 0.5, 0.3, 0]
    assert shares_from_percent("0.9 %, 1, 0, 0, 0") == [0.009, 0.01, 0, 0, 0]
    for text in ("0.9,0.7,0.5,0.3,0.1", "1,1,0,0,0", "90,70,0.5,30,10"):
        with pytest.raises(InputError, match="look like fractions"):
            shares_from_percent(text)
    for text in ("90," * 101, "", "a,b,c,d,e", "90,70,50,30,110", "nan,1,2,3,4"):
        with pytest.raises(InputError, match="Type up to 100 percentages"):
            shares_from_percent(text)
    assert rates_from_turns("0.001π, 0.01pi 0") == [0.001 * math.pi, 0.01 * math.pi, 0]
    with pytest.raises(InputError, match="multiples of π"):
        rates_from_turns("0.001, 1")


def test_a_links_sweep_of_lists_opens_as_one_configuration_for_each_cell():
    sweep = ["no1_share=0.5,0.1/0.9", "learning_rate=0/0.01pi"]
    space = link.design_from({"experiment": ["sweep"], "sweep": sweep})
    cells = space.plan([nqea.from_recipe("tiny")]).cells
    assert [cell.options["no1_share"] for cell in cells] == [(0.5,) * 5, (0.1, 0.9)]
    assert cells[0].options["learning_rate"] == (0, 0.01 * math.pi)


def test_a_time_budget_reaches_every_rival():
    space = CompareWorkspace()
    space.kind, space.seconds = "Rivals", 0.002
    space.comparison.seeds, space.comparison.unit = 1, BY_TIME
    start(space)
    wait_until(lambda: not space.comparison.job.running)
    assert set(space.comparison.results().runs["stop_reason"]) == {"time_limit"}
    saved = experiment_as_json(space.comparison.experiment)
    opened = CompareWorkspace()
    opened.open(experiment_from_json(saved, "saved.json", 100))
    assert opened.comparison.shows(opened.plan([INSTANCE]))
    opened.comparison.unit = BY_EVALUATIONS
    assert not any(cell.has_own_limit for cell in opened.plan([INSTANCE]).cells)


def followed(space):
    return link.design_from(parse_qs(urlencode(link.query_of(space, INSTANCE), doseq=True)))


def test_the_address_brings_back_every_kind_edited_or_not():
    space = CompareWorkspace()
    space.show_custom({"a: b & c": {"algorithm": "qea"}, "plain": {}}, 7)
    for edited in (False, True):
        for kind, comparison in space.comparisons.items():
            space.kind = kind
            if edited:
                comparison.draft.set_option(
                    "trials" if comparison.draft.preset else "time_limit", 3
                )
                comparison.draft.sweep |= {"no1_share": [0.25]} if comparison.draft.sweep else {}
                comparison.set_seeds(3)
                comparison.unit = BY_TIME if kind == "Rivals" else comparison.unit
            space.iterations = 1000 if comparison.unit == BY_TIME else 50
            assert followed(space).plan([INSTANCE]) == space.plan([INSTANCE])
            assert followed(space).comparison.draft.sweep == comparison.draft.sweep
    space.kind, space.tune.time_limit = TUNE, 5
    space.tune.draft.set_option("learning_rate", 0)
    assert (followed(space).tune.baseline, followed(space).tune.time_limit) == (
        space.tune.baseline,
        5,
    )
    assert link.design_from({"experiment": ["fig3"]}).comparison.draft.preset == "paper"
    both = {"preset": ["elite"], "config": ["a: trials=2", "b: trials=3"]}
    assert link.design_from(both).comparison.draft.preset == "elite"


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("experiment=best", "experiment is 'best'"),
        ("experiment=custom", "one entry or more"),
        ("seeds=0", "seeds is '0'"),
        ("seconds=1e9", "seconds is '1e9'"),
        ("run_iterations=0", "run_iterations is '0'"),
        ("compared=-1", "compared is '-1'"),
        ("config=x: trials=many", "trials is 'many'"),
        ("experiment=tune&config=qea", "must be NQEA"),
        ("experiment=fig3&sweep=no1_share=0.5", "has one configuration"),
        ("experiment=sweep&sweep=trials=1,2", "NO1 shares and learning rates"),
    ],
)
def test_a_bad_address_is_refused_in_words(query, words):
    with pytest.raises(InputError, match=words):
        link.design_from(parse_qs(query))


def test_nothing_holds_a_closed_tabs_instance():
    space, instance, client = CompareWorkspace(), nqea.generate(41), Pool().client()
    space.comparison.seeds = 800
    space.comparison.start(space.plan([instance]), client, lambda: False)
    space.tune.start(space.tune.plan([instance]), client, lambda: False)
    held = weakref.ref(instance)
    del space, instance
    wait_until(lambda: gc.collect() is not None and held() is None)


def test_a_message_outlasts_the_pages_own_reruns_and_a_preview_not_its_design():
    space, client = CompareWorkspace(), Pool().client()
    space.message, space.iterations = "Refused.", 1
    assert space.message_at("a") == "Refused."
    space.comparison.start_preview(space.plan([INSTANCE]), client, lambda: True)
    assert (space.message_at("a"), space.started) == ("Refused.", [])
    assert space.message_at("b") is None
    space.iterations = 10**7
    space.comparison.start_preview(space.plan([INSTANCE]), client, lambda: True)
    assert space.comparison.experiment is None
